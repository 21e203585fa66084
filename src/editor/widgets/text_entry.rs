//! Text fields: those that are always there, and those that open over a value.

use egui::text::{CCursor, CCursorRange};
use egui::{Align2, Context, Id, Key, Margin, Rect, Response, Role, TextEdit, Ui};

use crate::editor::focus::stop;
use crate::editor::theme::SMALL;

/// A permanent text field. `name` is its accessible name, and its hint while it is empty.
pub fn text_field(ui: &mut Ui, rect: Rect, name: &str, text: &mut String) -> Response {
    let edit = TextEdit::singleline(text)
        .id(ui.scope_id().with(name))
        .hint_text(name.to_owned())
        .margin(Margin::symmetric(8, 2))
        .align(Align2::LEFT_CENTER)
        .char_limit(1024);
    let field = ui.place(rect, edit).accessible_name(name);
    if stop(ui, &field, Role::TextInput, name, false) {
        focus(&field, text);
    }
    field
}

/// Focuses a field, with its text selected so that typing replaces it.
pub fn focus(field: &Response, text: &str) {
    field.request_focus();
    let mut state = TextEdit::load_state(&field.ctx, field.id).unwrap_or_default();
    let all = CCursorRange::two(CCursor::new(0), CCursor::new(text.chars().count()));
    state.cursor.set_char_range(Some(all));
    state.store(&field.ctx, field.id);
    field.ctx.request_repaint();
}

pub fn is_entered(field: &Response) -> bool {
    field.lost_focus() && field.ctx.input(|input| input.key_pressed(Key::Enter))
}

#[derive(Clone, Default)]
struct Typing {
    /// `None` until the field has been shown.
    text: Option<String>,
    /// The egui pass that last showed the field. If a pass skips it, the typing is discarded.
    pass: u64,
}

fn keep(ctx: &Context, id: Id, text: Option<String>) {
    let pass = ctx.cumulative_pass_nr();
    ctx.data_mut(|data| data.insert_temp(id, Typing { text, pass }));
}

/// Opens the field of [`in_place`] that has this `id`.
pub fn start(ctx: &Context, id: Id) {
    keep(ctx, id, None);
    ctx.request_repaint();
}

pub fn cancel(ctx: &Context, id: Id) {
    ctx.data_mut(|data| data.remove::<Typing>(id));
}

/// Shows a field over a value, once it has been started. Returns what was typed when the user
/// leaves it, unless that was by Esc or the text is still `shown`.
pub fn in_place(ui: &mut Ui, id: Id, rect: Rect, name: &str, shown: &str) -> Option<String> {
    let typing = ui.data_mut(|data| data.remove_temp::<Typing>(id))?;
    if typing.pass + 1 < ui.ctx().cumulative_pass_nr() {
        return None;
    }
    let starts = typing.text.is_none();
    let mut text = typing.text.unwrap_or_else(|| shown.to_owned());
    let edit = TextEdit::singleline(&mut text)
        .id(id)
        .font(SMALL)
        .margin(Margin::symmetric(2, 1))
        .align(Align2::CENTER_CENTER)
        .char_limit(256);
    let field = ui.place(rect, edit).accessible_name(name);
    if starts {
        focus(&field, &text);
    }
    if ui.memory(|memory| memory.has_focus(id)) {
        keep(ui.ctx(), id, Some(text));
        return None;
    }
    (text != shown && !ui.input(|input| input.key_pressed(Key::Escape))).then_some(text)
}
