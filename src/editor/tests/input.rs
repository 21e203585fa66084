//! Mouse and keyboard input for tests. Parts of the window are found by their accessible names.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use egui::{
    DroppedFile, Event, Key, Modifiers, MouseWheelUnit, PointerButton, Pos2, Rect, Vec2, vec2,
};
use egui_kittest::kittest::Queryable;

use super::rig::Rig;

pub const PAGES: [&str; 8] = [
    "Voice page",
    "Warp page",
    "Arpeggio page",
    "Recording page",
    "Modulation page",
    "Effects page",
    "Playing page",
    "Drift page",
];

#[derive(Debug)]
struct Dropped(PathBuf);

impl DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        Err("the window reads no file on its own thread".into())
    }
}

impl Rig {
    pub fn place(&self, name: &str) -> Rect {
        self.ui.get_by_label(name).rect()
    }

    /// What the part with this accessible name says.
    pub fn reading(&self, name: &str) -> String {
        self.ui.get_by_label(name).value().unwrap()
    }

    pub fn has(&self, name: &str) -> bool {
        self.ui.query_all_by_label(name).next().is_some()
    }

    /// Whether some label contains these words.
    pub fn says(&self, words: &str) -> bool {
        self.ui.query_all_by_label_contains(words).next().is_some()
    }

    pub fn selected_zone(&self) -> usize {
        self.ui.state().selected_zone()
    }

    pub fn send(&mut self, event: Event) {
        self.ui.event(event);
        self.step();
    }

    pub fn press(&mut self, at: Pos2) {
        self.send(Event::PointerMoved(at));
        self.send(button(at, true));
    }

    pub fn click_at(&mut self, at: Pos2) {
        self.press(at);
        self.send(button(at, false));
    }

    pub fn click(&mut self, name: &str) {
        self.click_at(self.place(name).center());
        self.settle();
    }

    pub fn drag(&mut self, from: Pos2, by: Vec2) {
        self.press(from);
        for quarter in 1..=4u8 {
            self.send(Event::PointerMoved(from + by * f32::from(quarter) / 4.0));
        }
        self.send(button(from + by, false));
        self.settle();
    }

    pub fn wheel(&mut self, name: &str, notches: i32) {
        self.send(Event::PointerMoved(self.place(name).center()));
        for _ in 0..notches.abs() {
            self.send(Event::MouseWheel {
                unit: MouseWheelUnit::Line,
                delta: vec2(0.0, notches.signum() as f32),
                modifiers: Modifiers::NONE,
                phase: egui::TouchPhase::Move,
                source: egui::MouseWheelSource::Unknown,
            });
        }
        self.settle();
    }

    /// Replaces the text of the field that has focus, and then presses `key`.
    pub fn type_text(&mut self, text: &str, key: Key) {
        self.ui.key_press_modifiers(Modifiers::COMMAND, Key::A);
        self.send(Event::Text(text.into()));
        self.ui.key_press(key);
        self.settle();
    }

    /// A row of the open menu, which may have the name of a control under it.
    pub fn row(&self, name: &str) -> Rect {
        self.ui
            .get_by_role_and_label(egui::Role::Button, name)
            .rect()
    }

    pub fn choose(&mut self, name: &str) {
        self.click_at(self.row(name).center());
        self.settle();
    }

    pub fn right_click(&mut self, name: &str) {
        self.ui.get_by_label(name).click_secondary();
        self.settle();
    }

    pub fn drag_onto(&mut self, from: &str, to: &str) {
        let from = self.place(from).center();
        self.drag(from, self.place(to).center() - from);
    }

    pub fn key(&mut self, key: Key) {
        self.ui.key_press(key);
        self.settle();
    }

    /// Types as it comes, with nothing selected first.
    pub fn write(&mut self, text: &str) {
        self.send(Event::Text(text.into()));
        self.settle();
    }

    /// Clicks a knob's value, which opens its text field.
    pub fn start_typing(&mut self, name: &str) {
        self.click_at(self.place(name).center_bottom() - vec2(0.0, 5.0));
        self.settle();
    }

    /// Types a knob's value.
    pub fn enter(&mut self, name: &str, text: &str) {
        self.start_typing(name);
        self.write(text);
        self.key(Key::Enter);
    }

    /// Drops files of the home folder, and draws one frame.
    pub fn drop_files(&mut self, names: &[&str]) {
        for name in names {
            let file = Arc::new(Dropped(self.home.path().join(name)));
            self.ui.input_mut().dropped_files.push(file);
        }
        self.step();
    }

    pub fn has_keys(&self) -> bool {
        self.ui.state().wants_keyboard()
    }
}

pub fn button(pos: Pos2, pressed: bool) -> Event {
    Event::PointerButton {
        pos,
        button: PointerButton::Primary,
        pressed,
        modifiers: Modifiers::NONE,
    }
}
