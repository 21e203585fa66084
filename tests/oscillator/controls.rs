//! What the plain controls do to a sine.

use testkit::{Host, Note, Score, cents, db, key_hz};

use crate::setup::*;

#[test]
fn frequency_is_the_pitch_of_key_69_and_key_track_scales_the_distance_from_it() {
    for (key_track, hz) in [("100 %", 1200.0), ("50 %", 600.0), ("0 %", 300.0)] {
        let mut host = Host::new(RATE);
        host.set("Frequency", "300 Hz").set("Key Track", key_track);
        let note = host.render(&Score::new().on(93), 0.2).left;
        assert_near(cents(note.pitch_hz(), hz), 0.0, 0.01, key_track);
    }
}

#[test]
fn the_drone_sounds_key_69_until_it_is_switched_off() {
    let score = Score::new()
        .at(0.1)
        .set("Drone", "On")
        .at(0.5)
        .set("Drone", "Off");
    let audio = Host::new(RATE).render(&score, 0.8);
    assert!(audio.between(0.0, 0.1).is_silent() && audio.after(0.61).is_silent());
    assert_near(
        audio.left.between(0.2, 0.5).level_db(440.0),
        FULL_DB,
        0.001,
        "level",
    );
}

#[test]
fn the_level_is_gain_times_the_square_of_velocity() {
    for (gain_db, velocity) in [(6.0, 1.0), (-12.0, 0.5), (-40.0, 0.1)] {
        let mut host = Host::new(RATE);
        host.set("Gain", format!("{gain_db} dB"));
        let note = host
            .render(&Score::new().on(Note::key(60).velocity(velocity)), 0.3)
            .left;
        let expected_db = gain_db + db(velocity * velocity);
        assert_near(
            note.after(0.1).level_db(key_hz(60)),
            expected_db,
            0.001,
            velocity,
        );
    }
}

#[test]
fn the_lowest_gain_is_silence() {
    assert!(
        Host::new(RATE)
            .set("Gain", 0.0)
            .render(&Score::new().on(69), 0.1)
            .is_silent()
    );
}

#[test]
fn each_stage_of_the_envelope_takes_its_time() {
    let mut host = Host::new(RATE);
    host.set_all(&[
        ("Attack", "100 ms"),
        ("Decay", "200 ms"),
        ("Sustain", "50 %"),
        ("Release", "300 ms"),
        ("Output", "Quadrature"),
    ]);
    let note = host.render(&Score::new().on(69).at(0.5).off(69), 1.0);
    let loudest_db = |from, to| radius_range_db(&note.between(from, to)).1;

    assert!(loudest_db(0.0, 0.08) < -0.1);
    assert_near(loudest_db(0.098, 0.102), 0.0, 0.01, "the peak");
    assert!(loudest_db(0.2, 0.21) > db(0.5) + 0.1);
    assert_near(loudest_db(0.302, 0.5), db(0.5), 0.001, "the sustain");
    let end_seconds = note.left.last_sound().unwrap() as f64 / RATE;
    assert_near(end_seconds, 0.8, 0.002, "the end");
}
