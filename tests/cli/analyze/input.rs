//! Recordings as people have them.

use std::fs;

use testkit::{assert_near, db};

use super::*;

/// `plucked(220.0, &REED)`, encoded by libsndfile, and the last two (AAC and ALAC) by FFmpeg.
const ENCODED: [(&str, &[u8]); 6] = [
    ("flac", include_bytes!("../../fixtures/takes/pluck.flac")),
    ("ogg", include_bytes!("../../fixtures/takes/pluck.ogg")),
    ("mp3", include_bytes!("../../fixtures/takes/pluck.mp3")),
    ("aiff", include_bytes!("../../fixtures/takes/pluck.aiff")),
    ("m4a", include_bytes!("../../fixtures/takes/pluck.m4a")),
    ("caf", include_bytes!("../../fixtures/takes/pluck.caf")),
];

/// The level of each harmonic, early and late.
fn levels_db(bytes: &[u8]) -> Vec<f64> {
    let sandbox = Sandbox::new();
    sandbox.write("take", bytes);
    let printed = sandbox.analyze(&["take"]);
    assert!(
        printed.contains("A3 +0 cents") && printed.contains("not looped"),
        "{printed}"
    );
    let heard = sandbox.play("A3", 1.0, &[]);
    let moments = [0.02, 0.6].map(|start| heard.between(start, start + 0.1));
    let levels = |it: &Signal| [1.0, 2.0, 3.0, 5.0].map(|number| it.level_db(220.0 * number));
    moments.iter().flat_map(levels).collect()
}

fn assert_like_the_clean_take(cases: &[(&str, &[u8])], tolerance_db: f64) {
    let clean = levels_db(&wav(&[&plucked(220.0, &REED)], 44_100));
    for (case, bytes) in cases {
        for (level_db, clean_db) in levels_db(bytes).into_iter().zip(&clean) {
            assert_near(level_db, *clean_db, tolerance_db, case);
        }
    }
}

#[test]
fn an_untidy_take_gives_the_same_instrument_as_a_clean_one() {
    let clean = plucked(220.0, &REED);
    let changed = |change: fn(f32) -> f32| clean.iter().copied().map(change).collect::<Vec<_>>();
    let mono = |samples: &[f32]| wav(&[samples], 44_100);
    let hiss = noise(1.3, |_| 1e-4);
    let cases = [
        (
            "leading silence",
            mono(&[&[0.0; 50_001], &clean[..]].concat()),
        ),
        ("leading hiss", mono(&[&hiss[..], &clean[..]].concat())),
        ("an offset", mono(&changed(|it| it + 0.3))),
        (
            "silence, then an offset",
            mono(&[&[0.0; 9000], &changed(|it| it - 0.2)[..]].concat()),
        ),
        ("80 dB down", mono(&changed(|it| it * 1e-4))),
        (
            "sides that cancel",
            wav(&[&clean, &changed(|it| -it)], 44_100),
        ),
        ("one of six channels", {
            let silent = &changed(|_| 0.0)[..];
            wav(&[silent, silent, &clean, silent, silent, silent], 44_100)
        }),
    ];
    assert_like_the_clean_take(
        &cases.each_ref().map(|(case, bytes)| (*case, &bytes[..])),
        0.05,
    );
}

#[test]
fn every_format_gives_the_same_instrument() {
    assert_like_the_clean_take(&ENCODED, 0.5);
}

#[test]
fn every_rate_gives_the_same_instrument() {
    let at = |rate: u32| {
        let wave = |it: f64| held_level(it, 1.0) * (-3.0 * it).exp() * harmonics(&REED, 220.0 * it);
        wav(&[&Signal::from_fn(rate.into(), 1.0, wave)], rate)
    };
    let cases = [
        ("8 kHz", &at(8000)[..]),
        ("48 kHz", &at(48_000)),
        ("192 kHz", &at(192_000)),
    ];
    assert_like_the_clean_take(&cases, 0.05);
}

#[test]
fn past_a_minute_the_start_is_taken_with_a_warning() {
    let sandbox = Sandbox::new();
    let tone = Signal::from_fn(8000.0, 70.0, |time| {
        (-0.03 * time).exp() * (TAU * 2000.1 * time).sin()
    });
    sandbox.write("long.wav", wav(&[&tone], 8000));
    let run = sandbox.run_analyze(&["long.wav"]);
    assert!(
        run.stderr.contains("long.wav: longer than 60 s"),
        "{}",
        run.stderr
    );
    assert!(run.stdout.contains("60.0 s in"), "{}", run.stdout);
    let heard = sandbox.play("B6", 61.0, &["--set", "Loop=Off"]);
    let fall_db = db(heard.between(1.0, 2.0).rms() / heard.between(58.0, 59.0).rms());
    assert_near(fall_db, db((0.03_f64 * 57.0).exp()), 0.2, "the decay");
}

#[test]
fn a_bad_file_is_refused_with_its_cause_and_the_earlier_preset_stays() {
    let tone = held(220.0, 0.3);
    let (sandbox, _) = Sandbox::with_analysed(&tone, &[]);
    let earlier = fs::read(sandbox.path("out.argand")).unwrap();
    let half = |bytes: &[u8]| bytes[..bytes.len() * 3 / 4].to_vec();
    let mut cases = vec![
        (wav(&[&[0.0; 1000]], 44_100), "silent"),
        (wav(&[&[0.25; 1000]], 44_100), "silent"),
        (wav(&[&[]], 44_100), "silent"),
        (wav(&[&[0.1, f32::NAN, 0.3]], 44_100), "NaN"),
        (wav(&[&tone], 100), "100 Hz"),
        (half(&wav(&[&tone], 44_100)), "cut short"),
        (b"RIFF".to_vec(), "cut short"),
        (Vec::new(), "empty"),
        (earlier.clone(), "not audio"),
    ];
    cases.extend(ENCODED.map(|(_, bytes)| (half(bytes), "cut short")));
    for (bytes, cause) in cases {
        sandbox.write("bad.wav", bytes);
        let run = sandbox.run_analyze(&["take.wav", "bad.wav"]);
        run.assert_refused("bad.wav: ");
        run.assert_refused(cause);
    }
    sandbox
        .run_analyze(&["absent.wav"])
        .assert_refused("absent.wav: no such file");
    assert_eq!(fs::read(sandbox.path("out.argand")).unwrap(), earlier);
}
