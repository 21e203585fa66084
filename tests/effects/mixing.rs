//! What a mix does, at 0 % and above.

use std::f64::consts::FRAC_PI_2;

use testkit::{Score, assert_near};

use crate::*;

#[test]
fn every_mix_is_0_at_first_and_then_no_other_control_changes_a_sample() {
    let score = Score::new().chord([57, 64]);
    let dry = host(&[]).render(&score, 0.3);
    let mut host = host(&[]);
    for parameter in host.parameters().to_vec() {
        if EFFECTS.contains(&parameter.name.as_str()) {
            assert_eq!(host.value(&parameter.name), 0.0);
        } else if EFFECTS.iter().any(|it| parameter.name.starts_with(it)) {
            host.set(&parameter.name, 0.9);
        }
    }
    assert_eq!(host.render(&score, 0.3).first_difference(&dry), None);
}

#[test]
fn back_at_0_an_effect_leaves_the_very_samples_of_the_dry_sound() {
    for effect in EFFECTS {
        let score = Score::new().on(A4).at(0.5).set(effect, "0 %");
        let dry = host(&[]).render(&score, 1.0);
        let wet = host(&[&[(effect, "60 %")]]).render(&score, 1.0);
        assert!(wet.first_difference(&dry).is_some(), "{effect}");
        let difference = wet.after(0.7).first_difference(&dry.after(0.7));
        assert_eq!(difference, None, "{effect}");
    }
}

#[test]
fn the_dry_sound_comes_on_time_at_the_cosine_of_the_mix() {
    let score = Score::new().at_sample(101).on(A4);
    let dry = host(&[]).render(&score, 0.005).left;
    for effect in EFFECTS {
        let mut host = host(&[&[(effect, "30 %"), ("Reverb Pre-Delay", "10 ms")]]);
        let mixed = host.render(&score, 0.005).left;
        assert_eq!(host.latency_samples(), 0);
        assert_eq!(mixed.first_sound(), dry.first_sound(), "{effect}");
        for (mixed, dry) in mixed.iter().zip(dry.iter()) {
            let expected = f64::from(*dry) * (0.3 * FRAC_PI_2).cos();
            assert_near((*mixed).into(), expected, 1e-6, effect);
        }
    }
}

#[test]
fn raising_a_mix_from_0_replays_nothing_old() {
    for effect in EFFECTS {
        let long = [("Delay Feedback", "90 %"), ("Reverb Time", "20 s")];
        let mut host = host(&[&long, &[(effect, "50 %"), ("Release", "5 ms")]]);
        let score = (Score::new().on(A4).at(0.5).set(effect, "0 %"))
            .at(0.7)
            .off(A4)
            .at(0.71)
            .set(effect, "100 %");
        assert!(host.render(&score, 1.5).after(0.71).is_silent(), "{effect}");
        // The old note's tail must not return when a new note plays.
        let next = host.render(&Score::new().on(A4 + 19), 1.0).left;
        let old_db = next.spectrum().strongest_between(400.0, 480.0).db;
        assert!(old_db < -80.0, "{effect}: {old_db} dB");
    }
}

#[test]
fn the_delay_repeats_what_the_chorus_made_and_the_reverb_follows_both() {
    let chorus = [("Chorus", "100 %"), ("Chorus Rate", "3 Hz")];
    let delay = [
        ("Delay", "100 %"),
        ("Delay Time", "100 ms"),
        ("Delay Feedback", "0 %"),
    ];
    let score = Score::new().on(A4);
    let chorused = host(&[&chorus]).render(&score, 0.3).left;
    let both = host(&[&chorus, &delay]).render(&score, 0.4).left;
    both.after(0.1).assert_alike(&chorused, "chorus, delay");

    // Ping-pong puts the first echo on the left alone, and only a later reverb fills the right.
    let rest = [("Delay Ping-Pong", "On"), ("Reverb", "100 %")];
    let audio = host(&[BLIP, &delay, &rest]).render(&blip(), 1.0);
    assert_near(
        audio.right.rms() / audio.left.rms(),
        1.0,
        0.3,
        "delay, reverb",
    );
}

#[test]
fn a_macro_moves_a_mix_as_its_own_control_does() {
    for effect in EFFECTS {
        let score = Score::new().on(A4);
        let direct = host(&[&[(effect, "40 %")]]).render(&score, 0.6);
        let mut host = host(&[]);
        route_macro(&mut host, effect);
        let routed = host.set("Macro 1", "40 %").reset().render(&score, 0.6);
        routed.left.assert_alike(&direct.left, effect);
    }
}
