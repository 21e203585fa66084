use std::f64::consts::TAU;

use testkit::{Signal, db};

use super::{assert_level, init};
use crate::engine::tests::rig::Rig;
use crate::engine::tests::takes::{A3, HZ, Take};
use crate::patch::Param;

/// The levels of the first harmonics of one period of `wave`, by the midpoint rule.
fn fourier_series(count: u32, wave: impl Fn(f64) -> f64) -> Vec<f64> {
    const STEPS: u32 = 200_000;
    let mut sums = vec![(0.0, 0.0); count as usize];
    for step in 0..STEPS {
        let time = (f64::from(step) + 0.5) / f64::from(STEPS);
        let ((sin, cos), mut term) = ((TAU * time).sin_cos(), (wave(time), 0.0));
        for sum in &mut sums {
            term = (term.0 * cos - term.1 * sin, term.0 * sin + term.1 * cos);
            *sum = (sum.0 + term.0, sum.1 + term.1);
        }
    }
    Vec::from_iter(
        sums.iter()
            .map(|(re, im)| 2.0 * re.hypot(*im) / f64::from(STEPS)),
    )
}

/// `wave` takes a phase in turns. The synced sound is to have the power of a sine at `level`.
#[track_caller]
fn assert_is_synced(signal: &Signal, semitones: f64, level: f64, wave: impl Fn(f64) -> f64) {
    let speed = (semitones / 12.0).exp2();
    // Harmonic 108 is the last in the band, and those above 99 are faded.
    let series = fourier_series(108, |time| wave(time * speed));
    let faded = |(index, level): (usize, &f64)| {
        level * ((0.99 - (index + 1) as f64 * HZ / 24_000.0) / 0.08).min(1.0)
    };
    let series = Vec::from_iter(series.iter().enumerate().map(faded));
    let scale = level / series.iter().map(|it| it * it).sum::<f64>().sqrt();
    for (number, expected) in (1..=99).zip(series) {
        let (hz, expected) = (f64::from(number) * HZ, expected * scale);
        let error = signal.partial(hz).amplitude - expected;
        assert!(
            error.abs() < (0.006 * expected).max(1e-4),
            "{semitones} st, harmonic {number}: {expected} {error:+e}"
        );
    }
}

#[test]
fn a_sawtooth_gets_the_fourier_series_of_a_synced_sawtooth() {
    let mut rig = init("Partials = 128; Tilt = -6.0206");
    for semitones in [0.01, 3.3, 7.019_55, 12.0, 19.5, 31.0, 48.0] {
        let signal = rig.set(Param::HardSync, semitones).held(A3);
        assert_is_synced(&signal, semitones, 1.0, |turns| 0.5 - turns.fract());
    }
}

#[test]
fn a_sine_gets_the_harmonics_that_it_lacks() {
    let mut rig = init("");
    for semitones in [5.0, 24.0, 41.3] {
        let signal = rig.set(Param::HardSync, semitones).held(A3);
        assert_is_synced(&signal, semitones, 1.0, |turns| (TAU * turns).sin());
    }
}

#[test]
fn a_recording_is_synced_as_the_sum_of_its_sines_and_keeps_its_power() {
    let mut rig = Rig::playing(&Take::steady(&[(1.0, 0.4), (2.0, 0.3)]).zone());
    let signal = rig.set(Param::HardSync, 16.0).held(A3);
    let wave = |turns: f64| 0.4 * (TAU * turns).sin() + 0.3 * (2.0 * TAU * turns).sin();
    assert_is_synced(&signal, 16.0, 0.5, wave);
}

#[test]
fn an_octave_of_sync_moves_any_wave_up_by_an_octave() {
    let mut rig = init("Partials = 40; Tilt = -3; Odd/Even = -70 %");
    let (plain, synced) = (rig.held(A3), rig.set(Param::HardSync, 12.0).held(A3));
    for hz in (1..=40).map(|number| f64::from(number) * HZ) {
        assert_level(&synced, 2.0 * hz, plain.partial(hz).amplitude, "even");
        assert!(db(synced.partial(2.0 * hz - HZ).amplitude) < -90.0);
    }
}
