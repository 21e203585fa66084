//! What keeps a key in the arpeggio, and what lets it go.

use super::*;

fn ended(rig: &mut Rig) -> Vec<u8> {
    rig.engine.take_ended().map(|note| note.key).collect()
}

#[test]
fn the_sustain_pedal_holds_the_keys_and_not_the_steps() {
    let mut rig = rig(Arpeggio::Up);
    control(&mut rig, 64, 127);
    rig.on(60).off(60).on(64).off(64);
    assert!(rig.listen(0.125).after(0.08).first_sound().is_none());
    assert_eq!(line(&mut rig, 2), [64.0, 60.0]);
    assert!(ended(&mut rig).is_empty() && !rig.engine.is_silent());
    control(&mut rig, 64, 0);
    assert_eq!(
        (line(&mut rig, 1), ended(&mut rig)),
        (vec![0.0], vec![60, 64])
    );
}

#[test]
fn sostenuto_holds_the_keys_that_were_down() {
    let mut rig = rig(Arpeggio::Up);
    control(rig.on(60), 66, 127);
    rig.off(60).on(64).off(64).on(67);
    assert_eq!(line(&mut rig, 3), [60.0, 67.0, 60.0]);
}

#[test]
fn the_latch_holds_a_chord_until_the_next() {
    let mut rig = rig(Arpeggio::Up);
    rig.choose(Param::ArpeggioLatch, 1)
        .on(60)
        .on(64)
        .off(64)
        .on(67)
        .off(60)
        .off(67);
    assert_eq!(line(&mut rig, 4), [60.0, 64.0, 67.0, 60.0]);
    assert_eq!(rig.snapshot().keys_down, 0);
    rig.on(57).on(65).off(57).off(65);
    assert_eq!(line(&mut rig, 3), [57.0, 65.0, 57.0]);
    assert_eq!(ended(&mut rig), [60, 64, 67]);
}

#[test]
fn a_latched_chord_can_be_stopped_in_every_way() {
    let ways: [fn(&mut Rig); 6] = [
        |rig| _ = rig.choose(Param::ArpeggioLatch, 0),
        |rig| _ = rig.choose(Param::Arpeggio, 0),
        |rig| control(rig, 120, 0),
        |rig| control(rig, 123, 0),
        |rig| rig.engine.set_transport(120.0, None),
        |rig| rig.engine.reset(),
    ];
    for (index, stop) in ways.into_iter().enumerate() {
        let mut rig = rig(Arpeggio::Up);
        rig.engine.set_transport(120.0, Some(0.0));
        rig.choose(Param::ArpeggioLatch, 1)
            .on(60)
            .off(60)
            .listen(0.15);
        stop(&mut rig);
        assert!(
            rig.listen(0.3).after(0.01).first_sound().is_none(),
            "{index}"
        );
        assert!(rig.engine.is_silent() && ended(&mut rig) == [60], "{index}");
        assert_eq!(rig.snapshot().arpeggio_step, None);
    }
}

#[test]
fn held_keys_go_on_playing_when_the_arpeggio_is_switched() {
    let mut rig = rig(Arpeggio::Off);
    rig.set(Param::Gain, testkit::FULL_DB);
    rig.on(60).on(67).listen(0.1);
    rig.choose(Param::Arpeggio, Arpeggio::Down as usize);
    assert_eq!(line(&mut rig, 3), [67.0, 60.0, 67.0]);
    let chord = rig.choose(Param::Arpeggio, 0).listen(0.4).after(0.1);
    chord.assert_keys(&[60.0, 67.0], "the chord");
    assert!(ended(&mut rig).is_empty());
    rig.off(60).off(67).listen(0.02);
    assert!(rig.engine.is_silent() && ended(&mut rig).len() == 2);
}

#[test]
fn a_note_ends_for_the_host_with_the_tail_of_its_last_step() {
    let mut rig = rig(Arpeggio::Up);
    rig.set(Param::Release, 0.2).on(60).listen(0.03);
    rig.off(60).listen(0.1);
    assert!(ended(&mut rig).is_empty());
    rig.listen(0.15);
    assert_eq!(ended(&mut rig), [60]);
}

#[test]
fn the_late_note_off_of_a_repeated_key_leaves_it_playing() {
    let mut rig = rig(Arpeggio::Up);
    rig.on(60).listen(0.125);
    assert_eq!(line(rig.on(60).off(60), 2), [60.0, 60.0]);
    assert_eq!(line(rig.off(60), 1), [0.0]);
    assert_eq!(ended(&mut rig), [60, 60]);
}
