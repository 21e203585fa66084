//! The presets differ from each other, and those of the Lab behave as described.

use testkit::{cents, key_hz};

use super::fingerprint::{ANOTHER_SOUND, CLEAR_CHANGE, Fingerprint};
use super::{LAB, assert_none, designed, falls_short, largest, named};
use crate::dsp::Algorithm;
use crate::patch::{Choice, Param};
use crate::preset::Preset;
use crate::tests::player::Player;

fn fingerprint(player: &mut Player, preset: &Preset, wheel: u8) -> Fingerprint {
    player.begin(preset).wheel(wheel).press_keys(&[60], 100);
    Fingerprint::of(&player.render(2.5))
}

#[test]
fn a_fingerprint_ignores_the_level_and_a_touch_of_tilt_makes_no_other_sound() {
    let (player, original) = (&mut Player::new(), named("Harmonium"));
    let mut distance = |param: Param, change: f32| {
        let mut edited = original.clone();
        (edited.patch).set_position(param, original.patch.position(param) + change);
        fingerprint(player, original, 0).distance(&fingerprint(player, &edited, 0))
    };
    let decibel_per_octave = 1.0 / 30.0;
    assert!(distance(Param::Gain, 0.2) < 0.001);
    assert!(distance(Param::Tilt, decibel_per_octave) < CLEAR_CHANGE);
    assert!(distance(Param::Tilt, 2.0 * decibel_per_octave) < ANOTHER_SOUND);
}

#[test]
fn no_two_sounds_are_alike_and_the_wheel_changes_more_than_the_level_of_each() {
    let (player, mut failures) = (&mut Player::new(), Vec::new());
    let mut heard: Vec<(&str, Fingerprint)> = Vec::new();
    for preset in designed() {
        let (name, plain) = (&preset.name, fingerprint(player, preset, 0));
        let distance = plain.distance(&fingerprint(player, preset, 127));
        if falls_short(distance, CLEAR_CHANGE) {
            failures.push(format!("{name} and its wheel: {distance:.3}"));
        }
        for (other_name, other) in &heard {
            let distance = plain.distance(other);
            let is_its_legato = *other_name == format!("{name} Legato");
            if falls_short(distance, ANOTHER_SOUND) && !is_its_legato {
                failures.push(format!("{name} and {other_name}: {distance:.3}"));
            }
        }
        heard.push((name, plain));
    }
    assert_none(failures);
}

#[test]
fn the_lab_has_a_sound_for_each_algorithm_at_a_short_word_length() {
    for &algorithm in Algorithm::ALL {
        let shows_it = |preset: &Preset| {
            preset.category == LAB
                && preset.patch.choice::<Algorithm>(Param::Algorithm) == algorithm
                && preset.patch.value(Param::WordLength) <= 16.0
        };
        assert!(designed().any(shows_it), "{algorithm:?}");
    }
}

#[test]
fn free_drift_moves_a_partial_within_seconds_on_every_key_and_taylor_holds_moves_none() {
    let mut player = Player::new();
    let mut most_drift_db = |name: &str, key: u8| {
        let audio = player
            .begin(named(name))
            .press_keys(&[key], 100)
            .render(3.0);
        let [early, late] = [0.1, 2.7].map(|at| audio.left.between(at, at + 0.3));
        let drifts = (1..=8).map(|partial| {
            let hz = key_hz(key) * f64::from(partial);
            (late.level_db(hz) - early.level_db(hz)).abs()
        });
        largest(drifts)
    };
    for key in (36..=84).step_by(3) {
        assert!(most_drift_db("Free Drift", key) > 6.0, "key {key}");
        assert!(most_drift_db("Taylor Holds", key) < 0.05, "key {key}");
    }
}

#[test]
fn two_pole_sour_is_over_a_quarter_tone_out_in_the_bass() {
    let mut player = Player::new();
    let audio = (player.begin(named("Two-Pole Sour")).press_keys(&[60], 100)).render(1.0);
    assert!(cents(audio.left.pitch_hz(), key_hz(48)).abs() > 50.0);
}
