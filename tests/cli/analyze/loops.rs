//! Which notes are looped, and where.

use testkit::{assert_near, db};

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
