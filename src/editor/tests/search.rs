//! Finding presets, and reading all that they say.

use egui::{Key, Shape};

use super::presets::{saved, write};
use super::rig::Rig;

#[test]
fn whole_words_and_tags_come_before_parts_of_words() {
    let mut rig = Rig::new();
    let presets = [
        ("Slow Zarp", ""),
        ("Ladder", "Tags = fast, ZARP"),
        ("Zarpeggio", ""),
        ("Steps", "Description = Like a zarp."),
        ("Hazarp", ""),
        ("Knife", "Description = Shzarper."),
    ];
    for (index, (name, fields)) in presets.iter().rev().enumerate() {
        write(
            &rig,
            &format!("{index}.argand"),
            &format!("Name = {name}\n{fields}"),
        );
    }
    rig.click("Presets");
    rig.write("zarp");
    assert!(presets.iter().is_sorted_by_key(|it| rig.place(it.0).min.y));
    for search in ["Z-Organ", "zorgan", "z organ"] {
        write(&rig, "z.argand", "Name = Quince\nTags = z-organ");
        rig.key(Key::Escape);
        rig.click("Presets");
        rig.write(search);
        assert!(rig.has("Quince") && !rig.has("Ladder"), "{search}");
    }
}

#[test]
fn tags_are_typed_when_saving() {
    let mut rig = Rig::new();
    rig.click("Save");
    rig.write("Quince");
    rig.click("Tags");
    rig.type_text("fruit,  sour", Key::Enter);
    assert_eq!(saved(&rig)[0].tags, ["fruit", "sour"]);
}

#[test]
fn a_long_description_is_shown_whole_in_the_browser_and_from_the_last_line() {
    let mut rig = Rig::new();
    let long = "A sound of which there is much to say. ".repeat(26) + "End.";
    write(
        &rig,
        "a.argand",
        &format!("Name = Quince\nDescription = {long}"),
    );
    let is_shown_whole = |rig: &Rig| {
        rig.ui.output().shapes.iter().any(|it| {
            matches!(&it.shape, Shape::Text(it) if it.galley.text() == long && !it.galley.elided)
        })
    };
    rig.click("Presets");
    rig.click("My presets");
    rig.click("Quince");
    assert!(is_shown_whole(&rig));
    rig.key(Key::Escape);
    assert!(!is_shown_whole(&rig));
    rig.click("Show the whole text");
    assert!(is_shown_whole(&rig));
}
