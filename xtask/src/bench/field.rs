//! Who takes part in the race.

use std::path::Path;

use anyhow::{Context, Result};

use super::controls::{self, Control};
use super::peers::Peer;
use super::player::Player;
use super::race::{Contender, Entry};
use super::work::{Motion, Work};
use super::{Bench, baselines, simd};

pub const HELD: Work = Work::held(16, 256);
pub const MOVING: Work = HELD.with(Motion::Moving);
pub const DAMPED: Work = HELD.with(Motion::Damped);
pub const COMBINED: Work = HELD.with(Motion::Combined);
pub const BANK: Work = Work::held(32, 512);
pub const LARGEST: Work = Work::held(128, 1024);
pub const SINES: Work = Work::held(64, 1);

pub const ARGAND: &str = "Argand";
pub const SINF: &str = "sinf";
const FMA: &str = "One fused multiply-add";

pub const FREE: &str = "Phasor (Free)";
const OTHER_ALGORITHMS: [&str; 4] = ["Phasor (Exact)", FREE, "Two-Pole", "Levine-Vicanek"];

/// The peers that a run asked for.
#[derive(Default)]
pub struct Attendance {
    /// Each with its version.
    pub present: Vec<String>,
    /// Each with how to get it.
    pub absent: Vec<String>,
}

/// The entries that were asked for.
pub fn gather(bench: &Bench, scratch: &Path) -> Result<(Vec<Entry>, Attendance)> {
    let mut entries = Vec::new();
    let works = [
        ("held", HELD),
        ("moving", MOVING),
        ("damped", DAMPED),
        ("combined", COMBINED),
        ("bank", BANK),
        ("largest", LARGEST),
        ("sines", SINES),
    ];
    for (_, work) in works.into_iter().filter(|(part, _)| bench.runs(part)) {
        entries.push(argand(bench, ARGAND, work, &[])?);
    }

    if bench.runs("controls") {
        controls::check_that_none_is_missing(&bench.library)?;
    }
    let is_wanted = |control: &&Control| bench.runs("controls") || bench.runs(control.name);
    for control in controls::DRAWN.iter().filter(is_wanted) {
        let (label, settings) = (control.label(), control.settings());
        entries.push(argand(bench, &label, control.work(), &settings)?);
    }

    let mut attendance = Attendance::default();
    for peer in Peer::ALL {
        let works = works_of(peer, bench);
        if works.is_empty() || !bench.effort.is_thorough {
            continue;
        }
        match peer.version() {
            Ok(version) => {
                attendance.present.push(format!("{peer:?} {version}"));
                for work in works {
                    entries.push(Entry::new(
                        peer.label(work),
                        work,
                        Contender::peer(peer, work, scratch)?,
                    ));
                }
            }
            Err(advice) => attendance.absent.push(format!(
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

    for work in [HELD, MOVING] {
        for name in OTHER_ALGORITHMS
            .into_iter()
            .filter(|_| bench.runs("algorithms"))
        {
            entries.push(argand(
                bench,
                &format!("{ARGAND}, {name}"),
                work,
                &[("Algorithm", name)],
            )?);
        }
        for name in simd::available().into_iter().filter(|_| bench.runs("simd")) {
            let label = format!("{ARGAND}, {}", name.to_uppercase());
            entries.push(simd::with(name, || argand(bench, &label, work, &[]))?);
        }
    }
    Ok((entries, attendance))
}

/// `Klang` on the held work is also the measure for the works that no peer can play.
fn works_of(peer: Peer, bench: &Bench) -> Vec<Work> {
    let is_supercollider = peer == Peer::SuperCollider;
    let needs_klang = (["damped", "combined", "controls"].into_iter())
        .chain(controls::DRAWN.map(|control| control.name))
        .any(|part| bench.runs(part));
    let works = [
        (bench.runs("held") || is_supercollider && needs_klang).then_some(HELD),
        bench.runs("moving").then_some(MOVING),
        (bench.runs("damped") && is_supercollider).then_some(DAMPED),
    ];
    works.into_iter().flatten().collect()
}

fn argand(
    bench: &Bench,
    label: &str,
    work: Work,
    settings: &[(&'static str, &'static str)],
) -> Result<Entry> {
    bench
        .check(work, settings)
        .with_context(|| label.to_string())?;
    let (library, settings) = (bench.library.clone(), settings.to_vec());
    let strike = move || Player::playing(&library, work, &settings);
    let contender = if work.is_struck_anew() {
        Contender::Struck(Box::new(strike))
    } else {
        Contender::Argand(Box::new(strike()))
    };
    Ok(Entry::new(label, work, contender))
}

/// A peer's entry, if it ran.
pub fn peer(entries: &[Entry], peer: Peer, work: Work) -> Option<&Entry> {
    let label = peer.label(work);
    (entries.iter()).find(|entry| entry.label == label && entry.work == work)
}

pub fn klang(entries: &[Entry]) -> Option<&Entry> {
    peer(entries, Peer::SuperCollider, HELD)
}

/// The entries of the controls under an LFO, from the slowest best round to the fastest.
pub fn modulated(entries: &[Entry]) -> Vec<&Entry> {
    let is_modulated = |entry: &&Entry| entry.work.motion == Motion::Modulated;
    let mut modulated: Vec<_> = entries.iter().filter(is_modulated).collect();
    modulated.sort_by(|a, b| b.best_nanoseconds().total_cmp(&a.best_nanoseconds()));
    modulated
}
