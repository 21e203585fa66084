//! `Blend` and `Dynamics`.

use testkit::{Signal, assert_near, cents, db, key_hz};

use super::{assert_no_click, swing_cents};
use crate::engine::tests::rig::{Rig, joined};
use crate::engine::tests::takes::{A3, HZ, Take};
use crate::model::{Articulation, RoundRobin, Zone};
use crate::patch::{Param, VoiceMode};

const SOFT: [(f64, f64); 3] = [(1.0, 0.4), (2.0, 0.04), (3.0, 0.02)];
const HARD: [(f64, f64); 3] = [(1.0, 0.3), (2.0, 0.25), (3.0, 0.1)];

/// The middles of two layers, and the velocity between them.
const VELOCITIES: [f32; 3] = [31.5 / 127.0, 63.5 / 127.0, 95.5 / 127.0];

fn layers([soft, hard]: [Zone; 2]) -> Rig {
    let layer = |zone, velocities| Zone { velocities, ..zone };
    let mut rig = Rig::drawn();
    rig.load(0, vec![layer(soft, 0..=63), layer(hard, 64..=127)]);
    rig.set(Param::Blend, 1.0).set(Param::Velocity, 0.0);
    rig
}

fn soft_and_hard() -> Rig {
    layers([SOFT, HARD].map(|it| Take::steady(&it).zone()))
}

fn struck(rig: &mut Rig, key: u8, velocity: f32) -> Signal {
    rig.engine.reset();
    rig.strike(key, velocity).listen(1.5)
}

/// Three takes an octave apart, of a body that falls by 6 dB with every 500 Hz.
fn across_keys() -> Rig {
    let zone = |(key, keys): (u8, _)| {
        let level = |k: f64| 0.2 * body(k * key_hz(key)) / body(key_hz(key));
        let partials = Vec::from_iter((1..=24).map(f64::from).map(|k| (k, level(k))));
        let mut take = Take::steady(&partials);
        take.0.hertz = key_hz(key) as f32;
        Zone {
            keys,
            ..take.looped(0.5, 1.5)
        }
    };
    let mut rig = Rig::drawn();
    rig.load(
        0,
        [(33, 0..=38), (45, 39..=50), (57, 51..=127)]
            .map(zone)
            .into(),
    );
    rig.set(Param::Blend, 1.0);
    rig
}

fn body(hz: f64) -> f64 {
    (-hz / 500.0).exp2()
}

#[test]
fn on_its_own_key_and_strength_a_note_is_that_recording() {
    let mut rig = layers([Take::lively().zone(), Take::steady(&HARD).zone()]);
    for velocity in [VELOCITIES[0], VELOCITIES[2]] {
        let blended = struck(rig.set(Param::Blend, 1.0), A3, velocity);
        assert!(blended[..] == struck(rig.set(Param::Blend, 0.0), A3, velocity)[..]);
    }
}

#[test]
fn between_two_layers_each_partial_lies_halfway_in_decibels_and_so_does_the_power() {
    let heard = struck(&mut soft_and_hard(), A3, VELOCITIES[1]).after(0.2);
    let power_db = |levels: [f64; 3]| db(levels.iter().map(|it| it * it).sum::<f64>().sqrt());
    let means = [0, 1, 2].map(|it| (SOFT[it].1 * HARD[it].1).sqrt());
    let wanted_db = (power_db(SOFT.map(|it| it.1)) + power_db(HARD.map(|it| it.1))) / 2.0;
    for (number, mean) in (1..).zip(means) {
        let expected = db(mean) + wanted_db - power_db(means);
        assert_near(
            heard.level_db(HZ * f64::from(number)),
            expected,
            0.6,
            number,
        );
    }
}

#[test]
fn between_two_keys_the_body_keeps_its_frequencies() {
    let mut rig = across_keys();
    for key in [48, 50, 51, 54] {
        let (heard, hz) = (rig.held(key), key_hz(key));
        let fall_db = heard.level_db(12.0 * hz) - heard.level_db(3.0 * hz);
        assert_near(fall_db, db(body(12.0 * hz) / body(3.0 * hz)), 0.5, key);
    }
}

#[test]
fn weak_even_harmonics_stay_weak_between_two_keys() {
    let zone = |(key, keys): (u8, _)| {
        let hollow = (1..=16).map(|k| (f64::from(k), if k % 2 == 0 { 0.002 } else { 0.1 }));
        let mut take = Take::steady(&Vec::from_iter(hollow));
        take.0.hertz = key_hz(key) as f32;
        Zone {
            keys,
            ..take.zone()
        }
    };
    let mut rig = Rig::drawn();
    rig.load(0, [(54, 0..=57), (60, 58..=127)].map(zone).into());
    let heard = rig.set(Param::Blend, 1.0).held(A3);
    for even in [2.0, 4.0, 8.0] {
        assert!(heard.level_db(even * HZ) < heard.level_db((even + 1.0) * HZ) - 10.0);
    }
}

#[test]
fn a_slur_over_two_octaves_arrives_with_the_tone_of_a_fresh_note_and_no_click() {
    for glide in [0.0, 0.3] {
        let mut rig = across_keys();
        rig.choose(Param::VoiceMode, VoiceMode::Legato as usize)
            .set(Param::Glide, glide);
        let fresh = rig.held(33);
        rig.engine.reset();
        let heard = joined(&[rig.on(57).listen(0.2), rig.on(33).listen(1.0)]);
        let click = heard.after(0.05).worst_click(6000.0);
        assert!(click.db < -50.0, "{glide}: {click:?}");
        for hz in [1.0, 5.0, 20.0].map(|k| k * key_hz(33)) {
            assert_near(heard.after(0.7).level_db(hz), fresh.level_db(hz), 0.1, hz);
        }
    }
}

#[test]
fn two_vibratos_neither_double_nor_cancel() {
    for (other_hz, other_turns) in [(5.0, 0.5), (6.1, 0.0)] {
        let takes = [
            Take::with_vibrato(5.0, 0.0),
            Take::with_vibrato(other_hz, other_turns),
        ];
        let heard = struck(&mut layers(takes.map(|it| it.zone())), A3, VELOCITIES[1]);
        for start in [0.4, 0.65, 0.9, 1.15] {
            let swing = swing_cents(&heard.between(start, start + 0.3));
            assert_near(
                swing,
                Take::VIBRATO_CENTS,
                3.0,
                format!("{other_hz} Hz at {start} s"),
            );
        }
    }
}

#[test]
fn attacks_of_two_lengths_become_one_between_them() {
    let take = |seconds: f64| {
        let rising = Take::lasting(2.0).numbered(|_| 1.0, |t| 0.5 * (t / seconds).min(1.0));
        rising.marked(seconds as f32, 2.0).zone()
    };
    let heard = struck(&mut layers([take(0.16), take(0.04)]), A3, VELOCITIES[1]);
    // A straight rise over √(0.16 · 0.04) = 0.08 s.
    for (seconds, level) in [(0.02, 0.125), (0.04, 0.25), (0.09, 0.5)] {
        let peak = heard.between(seconds - 0.0023, seconds + 0.0023).peak();
        assert_near(peak, level, 0.02, seconds);
    }
}

#[test]
fn drums_and_round_robins_are_not_blended() {
    let mut drums = layers([SOFT, HARD].map(|it| {
        let mut take = Take::steady(&it);
        take.0.is_pitched = false;
        take.zone()
    }));
    let level_db = struck(&mut drums, A3, 0.48).after(0.2).level_db(2.0 * HZ);
    assert_near(level_db, db(SOFT[1].1), 0.01, "drum");

    let take = |(position, partials): (u8, &[(f64, f64)])| Zone {
        articulation: Some(Articulation {
            round_robin: RoundRobin {
                position,
                length: 2,
            },
            ..Articulation::default()
        }),
        ..Take::steady(partials).zone()
    };
    let mut rig = Rig::drawn();
    rig.load(0, [(0, &SOFT[..]), (1, &HARD)].map(take).into())
        .set(Param::Blend, 1.0);
    for partials in [SOFT, HARD, SOFT] {
        let level_db = rig.on(A3).listen(0.6).after(0.1).level_db(2.0 * HZ);
        assert_near(level_db, db(partials[1].1), 0.01, "round robin");
        rig.off(A3).listen(0.3);
    }
}

#[test]
fn dynamics_takes_a_note_to_the_sound_of_a_harder_strike_with_no_dip_and_no_click() {
    for blend in [0.0, 1.0] {
        let mut rig = soft_and_hard();
        rig.set(Param::Blend, blend)
            .set(Param::Velocity, 1.0)
            .set(Param::Speed, 0.0);
        let hard = struck(&mut rig, A3, VELOCITIES[2]);
        struck(&mut rig, A3, VELOCITIES[0]);
        let step = |n: u32| {
            rig.set(Param::Dynamics, f64::from(n) * 8.0 / 127.0)
                .listen(0.25)
        };
        let steps = Vec::from_iter((0..=8).map(step));
        assert_no_click(&joined(&steps), blend);
        for hz in [HZ, 2.0 * HZ, 3.0 * HZ] {
            let levels = Vec::from_iter(steps.iter().map(|it| it.after(0.1).level_db(hz)));
            assert!(levels.is_sorted(), "{blend}, {hz}: {levels:?}");
            assert_near(levels[8], hard.after(0.2).level_db(hz), 0.05, hz);
        }
    }
}

#[test]
fn with_one_layer_dynamics_makes_a_note_louder_and_brighter() {
    let mut rig = Rig::playing(&Take::steady(&HARD).zone());
    let [soft, loud] =
        [0.0, 0.75].map(|it| struck(rig.set(Param::Dynamics, it), A3, 0.25).after(0.2));
    assert_near(db(loud.rms() / soft.rms()), db(16.0), 0.05, "level");
    let brightness = |it: &Signal| it.level_db(2.0 * HZ) - it.level_db(HZ);
    assert_near(
        brightness(&loud) - brightness(&soft),
        0.75 * 3.5,
        0.05,
        "tilt",
    );
}

#[test]
fn a_hard_restrike_under_full_dynamics_makes_no_burst_and_no_click() {
    let mut rig = soft_and_hard();
    rig.set(Param::Velocity, 1.0)
        .set(Param::Dynamics, 0.7)
        .set(Param::Attack, 0.005);
    let alone = struck(&mut rig, A3, 1.0).peak();
    let first = struck(&mut rig, A3, 0.05);
    let heard = joined(&[first.after(1.3), rig.strike(A3, 1.0).listen(0.3)]);
    assert!(heard.peak() < 1.3 * alone, "{} over {alone}", heard.peak());
    assert_no_click(&heard, "restrike");
}

#[test]
fn blended_zones_of_two_tunings_stay_in_tune() {
    let zone = |tune_semitones: f32| Zone {
        root: f32::from(A3) + tune_semitones,
        articulation: Some(Articulation {
            tune_semitones,
            ..Articulation::default()
        }),
        ..Take::lasting(2.0)
            .numbered(|_| 1.0, |_| 0.3 + f64::from(tune_semitones) / 100.0)
            .zone()
    };
    let heard = struck(&mut layers([zone(12.0), zone(-0.3)]), A3, VELOCITIES[1]);
    assert_near(cents(heard.after(0.2).pitch_hz(), HZ), 0.0, 0.1, "pitch");
}
