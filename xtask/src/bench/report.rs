//! The results as tables.

use super::entries::{self, PeerStatus};
use super::rounds::{Contender, Entry};
use super::targets::{Bound, Target};
use super::workload::Motion;
use crate::record::{machine, significant, table};

/// The machine, the instruction set and the peers.
pub fn heading(instruction_set: &str, peer_status: &PeerStatus) -> String {
    let mut text = format!(
        "Measured on {}, with Argand on {instruction_set}.",
        machine()
    );
    if !peer_status.present.is_empty() {
        text += &format!(" Peers: {}.", peer_status.present.join(", "));
    }
    for absent in &peer_status.absent {
        text += &format!("\n\nNot measured: {absent}.");
    }
    text + "\n"
}

const MEASURE_HEAD: &str = "Voices × partials, and measure";

fn measured(target: &Target) -> String {
    let with_unit = |value| format!("{} {}", significant(value, 3), target.unit);
    target.measured.map_or("not measured".into(), with_unit)
}

/// The figures alone, for the manual.
pub fn figures(targets: &[Target]) -> String {
    let row = |target: &Target| [target.what.clone(), measured(target)];
    table([MEASURE_HEAD, "Measured"], targets.iter().map(row))
}

/// The figures beside their targets, for the terminal.
pub fn targets(targets: &[Target]) -> String {
    let row = |target: &Target| {
        let bound = match target.bound {
            Bound::AtLeast(bound) => format!("at least {bound} {}", target.unit),
            Bound::AtMost(bound) => format!("at most {bound} {}", target.unit),
        };
        let verdict = match target.is_met() {
            Some(true) => "met",
            Some(false) => "MISSED",
            None => "",
        };
        [target.what.clone(), measured(target), bound, verdict.into()]
    };
    let head = [MEASURE_HEAD, "Measured", "Target", "Result"];
    table(head, targets.iter().map(row))
}

pub fn times(entries: &[Entry]) -> String {
    let microseconds = |seconds: f64| format!("{:.1}", seconds * 1e6);
    let row = |entry: &Entry| {
        let (workload, mean) = match entry.contender {
            Contender::Baseline(_) => Default::default(),
            _ => (
                entry.workload.to_string(),
                microseconds(entry.mean_buffer_seconds()),
            ),
        };
        let slow = entry
            .slow_buffer_seconds()
            .map(microseconds)
            .unwrap_or_default();
        [
            workload,
            entry.label.clone(),
            significant(entry.nanoseconds(), 3),
            significant(entry.best_nanoseconds(), 3),
            mean,
            slow,
        ]
    };
    let is_listed = |entry: &&Entry| entry.workload.motion != Motion::Modulated;
    let mut rows: Vec<_> = entries.iter().filter(is_listed).map(row).collect();
    rows.sort_by_key(|[workload, ..]| {
        (
            workload.is_empty(),
            !workload.starts_with("16 "),
            workload.clone(),
        )
    });
    let head = [
        "Voices × partials",
        "Contender",
        "ns per partial and sample",
        "The same, best round",
        "Mean buffer, µs",
        "99.9th percentile, µs",
    ];
    table(head, rows)
}

/// Each control's best round under an LFO, in two columns, if they ran.
pub fn controls(entries: &[Entry]) -> Option<String> {
    let (controls, klang) = (entries::modulated(entries), entries::klang(entries));
    let cells = |index: usize| {
        let Some(entry) = controls.get(index) else {
            return Default::default();
        };
        let nanoseconds = entry.best_nanoseconds();
        let speed = klang.map(|it| format!("{:.1} ×", it.best_nanoseconds() / nanoseconds));
        [
            entry.label.clone(),
            significant(nanoseconds, 3),
            speed.unwrap_or_default(),
        ]
    };
    let height = controls.len().div_ceil(2);
    let row = |index| {
        let ([a, b, c], [d, e, f]) = (cells(index), cells(index + height));
        [a, b, c, d, e, f]
    };
    let [control, time, speed] = ["Under an LFO", "Best round, ns", "Against Klang"];
    let head = [control, time, speed, control, time, speed];
    (height > 0).then(|| table(head, (0..height).map(row)))
}

#[test]
fn only_the_terminal_shows_a_target_and_whether_it_was_missed() {
    let slow = [Target::new("speed", 6.5, Bound::AtLeast(7.0), "×")];
    let (printed, recorded) = (targets(&slow), figures(&slow));
    assert!(printed.contains("| 6.50 ×   | at least 7 × | MISSED |"));
    assert!(recorded.ends_with("| 6.50 ×   |\n"));
}
