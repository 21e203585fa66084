use egui::{Event, Key, vec2};

use super::host::assert_well_formed;
use super::input::button;
use super::rig::Rig;
use crate::patch::Param::*;
use crate::patch::{AMOUNTS, Destination, Source};

#[test]
fn a_source_dropped_on_a_knob_is_heard_and_dropping_it_again_adds_nothing() {
    let mut rig = Rig::new();
    for _ in 0..2 {
        rig.drag_onto("Macro 1 source", "Transpose");
        rig.drag_onto("Mod Envelope source", "Cutoff");
    }
    assert_eq!(
        rig.routes(),
        ["1: Mod Envelope > Cutoff 25 %", "9: Macro 1 > Pitch 25 %"]
    );
    assert_well_formed(&rig.take_calls());
    rig.automate(&[(Macro1, "100 %")]);
    // A quarter of 24 semitones.
    assert!((testkit::cents(rig.tone(69).pitch_hz(), 440.0) - 600.0).abs() < 0.1);
}

#[test]
fn a_source_is_carried_to_another_page_over_its_tab() {
    let mut rig = Rig::new();
    rig.press(rig.place("LFO 3 source").center());
    for name in ["Effects page", "Effects page", "Reverb Time"] {
        rig.send(Event::PointerMoved(rig.place(name).center()));
        rig.step();
    }
    rig.send(button(rig.place("Reverb Time").center(), false));
    rig.settle();
    assert_eq!(rig.routes(), ["9: LFO 3 > Reverb Time 25 %"]);
}

#[test]
fn a_knob_that_moves_in_steps_says_why_it_takes_no_source() {
    let mut rig = Rig::new();
    rig.drag_onto("Velocity source", "Partials");
    assert!(rig.routes().is_empty() && rig.reading("Notice").contains("Partials moves in steps"));
}

#[test]
fn the_arc_sets_the_depth_of_the_source_last_touched_and_leaves_the_knob() {
    let mut rig = Rig::new();
    let arc = rig.place("Morph").center_top() + vec2(0.0, 3.0);
    rig.drag_onto("LFO 1 source", "Morph");
    rig.send(Event::PointerGone);
    rig.settle();
    rig.drag_onto("Key source", "Morph");
    rig.drag(arc, vec2(0.0, -44.0));
    rig.click("LFO 1 source");
    rig.drag(arc, vec2(0.0, 55.0));
    assert_eq!(
        rig.routes(),
        ["1: LFO 1 > Morph -25 %", "2: Key > Morph 65 %"]
    );
    assert_eq!(rig.text(Morph), "0 %");
}

#[test]
fn a_knob_s_menu_adds_a_source_once_and_shows_changes_and_removes_it() {
    let mut rig = Rig::new();
    for _ in 0..2 {
        rig.right_click("Tilt");
        rig.choose("LFO 2");
    }
    rig.right_click("Tilt");
    assert_eq!(rig.reading("LFO 2 depth"), "25 %");
    rig.drag(rig.place("LFO 2 depth").center(), vec2(44.0, 0.0));
    assert_eq!(rig.routes(), ["1: LFO 2 > Tilt 65 %"]);
    rig.click("Remove LFO 2");
    assert!(rig.routes().is_empty());
    rig.click("Another controller");
    rig.click("CC 67");
    assert_eq!(rig.routes(), ["9: CC 67 > Tilt 25 %"]);
}

#[test]
fn a_row_of_the_matrix_moves_to_a_later_slot_by_itself_and_stays_in_its_place() {
    let mut rig = Rig::new();
    rig.click("Modulation page");
    for (menu, choice) in [
        ("Mod 1 Source", "Velocity"),
        ("Mod 1 Destination", "Tilt"),
        ("Mod 2 Source", "Key"),
        ("Mod 2 Destination", "Pan"),
    ] {
        rig.click(menu);
        rig.choose(choice);
    }
    let place = rig.place("Mod 1 Source");
    rig.click("Mod 1 Destination");
    rig.choose("Attack");
    assert_eq!(
        rig.routes(),
        ["2: Key > Pan 25 %", "9: Velocity > Attack 25 %"]
    );
    assert_eq!(rig.place("Mod 9 Source"), place);

    rig.drag_onto("LFO 4 source", "Mod 9 Amount");
    assert_eq!(rig.routes()[2], "10: LFO 4 > Mod 9 Amount 25 %");
    rig.click("Remove Mod 9");
    assert_eq!(rig.routes(), ["2: Key > Pan 25 %"]);
}

#[test]
fn the_menus_offer_every_source_and_destination() {
    let mut rig = Rig::new();
    rig.click("Modulation page");
    rig.click("Mod 1 Via");
    let mut missing: Vec<_> = Source::every()
        .filter(|it| !rig.has(&it.to_string()))
        .collect();
    rig.click("Another controller");
    missing.retain(|source| !rig.has(&source.to_string()));
    assert_eq!(missing, []);
    rig.key(Key::Escape);
    rig.click("Mod 1 Destination");
    let window = rig.ui.ctx.content_rect();
    for destination in
        Destination::every().filter(|it| it.param().is_none_or(|it| !AMOUNTS.contains(&it)))
    {
        assert!(
            window.contains_rect(rig.row(&destination.to_string())),
            "{destination}"
        );
    }
}

#[test]
fn the_list_scrolls_to_all_32_slots_and_a_full_matrix_says_so() {
    let mut rig = Rig::new();
    rig.fill_matrix();
    rig.click("Modulation page");
    rig.wheel("Mod 2 Via", -40);
    rig.wheel("Mod 32 Amount", 5);
    assert_eq!(rig.routes()[31], "32: Key > Level 20 %");
    rig.drag_onto("LFO 1 source", "Tilt");
    assert!(rig.reading("Notice").contains("Every slot"));
}

#[test]
fn a_macro_is_named_and_goes_by_that_name() {
    let mut rig = Rig::new();
    let label = rig.place("Macro 3 source").center();
    rig.click_at(label);
    rig.click_at(label);
    rig.settle();
    rig.write("Shimmer");
    rig.key(Key::Enter);
    assert_eq!(rig.document().content.macro_labels[2], "Shimmer");
    rig.right_click("Spread");
    rig.choose("Shimmer");
    assert_eq!(rig.routes(), ["9: Macro 3 > Spread 25 %"]);
}

#[test]
fn a_route_to_pitch_is_clicked_and_typed_in_semitones() {
    let mut rig = Rig::new();
    rig.click("Modulation page");
    rig.drag_onto("Velocity source", "Transpose");
    assert_eq!(rig.reading("Mod 1 Amount"), "6 st");
    let type_amount = |rig: &mut Rig, text| {
        rig.click_at(rig.place("Mod 1 Amount").right_center() - vec2(15.0, 0.0));
        rig.settle();
        assert!(rig.has_keys());
        rig.type_text(text, Key::Enter);
        rig.reading("Mod 1 Amount")
    };
    for (typed, shown) in [("50 %", "12 st"), ("−150 cents", "-1.5 st"), ("7", "7 st")] {
        assert_eq!(type_amount(&mut rig, typed), shown);
    }
    assert!((testkit::cents(rig.tone(69).pitch_hz(), 440.0) - 700.0).abs() < 0.1);
    assert_eq!(type_amount(&mut rig, "25"), "7 st");
    assert!(rig.reading("Notice").contains("-24 to 24 st"));
    rig.automate(&[(Mod1Destination, "Fine Pitch")]);
    assert_eq!(type_amount(&mut rig, "30"), "30 cents");
    assert!((testkit::cents(rig.tone(69).pitch_hz(), 440.0) - 30.0).abs() < 0.1);
}

#[test]
fn a_depth_in_a_knob_s_menu_is_clicked_and_typed() {
    let mut rig = Rig::new();
    rig.right_click("Tilt");
    rig.choose("LFO 2");
    rig.right_click("Tilt");
    rig.click("LFO 2 depth");
    rig.type_text("-40", Key::Enter);
    assert_eq!(rig.routes(), ["1: LFO 2 > Tilt -40 %"]);
}
