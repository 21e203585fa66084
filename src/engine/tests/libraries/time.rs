//! A zone over time: its start and end, its loop and its envelope.

use testkit::assert_near;

use super::*;
use crate::engine::tests::rig::RATE;
use crate::engine::tests::takes::{A3, HZ};
use crate::patch::Pedal;

/// A sine whose ratio is 1 plus the time in the recording, with a loop from 0.4 to 1 s.
fn slide(articulate: impl FnOnce(&mut Articulation)) -> Zone {
    let take = Take::lasting(2.0).numbered(|t| 1.0 + t, |_| LEVEL);
    articulated(take.looped(0.4, 1.0), articulate)
}

/// The time in `slide` that is heard at a moment.
fn place_at(heard: &Signal, seconds: f64) -> f64 {
    heard.between(seconds - 0.02, seconds + 0.02).pitch_hz() / HZ - 1.0
}

fn sounding_seconds(heard: &Signal) -> f64 {
    heard.last_sound().unwrap() as f64 / RATE
}

#[test]
fn only_the_span_from_start_to_end_plays() {
    let heard = library([slide(|it| it.span_seconds = [0.5, 0.8])])
        .on(A3)
        .listen(0.5);
    assert_near(place_at(&heard, 0.1), 0.6, 0.005, "the start");
    assert_near(sounding_seconds(&heard), 0.305, 0.002, "the end");
}

#[test]
fn each_loop_mode_takes_its_own_way_and_ends_in_its_own_time() {
    // The place after 1.2 s, when the key lifts, and how long the sound then lasts.
    for (mode, place, seconds) in [
        (LoopMode::Off, 1.2, 0.1),
        (LoopMode::OneShot, 1.2, 0.8),
        (LoopMode::Forward, 0.6, 0.1),
        (LoopMode::BackAndForth, 0.8, 0.1),
        (LoopMode::UntilRelease, 0.6, 1.4),
    ] {
        let mut rig = library([slide(|it| it.loop_mode = Some(mode))]);
        let (held, case) = (rig.on(A3).listen(1.2), format!("{mode:?}"));
        let step = if mode == LoopMode::BackAndForth {
            -0.05
        } else {
            0.05
        };
        assert_near(place_at(&held, 1.15) + step, place, 0.005, &case);
        assert_near(
            sounding_seconds(&rig.off(A3).listen(1.6)),
            seconds,
            0.01,
            &case,
        );
        assert!(rig.engine.is_silent(), "{case}");
    }
}

#[test]
fn a_one_shot_plays_whole_from_a_note_of_no_length_and_a_frozen_one_still_ends() {
    let mut rig = library([sine(1.0, |it| it.loop_mode = Some(LoopMode::OneShot))]);
    assert_near(
        db_at(&rig.on(A3).off(A3).listen(2.2), 1.9),
        0.0,
        0.1,
        "its end",
    );
    rig.set(Param::Speed, 0.0).on(A3).off(A3).listen(0.2);
    assert!(rig.engine.is_silent());
}

#[test]
fn the_envelope_takes_each_stage_in_its_time_and_release_does_not_cut_it() {
    let mut rig = library([sine(1.0, |it| {
        (it.envelope, it.loop_mode) = (
            envelope([0.1, 0.2, 0.1, 1.0, 2.0], 0.1),
            Some(LoopMode::Forward),
        );
    })]);
    let held = rig.on(A3).listen(1.0);
    assert_eq!(held.between(0.0, 0.099).peak(), 0.0);
    for (seconds, expected) in [(0.2, db(0.5)), (0.35, 0.0), (0.6, -12.0), (0.9, -20.0)] {
        assert_near(db_at(&held, seconds), expected, 0.15, seconds);
    }
    let released = rig.off(A3).listen(2.6);
    assert_near(db_at(&released, 1.5), -20.0 - 45.0, 0.15, "the release");
    assert!(rig.engine.is_silent());
}

#[test]
fn the_recording_starts_after_the_delay() {
    let heard = library([slide(|it| {
        it.envelope = envelope([0.3, 0.0, 0.0, 0.0, 0.0], 1.0)
    })])
    .on(A3)
    .listen(0.5);
    assert_near(place_at(&heard, 0.4), 0.1, 0.005, "the place");
}

#[test]
fn a_stages_time_follows_key_and_velocity() {
    let mut shape = envelope([0.0; 5], 0.0).unwrap();
    shape.decay = StageTime {
        seconds: 1.0,
        velocity_seconds: -1.0,
        doublings_per_key: -1.0 / 3.0,
    };
    let heard = library([sine(1.0, |it| it.envelope = Some(shape))])
        .strike(A3, 0.25)
        .listen(0.6);
    assert_near(
        db_at(&heard, 0.5),
        -60.0 * 0.5 / (0.75 * 2.0),
        0.15,
        "the decay",
    );
}

#[test]
fn the_voices_envelope_applies_on_top_and_a_half_pedal_slows_the_release() {
    let mut rig = library([sine(1.0, |it| {
        it.envelope = envelope([0.0, 0.0, 0.0, 0.0, 0.2], 0.5)
    })]);
    rig.set(Param::Sustain, 0.5)
        .choose(Param::Pedal, Pedal::Continuous as usize);
    assert_near(
        db_at(&rig.on(A3).listen(0.5), 0.4),
        db(0.25),
        0.1,
        "both sustains",
    );
    let heard = rig.send(pedal(64)).off(A3).listen(0.3);
    let fall_db = db_at(&heard, 0.1) - db_at(&heard, 0.2);
    assert!(
        (1.0..15.0).contains(&fall_db),
        "{fall_db} dB, where no pedal gives 30"
    );
}

#[test]
fn with_follow_library_off_the_parameters_decide_loop_and_envelope() {
    let mut rig = library([slide(|it| {
        (it.envelope, it.loop_mode) = (
            envelope([0.5, 0.0, 0.0, 0.0, 9.0], 0.1),
            Some(LoopMode::Forward),
        );
    })]);
    let held = rig.choose(Param::FollowLibrary, 0).on(A3).listen(1.3);
    assert_near(place_at(&held, 1.2), 1.2, 0.005, "no loop");
    assert_near(db(held.peak()), db(LEVEL), 0.1, "no envelope");
    rig.off(A3).listen(0.11);
    assert!(rig.engine.is_silent());
}

#[test]
fn a_transposed_zone_plays_faster_or_slower_as_in_a_sampler_only_under_follow_library() {
    let zone = sine(1.0, |it| {
        (it.envelope, it.tune_semitones) = (envelope([0.0; 5], 1.0), 5.0)
    });
    for (follows, key, seconds) in [(1, A3 + 7, 1.0), (1, A3 - 17, 4.0), (0, A3 + 7, 2.0)] {
        let mut rig = library([zone.clone()]);
        let heard = rig
            .choose(Param::FollowLibrary, follows)
            .on(key)
            .listen(4.2);
        assert_near(sounding_seconds(&heard), seconds, 0.015, key);
    }
}
