//! A note of several zones is still one note.

use testkit::assert_near;

use super::*;
use crate::engine::Expression;
use crate::engine::tests::rig::{joined, note};
use crate::engine::tests::takes::{A3, HZ};
use crate::model::MAX_ZONES;
use crate::patch::VoiceMode;

/// The ratios 1 and 3, with a sampler's usual velocity curve.
fn pair() -> Rig {
    let square = |velocity: u8| (velocity, (f32::from(velocity) / 127.0).powi(2));
    library([1.0, 3.0].map(|ratio| {
        sine(ratio, |it| {
            it.velocity_gains = (0..128).map(square).collect()
        })
    }))
}

fn pairs_on(keys: &[u8]) -> Vec<(f64, f64)> {
    let pair = |&key: &u8| [1.0, 3.0].map(|ratio| (ratio * key_hz(key), db(LEVEL)));
    keys.iter().flat_map(pair).collect()
}

fn ended_keys(rig: &mut Rig) -> Vec<u8> {
    rig.engine.take_ended().map(|note| note.key).collect()
}

#[test]
fn it_counts_once_towards_voices_and_is_stolen_whole() {
    let mut rig = pair();
    rig.set(Param::Voices, 2.0).on(57).on(60).listen(0.1);
    let heard = rig.on(62).listen(0.6).after(0.1);
    heard.assert_partials(&pairs_on(&[60, 62]), "the two newest");
    assert_eq!(
        (ended_keys(&mut rig), rig.engine.notes_cut_short()),
        (vec![57], 1)
    );
}

#[test]
fn it_ends_once_when_its_longest_zone_has() {
    let releasing = |ratio, seconds| {
        sine(ratio, |it| {
            it.envelope = envelope([0.0, 0.0, 0.0, 0.0, seconds], 1.0)
        })
    };
    let mut rig = library([releasing(1.0, 0.01), releasing(2.0, 0.6)]);
    rig.on(A3).listen(0.1);
    rig.off(A3).listen(0.5);
    assert!(ended_keys(&mut rig).is_empty());
    rig.listen(0.6);
    assert_eq!(ended_keys(&mut rig), [A3]);
    assert!(rig.engine.is_silent());
}

#[test]
fn the_pedal_holds_all_its_zones_and_an_expression_moves_them_all() {
    let mut rig = pair();
    rig.on(A3).send(pedal(127)).off(A3);
    rig.send(Event::Expression {
        notes: note(A3).into(),
        expression: Expression::Tuning,
        value: 2.0,
    });
    (rig.listen(0.7).after(0.2)).assert_partials(&pairs_on(&[A3 + 2]), "held and bent");
    rig.send(pedal(0)).listen(0.11);
    assert!(rig.engine.is_silent());
}

#[test]
fn struck_again_it_keeps_its_level_and_a_softer_strike_takes_nothing_away() {
    for velocity in [1.0, 0.5] {
        let mut rig = pair();
        rig.send(pedal(127));
        let parts = [1.0, velocity, velocity].map(|it| rig.strike(A3, it).off(A3).listen(0.3013));
        let heard = joined(&parts).after(0.05);
        for start in (0..16).map(|it| 0.05 * f64::from(it)) {
            let rms = heard.between(start, start + 0.05).rms();
            assert_near(
                db(rms / LEVEL),
                0.5,
                1.5,
                format!("{velocity} at {start} s"),
            );
        }
        assert!(heard.worst_click(3000.0).db < -50.0, "{velocity}");
        assert_eq!(ended_keys(&mut rig), [A3; 2]);
    }
}

#[test]
fn in_mono_and_legato_all_its_zones_go_to_the_next_key_and_back() {
    for mode in [VoiceMode::Mono, VoiceMode::Legato] {
        let mut rig = pair();
        rig.choose(Param::VoiceMode, mode as usize)
            .on(57)
            .listen(0.05);
        (rig.on(60).listen(0.7).after(0.2)).assert_partials(&pairs_on(&[60]), "there");
        (rig.off(60).listen(0.7).after(0.2)).assert_partials(&pairs_on(&[57]), "back");
        rig.off(57).listen(0.11);
        assert_eq!(ended_keys(&mut rig), [60, 57]);
    }
}

#[test]
fn in_mono_the_next_note_may_have_more_zones_or_fewer() {
    let mut rig = library([
        sine(1.0, |_| {}),
        Zone {
            keys: 60..=60,
            ..sine(3.0, |_| {})
        },
    ]);
    rig.choose(Param::VoiceMode, VoiceMode::Mono as usize)
        .on(57)
        .listen(0.05);
    (rig.on(60).listen(0.7).after(0.2)).assert_partials(&pairs_on(&[60]), "more");
    (rig.off(60).listen(0.7).after(0.2)).assert_partials(&[(HZ, db(LEVEL))], "fewer");
}

#[test]
fn the_drawn_side_of_a_morph_sounds_once_however_many_zones_the_other_has() {
    let mut rig = library([2.0, 3.0].map(|ratio| sine(ratio, |_| {})));
    let heard = rig
        .set(Param::Partials, 1.0)
        .set(Param::Morph, 1.0)
        .held(A3);
    heard.assert_partials(&[(HZ, 0.0)], "B alone");
}

#[test]
fn with_every_zone_on_every_key_the_newest_note_sounds_and_each_ends_once() {
    let mut rig = library(vec![sine(1.0, |_| {}); MAX_ZONES]);
    rig.set(Param::Voices, 128.0);
    (40..60).for_each(|key| _ = rig.on(key));
    assert!(rig.listen(0.3).level_db(key_hz(59)) > db(LEVEL));
    (40..60).for_each(|key| _ = rig.off(key));
    rig.listen(0.11);
    let mut ended = ended_keys(&mut rig);
    ended.sort();
    assert_eq!(ended, Vec::from_iter(40..60));
}
