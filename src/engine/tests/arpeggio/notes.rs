//! Which notes are played.

use testkit::assert_near;

use super::*;
use crate::engine::tests::rig::note;
use crate::engine::{Expression, Note};
use crate::patch::VoiceMode;
use crate::tuning::TuningFiles;

#[test]
fn each_mode_has_its_order() {
    for (mode, expected) in [
        (
            Arpeggio::Up,
            [60, 64, 67, 72, 76, 79, 60, 64, 67, 72, 76, 79],
        ),
        (
            Arpeggio::Down,
            [79, 76, 72, 67, 64, 60, 79, 76, 72, 67, 64, 60],
        ),
        (
            Arpeggio::UpAndDown,
            [60, 64, 67, 72, 76, 79, 76, 72, 67, 64, 60, 64],
        ),
        (
            Arpeggio::AsPlayed,
            [64, 60, 67, 76, 72, 79, 64, 60, 67, 76, 72, 79],
        ),
    ] {
        let mut rig = rig(mode);
        rig.set(Param::ArpeggioOctaves, 2.0).on(64).on(60).on(67);
        assert_eq!(line(&mut rig, 12), expected.map(f64::from), "{mode:?}");
    }
}

#[test]
fn random_plays_every_key_about_as_often_and_none_twice_running() {
    let keys = line(rig(Arpeggio::Random).on(60).on(64).on(67), 90);
    assert!(keys.windows(2).all(|pair| pair[0] != pair[1]));
    assert!(keys.windows(3).any(|it| it[0] == it[2]) && keys.windows(3).any(|it| it[0] != it[2]));
    for key in [60.0, 64.0, 67.0] {
        let count = keys.iter().filter(|&&it| it == key).count();
        assert!((20..=40).contains(&count), "{keys:?}");
    }
}

#[test]
fn a_pattern_transposes_rests_ties_and_accents() {
    let mut rig = rig(Arpeggio::Up);
    set_pattern(&mut rig, "0; rest; +7; tie; -12");
    rig.on(72).on(76);
    assert_eq!(line(&mut rig, 6), [72.0, 0.0, 83.0, 83.0, 60.0, 76.0]);
    let snapshot = rig.snapshot();
    assert_eq!(
        (snapshot.arpeggio_step, snapshot.keys_down),
        (Some(0), 1 << 72 | 1 << 76)
    );

    set_pattern(&mut rig, "0; tie; 50 %");
    rig.set(Param::Velocity, 1.0).engine.reset();
    let sound = rig.on(69).listen(0.375);
    assert_eq!(onsets(&sound), [0, 12_000]);
    let ratio = sound.between(0.26, 0.3).peak() / sound.between(0.13, 0.18).peak();
    assert_near(
        ratio,
        0.25,
        0.002,
        "the level follows the square of velocity",
    );
}

#[test]
fn intervals_are_the_nearest_of_the_scale_and_stay_on_the_keyboard() {
    let mut rig = rig(Arpeggio::Up);
    set_pattern(&mut rig, "0; +7; +12");
    assert_eq!(line(rig.on(118), 3), [118.0, 125.0, 118.0]);

    let degrees = (1..=19).map(|it| format!("{:.5}\n", f64::from(it) * 1200.0 / 19.0));
    let scale = format!("19\n19\n{}", String::from_iter(degrees));
    rig.engine.set_tuning(
        TuningFiles::from_texts(Some(&scale), None)
            .unwrap()
            .tuning(),
    );
    rig.engine.reset();
    let keys = line(rig.on(69), 3);
    assert_near(keys[1] - keys[0], 12.0 * 11.0 / 19.0, 0.1, "the fifth");
    assert_near(keys[2] - keys[0], 12.0, 0.01, "the octave");
}

#[test]
fn a_keys_expression_and_its_mpe_bend_move_its_own_steps() {
    let mut rig = rig(Arpeggio::Up);
    let member = Note {
        channel: 1,
        ..note(72)
    };
    rig.choose(Param::Mpe, 1)
        .choose(Param::ArpeggioLatch, 1)
        .set(Param::ArpeggioOctaves, 2.0);
    rig.on(60).send(Event::NoteOn {
        note: member,
        velocity: 1.0,
    });
    rig.send(Event::Expression {
        notes: note(60).into(),
        expression: Expression::Tuning,
        value: 0.5,
    });
    let bend = |value| Event::Bend { channel: 1, value };
    rig.send(bend(8192 + 512));
    assert_eq!(line(&mut rig, 4), [60.5, 75.0, 72.5, 87.0]);
    rig.send(Event::note_off(member)).send(bend(0));
    assert_eq!(
        line(&mut rig, 2),
        [60.5, 75.0],
        "a later bend is for the next note"
    );
}

#[test]
fn a_full_gate_slides_in_legato() {
    let mut rig = rig(Arpeggio::Up);
    rig.choose(Param::VoiceMode, VoiceMode::Legato as usize);
    rig.set(Param::Glide, 0.1).set(Param::ArpeggioGate, 1.0);
    let sound = rig.on(69).on(81).listen(0.25);
    let hertz = sound.between(0.135, 0.165).pitch_hz();
    assert!((460.0..840.0).contains(&hertz), "{hertz} Hz");
    assert!(
        rig.off(69)
            .off(81)
            .listen(0.1)
            .after(0.02)
            .first_sound()
            .is_none()
    );
}
