//! A recording's loop, as a bar above its picture that is dragged by its middle or its ends.

use egui::{Align2, CursorIcon, Rangef, Rect, Response, Role, Sense, Stroke, Ui, lerp};

use super::Selection;
use crate::editor::focus;
use crate::editor::relevance::own_loop_mode;
use crate::editor::session::Session;
use crate::editor::theme::{FAINT, TEXT, TINY, VIOLET};
use crate::editor::widgets::{describe, sense};
use crate::model::{LoopMode, Zone};
use crate::patch::{Loop, Param};

const SHORTEST_LOOP_SECONDS: f32 = 0.01;
/// The share of the recording by which an arrow key moves a handle.
const STEP_SHARE: f32 = 0.01;

/// The pointer's x, while the primary button is held on `response`.
pub fn pointer(response: &Response) -> Option<f32> {
    let is_held =
        (response.ctx).input(|it| it.pointer.primary_down() || it.pointer.primary_released());
    response
        .interact_pointer_pos()
        .filter(|_| is_held)
        .map(|at| at.x)
}

fn is_looping(zone: &Zone, session: &Session) -> bool {
    match own_loop_mode(zone, &session.patch) {
        Some(mode) => !matches!(mode, LoopMode::Off | LoopMode::OneShot),
        None => session.patch.choice::<Loop>(Param::Loop) != Loop::Off,
    }
}

/// Within the open gesture. It also turns the loop on.
fn move_loop(session: &mut Session, selection: &Selection, zone: &Zone, seconds: [f32; 2]) {
    let (is_off, has_own_mode) = (
        !is_looping(zone, session),
        own_loop_mode(zone, &session.patch).is_some(),
    );
    let turns_own_on = is_off && has_own_mode && !zone.is_release();
    session.edit_zone(selection.side, selection.zone, |zone| {
        zone.loop_seconds = seconds;
        if let Some(articulation) = zone.articulation.as_mut().filter(|_| turns_own_on) {
            articulation.loop_mode = Some(LoopMode::Forward);
        }
    });
    if is_off && !has_own_mode {
        session.edit_in_gesture(|patch, _| patch.set_choice(Param::Loop, Loop::Forward));
    }
}

pub fn loop_bar(
    ui: &Ui,
    ruler: Rect,
    plot: Rect,
    session: &mut Session,
    selection: &Selection,
    zone: &Zone,
) {
    let (seconds, [start, end]) = (zone.recording.seconds(), zone.loop_seconds);
    let [left, right] = [start, end].map(|time| lerp(plot.x_range(), time / seconds));
    let shortest = SHORTEST_LOOP_SECONDS.min(seconds);
    let bar = Rect::from_x_y_ranges(left..=right, ruler.y_range());
    let handle = |name, span: Rangef, cursor| {
        let area = Rect::from_x_y_ranges(span, ruler.y_range().expand(3.0));
        let response = sense(ui, area, Role::Splitter, name, Sense::DRAG);
        focus::stop(ui, &response, Role::Splitter, name, false);
        describe(&response, &format!("{start:.3} to {end:.3} s"));
        response.on_hover_cursor(cursor)
    };
    // The end handles lie mostly outside the bar, so that both can be grabbed on the shortest loop.
    let handles = [
        handle("Whole loop", bar.x_range(), CursorIcon::Grab),
        handle(
            "Loop start",
            Rangef::new(left - 8.0, left + 2.0),
            CursorIcon::ResizeHorizontal,
        ),
        handle(
            "Loop end",
            Rangef::new(right - 2.0, right + 8.0),
            CursorIcon::ResizeHorizontal,
        ),
    ];
    for (part, response) in handles.iter().enumerate() {
        // A key's step is a short drag from where the handle is.
        let steps = focus::steps(response) as f32 * if session.fine { 0.1 } else { 1.0 };
        let stepped = (steps != 0.0).then(|| steps * STEP_SHARE * plot.width());
        let Some(at) = stepped.or_else(|| pointer(response)) else {
            continue;
        };
        let pressed = ui
            .input(|input| input.pointer.press_origin())
            .map_or(at - stepped.unwrap_or(0.0), |origin| origin.x);
        let drag_start = ui
            .data(|data| data.get_temp(response.id))
            .filter(|_| !response.drag_started() && stepped.is_none());
        let (from, [start, end]): (f32, [f32; 2]) = drag_start.unwrap_or((pressed, [start, end]));
        ui.data_mut(|data| data.insert_temp(response.id, (from, [start, end])));
        let by = (at - from) / plot.width() * seconds;
        let moved = match part {
            0 => [start, end].map(|time| time + by.min(seconds - end).max(-start)),
            1 => [(start + by).min(end - shortest), end],
            _ => [start, (end + by).max(start + shortest)],
        };
        session.hold_gesture(response.id, 0.0);
        if moved != zone.loop_seconds {
            move_loop(session, selection, zone, moved);
        }
    }

    let is_on = is_looping(zone, session);
    let is_active = handles.iter().any(|it| it.hovered() || it.dragged());
    let (painter, colour) = (ui.painter(), if is_on { VIOLET } else { FAINT });
    painter.rect_filled(
        bar,
        2,
        colour.gamma_multiply(if is_active { 0.5 } else { 0.3 }),
    );
    if is_on {
        let shade = Rect::from_x_y_ranges(bar.x_range(), plot.y_range());
        painter.rect_filled(shade, 0, colour.gamma_multiply(0.08));
    }
    for x in [left, right] {
        painter.vline(
            x,
            ruler.min.y..=plot.max.y,
            Stroke::new(1.0, colour.gamma_multiply(0.7)),
        );
        painter.rect_filled(
            Rect::from_x_y_ranges(x - 2.0..=x + 2.0, ruler.y_range()),
            2,
            colour,
        );
    }
    if bar.width() > 50.0 {
        let caption = if is_on { "Loop" } else { "Loop off" };
        painter.text(bar.center(), Align2::CENTER_CENTER, caption, TINY, TEXT);
    }
}
