//! The warps, the filter curve and `Keep Bass`, each against its formula.

mod blur;
mod filter_curve;
mod fm;
mod frequency_shift;
mod hard_sync;
mod keep_bass;
mod smoothness;

use testkit::{Signal, assert_near, db};

use super::rig::Rig;
use crate::patch::Field;

/// `Init` at full level, with `settings`.
fn init(settings: &str) -> Rig {
    Rig::with(&format!("Gain = 0; Attack = 0; {settings}"))
}

fn draw(rig: &mut Rig, curve: &str) {
    Field::FilterCurve.read(curve, &mut rig.content).unwrap();
    rig.type_in("");
}

/// The first partials of a sawtooth with the power of a sine.
fn sawtooth(count: u32) -> Vec<f64> {
    let power: f64 = (1..=count).map(|k| f64::from(k).powi(-2)).sum();
    Vec::from_iter((1..=count).map(|k| 1.0 / (f64::from(k) * power.sqrt())))
}

/// Within 0.05 dB, or for a faint line within what 0.05 dB is at −50 dB.
#[track_caller]
fn assert_level(signal: &Signal, hz: f64, expected: f64, case: impl std::fmt::Display) {
    let (measured, tolerance) = (signal.partial(hz).amplitude, (0.006 * expected).max(2e-5));
    let case = format_args!("{case}, at {hz:.1} Hz and {:.1} dB", db(expected));
    assert_near(measured, expected, tolerance, case);
}
