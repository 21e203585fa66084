//! Areas with accessible names and values, by which the tests also find them.

use egui::text::LayoutJob;
use egui::{Align2, Color32, Rect, Response, Role, Sense, Ui, WidgetInfo};

use crate::editor::theme::SMALL;

/// An interactive area with an accessible name, which is unique within `ui`. `sense` must not be
/// focusable: only text fields take the keyboard.
pub fn sense(ui: &Ui, rect: Rect, role: Role, name: &str, sense: Sense) -> Response {
    let response = ui.interact(rect, ui.scope_id().with(name), sense);
    response.widget_info(|| WidgetInfo::labeled(role, true, name));
    response
}

/// Gives an area its accessible value.
pub fn describe(response: &Response, value: &str) {
    (response.ctx).accesskit_node_builder(response.id, |node| node.set_value(value));
}

/// A read-only area with an accessible name and value.
pub fn readout(ui: &Ui, rect: Rect, name: &str, value: &str) -> Response {
    let response = sense(ui, rect, Role::Status, name, Sense::hover());
    describe(&response, value);
    response
}

/// As many lines of `text` as `rect` holds, under an accessible `name`. The tooltip has them all.
pub fn paragraph(ui: &Ui, rect: Rect, name: &str, text: &str, colour: Color32) {
    const LINE_HEIGHT: f32 = 14.0;
    let mut job = LayoutJob::simple(text.into(), SMALL, colour, rect.width());
    job.wrap.max_rows = (rect.height() / LINE_HEIGHT) as usize;
    let galley = ui.painter().layout_job(job);
    let response = readout(ui, rect, name, text);
    if galley.elided {
        response.on_hover_text(text);
    }
    let place = Align2::LEFT_CENTER.align_size_within_rect(galley.size(), rect);
    ui.painter().galley(place.min, galley, colour);
}
