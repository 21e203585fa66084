//! What the panels are made of. Each widget is given its rectangle, and paints itself.

mod appearance;
mod behaviour;
mod button;
mod chip;
mod context;
pub mod entry;
mod field;
mod icon;
mod knob;
mod list;
mod number;
pub mod paint;
mod pen;
pub mod picker;
mod travel;

pub use behaviour::{attend, drag, wheel_notches};
pub use button::Button;
pub use chip::{carried_chip, chip};
pub use field::{bar, dropdown, field, fields_from_right};
pub use icon::Icon;
pub use knob::{KNOB_HEIGHT, knobs, macro_knob};
pub use list::{list, list_row, list_with, row_area};
pub use number::Number;
pub use pen::Pen;

use egui::text::LayoutJob;
use egui::{Align2, Color32, Rect, Response, Role, Sense, Ui, WidgetInfo};

use super::theme::SMALL;

/// An area that answers the pointer under an accessible name, which is unique within `ui`.
/// Give a `sense` that is not focusable: only text fields take the keyboard.
pub fn sense(ui: &Ui, rect: Rect, role: Role, name: &str, sense: Sense) -> Response {
    let response = ui.interact(rect, ui.scope_id().with(name), sense);
    response.widget_info(|| WidgetInfo::labeled(role, true, name));
    response
}

/// Gives an area its accessible value.
pub fn describe(response: &Response, value: &str) {
    (response.ctx).accesskit_node_builder(response.id, |node| node.set_value(value));
}

/// Names an area that only shows something, and says what it shows.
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
