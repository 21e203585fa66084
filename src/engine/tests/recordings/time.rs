//! `Speed` and `Position`.

use testkit::{Signal, assert_near, db};

use super::{PLAIN, assert_no_click, at_pitch, level_range_db};
use crate::engine::tests::rig::{RATE, Rig, joined};
use crate::engine::tests::takes::{A3, HZ, Take};
use crate::model::Zone;
use crate::patch::Param;

/// A sine that rises for 20 ms and then falls in a straight line, to end at 0.5 s.
fn pluck() -> Zone {
    let level = |t: f64| (t / 0.02).min((0.5 - t) / 0.48);
    (Take::lasting(0.5)
        .numbered(|_| 1.0, level)
        .marked(0.02, 0.02))
    .zone()
}

/// A sine that slides from ratio 1 to ratio 3 in two seconds.
fn slide() -> Zone {
    Take::lasting(2.0).numbered(|t| 1.0 + t, |_| 0.5).zone()
}

fn played_at(speed: f64) -> Signal {
    (Rig::playing(&pluck()).set(Param::Speed, speed).on(A3)).listen(0.6 / speed)
}

#[test]
fn speed_changes_the_length_and_not_the_pitch() {
    for speed in [0.25, 0.5, 1.0, 4.0] {
        let heard = played_at(speed);
        let seconds = heard.last_sound().unwrap() as f64 / RATE;
        assert_near(seconds, 0.5 / speed, 0.002, speed);
        assert_near(heard.pitch_hz(), HZ, 0.01, speed);
    }
}

#[test]
fn slowing_a_sound_leaves_its_attack_as_it_was() {
    let attack = |speed| played_at(speed).between(0.0, 0.019);
    attack(0.1).assert_alike(&attack(1.0), "attack");
}

#[test]
fn a_frozen_sound_stands_at_its_position() {
    let mut rig = Rig::playing(&slide());
    rig.set(Param::Speed, 0.0);
    for position in [0.0, 0.25, 1.0] {
        let expected = at_pitch(HZ, &[(1.0 + 2.0 * position, 0.5)]);
        (rig.set(Param::Position, position).held(A3)).assert_partials(&expected, position);
    }
}

#[test]
fn a_sound_frozen_from_its_start_is_heard_past_its_attack_and_holds() {
    let heard = Rig::playing(&pluck())
        .set(Param::Speed, 0.0)
        .on(A3)
        .listen(3.0);
    // It stops at 30 ms, which is 10 ms into the fall.
    assert_near(
        heard.after(0.1).level_db(HZ),
        db(0.47 / 0.48),
        0.05,
        "level",
    );
    assert!(level_range_db(&heard.after(0.1), 0.1) < 0.05);
}

#[test]
fn position_sets_where_a_note_starts_and_moves_one_that_sounds() {
    let mut rig = Rig::playing(&slide());
    let first = rig.set(Param::Position, 0.5).on(A3).listen(0.2);
    assert_near(first.pitch_hz(), 2.1 * HZ, 1.0, "from the middle");
    let second = rig.set(Param::Position, 0.1).listen(0.4);
    assert_near(second.after(0.2).pitch_hz(), 1.7 * HZ, 1.0, "moved back");
    assert_no_click(&joined(&[first, second]).after(0.01), "Position");
}

#[test]
fn freezing_and_thawing_make_no_click() {
    let mut rig = Rig::playing(&slide());
    rig.on(A3).listen(0.05);
    let parts = [1.0, 0.0, 4.0, 0.0, 0.5].map(|speed| rig.set(Param::Speed, speed).listen(0.11));
    assert_no_click(&joined(&parts), "Speed");
}

#[test]
fn a_recording_that_stops_dead_fades_and_leaves_nothing_to_compute() {
    let mut rig = Rig::playing(&Take::steady(&PLAIN).zone());
    let heard = rig.set(Param::Position, 0.9).on(A3).listen(0.3);
    assert!(db(heard.between(0.1, 0.2).rms()) > -10.0 && heard.after(0.21).peak() == 0.0);
    assert_no_click(&heard.after(0.01), "the end");
    let snapshot = rig.snapshot();
    assert_eq!((snapshot.partials, snapshot.playheads.len()), (0, 0));
}

/// The analysis ends every recording in silence.
#[test]
fn position_at_100_percent_holds_the_last_frame_that_sounds() {
    let take = Take::lasting(1.0).numbered(|t| 1.0 + t, |t| if t < 0.9995 { 0.5 } else { 0.0 });
    let zone = take.marked(0.02, 1.0).zone();
    let expected = at_pitch(HZ, &[(1.999, 0.5)]);
    for speed in [0.0, 1.0] {
        let mut rig = Rig::playing(&zone);
        rig.set(Param::Speed, speed).set(Param::Position, 1.0);
        rig.held(A3).assert_partials(&expected, speed);
    }
    let mut rig = Rig::playing(&zone);
    let first = rig.set(Param::Speed, 0.0).held(A3);
    let at_end = rig.set(Param::Position, 1.0).listen(0.6);
    at_end.after(0.1).assert_partials(&expected, "swept there");
    let back = rig.set(Param::Position, 0.0).listen(0.6).after(0.1);
    assert_near(back.pitch_hz(), first.pitch_hz(), 0.01, "swept back");
}
