//! Which notes are looped, and where.

use testkit::{assert_near, cents, db, key_hz};

use super::*;

#[test]
fn a_blown_note_sustains_within_a_decibel_and_with_no_click() {
    // It swells by 3 dB, with a vibrato.
    let note = Signal::from_fn(RATE, 2.0, |time| {
        let turns = 440.0 * time + 0.15 * (TAU * 5.0 * time).sin();
        held_level(time, 2.0) * (1.0 + 0.2 * time) * harmonics(&REED, turns)
    });
    let (sandbox, printed) = Sandbox::with_analysed(&note, &[]);
    assert!(printed.contains("loops from"), "{printed}");
    let heard = sandbox.play("A4", 8.0, &[]).between(2.0, 8.0);
    let levels = (0..118)
        .map(|it| f64::from(it) * 0.05)
        .map(|it| db(heard.between(it, it + 0.05).rms()));
    let (least, most) = levels.fold((f64::MAX, f64::MIN), |(a, b), it| (a.min(it), b.max(it)));
    assert!(most - least < 1.0, "from {least} to {most} dB");
    let click = heard.worst_click(4000.0);
    assert!(click.db < most - 60.0, "{click:?}");
}

#[test]
fn a_note_that_dies_away_is_not_looped() {
    let (sandbox, printed) = Sandbox::with_analysed(&plucked(220.0, &REED), &[]);
    assert!(printed.contains("not looped"), "{printed}");
    assert!(
        sandbox
            .play("A3", 2.0, &[])
            .after(1.1)
            .last_sound()
            .is_none()
    );
}

#[test]
fn a_one_shot_is_not_looped_but_a_short_held_note_is() {
    let swell = |time: f64, top: f64| (time / top).min((-4.0 * (time - top)).exp());
    let call = Signal::from_fn(RATE, 1.2, |time| {
        swell(time, 0.3) * harmonics(&REED, 330.0 * time)
    });
    for (name, take, is_looped) in [
        ("a kick", kick(), false),
        ("a call", call, false),
        ("a caw", noise(0.4, |it| 0.2 * held_level(it, 0.4)), false),
        ("a whoosh", noise(2.0, |it| 0.2 * swell(it, 1.0)), false),
        ("a short note", held(330.0, 0.4), true),
        ("wind", noise(1.5, |it| 0.2 * held_level(it, 1.5)), true),
    ] {
        let (_, printed) = Sandbox::with_analysed(&take, &[]);
        assert_eq!(printed.contains("loops from"), is_looped, "{name}");
    }
}

#[test]
fn a_files_own_loop_is_used_and_counts_from_the_onset() {
    let late = [&[0.0; 22_050], &plucked(220.0, &REED)[..]].concat();
    let sandbox = Sandbox::new();
    sandbox.write(
        "take.wav",
        sampler_wav(&Signal::new(late, RATE), 57, Some([35_280, 44_099])),
    );
    let printed = sandbox.analyze(&["take.wav"]);
    assert!(printed.contains("loops from 0.30 to 0.50 s"), "{printed}");
    let heard = sandbox.play("A3", 3.0, &[]);
    let level_db = |start: f64| db(heard.between(start, start + 0.2).rms());
    // The pluck goes on falling by 26 dB in each second.
    assert_near(
        level_db(0.7) - level_db(1.7),
        db(3_f64.exp()),
        1.0,
        "five turns later",
    );
}

/// A sandbox in which a file with this loop has been analysed, and what was printed.
fn with_loop(signal: &Signal, looped: [u32; 2]) -> (Sandbox, String) {
    let sandbox = Sandbox::new();
    sandbox.write("take.wav", sampler_wav(signal, 60, Some(looped)));
    let printed = sandbox.analyze(&["take.wav"]);
    (sandbox, printed)
}

#[test]
fn a_loop_that_is_only_a_placeholder_is_ignored() {
    let pluck = Signal::new([&plucked(220.0, &REED)[..], &[0.0; 100]].concat(), RATE);
    for looped in [
        [0, 0],
        [900, 901],
        [900, 100],
        [44_150, 44_190],
        [0, 44_199],
        [50_000, 60_000],
    ] {
        let printed = with_loop(&pluck, looped).1;
        assert!(printed.contains("not looped"), "{looped:?}: {printed}");
    }
}

#[test]
fn a_loop_of_one_cycle_or_of_the_whole_file_is_a_steady_tone_in_tune() {
    // The samples of a period, of the file, and of the loop, which ends with the file.
    for (period, length, looped) in [
        (600, 600, 600),
        (2048, 2048, 2048),
        (64, 64, 64),
        (200, 9000, 200),
        (200, 44_000, 44_000),
    ] {
        let wave = (0..length).map(|n| harmonics(&REED, f64::from(n) / f64::from(period)) as f32);
        let file = Signal::new(wave.collect(), RATE);
        let (sandbox, printed) = with_loop(&file, [length - looped, length - 1]);
        for key in [45, 76] {
            let heard = sandbox.play(&key.to_string(), 3.0, &[]).between(0.1, 3.0);
            assert!(swing_db(&heard) < 1.0, "{} dB: {printed}", swing_db(&heard));
            assert_near(cents(heard.pitch_hz(), key_hz(key)), 0.0, 1.0, &printed);
        }
    }
}

#[test]
fn a_note_that_is_held_after_an_accent_does_not_fade_in_its_loop() {
    let accent = Signal::from_fn(RATE, 1.0, |time| {
        (0.4 + (-15.0 * time).exp()) * harmonics(&REED, 220.5 * time)
    });
    let heard = with_loop(&accent, [26_400, 44_099]).0.play("A3", 4.0, &[]);
    assert!(swing_db(&heard.between(0.6, 4.0)) < 1.0);
}

#[test]
fn an_alternating_loop_sets_back_and_forth() {
    let mut file = sampler_wav(&held(220.0, 1.0), 57, Some([11_025, 22_049]));
    let kind = file.len() - 20;
    file[kind] = 1;
    let sandbox = Sandbox::new();
    sandbox.write("take.wav", file);
    sandbox.analyze(&["take.wav"]);
    let preset = std::fs::read_to_string(sandbox.path("out.argand")).unwrap();
    assert!(preset.contains("Loop = Back and Forth"));
}

#[test]
fn a_phrase_is_not_looped_however_long_its_first_note() {
    // The second note, as (semitones from the first, level). A vibrato alone is no phrase.
    for (step, level, is_looped) in [(1.0, 1.0, false), (-5.0, 0.25, false), (0.0, 1.0, true)] {
        let phrase = Signal::from_fn(RATE, 2.4, |time| {
            let since = (time - 1.9).max(0.0);
            let turns = 220.0 * (time + since * (f64::exp2(step / 12.0) - 1.0));
            let gain = held_level(time, 2.4) * (1.0 - 20.0 * since).max(level);
            gain * harmonics(&REED, turns + 1.5 * (TAU * 5.5 * time).sin() / TAU)
        });
        let printed = Sandbox::with_analysed(&phrase, &[]).1;
        assert_eq!(printed.contains("loops from"), is_looped, "{printed}");
    }
}
