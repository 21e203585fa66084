//! Checks that a contender's output holds the partials that its time is divided by.

use std::f64::consts::PI;

use anyhow::{Result, ensure};
use testkit::{Audio, Peak, Signal, db};

use super::work::*;

const SECONDS: f64 = 4.0;
/// The time over which the level of a dying partial is measured.
pub const MOMENT_SECONDS: f64 = 0.5;
/// Long enough to measure the moment at which a struck round ends.
pub const STRUCK_SECONDS: f64 = STRUCK_END_SECONDS + MOMENT_SECONDS / 2.0;
/// A partial with no neighbour within this many times 1/length can be measured alone, to well
/// within the tolerance.
const CLEARANCE_BINS: f64 = 5.5;
/// Wide enough for the noise of a sine table that is read without interpolation.
const TOLERANCE_DB: f64 = 2.0;

#[derive(Clone, Copy)]
enum Channel {
    Left = -1,
    Mono = 0,
    Right = 1,
}

/// `render` plays a work in mono for at least so many seconds.
pub fn output(work: Work, mut render: impl FnMut(Work, f64) -> Result<Signal>) -> Result<()> {
    let mut holds = |work| {
        let signal = render(work, SECONDS)?.between(0.0, SECONDS);
        holds_partials(&expected(work, Channel::Mono, 0.0), &signal)
    };
    match work.motion {
        Motion::Held => holds(work),
        Motion::Damped => decays(work, Channel::Mono, &render(work, STRUCK_SECONDS)?),
        _ => {
            holds(work.with(Motion::Stilled))?;
            moves(work, &render(work, 1.0 / SWEEP_HZ)?)
        }
    }
}

/// The damped work, with each partial in its place from left to right.
pub fn decays_in_stereo(work: Work, audio: &Audio) -> Result<()> {
    decays(work, Channel::Left, &audio.left)?;
    decays(work, Channel::Right, &audio.right)
}

/// The partials must have their levels as a round begins, and as it ends.
fn decays(work: Work, channel: Channel, signal: &Signal) -> Result<()> {
    for seconds in [SETTLING_SECONDS, STRUCK_END_SECONDS] {
        let moment = signal.between(
            seconds - MOMENT_SECONDS / 2.0,
            seconds + MOMENT_SECONDS / 2.0,
        );
        holds_partials(&expected(work, channel, seconds), &moment)?;
    }
    Ok(())
}

/// The frequency and level of each distinct partial so long after the strike, from low to high.
fn expected(work: Work, channel: Channel, seconds: f64) -> Vec<Peak> {
    let mut partials = Vec::new();
    for pitch in 0..work.voices.min(PITCHES) {
        // Voices on one pitch start together, so their amplitudes add.
        let first = work.first_amplitude() * (work.voices - pitch).div_ceil(PITCHES) as f64;
        for k in (1..=work.partials).map(|k| k as f64) {
            let hz = k * work.fundamental_hz(pitch);
            let shaping_db = match work.motion {
                Motion::Held => 0.0,
                Motion::Damped => spread_db(k, channel) - decay_db_per_second(hz) * seconds,
                _ => db((1.0 + (hz / CUTOFF_HZ).powi(4)).powf(-0.5)),
            };
            partials.push(Peak {
                hz,
                db: db(first * k.powf(Work::tilt_exponent())) + shaping_db,
            });
        }
    }
    partials.sort_by(|a, b| a.hz.total_cmp(&b.hz));
    partials
}

/// Each partial lies a golden section of a turn on from the last.
fn spread_db(k: f64, channel: Channel) -> f64 {
    let balance = SPREAD * f64::sin((k - 1.0) * PI * (5f64.sqrt() - 1.0));
    db((1.0 + f64::from(channel as i8) * balance).sqrt())
}

/// Every partial that lies clear of the others must be there at its level.
fn holds_partials(partials: &[Peak], signal: &Signal) -> Result<()> {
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
    // Over a moment few lie clear, but most of those are high, and so the first to die.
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
fn moves(work: Work, signal: &Signal) -> Result<()> {
    let top_hz = work.fundamental_hz(0) * work.partials as f64;
    let lifted_hz = top_hz * (0.8 * VIBRATO_SEMITONES / 12.0).exp2();
    let strongest_db = |cycles: f64, low_hz, high_hz| {
        let moment = signal.between(cycles / SWEEP_HZ - 0.2, cycles / SWEEP_HZ + 0.2);
        moment.spectrum().strongest_between(low_hz, high_hz).db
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

    /// The lowest partials of a work, which die as the damped work's do if `dies`.
    fn sines(work: Work, count: usize, dies: bool, seconds: f64) -> Result<Signal> {
        let partials = expected(work, Channel::Mono, 0.0);
        let sine = |it: &Peak, t: f64| {
            let lost_db = f64::from(dies) * decay_db_per_second(it.hz) * t;
            gain(it.db - lost_db) * f64::sin(TAU * it.hz * t)
        };
        let wave = |t| partials[..count].iter().map(|it| sine(it, t)).sum();
        Ok(Signal::from_fn(RATE, seconds, wave))
    }

    #[test]
    fn one_missing_partial_is_noticed() {
        let work = Work::held(2, 5);
        assert!(output(work, |work, seconds| sines(work, 10, false, seconds)).is_ok());
        assert!(output(work, |work, seconds| sines(work, 9, false, seconds)).is_err());
    }

    #[test]
    fn partials_that_stand_still_do_not_pass_as_moving() {
        let work = Work::held(1, 20).with(Motion::Moving);
        let error = output(work, |work, seconds| sines(work, 20, false, seconds)).unwrap_err();
        assert_eq!(error.to_string(), "the filter does not sweep");
    }

    #[test]
    fn partials_that_last_do_not_pass_as_damped() {
        let work = Work::held(1, 5).with(Motion::Damped);
        assert!(output(work, |work, seconds| sines(work, 5, true, seconds)).is_ok());
        assert!(output(work, |work, seconds| sines(work, 5, false, seconds)).is_err());
    }

    #[test]
    fn mono_does_not_pass_as_spread() {
        let work = Work::held(1, 5).with(Motion::Damped);
        let left = sines(work, 5, true, STRUCK_SECONDS).unwrap();
        let right = left.clone();
        assert!(decays_in_stereo(work, &Audio { left, right }).is_err());
    }
}
