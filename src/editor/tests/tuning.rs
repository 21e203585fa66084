use std::fs;

use egui::Key;
use testkit::cents;

use super::rig::Rig;

/// Has the tuning's browser open, with the scale of five equal steps loaded.
fn in_five_steps() -> Rig {
    let mut rig = Rig::new();
    let folder = rig.home.path().join("Scales");
    fs::create_dir(&folder).unwrap();
    for (name, text) in [
        ("five.SCL", "Five steps\n5\n240.\n480.\n720.\n960.\n2/1\n"),
        ("bad.scl", "Bad\n2\nfifth\n2/1\n"),
        ("c300.kbm", "0\n0\n127\n60\n60\n300.0\n0\n"),
        ("notes.txt", ""),
    ] {
        fs::write(folder.join(name), text).unwrap();
    }
    for name in ["Tuning", "Scales", "five.SCL"] {
        rig.click(name);
    }
    rig
}

/// Asserts how many cents key 61 lies above `root_hertz`.
fn assert_first_step(rig: &mut Rig, root_hertz: f64, wanted_cents: f64) {
    let step = cents(rig.tone(61).pitch_hz(), root_hertz);
    assert!((step - wanted_cents).abs() < 0.01, "{step} cents");
}

#[test]
fn a_scale_and_a_mapping_are_loaded_named_and_reset() {
    let (mut rig, middle_c) = (in_five_steps(), testkit::key_hz(60));
    assert_eq!(rig.reading("Tuning"), "Five steps");
    assert!(!rig.has("notes.txt"));
    assert_first_step(&mut rig, middle_c, 240.0);
    rig.click("c300.kbm");
    assert_first_step(&mut rig, 300.0, 240.0);
    rig.click("Remove mapping");
    assert_first_step(&mut rig, middle_c, 240.0);
    rig.click("Reset tuning");
    assert_first_step(&mut rig, middle_c, 100.0);
}

#[test]
fn a_bad_file_shows_its_message_and_the_tuning_stays() {
    let mut rig = in_five_steps();
    rig.click("bad.scl");
    let message = rig.reading("Tuning status");
    assert!(
        message.contains("bad.scl: line 3: ") && message.contains("fifth"),
        "{message}"
    );
    assert_first_step(&mut rig, testkit::key_hz(60), 240.0);
}

#[test]
fn a_typed_path_is_followed_and_a_wrong_one_is_named() {
    let mut rig = in_five_steps();
    rig.click("Up");
    rig.click("Path");
    rig.type_text("\"~/Scales/c300.kbm\"", Key::Enter);
    assert_first_step(&mut rig, 300.0, 240.0);
    rig.click("Path");
    rig.type_text("nowhere", Key::Enter);
    assert!(
        rig.reading("Tuning status")
            .contains("nowhere: no such file or folder")
    );
}

#[test]
fn the_drive_of_the_home_folder_is_reached_without_typing() {
    let mut rig = Rig::new();
    let root = rig.home.path().ancestors().last().unwrap();
    let root = root.display().to_string();
    for name in ["Tuning", "Drives", &root] {
        rig.click(name);
    }
    assert_eq!(rig.reading("Path"), root);
}

#[test]
fn undo_takes_back_the_tuning_and_leaves_the_edit_before_it() {
    let mut rig = Rig::new();
    rig.wheel("Morph", 5);
    for name in ["Tuning", "24 Equal"] {
        rig.click(name);
    }
    assert_first_step(&mut rig, testkit::key_hz(60), 50.0);
    rig.click("Undo");
    assert_first_step(&mut rig, testkit::key_hz(60), 100.0);
    assert_eq!(rig.reading("Morph"), "10 %");
}

#[test]
fn a_scale_and_a_mapping_are_dropped_together_and_ascl_files_are_listed() {
    let mut rig = in_five_steps();
    fs::write(rig.home.path().join("Scales/six.ascl"), "Six\n1\n200.\n").unwrap();
    rig.drop_files(&["Scales/six.ascl", "Scales/c300.kbm"]);
    rig.settle();
    assert_first_step(&mut rig, 300.0, 200.0);
    rig.click("Tuning");
    rig.click("Tuning");
    assert!(rig.has("six.ascl"));
}

#[test]
fn a_sysex_tuning_is_shown_in_silence_and_outlasts_a_preset_but_not_a_reset() {
    let mut rig = Rig::new();
    let shown = |rig: &mut Rig| {
        rig.listen(0.1);
        rig.settle();
        rig.reading("Tuning")
    };
    assert_eq!(shown(&mut rig), "12-TET");
    rig.engine
        .handle_sysex(0, &testkit::sysex::bulk_dump(0, |key| key + 0.5));
    assert_eq!(shown(&mut rig), "SysEx: A tuning's name");
    rig.click("Next preset");
    rig.click("Undo");
    assert_eq!(shown(&mut rig), "SysEx: A tuning's name");
    rig.click("Tuning");
    rig.click("Reset tuning");
    assert_eq!(shown(&mut rig), "12-TET");
}
