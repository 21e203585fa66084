//! Which zones a note starts.

use testkit::assert_near;

use super::*;
use crate::engine::tests::takes::{A3, HZ};

#[test]
fn a_zone_sounds_on_its_own_keys_and_velocities_and_nowhere_else() {
    let mut rig = library([
        Zone {
            keys: 50..=60,
            velocities: 1..=63,
            ..sine(1.0, |_| {})
        },
        Zone {
            keys: 55..=65,
            velocities: 60..=100,
            ..sine(2.0, |_| {})
        },
    ]);
    for (key, velocity, expected) in [
        (50, 1, &[1][..]),
        (60, 59, &[1]),
        (55, 60, &[1, 2]),
        (60, 63, &[1, 2]),
        (60, 64, &[2]),
        (65, 100, &[2]),
    ] {
        assert_eq!(
            ratios_of_note(&mut rig, key, velocity),
            expected,
            "{key} at {velocity}"
        );
    }
    for (key, velocity) in [(49, 0.4), (66, 0.6), (60, 101.0 / 127.0), (54, 0.6)] {
        assert_eq!(rig.strike(key, velocity).listen(0.05).peak(), 0.0, "{key}");
    }
}

#[test]
fn transposing_moves_a_key_onto_the_zones_of_another() {
    let mut rig = library([Zone {
        keys: 69..=69,
        ..sine(1.0, |_| {})
    }]);
    let heard = rig.set(Param::Transpose, 12.0).held(A3);
    heard.assert_partials(&[(2.0 * HZ, db(LEVEL))], "an octave up");
    assert_eq!(rig.held(69).peak(), 0.0);
}

#[test]
fn the_nearest_plain_zone_sounds_only_where_no_articulated_one_does() {
    let plain = Zone {
        keys: 40..=40,
        ..Take::steady(&[(1.0, LEVEL)]).zone()
    };
    let mut rig = library([
        plain,
        Zone {
            keys: 60..=60,
            ..sine(2.0, |_| {})
        },
    ]);
    assert_eq!(
        [60, 61].map(|key| ratios_of_note(&mut rig, key, 100)),
        [[2], [1]]
    );
}

#[test]
fn round_robins_take_turns_and_start_again_after_a_reset() {
    let take = |position: u8| {
        sine(f64::from(position + 1), |it| {
            it.round_robin = RoundRobin {
                position,
                length: 3,
            }
        })
    };
    let mut rig = library([0, 1, 2].map(take));
    let turns = [(); 5].map(|()| ratios_of_note(&mut rig, A3, 100));
    assert_eq!(turns, [[1], [2], [3], [1], [2]]);
    rig.engine.reset();
    assert_eq!(ratios_of_note(&mut rig, A3, 100), [1]);
}

#[test]
fn random_takes_come_as_often_as_their_ranges_say_and_alike_after_a_reset() {
    let mut rig = library([
        sine(1.0, |it| it.random = [0.0, 0.25]),
        sine(2.0, |it| it.random = [0.25, 1.0]),
    ]);
    let [first, again] = [(); 2].map(|()| {
        rig.engine.reset();
        [(); 120].map(|()| ratios_of_note(&mut rig, A3, 100))
    });
    assert_eq!(first, again);
    assert!(first.iter().all(|it| it.len() == 1));
    // The count is binomial, with a mean of 30 and a deviation of 4.7.
    assert_near(
        first.iter().filter(|it| it[0] == 1).count() as f64,
        30.0,
        14.0,
        "draws",
    );
}

#[test]
fn first_and_legato_zones_depend_on_whether_another_key_is_down() {
    for mode in 0..3 {
        let mut rig = library([
            sine(1.0, |it| it.trigger = Trigger::First),
            sine(2.0, |it| it.trigger = Trigger::Legato),
        ]);
        rig.choose(Param::VoiceMode, mode);
        assert_eq!(ratios_in(&rig.on(A3).listen(0.2), A3), [1], "mode {mode}");
        let second = rig.on(A3 + 3).listen(0.6).after(0.3);
        assert_eq!(ratios_in(&second, A3 + 3), [2], "mode {mode}");
        rig.off(A3).off(A3 + 3).listen(0.2);
        assert_eq!(ratios_of_note(&mut rig, A3, 100), [1], "mode {mode}");
    }
}

#[test]
fn a_release_sample_has_the_strikes_velocity_and_is_softer_the_longer_the_note_was() {
    let release = sine(3.0, |it| {
        it.trigger = release_trigger(12.0, true);
        it.velocity_gains = vec![(0, 0.0), (127, 1.0)];
    });
    let mut rig = library([sine(1.0, |_| {}), release]);
    assert_eq!(ratios_in(&rig.strike(A3, 0.5).listen(0.5), A3), [1]);
    let heard = rig.off(A3).listen(1.9).after(0.2);
    heard.assert_partials(&[(3.0 * HZ, db(0.5 * LEVEL) - 6.0)], "the release");
    assert_eq!(rig.engine.take_ended().count(), 0);
    rig.listen(0.3);
    assert!(rig.engine.is_silent());
    assert_eq!(rig.engine.take_ended().count(), 1);
}

#[test]
fn a_release_sample_waits_for_the_pedal_only_if_it_says_so() {
    let mut rig = library([
        sine(2.0, |it| it.trigger = release_trigger(0.0, false)),
        sine(3.0, |it| it.trigger = release_trigger(0.0, true)),
    ]);
    assert_eq!(rig.send(pedal(127)).on(A3).listen(0.1).peak(), 0.0);
    assert_eq!(ratios_in(&rig.off(A3).listen(0.2), A3), [2]);
    let heard = rig.send(pedal(0)).listen(0.6).after(0.1);
    heard.assert_partials(&[2.0, 3.0].map(|it| (it * HZ, db(LEVEL))), "each once");
}

#[test]
fn a_closed_hat_chokes_an_open_one_in_the_time_that_is_asked() {
    for seconds in [0.0, 0.6] {
        let open = sine(1.0, |it| {
            it.choke = Choke {
                group: 1,
                stopped_by: 2,
                seconds,
            };
            it.loop_mode = Some(LoopMode::OneShot);
        });
        let silent = |key, group| Zone {
            keys: key..=key,
            gain: 0.0,
            ..sine(2.0, |it| it.choke.group = group)
        };
        let mut rig = library([
            Zone {
                keys: A3..=A3,
                ..open
            },
            silent(42, 2),
            silent(43, 3),
        ]);
        assert_near(
            db_at(&rig.on(A3).off(A3).on(43).listen(0.3), 0.25),
            0.0,
            0.1,
            "another group",
        );
        let heard = rig.on(42).listen(0.3);
        match seconds {
            0.0 => assert!(heard.after(0.007).peak() < 1e-5 && heard.largest_step() < 0.01),
            _ => assert_near(db_at(&heard, 0.2), -20.0, 0.3, "a third of the time"),
        }
    }
}
