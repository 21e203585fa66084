//! What stands in for the picture of an instrument whose file is missing.

use egui::{Rect, Ui, vec2};

use crate::document::Side;
use crate::editor::dialogs::{Dialog, Purpose};
use crate::editor::layout::Cut;
use crate::editor::session::Session;
use crate::editor::theme::{AMBER, TEAL};
use crate::editor::widgets::{Button, paint, paragraph};
use crate::loader::InstrumentEdit;
use crate::model::Instrument;
use crate::preset::describe_missing;

/// Explains in `body`, and offers the remedies in `row`. Returns the dialog that the user asks for.
pub fn show(
    ui: &Ui,
    body: Rect,
    mut row: Rect,
    session: &mut Session,
    side: Side,
    instrument: &Instrument,
) -> Option<Dialog> {
    paint::inset(ui, body);
    let text = describe_missing(instrument).unwrap_or_default();
    paragraph(
        ui,
        body.shrink2(vec2(16.0, 10.0)),
        "Missing instrument",
        &text,
        AMBER,
    );

    let find = Button::new("Find the instrument")
        .caption("Find")
        .help("Looks for the instrument's file, or for what it was made from, where you say.");
    let wants_browser = find.lit(Some(TEAL)).show(ui, row.cut_left(72.0, 4.0));
    let rebuild = Button::new("Rebuild the instrument")
        .caption("Rebuild")
        .help("Analyses the files that it was made from again.")
        .enabled(instrument.origin().is_some());
    if rebuild.lit(Some(TEAL)).show(ui, row.cut_left(72.0, 4.0)) {
        session.start_edit(side, InstrumentEdit::Rebuild(Vec::new()));
    }
    wants_browser.then_some(Dialog::Open(Purpose::Find(side)))
}
