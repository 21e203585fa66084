//! The reverb.

use testkit::{Audio, Score, assert_near, db};

use crate::*;

const WET: Settings = &[("Reverb", "100 %"), ("Reverb Pre-Delay", "0 ms")];

/// The shortest note, with a flat spectrum up to 8 kHz: nearly an impulse.
const TICK: Settings = &[
    ("Frequency", "100 Hz"),
    ("Partials", "80"),
    ("Tilt", "0"),
    ("Scatter", "0 %"),
    ("Attack", "0 ms"),
    ("Release", "0 ms"),
];

/// T30 by Schroeder's method: the remaining energy, fitted from −5 to −35 dB.
fn decay_seconds(audio: &Audio) -> f64 {
    let powers = (audio.left.iter().zip(audio.right.iter())).map(|(a, b)| f64::from(a * a + b * b));
    let mut energy = powers.clone().sum::<f64>();
    let total = energy;
    let mut points = Vec::new();
    for (n, power) in powers.enumerate() {
        let level_db = db(energy / total) / 2.0;
        if (-35.0..-5.0).contains(&level_db) {
            points.push((n as f64 / audio.left.sample_rate, level_db));
        }
        energy -= power;
    }
    let mean_time = points.iter().map(|it| it.0).sum::<f64>() / points.len() as f64;
    let moment = |of: &dyn Fn(&(f64, f64)) -> f64| {
        (points.iter().map(|it| (it.0 - mean_time) * of(it))).sum::<f64>()
    };
    -60.0 * moment(&|it| it.0) / moment(&|it| it.1)
}

#[test]
fn the_decay_at_1_khz_is_within_10_percent_whatever_the_size_damping_and_rate() {
    for (seconds, rate) in [
        (0.2, RATE),
        (0.6, 96_000.0),
        (2.0, 44_100.0),
        (30.0, 8000.0),
    ] {
        for (size, damping) in [("0 %", "100 %"), ("50 %", "40 %"), ("100 %", "0 %")] {
            let time = format!("{seconds} s");
            let settings = [
                ("Reverb Time", time.as_str()),
                ("Reverb Size", size),
                ("Reverb Damping", damping),
            ];
            let audio = host_at(rate, &[BLIP, WET, &settings]).render(&blip(), seconds + 0.1);
            let case = format_args!("{settings:?}");
            assert_near(decay_seconds(&audio), seconds, 0.1 * seconds, case);
        }
    }
}

#[test]
fn damping_shortens_only_the_highs_and_does_so_alike_at_every_rate() {
    let decay = |rate, hz, damping| {
        let settings = [("Frequency", hz), ("Reverb Damping", damping)];
        decay_seconds(&host_at(rate, &[BLIP, WET, &settings]).render(&blip(), 2.0))
    };
    assert_near(decay(RATE, "6000 Hz", "0 %"), 2.0, 0.2, "undamped");
    let damped = decay(44_100.0, "6000 Hz", "60 %");
    assert!(damped < 1.1, "{damped} s");
    assert_near(
        decay(192_000.0, "6000 Hz", "60 %"),
        damped,
        0.1 * damped,
        "rate",
    );
    assert!(decay(RATE, "300 Hz", "60 %") > 1.9);
}

#[test]
fn left_and_right_are_uncorrelated_and_equally_loud() {
    for size in ["0 %", "50 %", "100 %"] {
        let settings = [WET, &[("Reverb Size", size)]].concat();
        let tick = host(&[TICK, &settings]).render(&blip(), 1.5);
        let chord = Score::new().chord([48, 55, 64, 70, 74, 81]);
        let held = host(&[&settings, &[("Partials", "8")]]).render(&chord, 4.0);
        for audio in [tick, held] {
            assert_near(correlation(&audio), 0.0, 0.1, size);
            assert_near(db(audio.left.rms() / audio.right.rms()), 0.0, 1.0, size);
        }
    }
}

/// In Gaussian noise, 31.7 % of the samples lie beyond one standard deviation. Separate echoes
/// leave far fewer there.
#[test]
fn it_is_nearly_as_dense_as_noise_from_60_ms_on() {
    for size in ["0 %", "50 %", "100 %"] {
        let audio = host(&[TICK, WET, &[("Reverb Size", size)]]).render(&blip(), 0.5);
        for step in 3..25 {
            let start = 0.02 * f64::from(step);
            let part = audio.left.between(start, start + 0.02);
            let deviation = part.rms() as f32;
            let beyond = part.iter().filter(|x| x.abs() > deviation).count();
            let density = beyond as f64 / part.len() as f64 / 0.317;
            assert!(density > 0.7, "{size}, {start} s: {density}");
        }
    }
}

/// A mode that rang would stand out of the late tail. The highest of some hundred points in the
/// spectrum of noise lies about 10 dB above their median.
#[test]
fn no_frequency_rings_on_in_the_tail() {
    for size in ["0 %", "100 %"] {
        let settings = [("Reverb Size", size), ("Reverb Damping", "0 %")];
        let audio = host(&[BLIP, WET, &settings]).render(&blip(), 2.2);
        let spectrum = audio.left.after(1.0).spectrum();
        let band = spectrum
            .points()
            .filter(|it| (850.0..1150.0).contains(&it.hz));
        let mut levels = Vec::from_iter(band.map(|it| it.db));
        levels.sort_by(f64::total_cmp);
        let excess_db = levels[levels.len() - 1] - levels[levels.len() / 2];
        assert!(excess_db < 13.0, "{size}: {excess_db} dB");
    }
}

/// An unmodulated reverb spreads them over 20 dB and more.
#[test]
fn a_sine_comes_out_within_5_db_of_its_dry_level_on_every_key() {
    for (time, size) in [("0.5 s", "20 %"), ("2 s", "50 %"), ("5 s", "100 %")] {
        let settings = [
            ("Reverb Time", time),
            ("Reverb Size", size),
            ("Reverb Damping", "0 %"),
        ];
        let mut host = host_at(8000.0, &[WET, &settings]);
        for key in 36..=96 {
            let audio = host.reset().render(&Score::new().on(key), 3.5).after(1.5);
            let case = format_args!("{time}, key {key}");
            assert_near(level_db(&audio), -12.0 - 3.01, 5.0, case);
        }
    }
}

#[test]
fn the_pre_delay_holds_the_reverb_back_to_the_sample() {
    let onset = |settings: Settings| {
        let audio = host(&[BLIP, WET, settings]).render(&blip(), 0.3);
        audio.left.first_sound().unwrap()
    };
    let at_once = onset(&[]);
    assert!(at_once < 100, "{at_once}");
    assert_eq!(onset(&[("Reverb Pre-Delay", "250 ms")]), at_once + 12_000);
}

/// The lines grow from 70 to 250 ms. The same tail is then made of that many fewer passes, so each
/// has that much more of the energy. Only the first pass is heard in the first 10 ms.
#[test]
fn a_larger_room_makes_the_same_tail_of_fewer_and_stronger_echoes() {
    let first_pass_db = |size| {
        let settings = [
            ("Reverb Size", size),
            ("Reverb Time", "10 s"),
            ("Reverb Damping", "0 %"),
        ];
        let audio = host(&[TICK, WET, &settings]).render(&blip(), 1.0);
        level_db(&audio.between(0.0, 0.01)) - level_db(&audio.after(0.3))
    };
    let growth_db = first_pass_db("100 %") - first_pass_db("0 %");
    assert_near(growth_db, db(250.0 / 70.0) / 2.0, 1.0, "size");
}
