//! `Drive`, with each character.

use testkit::{Signal, assert_near, db, key_hz};

use super::rig::{Rig, joined};
use crate::engine::Engine;
use crate::patch::Param;

const CHARACTERS: std::ops::Range<usize> = 0..4;

fn rig(character: usize, amount: f64) -> Rig {
    let mut rig = Rig::drawn();
    rig.set(Param::Partials, 1.0).set(Param::Drive, amount);
    rig.choose(Param::DriveCharacter, character);
    rig
}

#[test]
fn at_half_a_high_sine_has_harmonics_and_no_alias_above_minus_60_db() {
    for (character, rate) in CHARACTERS.flat_map(|it| [(it, 44_100.0), (it, 48_000.0)]) {
        let mut rig = rig(character, 0.5);
        rig.engine = Engine::new(rate);
        let samples = rig.set(Param::Gain, 0.0).on(95).listen(1.0).to_vec();
        let sound = Signal::new(samples, rate).after(0.4);
        let harmonics = (1..)
            .map(|n| f64::from(n) * key_hz(95))
            .take_while(|hz| *hz < rate / 2.0);
        let spur = sound.spectrum().worst_spur(&Vec::from_iter(harmonics));
        let level = db(sound.rms() * 2_f64.sqrt());
        println!("{character} at {rate}: {spur:?} under {level:.1} dB");
        assert!(spur.db - level < -60.0);
        assert!(sound.level_db(3.0 * key_hz(95)) - level > -20.0);
    }
}

#[test]
fn at_96_khz_it_has_the_harmonics_of_48_khz_and_no_more() {
    let [usual, high] = [48_000.0, 96_000.0].map(|rate| {
        let mut rig = rig(2, 1.0);
        rig.engine = Engine::new(rate);
        let samples = rig.set(Param::Gain, 0.0).on(93).listen(1.5).to_vec();
        Signal::new(samples, rate).after(0.4)
    });
    for hz in [3.0, 9.0].map(|it| it * 1760.0) {
        assert_near(high.level_db(hz), usual.level_db(hz), 0.2, hz);
    }
    assert!(high.spectrum().strongest_between(24_000.0, 48_000.0).db < -75.0);
}

#[test]
fn the_power_is_that_of_the_dry_sound_at_any_level_and_there_is_no_offset() {
    for (partials, gain_db, key) in [(1.0, 0.0, 33), (1.0, -50.0, 69), (64.0, -20.0, 45)] {
        let play = |mut rig: Rig| {
            rig.set(Param::Partials, partials).set(Param::Gain, gain_db);
            // Whole cycles of each of these keys.
            rig.on(key).listen(0.8).after(0.4)
        };
        let dry = play(rig(0, 0.0));
        for (character, amount) in CHARACTERS.flat_map(|it| [(it, 0.1), (it, 0.5), (it, 1.0)]) {
            let wet = play(rig(character, amount));
            let case = format!("character {character} at {amount} on key {key}");
            assert_near(db(wet.rms() / dry.rms()), 0.0, 0.5, &case);
            let mean = wet.iter().map(|&it| f64::from(it)).sum::<f64>() / wet.len() as f64;
            assert!(db(mean.abs() / wet.rms()) < -80.0, "{case}: {mean}");
        }
    }
}

#[test]
fn soft_has_the_harmonics_of_its_curve_and_only_tube_has_even_ones() {
    // Fourier's integral of x / √(1 + x²) for a sine of amplitude 4.5.
    let harmonic = |number: f64| -> f64 {
        let angles = (0..1000).map(|n| f64::from(n) * std::f64::consts::TAU / 1000.0);
        angles
            .map(|it| (4.5 * it.sin()).atan().sin() * (number * it).sin())
            .sum()
    };
    for character in CHARACTERS {
        let sound = rig(character, 0.5).on(69).listen(0.8).after(0.3);
        let level = |number: f64| sound.level_db(440.0 * number) - sound.level_db(440.0);
        assert!(if character == 1 {
            level(2.0) > -25.0
        } else {
            level(2.0) < -80.0
        });
        for number in [3.0, 5.0, 9.0].into_iter().filter(|_| character == 0) {
            assert_near(
                level(number),
                db(harmonic(number) / harmonic(1.0)),
                0.1,
                number,
            );
        }
    }
}

#[test]
fn the_sound_is_not_delayed_and_its_attack_is_kept() {
    let dry = rig(0, 0.0).on(81).listen(0.5);
    for character in CHARACTERS {
        let wet = rig(character, 0.3).on(81).listen(0.5);
        assert_eq!(wet.first_sound(), dry.first_sound());
        let likeness =
            |lag: usize| -> f32 { (12_000..18_000).map(|n| dry[n] * wet[n + lag - 5]).sum() };
        assert_eq!(
            (0..=10).max_by(|&a, &b| likeness(a).total_cmp(&likeness(b))),
            Some(5)
        );
        let attack = |sound: &Signal| db(sound.between(0.0, 0.01).rms());
        assert_near(attack(&wet), attack(&dry), 1.5, character);
    }
}

#[test]
fn switching_it_and_its_character_makes_no_click_and_no_burst() {
    let mut rig = rig(0, 0.0);
    let mut parts = vec![rig.on(45).listen(0.203)];
    parts.push(rig.set(Param::Drive, 0.5).listen(0.101));
    for character in [3, 1, 2, 0] {
        parts.push(rig.choose(Param::DriveCharacter, character).listen(0.101));
    }
    parts.push(rig.set(Param::Drive, 0.0).listen(0.2));
    let sound = joined(&parts).after(0.1);
    let click = sound.worst_click(10_000.0);
    assert!(click.db < -80.0, "{click:?}");
    assert!(sound.peak() < 2.0 * parts[0].peak());
}

#[test]
fn it_falls_silent_after_a_note_and_at_once_with_all_sound_off() {
    let mut rig = rig(1, 1.0);
    assert!(rig.listen(0.1).first_sound().is_none() && rig.engine.is_silent());
    rig.set(Param::Release, 0.01).on(45).listen(0.2);
    assert!(rig.off(45).listen(0.6).after(0.52).first_sound().is_none() && rig.engine.is_silent());
    rig.on(45).listen(0.2);
    let (channel, number, value) = (0, 120, 0);
    rig.send(crate::engine::Event::Controller {
        channel,
        number,
        value,
    });
    assert!(rig.listen(0.1).after(0.01).first_sound().is_none());
}
