//! Notes whose partials, vibrato and noise are known give those figures back.

use std::f64::consts::TAU;

use testkit::{Signal, assert_near, cents, db, key_hz};

use super::*;

#[test]
fn harmonics_keep_their_levels_and_a_flat_note_is_put_in_tune() {
    let (sandbox, printed) = Sandbox::with_analysed(&held(217.0, 1.0), &[]);
    assert!(printed.contains("A3 -24 cents (217.0 Hz)"), "{printed}");
    let heard = sandbox.play("A3", 1.0, &[]).between(0.2, 0.8);
    for (number, amplitude) in (1..).map(f64::from).zip(REED) {
        let hertz = heard.pitch_near(220.0 * number);
        assert_near(cents(hertz, 220.0 * number), 0.0, 0.1, number);
        let level_db = heard.level_db(hertz) - heard.level_db(220.0);
        assert_near(level_db, db(amplitude / REED[0]), 0.1, number);
    }
}

#[test]
fn the_modes_of_a_bar_keep_their_frequencies_and_decays() {
    // (hertz, amplitude, dB/s) of a bar that is free at both ends.
    let modes = [
        (400.0, 0.4, 10.0),
        (1102.4, 0.2, 20.0),
        (2161.6, 0.1, 30.0),
        (3573.2, 0.1, 45.0),
    ];
    let bar = Signal::from_fn(RATE, 1.5, |time| {
        let mode = |&(hertz, amplitude, decay): &(f64, f64, f64)| {
            amplitude * testkit::gain(-decay * time) * (TAU * hertz * time).sin()
        };
        modes.iter().map(mode).sum()
    });
    let (sandbox, printed) = Sandbox::with_analysed(&bar, &["--root", "C4"]);
    assert!(
        printed.contains("(400.0 Hz)") && printed.contains("not looped"),
        "{printed}"
    );
    let heard = sandbox.play("C4", 1.5, &[]);
    let [early, late] = [0.1, 0.6].map(|start| heard.between(start, start + 0.2));
    for (hertz, _, decay) in modes {
        assert_near(cents(early.pitch_near(hertz), hertz), 0.0, 0.2, hertz);
        assert_near(
            early.level_db(hertz) - late.level_db(hertz),
            decay / 2.0,
            0.2,
            hertz,
        );
    }
}

#[test]
fn a_vibrato_keeps_its_rate_and_depth() {
    // ±8 Hz about 440 Hz, 5.5 times a second.
    let turns = |time: f64| 440.0 * time + 8.0 / (TAU * 5.5) * (TAU * 5.5 * time).sin();
    let note = Signal::from_fn(RATE, 2.5, |it| {
        held_level(it, 2.5) * harmonics(&REED, turns(it))
    });
    let (sandbox, _) = Sandbox::with_analysed(&note, &[]);
    let heard = sandbox.play("A4", 2.5, &["--set", "Loop=Off"]);
    for number in [1.0, 3.0, 5.0] {
        let pitch = Signal::from_fn(200.0, 2.0, |time| {
            let moment = heard.between(0.2 + time, 0.225 + time);
            moment.pitch_between(400.0 * number, 480.0 * number) / number - 440.0
        });
        assert_near(pitch.pitch_between(3.0, 9.0), 5.5, 0.02, "rate");
        assert_near(pitch.partial(5.5).amplitude, 8.0, 0.3, "depth");
    }
}

#[test]
fn noise_keeps_its_level_and_is_not_imitated_by_partials() {
    let note = with_noise(&held(440.0, 2.0), |_| 0.003);
    let (sandbox, _) = Sandbox::with_analysed(&note, &[]);
    let above_tone = |signal: &Signal, low_hz, high_hz| {
        let middle = signal.between(0.2, 1.8);
        band_db(&middle, low_hz, high_hz) - band_db(&middle, 400.0, 480.0)
    };
    let heard = sandbox.play("A4", 2.0, &["--set", "Loop=Off"]);
    let partials = sandbox.play("A4", 2.0, &["--set", "Loop=Off", "--set", "Noise=0"]);
    for (low, high) in [(500.0, 820.0), (3000.0, 6000.0), (6000.0, 18_000.0)] {
        let power = 0.003_f64.powi(2) * (high - low) / (RATE / 2.0);
        let expected_db = 10.0 * (power / (REED[0].powi(2) / 2.0)).log10();
        assert_near(above_tone(&heard, low, high), expected_db, 1.0, low);
        assert!(
            above_tone(&partials, low, high) < expected_db - 15.0,
            "from {low} Hz"
        );
    }
}

#[test]
fn frozen_breath_is_still_noise() {
    let (sandbox, _) = Sandbox::with_analysed(&with_noise(&held(440.0, 1.0), |_| 0.01), &[]);
    for position in ["Position=30 %", "Position=70 %"] {
        let heard = sandbox
            .play("A4", 3.0, &["--set", "Speed=0", "--set", position])
            .between(0.5, 2.5);
        // Of 20,000 cells of noise, the highest lies about 10 dB above the mean. A sine with the
        // power of only 100 Hz of it would lie 20 dB above.
        let spectrum = heard.spectrum();
        let cells = spectrum
            .points()
            .filter(|it| (3000.0..18_000.0).contains(&it.hz));
        let mean_db = band_db(&heard, 3000.0, 18_000.0) - 10.0 * (cells.count() as f64).log10();
        let highest_db = spectrum.strongest_between(3000.0, 18_000.0).db;
        assert!(
            highest_db - mean_db < 16.0,
            "{} dB at {position}",
            highest_db - mean_db
        );
    }
}

#[test]
fn two_octaves_away_the_pitch_is_right_and_nothing_aliases() {
    let bright: Vec<f64> = (1..=40).map(|number| 0.2 / f64::from(number)).collect();
    let note = Signal::from_fn(RATE, 1.0, |it| {
        held_level(it, 1.0) * harmonics(&bright, 440.0 * it)
    });
    let (sandbox, _) = Sandbox::with_analysed(&note, &[]);
    for key in [45, 93] {
        let heard = sandbox.play(&key.to_string(), 1.0, &[]).between(0.2, 0.7);
        assert_near(cents(heard.pitch_hz(), key_hz(key)), 0.0, 0.1, key);
        // On key 93, a harmonic that folded back would lie 100 Hz from one that did not.
        let is_between = |hz: f64| (hz - (hz / key_hz(key)).round() * key_hz(key)).abs() > 40.0;
        let spur_db = heard.spectrum().strongest_where(is_between).db - heard.level_db(key_hz(key));
        assert!(spur_db < -70.0, "{spur_db} dB on key {key}");
    }
}

#[test]
fn at_half_speed_a_note_lasts_twice_as_long_at_the_same_pitch() {
    let (sandbox, _) = Sandbox::with_analysed(&plucked(220.0, &REED), &[]);
    let heard = sandbox.play("A3", 2.5, &["--set", "Speed=50 %"]);
    assert_near(
        heard.last_sound().unwrap() as f64 / RATE,
        2.0,
        0.1,
        "length",
    );
    assert_near(
        cents(heard.between(0.3, 1.5).pitch_hz(), 220.0),
        0.0,
        0.1,
        "pitch",
    );
}

#[test]
fn a_plain_note_takes_far_less_than_the_100_kb_a_second_of_the_densest() {
    let bytes = |signal: &Signal| {
        let (sandbox, _) = Sandbox::with_analysed(signal, &[]);
        sandbox.path("out.argand").metadata().unwrap().len()
    };
    let mut random = fastrand::Rng::with_seed(2);
    let modes: Vec<_> = (0..300)
        .map(|_| (15_000.0 * random.f64(), 30.0 * random.f64()))
        .collect();
    let gong = Signal::from_fn(RATE, 1.0, |time| {
        let mode = |(hertz, beat): &(f64, f64)| (TAU * hertz * time).sin() * (beat * time).cos();
        0.01 * modes.iter().map(mode).sum::<f64>()
    });
    assert!(bytes(&with_noise(&gong, |_| 0.003)) <= 100_000);
    assert!(bytes(&held(220.0, 1.0)) <= 10_000);
}
