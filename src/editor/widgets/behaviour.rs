//! What every control does, however it looks: drag, wheel, default, typed entry, menu and tooltip.

use egui::{
    CursorIcon, Event, MouseWheelUnit, PointerButton, Popup, Rect, Response, RichText, Role, Sense,
    Stroke, StrokeKind, Ui, vec2,
};

use super::travel::{position_at, travel_of};
use super::{context, entry, sense};
use crate::editor::edits::routing;
use crate::editor::session::Session;
use crate::editor::theme::{AMBER, CORNER, FAINT, LABEL, SMALL, VIOLET, strong};
use crate::patch::Param;

/// The drag that covers a control's range.
const RANGE_POINTS: f32 = 220.0;
const FINE_RATIO: f32 = 0.1;
const TRAVEL_PER_NOTCH: f32 = 0.02;
/// A touchpad's points that count as one notch of a wheel.
const POINTS_PER_NOTCH: f32 = 30.0;
/// Notches this close together are one gesture, and one step of the history.
pub const WHEEL_LINGER_SECONDS: f64 = 0.4;
const HINT: &str = "Shift: fine · Double-click: reset · Right-click: more";

/// Lets a drag, the wheel and a double click on `response` move `param`.
pub fn adjust(response: &Response, session: &mut Session, param: Param) {
    drag(response, session, param, |by| (by.x - by.y) / RANGE_POINTS);
    let notches = wheel_notches(response);
    if notches != 0 {
        session.hold(response.id, WHEEL_LINGER_SECONDS);
        session.drag(param, after_notches(session, param, notches));
    }
    if response.double_clicked() {
        session.set(param, param.default_position());
    }
}

/// Gives the control of `param` its menu and its tooltip, and lets it take a typed value or a
/// dropped source. Paint it first: the text field goes over it, at `value`.
pub fn attend(ui: &mut Ui, session: &mut Session, param: Param, response: &Response, value: Rect) {
    let typed = context::value_field(param);
    let clicked_value = (response.interact_pointer_pos())
        .is_some_and(|at| value != response.rect && value.contains(at));
    if response.double_clicked() {
        Popup::close_all(ui.ctx());
        entry::abandon(ui.ctx(), typed);
    } else if response.clicked() && clicked_value {
        entry::start(ui.ctx(), typed);
    }
    context::menu(response, session, param);
    let shown = param.display(session.patch.position(param));
    let name = format!("{} value", param.name());
    if let Some(text) = entry::in_place(ui, typed, value, &name, &shown) {
        match param.parse(&in_unit_shown(&text, &shown)) {
            Ok(position) => session.set(param, position),
            Err(error) => session.complain(error),
        }
    }
    receive_source(ui, session, param, response);
    mark_learning(ui, session, param, response.rect);

    ui.ctx().accesskit_node_builder(response.id, |node| {
        node.set_value(param.display(session.patch.position(param)));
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

/// Only times are shown in another unit than the one that a bare number means in a file.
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
    if !session.is_carrying {
        return;
    }
    let is_under = response.contains_pointer();
    if routing::destination_of(param).is_some() {
        let colour = VIOLET.gamma_multiply(if is_under { 1.0 } else { 0.25 });
        outline(ui, response.rect.shrink2(vec2(1.0, 0.0)), colour, 0.14);
    }
    // A drag that ends where it began, on a macro, is given up.
    let is_home = routing::macro_of(param).is_some_and(|it| it.1 == session.source);
    if is_under && !is_home && ui.input(|input| input.pointer.primary_released()) {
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

/// The area of a control, to be painted and then given to [`adjust`] and [`attend`].
pub fn area(ui: &Ui, rect: Rect, role: Role, param: Param) -> Response {
    sense(ui, rect, role, param.name(), Sense::CLICK | Sense::DRAG)
}

/// While `response` is dragged, moves `param` by the `travel` that the pointer's motion gives.
pub fn drag(
    response: &Response,
    session: &mut Session,
    param: Param,
    travel: impl Fn(egui::Vec2) -> f32,
) {
    if !response.dragged_by(PointerButton::Primary) {
        return;
    }
    response.ctx.set_cursor_icon(CursorIcon::Grabbing);
    let step = travel(response.drag_delta()) * if session.fine { FINE_RATIO } else { 1.0 };
    // Kept apart from the position, which snaps to steps.
    let id = response.id.with(param);
    let held = (response.ctx.data(|data| data.get_temp(id))).filter(|_| !response.drag_started());
    let held = held.unwrap_or_else(|| travel_of(param, session.patch.position(param)));
    let held = (held + step).clamp(0.0, 1.0);
    response.ctx.data_mut(|data| data.insert_temp(id, held));
    session.hold(response.id, 0.0);
    session.drag(param, position_at(param, held));
}

/// Whole notches of the wheel over `response` in this frame. Up is positive.
pub fn wheel_notches(response: &Response) -> i32 {
    if !response.hovered() {
        return 0;
    }
    // A list that holds the control must not scroll as well.
    (response.ctx).input_mut(|input| input.smooth_scroll_delta = egui::Vec2::ZERO);
    let notches = |event: &Event| match *event {
        // Some systems turn the wheel sideways while Shift is down.
        Event::MouseWheel {
            unit: MouseWheelUnit::Point,
            delta,
            ..
        } => (delta.x + delta.y) / POINTS_PER_NOTCH,
        Event::MouseWheel { delta, .. } => delta.x + delta.y,
        _ => 0.0,
    };
    let turned: f32 = (response.ctx).input(|input| input.events.iter().map(notches).sum());
    response.ctx.data_mut(|data| {
        let rest = data.get_temp_mut_or_default::<f32>(response.id.with("wheel"));
        let total = *rest + turned;
        *rest = total.fract();
        total as i32
    })
}

fn after_notches(session: &Session, param: Param, notches: i32) -> f32 {
    let position = session.patch.position(param);
    let notches = notches as f32;
    let ratio = if session.fine { FINE_RATIO } else { 1.0 };
    let travel = travel_of(param, position) + notches * TRAVEL_PER_NOTCH * ratio;
    let smooth = position_at(param, travel);
    let Some(steps) = param.declaration().scale.steps() else {
        return smooth;
    };
    let stepped = position + notches / steps as f32;
    let counts_singly = session.fine || steps <= 100;
    if counts_singly || (smooth - stepped) * notches < 0.0 {
        stepped
    } else {
        smooth
    }
}
