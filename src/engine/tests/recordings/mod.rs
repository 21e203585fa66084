//! Recordings made from formulas, played and measured against those formulas.

mod background;
mod balance;
mod blend;
mod expression;
mod fidelity;
mod loops;
mod morph;
mod segments;
mod stages;
mod stereo;
mod time;

use testkit::{Signal, db};

/// A jump of 1 % in a sine measures −47 dB.
const CLICK_DB: f64 = -50.0;

/// Three harmonics and their levels.
const PLAIN: [(f64, f64); 3] = [(1.0, 0.4), (2.0, 0.1), (3.0, 0.2)];

/// From (ratio, level) to (hertz, dB).
fn at_pitch(hz: f64, partials: &[(f64, f64)]) -> Vec<(f64, f64)> {
    let convert = |&(ratio, level): &(f64, f64)| (ratio * hz, db(level));
    partials.iter().map(convert).collect()
}

/// The loudest stretch of `seconds` less the quietest.
fn level_range_db(signal: &Signal, seconds: f64) -> f64 {
    let starts = (0..(signal.seconds() / seconds) as u32).map(|n| f64::from(n) * seconds);
    let mut levels: Vec<_> = (starts.map(|at| signal.between(at, at + seconds).rms())).collect();
    levels.sort_by(f64::total_cmp);
    db(levels[levels.len() - 1] / levels[0])
}

/// How far the pitch of a lone partial swings to either side, from the lengths of its cycles.
fn swing_cents(signal: &Signal) -> f64 {
    let rising = (signal.windows(2).zip(0..)).filter(|(it, _)| it[0] <= 0.0 && it[1] > 0.0);
    let time = |(pair, at): (&[f32], u32)| f64::from(at) + f64::from(pair[0] / (pair[0] - pair[1]));
    let crossings = Vec::from_iter(rising.map(time));
    let mut periods = Vec::from_iter(crossings.windows(2).map(|it| it[1] - it[0]));
    periods.sort_by(f64::total_cmp);
    testkit::cents(periods[periods.len() - 1], periods[0]) / 2.0
}

/// No take that is tried with this reaches 3 kHz.
#[track_caller]
fn assert_no_click(signal: &Signal, case: impl std::fmt::Debug) {
    let click = signal.worst_click(3000.0);
    assert!(click.db < CLICK_DB, "{case:?}: {click:?}");
}
