//! Checks each measuring tool on signals whose answer is known.

use std::f64::consts::{FRAC_PI_2, TAU};

use testkit::{Audio, Signal, cents, db, gain, key_hz};

const RATE: f64 = 48_000.0;

fn sine(hz: f64, seconds: f64) -> f64 {
    (TAU * hz * seconds).sin()
}

#[track_caller]
fn assert_near(measured: f64, expected: f64, tolerance: f64) {
    assert!(
        (measured - expected).abs() < tolerance,
        "{measured} is not {expected}"
    );
}

#[test]
fn pitch_is_read_to_a_thousandth_of_a_cent() {
    for (hz, rate) in [(27.5, 192_000.0), (440.0003, RATE), (19_876.5, 44_100.0)] {
        let signal = Signal::from_fn(rate, 0.25, |t| 0.1 * sine(hz, t + 0.37));
        assert_near(cents(signal.pitch_hz(), hz), 0.0, 0.001);
    }
    assert_near(key_hz(21), 27.5, 1e-12);
}

#[test]
fn a_decay_does_not_bias_the_pitch() {
    let signal = Signal::from_fn(RATE, 0.5, |t| gain(-60.0 * t) * sine(261.3, t));
    assert_near(cents(signal.pitch_hz(), 261.3), 0.0, 0.001);
}

#[test]
fn one_partial_among_many_has_its_pitch_level_and_phase() {
    let saw = |t: f64| {
        (1..=200)
            .map(|k| (TAU * 55.1 * k as f64 * t + 0.01 * k as f64).sin() / k as f64)
            .sum()
    };
    let signal = Signal::from_fn(RATE, 0.25, saw);
    for k in [1.0, 2.0, 77.0, 200.0] {
        assert_near(
            cents(signal.pitch_near(55.1 * k + 3.0), 55.1 * k),
            0.0,
            0.001,
        );
        assert_near(signal.level_db(55.1 * k), -db(k), 0.0001);
        assert_near(signal.partial(55.1 * k).phase, 0.01 * k, 1e-5);
    }
    assert_eq!(signal.spectrum().peaks_above(-120.0).len(), 200);
}

#[test]
fn a_cosine_leads_by_a_quarter_turn() {
    let signal = Signal::from_fn(RATE, 0.1, |t| (TAU * 1000.0 * t).cos());
    assert_near(signal.partial(1000.0).phase, FRAC_PI_2, 1e-6);
}

#[test]
fn a_spur_of_minus_150_db_is_found_beside_a_full_sine() {
    let pure = Signal::from_fn(RATE, 2.0, |t| sine(997.31, t));
    assert!(pure.spectrum().worst_spur(&[997.31]).db < -165.0);

    let impure = Signal::from_fn(RATE, 2.0, |t| {
        sine(997.31, t) + gain(-150.0) * sine(1006.0, t)
    });
    let spur = impure.spectrum().worst_spur(&[997.31]);
    assert_near(spur.hz, 1006.0, 0.5);
    assert_near(spur.db, -150.0, 0.5);
}

#[test]
fn the_click_detector_tells_breaks_from_smooth_changes() {
    let crest = 44.25 / 440.0;
    let click = |envelope: &dyn Fn(f64) -> f64| {
        Signal::from_fn(RATE, 0.2, |t| envelope(t - crest) * sine(440.0, t)).worst_click(440.0)
    };
    let step_to = |level| click(&|t| if t < 0.0 { 1.0 } else { level });

    assert!(step_to(1.0).db < -130.0);
    assert_near(step_to(0.0).db, -7.0, 1.0);
    assert_near(step_to(0.99).db, -47.0, 1.0);
    assert_near(step_to(0.99).seconds, crest, 0.0001);
    assert!(click(&|t| (1.0 - t / 0.005).clamp(0.0, 1.0)).db < -40.0);
    assert!(click(&|t| 0.5 - 0.5 * (t / 0.005).tanh()).db < -120.0);
}

#[test]
fn the_click_detector_hears_a_break_that_has_no_step() {
    let turn = 44.0 / 440.0;
    let reversed = Signal::from_fn(RATE, 0.2, |t| sine(440.0, (t - turn).abs()));
    assert!(reversed.worst_click(440.0).db > -20.0);
}

#[test]
fn peak_rms_and_step_of_a_sine_follow_from_its_amplitude() {
    let signal = Signal::from_fn(RATE, 1.0, |t| 0.5 * sine(100.0, t));
    assert_near(signal.peak(), 0.5, 1e-7);
    assert_near(signal.rms(), 0.125f64.sqrt(), 1e-7);
    assert_near(
        signal.largest_step(),
        0.5 * (TAU * 100.0 / RATE).sin(),
        1e-7,
    );
    assert_eq!(signal.first_sound(), Some(1));
}

#[test]
fn no_measurement_overlooks_a_nan() {
    let signal = Signal::from_fn(RATE, 0.1, |t| if t == 0.05 { -f64::NAN } else { 0.1 });
    assert!(!signal.is_clean() && signal.peak().is_nan());
    assert!(signal.worst_click(440.0).db.is_nan());
    assert!(signal.spectrum().worst_spur(&[]).db.is_nan());
}

#[test]
fn loudness_is_calibrated_weighted_and_gated() {
    for rate in [44_100.0, RATE, 96_000.0] {
        let loudness = |hz, sounding_seconds| {
            let left = Signal::from_fn(rate, 20.0, |t| {
                if t < sounding_seconds {
                    sine(hz, t)
                } else {
                    0.0
                }
            });
            let right = Signal::from_fn(rate, 20.0, |_| 0.0);
            Audio { left, right }.loudness_lufs()
        };
        assert_near(loudness(997.0, 20.0), -3.01, 0.03);
        assert_near(loudness(997.0, 10.0), -3.01, 0.1);
        assert_near(loudness(10_000.0, 20.0), -3.01 - 0.691 + 4.04, 0.03);
        assert!(loudness(20.0, 20.0) < -15.0);
    }
}
