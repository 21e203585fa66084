//! The top of the band.

use testkit::{ALGORITHMS, Expression, Host, Score, assert_near, db};

use crate::{FLAT, FULL_DB, harmonics, held, host, sharing_power};

#[test]
fn a_sine_fades_between_91_and_99_percent_of_the_top() {
    for (rate, top_hz) in [
        (8_000.0, 4_000.0),
        (44_100.0, 22_050.0),
        (96_000.0, 24_000.0),
    ] {
        let mut host = Host::new(rate);
        for (part, gain) in [(0.9, 1.0), (0.93, 0.75), (0.97, 0.25)] {
            let hz: f64 = part * top_hz;
            let audio = held(host.set("Frequency", (hz / 2.0).to_string()), 81);
            assert_near(audio.left.level_db(hz), FULL_DB + db(gain), 0.05, hz);
        }
        assert!(held(host.set("Frequency", (0.4955 * top_hz).to_string()), 81).is_silent());
    }
}

#[test]
fn partials_that_cross_nyquist_and_return_are_in_tune_and_at_their_level() {
    let tune = |score: Score, (seconds, semitones)| {
        score.at(seconds).express(69, Expression::Tuning, semitones)
    };
    let jump = vec![(0.1, 48.0), (0.3, 0.0)];
    let slide = (0..=300).map(|n: i32| {
        (
            f64::from(n) / 1000.0,
            f64::from(150 - (n - 150).abs()) / 2.0,
        )
    });
    for path in [jump, slide.collect()] {
        let score = path.into_iter().fold(Score::new().on(69), tune);
        for algorithm in ALGORITHMS {
            let mut host = host(&[FLAT, ("Partials", "40"), ("Algorithm", algorithm)]);
            let expected = sharing_power(&harmonics(440.0, 40, |_| 1.0));
            host.render(&score, 0.6)
                .left
                .after(0.45)
                .assert_partials(&expected, algorithm);
        }
    }
}

#[test]
fn a_unison_copy_that_is_detuned_past_the_top_is_silent() {
    let mut host = Host::new(8_000.0);
    host.set_all(&[("Frequency", "3800 Hz"), ("Unison", "2"), ("Detune", "100")]);
    let stray = held(&mut host, 69)
        .right
        .spectrum()
        .worst_spur(&[3800.0 / (1.0f64 / 12.0).exp2()]);
    assert!(stray.db < -100.0, "{stray:?}");
}
