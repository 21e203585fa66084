//! What a controller sends only once outlasts whatever a host does when the transport stops.

use testkit::{Host, Note, Score, assert_near, db, key_hz, sysex};

use crate::{
    FULL_DB, HALF_UP, Midi, RATE, SUSTAIN, Settings, THREE_UP, ZONE, assert_host_leaves, host,
};

type Stop = fn(&mut Host) -> &mut Host;

const STOPS: [(&str, Stop); 4] = [
    ("a pause", Host::pause),
    ("a reset", Host::reset),
    ("a reactivation", |host| host.reactivate(RATE)),
    ("a new rate", |host| host.reactivate(44_100.0)),
];

/// For each kind of stop, an instance that has been sent the set-up and then stopped.
fn after_each_stop(settings: Settings, set_up: &Score) -> [(&'static str, Host); 4] {
    STOPS.map(|(name, stop)| {
        let mut host = host(settings);
        host.render(set_up, 0.01);
        stop(&mut host);
        (name, host)
    })
}

#[track_caller]
fn assert_outlasts(settings: Settings, set_up: Score, score: Score, keys: &[f64]) {
    for (stop, mut host) in after_each_stop(settings, &set_up) {
        assert_host_leaves(&mut host, &score, keys, stop);
    }
}

#[test]
fn the_bend_range_and_the_channels_tuning_stay() {
    let bent = Score::new().on(60).bend(0, HALF_UP);
    assert_outlasts(&[], Score::new().rpn(0, 0, 12), bent.clone(), &[66.0]);
    let tuned = Score::new().rpn(0, 1, 96).rpn(0, 2, 67);
    assert_outlasts(&[], tuned, bent, &[64.5]);
}

#[test]
fn zones_and_their_bend_ranges_stay() {
    let bent = || Score::new().on(Note::key(60).channel(5)).bend(5, THREE_UP);
    let mpe = [("MPE", "On")];
    assert_outlasts(&mpe, Score::new().rpn(1, 0, 24), bent(), &[61.5]);
    assert_outlasts(&mpe, Score::new().rpn(0, ZONE, 3), bent(), &[60.125]);
    assert_outlasts(&mpe, Score::new().rpn(0, ZONE, 0), bent(), &[60.125]);
    assert_outlasts(&[], Score::new().rpn(15, ZONE, 12), bent(), &[63.0]);
}

#[test]
fn tuning_by_sysex_stays() {
    let set_up = Score::new()
        .sysex(sysex::single_notes(&[(60, 62.25)]))
        .sysex(sysex::master(3, HALF_UP));
    assert_outlasts(&[], set_up, Score::new().chord([60, 72]), &[62.75, 72.5]);
}

#[test]
fn volume_and_pan_stay() {
    let set_up = Score::new().cc(0, 7, 64).cc(0, 10, 0);
    let expected = host(&[]).render(&set_up.clone().on(69), 0.5).after(0.2);
    for (stop, mut host) in after_each_stop(&[], &set_up) {
        let audio = host.render(&Score::new().on(69), 0.5).after(0.2);
        let level_db = audio.left.level_db(key_hz(69));
        assert_near(level_db, expected.left.level_db(key_hz(69)), 0.01, stop);
        // Hard left gains at most 3 dB.
        assert!(level_db < FULL_DB + 2.0 * db(64.0 / 127.0) + 3.1, "{stop}");
        assert!(audio.right.peak() < 1e-6, "{stop}");
    }
}

#[test]
fn what_a_hand_or_foot_holds_is_let_go_by_all_but_a_pause() {
    let held = Score::new().bend(0, 0).cc(0, 11, 20).cc(0, SUSTAIN, 127);
    let score = Score::new().chord([60, 72]).at(0.1).off(72);
    for (stop, mut host) in after_each_stop(&[], &held).into_iter().skip(1) {
        assert_host_leaves(&mut host, &score, &[60.0], stop);
    }
}

#[test]
fn a_state_with_the_same_bend_range_leaves_rpn_0() {
    let mut host = host(&[]);
    let state = host.save_state();
    host.render(&Score::new().rpn(0, 0, 12), 0.01);
    assert!(host.set("Attack", "20 ms").load_state(&state));
    let bent = Score::new().on(60).bend(0, HALF_UP);
    assert_host_leaves(&mut host, &bent, &[66.0], "a state");
}
