//! `Loop`, and changing the instrument under notes that sound.

use std::f64::consts::TAU;

use testkit::{assert_near, db};

use super::{PLAIN, assert_no_click, level_range_db};
use crate::engine::tests::rig::{Rig, joined};
use crate::engine::tests::takes::{A3, HZ, Take};
use crate::patch::{Choice, Loop, Param};

const LOOPING: [Loop; 3] = [Loop::Forward, Loop::BackAndForth, Loop::UntilRelease];

/// Loses 12 dB each second under a vibrato, while one stray partial hands its oscillator to another.
/// At 1.5 s comes an ending, a fifth higher.
fn bowed() -> Take {
    let level = |t: f64| (t / 0.05).min(1.0) * testkit::gain(-12.0 * t);
    let pitch = |t: f64| (1.0 + 0.01 * (TAU * 5.3 * t).sin()) * if t > 1.499 { 1.5 } else { 1.0 };
    let harmonic = |take: Take, &(ratio, part): &(f64, f64)| {
        take.numbered(|t| ratio * pitch(t), |t| part * level(t))
    };
    let stray = |t: f64| 0.05 * level(t) * (((t - 0.8).abs() - 0.01) / 0.05).clamp(0.0, 1.0);
    (PLAIN.iter().fold(Take::lasting(2.0), harmonic))
        .unnumbered(|t| if t < 0.8 { 4.5 } else { 7.7 }, stray)
        .marked(0.05, 1.5)
}

#[test]
fn a_loop_holds_its_level_within_a_decibel_with_no_click() {
    let take = bowed();
    for looping in LOOPING {
        for (start, end, speed) in [
            (0.4, 1.2, 1.0),
            (0.06, 0.5, 0.5),
            (0.7, 0.73, 1.0),
            (0.3, 1.4, 4.0),
        ] {
            let mut rig = Rig::playing(&take.looped(start, end));
            rig.choose(Param::Loop, looping as usize)
                .set(Param::Speed, speed);
            let heard = rig.on(A3).listen(3.5).after(1.0);
            let case = (looping, start, end, speed);
            let range_db = level_range_db(&heard, 0.05);
            assert!(range_db < 1.0, "{case:?}: {range_db:.2} dB");
            assert_no_click(&heard, case);
        }
    }
}

#[test]
fn the_playhead_goes_round_or_back_and_forth() {
    let zone = bowed().looped(0.4, 1.0);
    // After 1.2 s, the head has gone 0.2 s past the loop's end.
    for (looping, seconds) in [
        (Loop::Off, 1.2),
        (Loop::Forward, 0.6),
        (Loop::BackAndForth, 0.8),
    ] {
        let mut rig = Rig::playing(&zone);
        rig.choose(Param::Loop, looping as usize).on(A3).listen(1.2);
        let playhead = rig.snapshot().playheads[0];
        assert_near(
            playhead.seconds.into(),
            seconds,
            0.002,
            format!("{looping:?}"),
        );
    }
}

#[test]
fn until_release_plays_the_whole_ending_and_then_the_note_ends() {
    for speed in [1.0, 0.0] {
        let mut rig = Rig::playing(&bowed().looped(0.4, 1.0));
        rig.choose(Param::Loop, Loop::UntilRelease as usize)
            .set(Param::Speed, speed);
        let held = rig.on(A3).listen(2.0);
        // A frozen note ends at a quarter of the speed.
        let seconds = 0.5 / f64::max(speed, 0.25);
        let ending = rig.off(A3).listen(seconds + 0.15);
        let late = ending.between(0.6 * seconds, seconds);
        assert_near(late.pitch_hz(), 1.5 * HZ, 5.0, "the ending's pitch");
        assert_near(db(late.peak()), db(0.55) - 12.0 * 1.8, 2.0, "its level");
        assert!(rig.engine.is_silent());
        assert_no_click(&joined(&[held, ending]).after(1.0), speed);
    }
}

#[test]
fn the_other_loops_end_by_the_envelope() {
    let mut rig = Rig::playing(&bowed().looped(0.4, 1.0));
    rig.choose(Param::Loop, Loop::Forward as usize)
        .on(A3)
        .listen(0.5);
    rig.off(A3).listen(0.11);
    assert!(rig.engine.is_silent());
}

#[test]
fn moving_the_loop_anywhere_or_changing_its_kind_neither_clicks_nor_sticks_a_note() {
    let (zone, mut random) = (bowed().looped(0.4, 1.0), fastrand::Rng::with_seed(1));
    let mut rig = Rig::playing(&zone);
    rig.choose(Param::Loop, Loop::Forward as usize)
        .on(A3)
        .on(A3 - 5)
        .listen(0.3);
    let mut parts = Vec::new();
    for _ in 0..60 {
        let mut zone = zone.clone();
        let start = 1.4 * random.f32();
        zone.loop_seconds = [start, start + (1.4 - start) * random.f32().powi(4)];
        rig.load(0, vec![zone])
            .choose(Param::Loop, LOOPING[random.usize(..3)] as usize);
        parts.push(rig.listen(0.02 + 0.1 * random.f64()));
        assert!(parts[parts.len() - 1].peak() > 0.0);
    }
    assert_no_click(&joined(&parts), "moves");
    rig.off(A3).off(A3 - 5).listen(0.7);
    assert!(rig.engine.is_silent());
}

#[test]
fn loading_or_removing_a_recording_under_a_note_neither_clicks_nor_sticks_it() {
    let (bowed, plain) = (bowed().looped(0.4, 1.0), Take::steady(&PLAIN[1..]).zone());
    for &looping in Loop::ALL {
        let mut rig = Rig::drawn();
        rig.set(Param::Partials, 5.0)
            .choose(Param::Loop, looping as usize);
        rig.on(A3).listen(0.05);
        let mut parts = vec![rig.listen(0.05)];
        for zones in [
            vec![bowed.clone(); 3],
            vec![plain.clone()],
            vec![],
            vec![bowed.clone()],
        ] {
            parts.push(rig.load(0, zones).listen(0.13));
            assert!(parts[parts.len() - 1].after(0.1).rms() > 0.05);
        }
        parts.push(rig.off(A3).listen(0.02));
        parts.push(rig.load(0, vec![]).listen(0.11));
        assert!(rig.engine.is_silent());
        assert_no_click(&joined(&parts), looping);
    }
}

#[test]
fn a_loop_of_one_cycle_or_of_the_whole_recording_holds_within_a_decibel() {
    let cycle = 1.0 / HZ as f32;
    let (long, short) = (
        Take::steady(&PLAIN),
        Take::lasting(0.005).numbered(|_| 1.0, |_| 0.4),
    );
    for looping in LOOPING {
        for zone in [
            long.looped(0.5, 0.5 + cycle),
            long.looped(0.0, 2.0),
            short.zone(),
        ] {
            let mut rig = Rig::playing(&zone);
            let heard = rig
                .choose(Param::Loop, looping as usize)
                .on(A3)
                .listen(4.5)
                .after(0.1);
            let case = format!("{looping:?} over {:?}", zone.loop_seconds);
            assert!(level_range_db(&heard, 0.05) < 1.0, "{case}");
            assert_near(heard.level_db(HZ), db(0.4), 0.1, &case);
            assert_near(heard.pitch_hz(), HZ, 0.01, &case);
        }
    }
}

#[test]
fn a_loop_that_dies_away_falls_at_its_own_rate_from_its_start_on() {
    let take = Take::lasting(1.0).numbered(|_| 1.0, |t| 0.5 * testkit::gain(-9.0 * t));
    let mut zone = take.marked(0.02, 1.0).looped(0.5, 0.8);
    zone.loop_decibels_per_second = 9.0;
    for looping in LOOPING {
        let mut rig = Rig::playing(&zone);
        let heard = rig.choose(Param::Loop, looping as usize).on(A3).listen(4.0);
        for seconds in (1..39).map(|it| 0.1 * f64::from(it)) {
            let level = heard.between(seconds - 0.025, seconds + 0.025).rms() * 2f64.sqrt();
            assert_near(db(level), db(0.5) - 9.0 * seconds, 0.5, seconds);
        }
    }
}
