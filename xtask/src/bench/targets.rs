//! Measured figures with their targets, and the figures that come from the timed rounds.

use std::fmt::Display;

use super::entries::{self, ARGAND, BANK, COMBINED, DAMPED, HELD, LARGEST, MOVING, SINES, SINF};
use super::peers::Peer;
use super::release::COMMIT;
use super::rounds::Entry;
use super::workload::{BUFFER_SAMPLES, RATE, Workload};
use Bound::{AtLeast, AtMost};

pub enum Bound {
    AtLeast(f64),
    AtMost(f64),
}

pub struct Target {
    pub what: String,
    /// `None` if a peer or a file is missing.
    pub measured: Option<f64>,
    pub bound: Bound,
    pub unit: &'static str,
}

impl Target {
    pub fn new(
        what: impl Into<String>,
        measured: impl Into<Option<f64>>,
        bound: Bound,
        unit: &'static str,
    ) -> Self {
        Self {
            what: what.into(),
            measured: measured.into(),
            bound,
            unit,
        }
    }

    pub fn is_met(&self) -> Option<bool> {
        self.measured.map(|measured| match self.bound {
            AtLeast(bound) => measured >= bound,
            AtMost(bound) => measured <= bound,
        })
    }
}

/// The figures of the workloads that Argand played in the timed rounds.
pub fn from_rounds(entries: &[Entry]) -> Vec<Target> {
    let find = |label, workload| {
        entries
            .iter()
            .find(|entry| entry.label == label && entry.workload == workload)
    };
    let against_klang = |ours: Option<&Entry>, times| {
        let name = Peer::SuperCollider.label(HELD);
        Some(speed(ours?, &name, entries::klang(entries), times))
    };
    let against_fastest = |ours: &Entry, times| {
        let peer = fastest_peer(entries, ours.workload);
        let name = peer.map_or("the fastest peer", |it| &it.label);
        speed(ours, name, peer, times)
    };
    let against_sinf = |workload, times| {
        let (sinf, ours) = (find(SINF, HELD)?, find(ARGAND, workload)?);
        Some(Target::new(
            format!("{workload}: speed against {SINF}"),
            // The lesser ratio, in case the machine was idle only during Argand's rounds.
            (sinf.nanoseconds() / ours.nanoseconds())
                .min(sinf.best_nanoseconds() / ours.best_nanoseconds()),
            AtLeast(times),
            "×",
        ))
    };
    let against_release = |workload, most| {
        let (ours, released) = (find(ARGAND, workload)?, find(COMMIT, workload)?);
        Some(slowness(ours, workload, released, most))
    };
    let controls = entries::modulated(entries);
    let cutoff = controls.iter().find(|it| it.label == "Cutoff, Low Pass");
    let against_cutoff = cutoff.map(|cutoff| {
        let what = format!("{}, the slowest control", cutoff.workload);
        slowness(controls[0], what, cutoff, 2.0)
    });
    let share_of_core = find(ARGAND, LARGEST).map(|entry| {
        let percent = 100.0 * entry.mean_buffer_seconds() * RATE / BUFFER_SAMPLES as f64;
        Target::new(
            format!("{LARGEST}: share of one core"),
            percent,
            AtMost(60.0),
            "%",
        )
    });
    let targets = [
        against_klang(find(ARGAND, HELD), 10.0),
        find(ARGAND, MOVING).map(|ours| against_fastest(ours, 7.0)),
        against_klang(find(ARGAND, DAMPED), 4.5),
        against_klang(controls.first().copied(), 3.0),
        against_klang(find(ARGAND, COMBINED), 2.5),
        against_release(HELD, 1.0),
        against_release(MOVING, 0.75),
        against_release(DAMPED, 0.75),
        against_release(COMBINED, 0.75),
        against_cutoff,
        against_sinf(BANK, 25.0),
        against_sinf(SINES, 1.0),
        share_of_core,
    ];
    targets.into_iter().flatten().collect()
}

/// How many times faster Argand's best round was than the peer's.
fn speed(ours: &Entry, peer_name: &str, peer: Option<&Entry>, times: f64) -> Target {
    let workload = HELD.with(ours.workload.motion);
    let what = match ours.label.as_str() {
        ARGAND => format!("{workload}: speed against {peer_name}"),
        control => {
            format!("{workload}, the slowest control ({control}): speed against {peer_name}")
        }
    };
    let ratio = peer.map(|peer| peer.best_nanoseconds() / ours.best_nanoseconds());
    Target::new(what, ratio, AtLeast(times), "×")
}

/// How many times as long one entry's best round took as another's.
fn slowness(ours: &Entry, what: impl Display, other: &Entry, most: f64) -> Target {
    let ratio = ours.best_nanoseconds() / other.best_nanoseconds();
    let what = format!("{what}: time against {}", other.label);
    Target::new(what, ratio, AtMost(most), "×")
}

/// `None` unless every peer ran.
fn fastest_peer(entries: &[Entry], workload: Workload) -> Option<&Entry> {
    let peers = Peer::ALL.map(|peer| entries::peer(entries, peer, workload));
    let peers: Vec<_> = peers.into_iter().collect::<Option<_>>()?;
    (peers.into_iter()).min_by(|a, b| a.best_nanoseconds().total_cmp(&b.best_nanoseconds()))
}
