//! Checks that a contender's output holds the partials that its time is divided by.

use std::f64::consts::PI;

use anyhow::{Result, ensure};
use testkit::{Audio, Peak, Signal, db};

use super::workload::*;

const SECONDS: f64 = 4.0;
/// The time over which the level of a dying partial is measured.
pub const WINDOW_SECONDS: f64 = 0.5;
/// Long enough for a measuring window centred on the end of a retriggered workload's round.
pub const RETRIGGERED_SECONDS: f64 = RETRIGGERED_END_SECONDS + WINDOW_SECONDS / 2.0;
/// A partial with no neighbour within this many FFT bins can be measured alone, to well within
/// the tolerance.
const CLEARANCE_BINS: f64 = 5.5;
/// Wide enough for the noise of a sine table that is read without interpolation.
const TOLERANCE_DB: f64 = 2.0;

#[derive(Clone, Copy)]
enum Channel {
    Left = -1,
    Mono = 0,
    Right = 1,
}

/// `render` plays a workload in mono for at least so many seconds.
pub fn output(
    workload: Workload,
    mut render: impl FnMut(Workload, f64) -> Result<Signal>,
) -> Result<()> {
    let mut holds = |workload| {
        let signal = render(workload, SECONDS)?.between(0.0, SECONDS);
        check_levels(&expected(workload, Channel::Mono, 0.0), &signal)
    };
    match workload.motion {
        Motion::Held => holds(workload),
        Motion::Damped => decays(
            workload,
            Channel::Mono,
            &render(workload, RETRIGGERED_SECONDS)?,
        ),
        _ => {
            holds(workload.with(Motion::ZeroDepth))?;
            moves(workload, &render(workload, 1.0 / SWEEP_HZ)?)
        }
    }
}

/// Checks the damped workload in both channels, where `Spread` pans each partial.
pub fn decays_in_stereo(workload: Workload, audio: &Audio) -> Result<()> {
    decays(workload, Channel::Left, &audio.left)?;
    decays(workload, Channel::Right, &audio.right)
}

/// The partials must have their levels as a round begins, and as it ends.
fn decays(workload: Workload, channel: Channel, signal: &Signal) -> Result<()> {
    for seconds in [SETTLING_SECONDS, RETRIGGERED_END_SECONDS] {
        let window = signal.between(
            seconds - WINDOW_SECONDS / 2.0,
            seconds + WINDOW_SECONDS / 2.0,
        );
        check_levels(&expected(workload, channel, seconds), &window)?;
    }
    Ok(())
}

/// The frequency and level of each distinct partial `seconds` after note-on, from low to high.
fn expected(workload: Workload, channel: Channel, seconds: f64) -> Vec<Peak> {
    let mut partials = Vec::new();
    for pitch in 0..workload.voices.min(PITCHES) {
        // Voices on one pitch start together, so their amplitudes add.
        let first = workload.first_amplitude() * (workload.voices - pitch).div_ceil(PITCHES) as f64;
        for k in (1..=workload.partials).map(|k| k as f64) {
            let hz = k * workload.fundamental_hz(pitch);
            let shaping_db = match workload.motion {
                Motion::Held => 0.0,
                Motion::Damped => spread_db(k, channel) - decay_db_per_second(hz) * seconds,
                _ => db((1.0 + (hz / CUTOFF_HZ).powi(4)).powf(-0.5)),
            };
            partials.push(Peak {
                hz,
                db: db(first * k.powf(Workload::tilt_exponent())) + shaping_db,
            });
        }
    }
    partials.sort_by(|a, b| a.hz.total_cmp(&b.hz));
    partials
}

/// Partial k's gain in a channel. Its pan is the sine of k − 1 times the golden angle.
fn spread_db(k: f64, channel: Channel) -> f64 {
    let balance = SPREAD * f64::sin((k - 1.0) * PI * (5f64.sqrt() - 1.0));
    db((1.0 + f64::from(channel as i8) * balance).sqrt())
}

/// Every partial that lies clear of the others must be there at its level.
fn check_levels(partials: &[Peak], signal: &Signal) -> Result<()> {
    let spectrum: Vec<Peak> = signal.spectrum().points().collect();
    let clearance_hz = CLEARANCE_BINS / signal.seconds();
    let is_clear = |&(index, partial): &(usize, &Peak)| {
        let neighbours = [index.wrapping_sub(1), index + 1].map(|index| partials.get(index));
        neighbours
            .iter()
            .flatten()
            .all(|other| (other.hz - partial.hz).abs() > clearance_hz)
    };
    let clear: Vec<_> = partials.iter().enumerate().filter(is_clear).collect();
    // A short window resolves few partials. Most of those are high ones, which decay first.
    let least_percent = if signal.seconds() < SECONDS / 2.0 {
        1
    } else {
        5
    };
    ensure!(
        clear.len() * 100 >= partials.len() * least_percent,
        "too few partials lie clear of the others"
    );
    for (_, &Peak { hz, db }) in clear {
        let found_db = spectrum[(hz / spectrum[1].hz).round() as usize].db;
        ensure!(
            (found_db - db).abs() < TOLERANCE_DB,
            "the partial at {hz:.2} Hz has {found_db:.1} dB, not {db:.1} dB"
        );
    }
    Ok(())
}

/// The vibrato must lift the top partial, and the sweep must open and close the top octave.
fn moves(workload: Workload, signal: &Signal) -> Result<()> {
    let top_hz = workload.fundamental_hz(0) * workload.partials as f64;
    let lifted_hz = top_hz * (0.8 * VIBRATO_SEMITONES / 12.0).exp2();
    let strongest_db = |cycles: f64, low_hz, high_hz| {
        let window = signal.between(cycles / SWEEP_HZ - 0.2, cycles / SWEEP_HZ + 0.2);
        window.spectrum().strongest_between(low_hz, high_hz).db
    };
    let open_db = strongest_db(0.25, top_hz / 2.0, top_hz);
    let closed_db = strongest_db(0.75, top_hz / 2.0, top_hz);
    ensure!(open_db > closed_db + 20.0, "the filter does not sweep");
    ensure!(
        strongest_db(0.25, lifted_hz, RATE / 2.0) > open_db - 45.0,
        "there is no vibrato"
    );
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use testkit::gain;

    use super::*;

    /// The lowest partials of a workload, which die as the damped workload's do if `dies`.
    fn sines(workload: Workload, count: usize, dies: bool, seconds: f64) -> Result<Signal> {
        let partials = expected(workload, Channel::Mono, 0.0);
        let sine = |it: &Peak, t: f64| {
            let lost_db = f64::from(dies) * decay_db_per_second(it.hz) * t;
            gain(it.db - lost_db) * f64::sin(TAU * it.hz * t)
        };
        let wave = |t| partials[..count].iter().map(|it| sine(it, t)).sum();
        Ok(Signal::from_fn(RATE, seconds, wave))
    }

    #[test]
    fn one_missing_partial_is_noticed() {
        let workload = Workload::held(2, 5);
        assert!(
            output(workload, |workload, seconds| sines(
                workload, 10, false, seconds
            ))
            .is_ok()
        );
        assert!(
            output(workload, |workload, seconds| sines(
                workload, 9, false, seconds
            ))
            .is_err()
        );
    }

    #[test]
    fn partials_that_stand_still_do_not_pass_as_moving() {
        let workload = Workload::held(1, 20).with(Motion::Moving);
        let error = output(workload, |workload, seconds| {
            sines(workload, 20, false, seconds)
        })
        .unwrap_err();
        assert_eq!(error.to_string(), "the filter does not sweep");
    }

    #[test]
    fn partials_that_last_do_not_pass_as_damped() {
        let workload = Workload::held(1, 5).with(Motion::Damped);
        assert!(
            output(workload, |workload, seconds| sines(
                workload, 5, true, seconds
            ))
            .is_ok()
        );
        assert!(
            output(workload, |workload, seconds| sines(
                workload, 5, false, seconds
            ))
            .is_err()
        );
    }

    #[test]
    fn mono_does_not_pass_as_spread() {
        let workload = Workload::held(1, 5).with(Motion::Damped);
        let left = sines(workload, 5, true, RETRIGGERED_SECONDS).unwrap();
        let right = left.clone();
        assert!(decays_in_stereo(workload, &Audio { left, right }).is_err());
    }
}
