//! The list of what is timed in rounds: Argand on each workload, the peers and the baselines.

use std::path::Path;

use anyhow::{Context, Result};
use testkit::Library;

use super::controls::{self, Control};
use super::peers::Peer;
use super::player::Player;
use super::release::COMMIT;
use super::rounds::{Contender, Entry};
use super::workload::{Motion, Workload};
use super::{Bench, baselines, simd};

pub const HELD: Workload = Workload::held(16, 256);
pub const MOVING: Workload = HELD.with(Motion::Moving);
pub const DAMPED: Workload = HELD.with(Motion::Damped);
pub const COMBINED: Workload = HELD.with(Motion::Combined);
pub const BANK: Workload = Workload::held(32, 512);
pub const LARGEST: Workload = Workload::held(128, 1024);
pub const SINES: Workload = Workload::held(64, 1);

pub const ARGAND: &str = "Argand";
pub const SINF: &str = "sinf";
const FMA: &str = "One fused multiply-add";

pub const FREE: &str = "Phasor (Free)";
const OTHER_ALGORITHMS: [&str; 4] = ["Phasor (Exact)", FREE, "Two-Pole", "Levine-Vicanek"];

/// Which of the peers that a run needs are installed.
#[derive(Default)]
pub struct PeerStatus {
    /// Each with its version.
    pub present: Vec<String>,
    /// Each with how to get it.
    pub absent: Vec<String>,
}

/// Prepares the entries that the command line asks for, and checks their output.
pub fn gather(bench: &Bench, scratch: &Path) -> Result<(Vec<Entry>, PeerStatus)> {
    let mut entries = Vec::new();
    let workloads = [
        ("held", HELD),
        ("moving", MOVING),
        ("damped", DAMPED),
        ("combined", COMBINED),
        ("bank", BANK),
        ("largest", LARGEST),
        ("sines", SINES),
    ];
    for (_, workload) in workloads.into_iter().filter(|(part, _)| bench.runs(part)) {
        entries.push(argand(bench, ARGAND, workload, &[])?);
        if [HELD, MOVING, DAMPED, COMBINED].contains(&workload) {
            entries.push(unchecked(&bench.release.library, COMMIT, workload, &[]));
        }
    }

    if bench.runs("controls") {
        controls::check_that_none_is_missing(&bench.library)?;
    }
    let is_wanted = |control: &&Control| bench.runs("controls") || bench.runs(control.name);
    for control in controls::DRAWN.iter().filter(is_wanted) {
        let (label, settings) = (control.label(), control.settings());
        entries.push(argand(bench, &label, control.workload(), &settings)?);
    }

    let mut peer_status = PeerStatus::default();
    for peer in Peer::ALL {
        let workloads = workloads_of(peer, bench);
        if workloads.is_empty() || !bench.effort.is_thorough {
            continue;
        }
        match peer.version() {
            Ok(version) => {
                peer_status.present.push(format!("{peer:?} {version}"));
                for workload in workloads {
                    entries.push(Entry::new(
                        peer.label(workload),
                        workload,
                        Contender::peer(peer, workload, scratch)?,
                    ));
                }
            }
            Err(advice) => peer_status.absent.push(format!(
                "{peer:?}, which is not installed (on Debian or Ubuntu: `{advice}`)"
            )),
        }
    }
    entries.push(Entry::new(
        SINF,
        HELD,
        Contender::Baseline(baselines::sinf_nanoseconds),
    ));
    entries.push(Entry::new(
        FMA,
        HELD,
        Contender::Baseline(baselines::fma_nanoseconds),
    ));

    for workload in [HELD, MOVING] {
        for name in OTHER_ALGORITHMS
            .into_iter()
            .filter(|_| bench.runs("algorithms"))
        {
            entries.push(argand(
                bench,
                &format!("{ARGAND}, {name}"),
                workload,
                &[("Algorithm", name)],
            )?);
        }
        for name in simd::available().into_iter().filter(|_| bench.runs("simd")) {
            let label = format!("{ARGAND}, {}", name.to_uppercase());
            entries.push(simd::with(name, || argand(bench, &label, workload, &[]))?);
        }
    }
    Ok((entries, peer_status))
}

/// `Klang` on the held workload is also the reference for the workloads that no peer can play.
fn workloads_of(peer: Peer, bench: &Bench) -> Vec<Workload> {
    let is_supercollider = peer == Peer::SuperCollider;
    let needs_klang = (["damped", "combined", "controls"].into_iter())
        .chain(controls::DRAWN.map(|control| control.name))
        .any(|part| bench.runs(part));
    let workloads = [
        (bench.runs("held") || is_supercollider && needs_klang).then_some(HELD),
        bench.runs("moving").then_some(MOVING),
        (bench.runs("damped") && is_supercollider).then_some(DAMPED),
    ];
    workloads.into_iter().flatten().collect()
}

fn argand(
    bench: &Bench,
    label: &str,
    workload: Workload,
    settings: &[(&'static str, &'static str)],
) -> Result<Entry> {
    bench
        .check(workload, settings)
        .with_context(|| label.to_string())?;
    Ok(unchecked(&bench.library, label, workload, settings))
}

fn unchecked(
    library: &Library,
    label: &str,
    workload: Workload,
    settings: &[(&'static str, &'static str)],
) -> Entry {
    let (library, settings) = (library.clone(), settings.to_vec());
    let new_player = move || Player::playing(&library, workload, &settings);
    let contender = if workload.is_retriggered() {
        Contender::Retriggered(Box::new(new_player))
    } else {
        Contender::Argand(Box::new(new_player()))
    };
    Entry::new(label, workload, contender)
}

/// A peer's entry, if it ran.
pub fn peer(entries: &[Entry], peer: Peer, workload: Workload) -> Option<&Entry> {
    let label = peer.label(workload);
    (entries.iter()).find(|entry| entry.label == label && entry.workload == workload)
}

pub fn klang(entries: &[Entry]) -> Option<&Entry> {
    peer(entries, Peer::SuperCollider, HELD)
}

/// The entries of the controls under an LFO, from the slowest best round to the fastest.
pub fn modulated(entries: &[Entry]) -> Vec<&Entry> {
    let is_modulated = |entry: &&Entry| entry.workload.motion == Motion::Modulated;
    let mut modulated: Vec<_> = entries.iter().filter(is_modulated).collect();
    modulated.sort_by(|a, b| b.best_nanoseconds().total_cmp(&a.best_nanoseconds()));
    modulated
}
