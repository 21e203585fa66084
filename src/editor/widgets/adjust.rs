//! Moving a parameter by a drag, the wheel, a double click or the keys.

use egui::{CursorIcon, Event, MouseWheelUnit, PointerButton, Response};

use super::accessible::describe_number;
use super::control::set_typed;
use super::travel::{position_at, travel_of};
use crate::editor::focus::{self, Command};
use crate::editor::session::Session;
use crate::patch::Param;

/// The drag that covers a control's range.
const RANGE_POINTS: f32 = 220.0;
const FINE_RATIO: f32 = 0.1;
const TRAVEL_PER_NOTCH: f32 = 0.02;
/// A touchpad's points that count as one notch of a wheel.
const POINTS_PER_NOTCH: f32 = 30.0;
/// Notches this close together are one gesture, and one step of the history.
pub const WHEEL_LINGER_SECONDS: f64 = 0.4;

/// Lets a drag, the wheel, a double click and the keys on `response` move `param`.
pub fn adjust(response: &Response, session: &mut Session, param: Param) {
    drag(response, session, param, |by| (by.x - by.y) / RANGE_POINTS);
    let notches = wheel_notches(response);
    if notches != 0 {
        session.hold_gesture(response.id, WHEEL_LINGER_SECONDS);
        session.drag(param, after_notches(session, param, notches));
    }
    if response.double_clicked() {
        session.set(param, param.default_position());
    }
    let (least, most) = param.declaration().scale.range();
    match focus::command(response) {
        Some(Command::Least) => session.set(param, 0.0),
        Some(Command::Most) => session.set(param, 1.0),
        Some(Command::Reset) => session.set(param, param.default_position()),
        Some(Command::SetText(text)) => set_typed(session, param, &text),
        Some(Command::SetNumber(value)) => {
            session.set(param, param.position_of(value.clamp(least, most)));
        }
        Some(Command::Step(_)) | None => {}
    }
    let value = param.value_at(session.patch.position(param));
    describe_number(response, value, [least, most]);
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
    // The travel is stored separately, because the position snaps to steps.
    let id = response.id.with(param);
    let held = (response.ctx.data(|data| data.get_temp(id))).filter(|_| !response.drag_started());
    let held = held.unwrap_or_else(|| travel_of(param, session.patch.position(param)));
    let held = (held + step).clamp(0.0, 1.0);
    response.ctx.data_mut(|data| data.insert_temp(id, held));
    session.hold_gesture(response.id, 0.0);
    session.drag(param, position_at(param, held));
}

/// Whole notches of the wheel over `response` in this frame, and steps of the arrow keys while it
/// has the focus. Up is positive.
pub fn wheel_notches(response: &Response) -> i32 {
    focus::steps(response) + turned_notches(response)
}

fn turned_notches(response: &Response) -> i32 {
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
