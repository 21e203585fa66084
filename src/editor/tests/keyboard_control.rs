//! The setting, the shortcuts, and what a screen reader is given.

use std::fs;

use egui::accesskit::{Node, NodeId, TreeUpdate};
use egui::{Event, Key, Modifiers, RawInput, Rect, Role, pos2};

use super::rig::Rig;
use crate::editor::layout::DESIGN_SIZE;
use crate::editor::{for_reader, theme};
use crate::patch::Param;

fn reopen(rig: &mut Rig) {
    rig.ui.state_mut().close();
    rig.open();
}

#[test]
fn the_setting_is_remembered_and_a_screen_reader_does_not_change_it() {
    let mut rig = Rig::with_keyboard_control();
    assert!(rig.has_keys());
    reopen(&mut rig);
    assert!(!rig.has_keys());
    for is_on in [true, false] {
        rig.click("Keyboard control");
        assert_eq!(rig.has_keys(), is_on);
        reopen(&mut rig);
        assert_eq!(rig.has_keys(), is_on);
    }
}

#[test]
fn settings_are_read_as_people_save_them_and_bad_ones_are_kept() {
    let mut rig = Rig::new();
    let path = rig.home.path().join("Presets/settings.txt");
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(&path, "\u{feff}\r\nkeyboard control=ON \r\n").unwrap();
    reopen(&mut rig);
    assert!(rig.has_keys());
    fs::write(&path, "Keyboard Control = Maybe").unwrap();
    rig.click("Keyboard control");
    assert!(!rig.has_keys());
    assert!(rig.reading("Notice").contains("settings.txt: line 1"));
    assert!(fs::read_to_string(&path).unwrap().ends_with("Maybe"));
}

#[test]
fn shortcuts_undo_redo_and_save_only_with_keyboard_control() {
    let mut rig = Rig::new();
    rig.enter("Transpose", "5");
    rig.tap(Modifiers::COMMAND, Key::Z);
    assert_eq!(rig.patch().value(Param::Transpose), 5.0);
    rig.click("Keyboard control");
    rig.tap(Modifiers::COMMAND, Key::Z);
    assert_eq!(rig.patch().value(Param::Transpose), 0.0);
    rig.tap(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z);
    assert_eq!(rig.patch().value(Param::Transpose), 5.0);

    // All in one frame, as a fast typist's keys arrive on a busy machine.
    let key = |modifiers, key| Event::Key {
        key,
        physical_key: None,
        pressed: true,
        repeat: false,
        modifiers,
    };
    rig.ui.input_mut().events.extend([
        key(Modifiers::COMMAND, Key::S),
        Event::Text("Fourth".into()),
        key(Modifiers::NONE, Key::Tab),
        Event::Text("Plucks".into()),
        key(Modifiers::NONE, Key::Enter),
    ]);
    rig.settle();
    let saved = crate::preset::Library::at(rig.home.path().join("Presets")).list();
    let saved = &saved.presets[0];
    assert_eq!((&*saved.name, &*saved.category), ("Fourth", "Plucks"));
}

#[test]
fn escape_gives_the_keys_to_the_host_until_the_next_click() {
    let mut rig = Rig::with_keyboard_control();
    rig.click("Filter");
    rig.key(Key::Escape);
    assert!(rig.has_keys(), "the first closes the menu");
    rig.key(Key::Escape);
    assert!(!rig.has_keys());
    rig.click("Cutoff");
    assert!(rig.has_keys());
}

/// The tree after a few frames in a context of its own, since the rig's keeps the tree to itself.
fn reader_tree(rig: &mut Rig) -> TreeUpdate {
    let ctx = egui::Context::default();
    theme::install(&ctx);
    ctx.enable_accesskit();
    let frames = (0..3).map(|_| {
        let input = RawInput {
            screen_rect: Some(Rect::from_min_size(pos2(0.0, 0.0), DESIGN_SIZE)),
            ..RawInput::default()
        };
        let mut output = ctx.run_ui(input, |ui| rig.ui.state_mut().show(ui));
        output.textures_delta.clear();
        for_reader(&ctx, output.platform_output.accesskit_update.unwrap())
    });
    frames.collect::<Vec<_>>().pop().unwrap()
}

fn node(tree: &TreeUpdate, role: Role, name: &str) -> (NodeId, Node) {
    let is_it = |it: &&(_, Node)| it.1.role() == role && it.1.label() == Some(name);
    tree.nodes.iter().find(is_it).expect(name).clone()
}

#[test]
fn a_screen_reader_gets_panels_values_dialogs_and_errors() {
    let mut rig = Rig::with_keyboard_control();
    rig.enter("Attack", "250 ms");
    rig.enter("Cutoff", "loud");
    let (error, tree) = (rig.reading("Notice"), reader_tree(&mut rig));
    let (id, attack) = node(&tree, Role::Slider, "Attack");
    assert_eq!(attack.value(), Some("250 ms"));
    let panel = tree.nodes.iter().find(|it| it.1.children().contains(&id));
    assert_eq!(panel.unwrap().1.role(), Role::Group);
    let spoken = tree.nodes.iter().filter(|it| it.1.live().is_some());
    assert_eq!(
        spoken.flat_map(|it| it.1.value()).collect::<Vec<_>>(),
        [error]
    );

    rig.tap(Modifiers::COMMAND, Key::S);
    let tree = reader_tree(&mut rig);
    let dialog = node(&tree, Role::Dialog, "Save a preset").1;
    assert!(dialog.is_modal());
    assert!((dialog.children()).contains(&node(&tree, Role::TextInput, "Name").0));
}
