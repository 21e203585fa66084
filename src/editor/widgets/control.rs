//! What every parameter's control has besides dragging: typed entry, context menu, tooltip, dropped
//! sources and the MIDI learn marker.

use egui::{Popup, Rect, Response, RichText, Role, Sense, Stroke, StrokeKind, Ui, vec2};

use super::accessible::sense;
use super::{context, text_entry};
use crate::editor::amounts;
use crate::editor::edits::routing;
use crate::editor::focus;
use crate::editor::session::Session;
use crate::editor::theme::{AMBER, CORNER, FAINT, LABEL, SMALL, VIOLET, strong};
use crate::patch::{Param, Scale};

const HINT: &str = "Shift: fine · Double-click: reset · Right-click: more";

/// Gives the control of `param` its menu and its tooltip, and lets it take a typed value or a
/// dropped source. Paint it first: the text field goes over it, at `value`.
pub fn add_menu_and_entry(
    ui: &mut Ui,
    session: &mut Session,
    param: Param,
    response: &Response,
    value: Rect,
) {
    let typed = context::value_field(param);
    let clicked_value = (response.interact_pointer_pos())
        .is_some_and(|at| value != response.rect && value.contains(at));
    if response.double_clicked() {
        Popup::close_all(ui.ctx());
        text_entry::cancel(ui.ctx(), typed);
    } else if response.clicked() && clicked_value {
        text_entry::start(ui.ctx(), typed);
    }
    if focus::is_activated(response) && !matches!(param.declaration().scale, Scale::Choice(_)) {
        text_entry::start(ui.ctx(), typed);
    }
    context::menu(response, session, param);
    let shown = amounts::shown(session, param);
    let name = format!("{} value", param.name());
    if let Some(text) = text_entry::in_place(ui, typed, value, &name, &shown) {
        set_typed(session, param, &text);
    }
    receive_source(ui, session, param, response);
    mark_learning(ui, session, param, response.rect);

    ui.ctx().accesskit_node_builder(response.id, |node| {
        node.set_value(amounts::shown(session, param));
        node.set_description(param.declaration().help);
    });
    if !Popup::is_any_open(ui.ctx()) && !ui.ctx().text_edit_focused() {
        response.clone().on_hover_ui(|ui| {
            ui.label(RichText::new(param.name()).font(strong(13.0)));
            ui.label(RichText::new(param.declaration().help).color(LABEL));
            ui.add_space(4.0);
            ui.label(RichText::new(HINT).font(SMALL).color(FAINT));
        });
    }
}

pub fn set_typed(session: &mut Session, param: Param, text: &str) {
    let shown = amounts::shown(session, param);
    match amounts::typed(session, param, &in_unit_shown(text, &shown)) {
        Ok(position) => session.set(param, position),
        Err(error) => session.show_error(error),
    }
}

/// Appends `ms` to a bare number if the value is shown in ms. The parser would take it as seconds.
fn in_unit_shown(text: &str, shown: &str) -> String {
    let is_bare = (text.trim_end()).ends_with(|c: char| c.is_ascii_digit() || c == '.');
    let unit = if is_bare && shown.ends_with(" ms") {
        " ms"
    } else {
        ""
    };
    format!("{text}{unit}")
}

fn outline(ui: &Ui, rect: Rect, colour: egui::Color32, fill: f32) {
    let (fill, stroke) = (colour.gamma_multiply(fill), Stroke::new(1.0, colour));
    (ui.painter()).rect(rect, CORNER, fill, stroke, StrokeKind::Inside);
}

fn receive_source(ui: &Ui, session: &mut Session, param: Param, response: &Response) {
    if !session.is_dragging_source {
        return;
    }
    let is_under = response.contains_pointer();
    if routing::destination_of(param).is_some() {
        let colour = VIOLET.gamma_multiply(if is_under { 1.0 } else { 0.25 });
        outline(ui, response.rect.shrink2(vec2(1.0, 0.0)), colour, 0.14);
    }
    // A macro that is dropped on its own knob connects nothing.
    let is_own_macro = routing::macro_of(param).is_some_and(|it| it.1 == session.source);
    if is_under && !is_own_macro && ui.input(|input| input.pointer.primary_released()) {
        routing::connect(session, session.source, param);
    }
}

fn mark_learning(ui: &Ui, session: &Session, param: Param, rect: Rect) {
    if session.learning == Some(param) {
        outline(ui, rect.expand2(vec2(3.0, 0.0)), AMBER, 0.1);
    } else if session.learned.controller_of(param).is_some() {
        (ui.painter()).circle_filled(rect.right_top() + vec2(-4.0, 4.0), 2.0, AMBER);
    }
}

/// The area of a control, to be painted and then given to `adjust` and [`add_menu_and_entry`].
pub fn area(ui: &Ui, rect: Rect, role: Role, param: Param) -> Response {
    sense(ui, rect, role, param.name(), Sense::CLICK | Sense::DRAG)
}
