//! The two small buttons after an editor's title: one opens it across the window, and one has the
//! menu of its drawing.

use egui::{Popup, Rect, Ui};

use crate::editor::layout::{Cut, Editor};
use crate::editor::numbers::{Drawing, clipboard};
use crate::editor::session::Session;
use crate::editor::theme::TEAL;
use crate::editor::widgets::{Button, Icon, dropdown, list_row, paint};

/// Paints a panel with its tools. Returns what is left of the top strip, and the body.
pub fn editor_panel(
    ui: &Ui,
    rect: Rect,
    session: &mut Session,
    title: &str,
    editor: Option<Editor>,
    drawing: Option<Drawing>,
) -> (Rect, Rect) {
    let (mut strip, body) = paint::panel(ui, rect, title);
    if let Some(editor) = editor {
        strip.min.x -= 8.0;
        enlarge(ui, strip.cut_left(20.0, 3.0), session, editor);
    }
    if let Some(drawing) = drawing {
        menu(ui, strip.cut_left(21.0, 8.0), session, drawing);
    }
    (strip, body)
}

fn enlarge(ui: &Ui, rect: Rect, session: &mut Session, editor: Editor) {
    let is_wide = session.wide == Some(editor);
    let (icon, help) = match is_wide {
        true => (Icon::Shrink, "Returns to the whole synthesizer."),
        false => (Icon::Enlarge, "Opens this across the window."),
    };
    let name = format!("Enlarge the {}", editor.name());
    let button = Button::icon(&name, icon).help(help).flat();
    if button.lit(is_wide.then_some(TEAL)).show(ui, rect) {
        session.wide = (!is_wide).then_some(editor);
    }
}

fn menu(ui: &Ui, rect: Rect, session: &mut Session, drawing: Drawing) {
    let face = dropdown(ui, rect, &format!("{} menu", drawing.name()), "", true)
        .on_hover_text("Copy, paste, or edit as numbers.");
    Popup::menu(&face).gap(3.0).show(|ui| {
        let ctx = ui.ctx().clone();
        let mut command = |name: &str| list_row(ui, 170.0, name, "", false).clicked();
        if command(&format!("Copy the {}", drawing.kind())) {
            clipboard::copy(&ctx, session, drawing);
        }
        if command("Paste") {
            clipboard::start_paste(&ctx, session, drawing);
        }
        if command("Edit as numbers") {
            session.wants_numbers = Some(drawing);
        }
    });
}
