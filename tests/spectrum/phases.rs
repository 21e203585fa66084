//! Start phases: aligned or scattered.

use std::f64::consts::{PI, TAU};

use testkit::{Score, Signal, assert_near, db, gain};

use crate::{A2, A2_HZ, FLAT, FULL_DB, RATE, harmonics, held, host, sharing_power};

#[test]
fn aligned_partials_are_the_fourier_series_of_a_sawtooth_and_a_square() {
    for (odd_even, step) in [("0 %", 1), ("-100 %", 2)] {
        let mut host = host(&[
            ("Partials", "128"),
            ("Tilt", "-6.0206"),
            ("Odd/Even", odd_even),
        ]);
        let audio = host.render(&Score::new().on(A2), 0.05);

        let numbers = || (1..=128).step_by(step).map(f64::from);
        let scale = gain(FULL_DB) / numbers().map(|k| k.powi(-2)).sum::<f64>().sqrt();
        let series = |t: f64| {
            scale
                * numbers()
                    .map(|k| (TAU * k * A2_HZ * t).sin() / k)
                    .sum::<f64>()
        };
        audio
            .left
            .after(0.01)
            .assert_alike(&Signal::from_fn(RATE, 0.05, series).after(0.01), odd_even);
    }
}

#[test]
fn a_sawtooth_is_still_a_ramp_after_a_minute_a_bend_and_more_partials() {
    let mut host = host(&[("Partials", "40"), ("Tilt", "-6.0206")]);
    let score = Score::new().on(A2).at(1.0).bend(0, 0).at(2.0).bend(0, 8192);
    host.render(&score.at(30.0).set("Partials", "128"), 31.0);
    let audio = host.skip(29.0).render(&Score::new(), 0.2).left;

    let first = audio.partial(A2_HZ).phase;
    for k in [2.0, 3.0, 7.0, 40.0, 41.0, 128.0] {
        let error = (audio.partial(k * A2_HZ).phase - k * first + PI).rem_euclid(TAU) - PI;
        // As a shift in time, under a thousandth of the note's cycle.
        assert_near(error / k / TAU, 0.0, 0.001, format_args!("partial {k}"));
    }
}

#[test]
fn scatter_changes_no_level() {
    let mut host = host(&[FLAT, ("Partials", "16")]);
    for scatter in [0.3, 1.0] {
        let expected = sharing_power(&harmonics(A2_HZ, 16, |_| 1.0));
        held(host.set("Scatter", scatter), A2)
            .left
            .assert_partials(&expected, scatter);
    }
}

#[test]
fn scatter_keeps_the_crest_factor_of_few_or_many_partials_under_9_db() {
    let mut host = host(&[("Scatter", "100 %")]);
    for (partials, tilt) in [8, 33, 100, 256, 700]
        .into_iter()
        .flat_map(|n| [(n, "0"), (n, "-6")])
    {
        let audio = held(
            host.set("Partials", partials.to_string()).set("Tilt", tilt),
            21,
        )
        .left;
        let crest_db = db(audio.peak() / audio.rms());
        assert!(crest_db < 9.0, "{partials} at {tilt} dB/oct: {crest_db} dB");
    }
}
