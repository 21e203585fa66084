//! Areas with accessible names and values, by which the tests also find them.

use egui::accesskit::Action;
use egui::text::LayoutJob;
use egui::{Align2, Color32, Rect, Response, Role, Sense, Ui, WidgetInfo};

use crate::editor::focus;
use crate::editor::theme::{AMBER, RED, SMALL};

/// An interactive area with an accessible name, which is unique within `ui`. With the role of a
/// control, the keyboard reaches it. `sense` must not be focusable: egui's focus is for text fields.
pub fn sense(ui: &Ui, rect: Rect, role: Role, name: &str, sense: Sense) -> Response {
    let response = ui.interact(rect, ui.scope_id().with(name), sense);
    response.widget_info(|| WidgetInfo::labeled(role, true, name));
    use Role::*;
    if matches!(
        role,
        Button | CheckBox | ComboBox | Link | RadioButton | Slider | SpinButton | Switch | Tab
    ) {
        focus::stop(ui, &response, role, name, false);
    }
    response
}

/// Gives an area its accessible value.
pub fn describe(response: &Response, value: &str) {
    (response.ctx).accesskit_node_builder(response.id, |node| node.set_value(value));
}

/// Gives a control's value as a number too, by which a screen reader can set it.
pub fn describe_number(response: &Response, value: f64, [least, most]: [f64; 2]) {
    response.ctx.accesskit_node_builder(response.id, |node| {
        node.add_action(Action::SetValue);
        match node.role() {
            Role::Switch => node.set_toggled((value > least).into()),
            Role::ComboBox => {}
            _ => {
                node.set_numeric_value(value);
                node.set_min_numeric_value(least);
                node.set_max_numeric_value(most);
            }
        }
    });
}

/// A read-only area with an accessible name and value.
pub fn readout(ui: &Ui, rect: Rect, name: &str, value: &str) -> Response {
    let response = sense(ui, rect, Role::Status, name, Sense::hover());
    describe(&response, value);
    response
}

/// As many lines of `text` as `rect` holds, under an accessible `name`. The tooltip has them all.
/// A warning, which is red or amber, is announced.
pub fn paragraph(ui: &Ui, rect: Rect, name: &str, text: &str, colour: Color32) {
    const LINE_HEIGHT: f32 = 14.0;
    let mut job = LayoutJob::simple(text.into(), SMALL, colour, rect.width());
    job.wrap.max_rows = (rect.height() / LINE_HEIGHT) as usize;
    let galley = ui.painter().layout_job(job);
    let response = readout(ui, rect, name, text);
    if [RED, AMBER].contains(&colour) {
        focus::announce(ui.ctx(), text, 0, true);
    }
    if galley.elided {
        response.on_hover_text(text);
    }
    let place = Align2::LEFT_CENTER.align_size_within_rect(galley.size(), rect);
    ui.painter().galley(place.min, galley, colour);
}
