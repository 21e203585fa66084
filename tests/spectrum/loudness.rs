//! No control makes the sound much louder.

use testkit::{Audio, Score, assert_near, db};

use crate::{FULL_DB, host};

/// The power of both channels, relative to that of a lone sine.
fn power_db(audio: &Audio) -> f64 {
    db(audio.left.rms().hypot(audio.right.rms())) - FULL_DB
}

#[test]
fn the_power_is_that_of_one_sine_whatever_partials_tilt_and_key() {
    let mut host = host(&[]);
    for partials in ["1", "2", "16", "200", "1024"] {
        for (tilt, key) in ["-24", "-6", "0", "6"]
            .into_iter()
            .flat_map(|tilt| [(tilt, 33), (tilt, 93)])
        {
            host.set("Partials", partials).set("Tilt", tilt).reset();
            let audio = host.render(&Score::new().on(key), 0.25).after(0.05);
            assert_near(
                power_db(&audio),
                0.0,
                0.5,
                format_args!("{partials}, {tilt}, key {key}"),
            );
        }
    }
}

#[test]
fn the_power_stays_within_3_db_whatever_unison_detune_and_width() {
    let mut host = host(&[]);
    let mut strays = Vec::new();
    for (partials, tilt) in [("1", "-6"), ("4", "0"), ("64", "-6"), ("64", "0")] {
        for (detune, width) in [("0", "0 %"), ("0", "100 %"), ("10", "50 %"), ("100", "0 %")] {
            for copies in 2..=8 {
                let settings = [
                    ("Partials", partials),
                    ("Tilt", tilt),
                    ("Detune", detune),
                    ("Width", width),
                ];
                host.set_all(&settings)
                    .set("Unison", copies.to_string())
                    .reset();
                let power_db = power_db(&host.render(&Score::new().on(81), 1.5));
                if power_db.abs() > 3.0 {
                    strays.push(format!("{copies} copies, {settings:?}: {power_db:.1} dB"));
                }
            }
        }
    }
    assert!(strays.is_empty(), "{strays:#?}");
}

#[test]
fn changing_unison_in_mid_note_keeps_the_power_within_3_db() {
    let mut host = host(&[("Detune", "0"), ("Width", "0 %")]);
    let mut strays = Vec::new();
    for (from, to) in (1..=8).flat_map(|from| (1..=8).map(move |to| (from, to))) {
        let score = Score::new().set("Unison", from.to_string()).on(69).at(0.1);
        let audio = host
            .reset()
            .render(&score.set("Unison", to.to_string()), 0.4);
        let power_db = power_db(&audio.after(0.3));
        if power_db.abs() > 3.0 {
            strays.push(format!("{from} to {to}: {power_db:.1} dB"));
        }
    }
    assert!(strays.is_empty(), "{strays:#?}");
}

#[test]
fn partials_that_rush_into_the_band_make_no_burst() {
    let settings = [
        ("Partials", "64"),
        ("Tilt", "6"),
        ("Scatter", "100 %"),
        ("Voice Mode", "Legato"),
    ];
    for (name, value) in [
        ("Scale Pull", "0 %"),
        ("Scale Pull", "10 %"),
        ("Filter", "High Pass"),
    ] {
        let score = Score::new()
            .set("Cutoff", "20 Hz")
            .on(127)
            .at(0.1)
            .set(name, value);
        let audio = host(&settings).render(&score.at(0.101).on(64), 0.3);
        let moments = (0..90).map(|n| 0.1 + 0.002 * f64::from(n));
        let loudest_db = moments
            .map(|at| power_db(&audio.between(at, at + 0.004)))
            .fold(f64::MIN, f64::max);
        assert!(loudest_db < 3.0, "{name} at {value}: {loudest_db:.1} dB");
    }
}
