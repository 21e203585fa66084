//! The brush in a recording's picture.

use egui::{Key, pos2, vec2};
use testkit::{assert_near, key_hz};

use super::recordings::record;
use super::rig::Rig;

/// Harmonics at 220, 440 and 660 Hz.
fn with_the_brush() -> Rig {
    let mut rig = Rig::new();
    record(&rig, "note.wav", 57, 0.8);
    rig.drop_files(&["note.wav"]);
    rig.settle();
    rig.click("Brush");
    rig
}

/// The second and third harmonics, against the first.
fn upper_db(rig: &mut Rig) -> [f64; 2] {
    rig.engine.reset();
    rig.strike(57);
    let tone = rig.listen(0.5).after(0.15);
    [2.0, 3.0].map(|it| tone.level_db(it * key_hz(57)) - tone.level_db(key_hz(57)))
}

#[test]
fn a_trail_or_a_box_erases_one_harmonic_and_undo_brings_it_back() {
    for draws_box in [false, true] {
        let mut rig = with_the_brush();
        let (before, picture) = (rig.document().content, rig.place("Recording picture"));
        let plain = upper_db(&mut rig);
        // The picture shows 20 Hz to 20 kHz.
        let y = picture.max.y - picture.height() * (660.0_f32 / 20.0).log10() / 3.0;
        let (from, by) = (
            pos2(picture.min.x + 1.0, y),
            vec2(picture.width() - 2.0, 0.0),
        );
        if draws_box {
            rig.click("Drag a box");
            rig.drag(from - vec2(0.0, 3.0), by + vec2(0.0, 6.0));
        } else {
            rig.click("Brush size");
            rig.type_text("6", Key::Enter);
            rig.drag(from, by);
        }
        let [second, third] = upper_db(&mut rig);
        assert!(
            (second - plain[0]).abs() < 0.1 && third < plain[1] - 60.0,
            "{second}, {third}"
        );
        rig.click("Undo");
        assert!(rig.document().content == before);
    }
}

#[test]
fn a_typed_box_lowers_and_raises_by_its_decibels() {
    let mut rig = with_the_brush();
    let plain = upper_db(&mut rig);
    for (name, text) in [
        ("Brush to hertz", "480"),
        ("Brush from hertz", "400"),
        ("Brush decibels", "9"),
    ] {
        rig.click(name);
        rig.type_text(text, Key::Enter);
    }
    for (effect, change_db) in [("Lower", -9.0), ("Raise", 0.0), ("Raise", 9.0)] {
        rig.click(effect);
        rig.click("Apply the brush");
        let [second, third] = upper_db(&mut rig);
        assert_near(second, plain[0] + change_db, 0.1, effect);
        assert_near(third, plain[1], 0.1, effect);
    }
}
