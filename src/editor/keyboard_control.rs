//! The setting that gives the window the keys, its button, and the shortcuts.

use egui::{Context, Key, Modifiers, Rect, Ui};

use super::dialogs::{Dialog, Dialogs};
use super::focus::announce;
use super::session::{Direction, Session};
use super::theme::TEAL;
use super::widgets::Button;
use super::workers::Workers;
use crate::file::FileError;
use crate::preset::{Library, Settings};

const HELP: &str = "Keyboard control: Tab and the arrows reach every control, and Ctrl+Z and Ctrl+S \
                    work here. While it is off, the keys are the host's.";

#[derive(Default)]
pub struct KeyboardControl {
    is_remembered: bool,
    has_reader: bool,
    /// What the button has chosen since the window opened. It outranks the other two.
    choice: Option<bool>,
    is_saved: bool,
    /// Set by Esc, until the user comes back to the window.
    is_paused: bool,
    files: Workers<Result<Settings, FileError>>,
    /// What a screen reader says of the last shortcut, and how many there have been.
    report: (&'static str, u64),
}

impl KeyboardControl {
    pub fn open(&mut self, library: Option<Library>) {
        (self.choice, self.has_reader, self.is_paused) = (None, false, false);
        self.report.0 = "";
        if let Some(library) = library {
            self.files.start(move || library.settings());
        }
    }

    fn is_on(&self) -> bool {
        self.choice.unwrap_or(self.is_remembered || self.has_reader)
    }

    pub fn has_keys(&self) -> bool {
        self.is_on() && !self.is_paused
    }

    pub fn set_reader(&mut self, has_reader: bool) {
        self.has_reader = has_reader;
    }

    pub fn resume(&mut self) {
        self.is_paused = false;
    }

    /// Call before the panels are shown. `is_busy` says that a field, a menu or a dialog is open.
    pub fn begin_frame(
        &mut self,
        ctx: &Context,
        session: &mut Session,
        dialogs: &mut Dialogs,
        is_busy: bool,
    ) {
        self.exchange_file(ctx, session, dialogs.bank.library.as_ref());
        self.is_paused &= !ctx.input(|input| input.pointer.any_pressed());
        if self.has_keys()
            && let Some(report) = self.shortcuts(ctx, session, dialogs, is_busy)
        {
            self.report = (report, self.report.1 + 1);
        }
        if !self.report.0.is_empty() {
            announce(ctx, self.report.0, self.report.1, false);
        }
    }

    /// One read or write runs at a time, so that the last choice is the one that is kept.
    fn exchange_file(&mut self, ctx: &Context, session: &mut Session, library: Option<&Library>) {
        for result in self.files.collect(ctx) {
            match result {
                Ok(settings) => self.is_remembered = settings.keyboard_control,
                Err(error) => session.show_error(error),
            }
            ctx.request_repaint();
        }
        if let Some(keyboard_control) = self.choice.filter(|_| !self.is_saved)
            && let Some(library) = library.filter(|_| !self.files.is_busy()).cloned()
        {
            self.is_saved = true;
            (self.files).start(move || library.save_settings(Settings { keyboard_control }));
            ctx.request_repaint();
        }
    }

    /// Returns what to announce.
    fn shortcuts(
        &mut self,
        ctx: &Context,
        session: &mut Session,
        dialogs: &mut Dialogs,
        is_busy: bool,
    ) -> Option<&'static str> {
        let pressed = |held, key| ctx.input_mut(|input| input.consume_key(held, key));
        if pressed(Modifiers::COMMAND, Key::S) && !dialogs.shows(Dialog::Save) {
            egui::Popup::close_all(ctx);
            dialogs.toggle(Dialog::Save, session);
        }
        if !is_busy && pressed(Modifiers::NONE, Key::Escape) {
            if session.learning.take().is_some() || session.notice.take().is_some() {
                return Some("Dismissed.");
            }
            self.is_paused = true;
            return Some("The host has the keys.");
        }
        // A text field has an undo of its own. Shift goes first, as egui lets an extra Shift match.
        let (direction, done, refused) = if ctx.text_edit_focused() {
            return None;
        } else if pressed(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z) {
            (Direction::Redo, "Redone.", "Nothing to redo.")
        } else if pressed(Modifiers::COMMAND, Key::Z) {
            (Direction::Undo, "Undone.", "Nothing to undo.")
        } else {
            return None;
        };
        session.end_gesture();
        let can_step = session.can_step(direction);
        session.step_history(direction);
        Some(if can_step { done } else { refused })
    }

    pub fn show(&mut self, ui: &Ui, rect: Rect) {
        let button = Button::new("Keyboard control").caption("Keys").help(HELP);
        if button.toggle(self.is_on().then_some(TEAL)).show(ui, rect) {
            (self.choice, self.is_saved) = (Some(!self.is_on()), false);
        }
    }
}
