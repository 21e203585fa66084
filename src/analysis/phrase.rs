//! Tells a phrase of several notes from one held note.

use crate::model::Recording;

const STEP_SECONDS: f64 = 0.02;

/// A mean over this many steps, one cycle of a vibrato, gives the note that is meant.
const VIBRATO_STEPS: usize = 9;

/// Another note stays this far from the recording's pitch, and this still, for this many means. A
/// scoop or a fall does not stay.
const LEAST_INTERVAL_CENTS: f32 = 70.0;
const MOST_DRIFT_CENTS: f32 = 40.0;
const NOTE_STEPS: usize = 6;

/// It is within 18 dB of the loudest moment.
const FAINTEST_POWER: f64 = 0.016;

pub fn has_second_note(recording: &Recording) -> bool {
    let steps = 0..(f64::from(recording.seconds()) / STEP_SECONDS) as u32;
    let moment = |step: u32| {
        let seconds = f64::from(step) * STEP_SECONDS;
        let pitch = recording.frame(recording.place(seconds).frame).pitch;
        (
            1200.0 * pitch.log2(),
            recording.mean_power(seconds, seconds + STEP_SECONDS),
        )
    };
    let moments: Vec<(f32, f64)> = steps.map(moment).collect();
    let least = FAINTEST_POWER * moments.iter().fold(0.0, |most, it| it.1.max(most));
    let mean_cents = |cycle: &[(f32, f64)]| {
        let cents = cycle.iter().map(|it| it.0).sum::<f32>() / VIBRATO_STEPS as f32;
        // A leap of an octave is more often an error in following the pitch.
        let from_octave = (cents - 1200.0 * (cents / 1200.0).round()).abs();
        (from_octave > LEAST_INTERVAL_CENTS && cycle.iter().all(|it| it.1 > least)).then_some(cents)
    };
    let means: Vec<Option<f32>> = moments.windows(VIBRATO_STEPS).map(mean_cents).collect();
    means.windows(NOTE_STEPS).any(|note| {
        let is_still = |it: &Option<f32>| {
            it.zip(note[0])
                .is_some_and(|(a, b)| (a - b).abs() < MOST_DRIFT_CENTS)
        };
        note.iter().all(is_still)
    })
}
