//! The corrected phasor holds its level and stays pure; the free one drifts as rounding dictates.

use std::f64::consts::TAU;

use testkit::{Circle, Host, Library, Score, Signal, db, key_hz};

use crate::setup::*;

/// Plays A4 for an hour, and measures every tenth of a second, which holds whole cycles.
fn a_sine_holds_for_an_hour(kernel: Kernel) {
    let setup = Setup {
        algorithm: TAYLOR,
        kernel,
    };
    let mut host = setup.host(RATE);
    host.buffer_sizes(&[4800]).render(&Score::new().on(69), 1.0);
    host.stream(&Score::new(), 3600.0, |buffer| {
        let level_db = db(Signal::new(buffer.left.into(), RATE).rms() * 2f64.sqrt());
        assert_near(
            level_db,
            FULL_DB,
            0.001,
            format_args!("sample {}", buffer.start),
        );
    });
    let spur = host
        .render(&Score::new(), 1.0)
        .left
        .spectrum()
        .worst_spur(&setup.sounding_hz(440.0));
    assert!(spur.db - FULL_DB < -110.0, "{spur:?}");
}

#[test]
fn a_lone_sine_holds_for_an_hour() {
    a_sine_holds_for_an_hour(Kernel::Lone);
}

#[test]
fn a_striding_sine_holds_for_an_hour() {
    a_sine_holds_for_an_hour(Kernel::Striding);
}

#[test]
fn a_stepping_sine_holds_for_an_hour() {
    a_sine_holds_for_an_hour(Kernel::Stepping);
}

#[test]
fn no_spur_comes_within_110_db_of_a_sine() {
    for setup in Setup::all_of(TAYLOR) {
        for sample_rate in RATES {
            let mut host = setup.host(sample_rate);
            for key in (21..=127u8).step_by(7) {
                let note = host
                    .reset()
                    .render(&Score::new().on(key), 0.6)
                    .left
                    .after(0.1);
                let spur = note.spectrum().worst_spur(&setup.sounding_hz(key_hz(key)));
                assert!(
                    spur.db - FULL_DB < -110.0,
                    "{setup}, key {key} at {sample_rate}: {spur:?}"
                );
            }
        }
    }
}

/// The figures and their method are those of docs/theory.md.
#[test]
fn the_worst_spurs_on_a_pianos_keys_are_within_a_fifth_of_the_published_amplitudes() {
    for (partials, published_db) in [(1, -137.0), (2, -115.0)] {
        let mut circle = Circle::new(Library::under_test(), TAYLOR);
        if partials > 1 {
            circle.among_others();
        }
        for key in 21..=108 {
            let sine = circle.strike(key).sine(1.0);
            let hz = sine.pitch_hz();
            let harmonics = Vec::from_iter((1..=partials).map(|k| f64::from(k) * hz));
            let spur_db = sine.spectrum().worst_spur(&harmonics).db - sine.level_db(hz);
            assert!(spur_db < published_db + db(1.2), "key {key}: {spur_db} dB");
        }
    }
}

/// How far a key's level moves in a time, measured from a tenth of a second in.
fn drift_db(host: &mut Host, key: u8, seconds: f64) -> f64 {
    let level_db = |host: &mut Host| radius_range_db(&host.render(&Score::new(), 1.0 / RATE)).0;
    host.set("Output", "Quadrature")
        .reset()
        .render(&Score::new().on(key), 0.1);
    let before = level_db(host);
    level_db(host.skip(seconds)) - before
}

#[test]
fn the_free_phasor_drifts_measurably_at_full_word_length() {
    // The rounding of w varies by key, so one key may hardly drift, but not all of these.
    let worst_drift_db = |setup: Setup| {
        let mut host = setup.host(RATE);
        let drifts = [57, 62, 69, 76].map(|key| drift_db(&mut host, key, 60.0).abs());
        drifts.into_iter().fold(0.0, f64::max)
    };
    for (free, taylor) in Setup::all_of(FREE).into_iter().zip(Setup::all_of(TAYLOR)) {
        let (free_db, taylor_db) = (worst_drift_db(free), worst_drift_db(taylor));
        assert!(
            free_db > 0.001 && free_db > 10.0 * taylor_db,
            "{free}: {free_db} dB, Taylor {taylor_db} dB"
        );
    }
}

#[test]
fn at_16_bits_the_free_phasor_drifts_audibly_by_the_rounded_length_of_w() {
    let round = |x: f64| {
        let unit = (x.log2().floor() - 15.0).exp2();
        (x / unit).round() * unit
    };
    let (sin, cos) = (TAU * 440.0 / RATE).sin_cos();
    let expected_db = 2.0 * RATE * db(round(cos).hypot(round(sin)));
    assert!(
        expected_db.abs() > 1.0,
        "{expected_db} dB would not be audible"
    );

    for setup in Setup::all_of(FREE) {
        let measured_db = drift_db(setup.host(RATE).set("Word Length", "16"), 69, 2.0);
        assert_near(measured_db, expected_db, 0.02 * expected_db.abs(), setup);
    }
}

#[test]
fn at_16_bits_the_corrected_phasors_hold_their_level() {
    // |w| is within 2⁻¹⁶ of 1, and a correction comes after at most 256 steps.
    let ripple_db = db(1.0 + 256.0 / 65_536.0);
    for setup in [TAYLOR, EXACT].into_iter().flat_map(Setup::all_of) {
        let mut host = setup.host(RATE);
        host.set("Word Length", "16").set("Output", "Quadrature");
        let (least, greatest) =
            radius_range_db(&host.render(&Score::new().on(69), 20.0).after(0.1));
        assert!(
            -ripple_db < least && greatest < ripple_db,
            "{setup}: {least} to {greatest} dB"
        );
    }
}

#[test]
fn the_guard_keeps_every_algorithm_below_plus_6_db() {
    for setup in Setup::all() {
        let mut host = setup.host(RATE);
        host.set("Word Length", "8");
        for key in (0..=127u8).step_by(5) {
            let note = host.reset().render(&Score::new().on(key), 0.5);
            let peak_db = db(note.peak()) - FULL_DB;
            assert!(
                note.is_clean() && peak_db < 6.0,
                "{setup}, key {key}: {peak_db} dB"
            );
        }
    }
}
