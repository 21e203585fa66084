use egui::Key;

use super::rig::Rig;
use crate::patch::Param::*;

#[test]
fn a_typed_value_is_set_unless_it_is_escaped_or_unreadable() {
    let mut rig = Rig::new();
    for (text, key) in [
        ("1,2k", Key::Enter),
        ("300", Key::Escape),
        ("loud", Key::Enter),
    ] {
        rig.start_typing("Cutoff");
        rig.type_text(text, key);
        assert_eq!(rig.text(Cutoff), "1200 Hz");
    }
    assert_eq!(rig.reading("Notice"), "Cutoff takes 20 Hz to 20000 Hz");
    assert_eq!(rig.take_calls().len(), 3);
}

#[test]
fn any_control_takes_a_typed_value_from_its_menu() {
    let mut rig = Rig::new();
    rig.click("Playing page");
    rig.right_click("Voices");
    rig.click("Type a value");
    rig.type_text("7", Key::Enter);
    assert_eq!(rig.text(Voices), "7");
}

#[test]
fn a_bare_number_is_in_the_unit_shown() {
    let mut rig = Rig::new();
    for (typed, shown) in [
        ("400", "400 ms"),
        ("1.5 s", "1.5 s"),
        ("3", "3 s"),
        ("0,25", "250 ms"),
        ("2.", "2 ms"),
    ] {
        rig.enter("Decay", typed);
        assert_eq!(rig.text(Decay), shown);
    }
    rig.click("Effects page");
    rig.enter("Delay Time", "250");
    assert_eq!(rig.text(DelayTime), "250 ms");
}

#[test]
fn a_value_out_of_range_is_refused_aloud_until_the_next_good_edit() {
    let mut rig = Rig::new();
    rig.automate(&[(Decay, "2 s")]);
    rig.enter("Decay", "400");
    assert_eq!(rig.text(Decay), "2 s");
    assert_eq!(
        rig.reading("Notice"),
        "out of range: Decay takes 0 ms to 20 s"
    );
    assert!(rig.place("Notice").min.y >= rig.place("Keyboard").max.y);
    rig.wheel("Tilt", 1);
    assert!(!rig.has("Notice"));
}

#[test]
fn a_value_that_is_being_typed_is_taken_when_the_page_is_turned() {
    let mut rig = Rig::new();
    rig.start_typing("Sustain");
    rig.write("30");
    rig.click("Effects page");
    assert_eq!(
        (rig.text(Sustain).as_str(), rig.has_keys()),
        ("30 %", false)
    );
}

#[test]
fn the_keys_are_the_host_s_unless_a_field_a_menu_or_a_dialog_is_open() {
    let mut rig = Rig::new();
    for name in [
        "Tilt",
        "Saw",
        "Keyboard",
        "Drawn spectrum",
        "LFO 1 source",
        "Voice page",
        "Next preset",
    ] {
        rig.click(name);
        assert!(!rig.has_keys(), "{name}");
    }
    let openers: [fn(&mut Rig); 8] = [
        |rig| rig.start_typing("Gain"),
        |rig| rig.right_click("Tilt"),
        |rig| rig.click("Algorithm"),
        |rig| rig.click("More sources"),
        |rig| rig.click("Presets"),
        |rig| rig.click("Save"),
        |rig| rig.click("Tuning"),
        |rig| rig.click("Load recordings"),
    ];
    for (index, open) in openers.into_iter().enumerate() {
        open(&mut rig);
        assert!(rig.has_keys(), "{index}");
        rig.key(Key::Escape);
        assert!(!rig.has_keys(), "{index} after Esc");
    }
}
