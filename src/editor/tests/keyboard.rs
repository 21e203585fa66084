use egui::{Event, Pos2, vec2};
use testkit::{cents, key_hz};

use super::input::button;
use super::rig::Rig;

/// The front of a piano's white key, counted from A0, which is 0.
fn white_key(rig: &Rig, index: u8) -> Pos2 {
    rig.place("Keyboard")
        .lerp_inside(vec2((f32::from(index) + 0.5) / 52.0, 0.99))
}

fn assert_plays(rig: &mut Rig, key: u8) {
    rig.listen(0.3);
    let error = cents(rig.listen(0.5).pitch_hz(), key_hz(key));
    assert!(error.abs() < 0.1, "{error} cents from key {key}");
    rig.step();
    assert_eq!(rig.reading("Sounding voices"), "1");
}

fn assert_falls_silent(rig: &mut Rig) {
    rig.listen(0.3);
    assert_eq!(rig.listen(0.1).peak(), 0.0);
}

#[test]
fn the_keys_play_their_pitches_and_a_slide_leaves_none_stuck() {
    let mut rig = Rig::new();
    let a4 = white_key(&rig, 28);
    rig.press(a4);
    assert_plays(&mut rig, 69);
    let b_flat = (a4.lerp(white_key(&rig, 29), 0.5)) - vec2(0.0, 35.0);
    rig.send(Event::PointerMoved(b_flat));
    assert_plays(&mut rig, 70);
    for index in 0..52 {
        rig.send(Event::PointerMoved(white_key(&rig, index)));
    }
    assert_plays(&mut rig, 108);
    rig.send(button(Pos2::ZERO, false));
    assert_falls_silent(&mut rig);
}

#[test]
fn a_tap_within_one_frame_and_between_two_buffers_is_heard() {
    let mut rig = Rig::new();
    let key = white_key(&rig, 28);
    rig.send(Event::PointerMoved(key));
    rig.ui
        .input_mut()
        .events
        .extend([button(key, true), button(key, false)]);
    rig.settle();
    assert!(rig.listen(0.1).peak() > 0.2);
    assert_falls_silent(&mut rig);
}

#[test]
fn closing_the_window_ends_the_note_that_the_mouse_holds() {
    let mut rig = Rig::new();
    rig.press(white_key(&rig, 23));
    assert_plays(&mut rig, 60);
    rig.ui.state_mut().close();
    assert_falls_silent(&mut rig);
}

#[test]
fn a_key_held_by_midi_is_lit() {
    let mut rig = Rig::new();
    rig.strike(69);
    rig.listen(0.1);
    rig.step();
    let keyboard = rig.place("Keyboard");
    let lit: Vec<_> = (rig.ui.output().shapes.iter())
        .filter_map(|shape| match &shape.shape {
            egui::Shape::Rect(key) if key.fill == crate::editor::theme::TEAL => Some(key.rect),
            _ => None,
        })
        .filter(|key| keyboard.contains(key.center()))
        .collect();
    assert!(
        matches!(lit[..], [key] if key.contains(white_key(&rig, 28))),
        "{lit:?}"
    );
}

#[test]
fn the_pitch_wheel_bends_and_springs_back_even_if_the_window_closes() {
    let releases: [fn(&mut Rig); 2] = [
        |rig| rig.send(button(Pos2::ZERO, false)),
        |rig| rig.ui.state_mut().close(),
    ];
    for release in releases {
        let mut rig = Rig::new();
        rig.strike(69);
        let wheel = rig.place("Pitch wheel").center();
        rig.press(wheel);
        rig.send(Event::PointerMoved(wheel + vec2(0.0, 100.0)));
        assert_plays(&mut rig, 67);
        release(&mut rig);
        rig.listen(0.3);
        assert!(cents(rig.listen(0.5).pitch_hz(), 440.0).abs() < 0.1);
    }
}

#[test]
fn the_mod_wheel_plays_stays_and_follows_midi_in_silence() {
    let mut rig = Rig::new();
    rig.drag_onto("Mod Wheel source", "Transpose");
    rig.drag(rig.place("Mod wheel").center(), vec2(0.0, -100.0));
    rig.listen(0.1);
    rig.step();
    assert_eq!(rig.reading("Mod wheel"), "100 %");
    rig.strike(60);
    assert_plays(&mut rig, 66);

    rig.engine.reset();
    rig.listen(0.1);
    rig.engine.handle(crate::engine::Event::Controller {
        channel: 3,
        number: 1,
        value: 32,
    });
    rig.listen(0.1);
    rig.step();
    assert_eq!(rig.reading("Mod wheel"), "25 %");
}
