//! A drawing as a list of numbers, to be typed.

use std::mem;

use egui::{Key, Margin, Modifiers, Rect, Role, ScrollArea, TextEdit, Ui, UiBuilder};

use super::modal::footer;
use crate::editor::focus;
use crate::editor::layout::{Cut, GAP};
use crate::editor::numbers::{Drawing, MAX_BYTES, clipboard};
use crate::editor::session::Session;
use crate::editor::theme::TEAL;
use crate::editor::widgets::{Button, paint};

#[derive(Default)]
pub struct NumbersDialog {
    text: String,
    has_focused: bool,
}

impl NumbersDialog {
    pub fn new(drawing: Drawing, session: &Session) -> Self {
        Self {
            text: drawing.write(&session.patch, &session.content),
            has_focused: false,
        }
    }

    /// Returns whether the list has been applied.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        mut rect: Rect,
        session: &mut Session,
        drawing: Drawing,
    ) -> bool {
        let is_entered = ui.input_mut(|it| it.consume_key(Modifiers::COMMAND, Key::Enter));
        let mut last_lines = rect.cut_bottom(56.0, GAP);
        let button = last_lines.cut_right(80.0, GAP).cut_bottom(28.0, 0.0);
        self.field(ui, rect, drawing);
        let apply = Button::new("Apply").help("Or press Ctrl+Enter.");
        let is_asked = apply.lit(Some(TEAL)).show(ui, button) || is_entered;
        let is_applied = is_asked && self.apply(session, drawing);
        footer(ui, last_lines, "About the list", drawing.help(), session);
        is_applied
    }

    fn field(&mut self, ui: &mut Ui, rect: Rect, drawing: Drawing) {
        paint::inset(ui, rect);
        let id = ui.scope_id().with("Numbers");
        let mut ui = ui.new_child(UiBuilder::new().id_salt("numbers").max_rect(rect));
        let area = ScrollArea::vertical().auto_shrink(false).animated(false);
        area.show(&mut ui, |ui| {
            let edit = TextEdit::multiline(&mut self.text)
                .id(id)
                .margin(Margin::same(8))
                .desired_width(f32::INFINITY)
                .min_size(rect.size())
                .char_limit(MAX_BYTES + 1);
            let field = (ui.add(edit)).accessible_name(format!("{} as numbers", drawing.name()));
            focus::stop(ui, &field, Role::TextInput, "Numbers", false);
            // A dialog's first pass only measures it.
            if !ui.is_sizing_pass() && !mem::replace(&mut self.has_focused, true) {
                field.request_focus();
            }
        });
    }

    fn apply(&self, session: &mut Session, drawing: Drawing) -> bool {
        // The list may be rounded, so one that was only looked at is not read.
        if self.text == drawing.write(&session.patch, &session.content) {
            return true;
        }
        let copied = clipboard::kind_and_lines(&self.text).filter(|it| it.0 == drawing.kind());
        let text = copied.map_or(self.text.as_str(), |it| it.1);
        let outcome = session.edit(|patch, it| drawing.read(text, patch, &mut it.content));
        outcome.map_err(|error| session.show_error(error)).is_ok()
    }
}
