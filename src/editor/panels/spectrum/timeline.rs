//! A recording through time, with each voice's playhead. Its start and its loop can be dragged.

use egui::{
    Align2, Color32, CursorIcon, Painter, Rangef, Rect, Response, Role, Sense, Shape, Stroke, Ui,
    lerp, pos2, remap, vec2,
};

use super::{Selection, picture};
use crate::editor::layout::Cut;
use crate::editor::session::Session;
use crate::editor::theme::{AMBER, FAINT, TEXT, TINY, VIOLET};
use crate::editor::widgets::{describe, paint, sense};
use crate::engine::Snapshot;
use crate::model::{Instrument, Recording, Zone};
use crate::patch::{Loop, Param};

const SHORTEST_LOOP_SECONDS: f32 = 0.01;

pub fn show(
    ui: &Ui,
    rect: Rect,
    session: &mut Session,
    selection: &Selection,
    instrument: &Instrument,
    snapshot: &Snapshot,
) {
    let (painter, zone) = (paint::inset(ui, rect), &instrument.zones()[selection.zone]);
    let mut plot = rect.shrink2(vec2(8.0, 0.0));
    plot.cut_right(14.0, 0.0);
    let ruler = plot.cut_top(18.0, 0.0).with_min_y(rect.min.y + 4.0);
    plot.cut_bottom(17.0, 0.0);
    let texture = picture::texture(ui.ctx(), &zone.recording, plot.size());
    let is_heard = selection.side.is_heard(&session.patch, &session.content);
    let tint = Color32::WHITE.gamma_multiply(if is_heard { 1.0 } else { 0.35 });
    painter.image(
        texture,
        plot,
        Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0)),
        tint,
    );
    axes(&painter, plot, &zone.recording);

    let canvas = sense(
        ui,
        plot.with_max_y(rect.max.y),
        Role::Canvas,
        "Recording picture",
        Sense::DRAG,
    )
    .on_hover_cursor(CursorIcon::ResizeHorizontal)
    .on_hover_text(
        "The recording's partials through time. Drag to set Position, where notes start.",
    );
    if let Some(at) = pointer(&canvas) {
        session.hold_gesture(canvas.id, 0.0);
        session.drag(Param::Position, (at - plot.min.x) / plot.width());
    }
    loop_bar(ui, ruler, plot, session, selection, zone);

    let start = lerp(plot.x_range(), session.patch.position(Param::Position));
    painter.vline(start, plot.y_range(), Stroke::new(1.5, AMBER));
    let foot = pos2(start, plot.max.y);
    let flag = vec![
        foot - vec2(0.0, 6.0),
        foot + vec2(5.0, 2.0),
        foot + vec2(-5.0, 2.0),
    ];
    painter.add(Shape::convex_polygon(flag, AMBER, Stroke::NONE));
    let mut shown = 0;
    for playhead in snapshot
        .playheads
        .iter()
        .filter(|it| it.side == selection.side as usize)
    {
        // A voice on another recording is shown fainter, at the same share of its length.
        if let Some(played) = instrument.zones().get(playhead.zone) {
            let x = lerp(
                plot.x_range(),
                playhead.seconds / played.recording.seconds(),
            );
            let strength = if playhead.zone == selection.zone {
                0.9
            } else {
                0.3
            };
            painter.vline(
                x,
                plot.y_range(),
                Stroke::new(1.2, TEXT.gamma_multiply(strength)),
            );
            shown += 1;
        }
    }
    describe(&canvas, &format!("{shown} playheads"));
}

/// The pointer's x, while the primary button is held on `response`.
fn pointer(response: &Response) -> Option<f32> {
    let is_held =
        (response.ctx).input(|it| it.pointer.primary_down() || it.pointer.primary_released());
    response
        .interact_pointer_pos()
        .filter(|_| is_held)
        .map(|at| at.x)
}

fn axes(painter: &Painter, plot: Rect, recording: &Recording) {
    let seconds = recording.seconds();
    let steps = [0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0, 2.0, 5.0, 10.0];
    let step = steps
        .into_iter()
        .find(|step| seconds / step <= 7.0)
        .unwrap_or(10.0);
    for count in (1..=7u8)
        .map(f32::from)
        .filter(|count| count * step < 0.96 * seconds)
    {
        let at = pos2(
            lerp(plot.x_range(), count * step / seconds),
            plot.max.y + 3.0,
        );
        let time = (count * step * 100.0).round() / 100.0;
        paint::axis_label(painter, at, Align2::CENTER_TOP, &format!("{time} s"));
    }
    let octaves = picture::octaves(recording);
    for (hertz, name) in [(100f32, "100"), (1e3, "1k"), (1e4, "10k")] {
        let y = remap(hertz.log2(), octaves, plot.y_range().flipped());
        if y < plot.max.y - 6.0 {
            paint::axis_label(
                painter,
                pos2(plot.max.x + 3.0, y),
                Align2::LEFT_CENTER,
                name,
            );
        }
    }
}

/// The loop, as a bar above the picture that is dragged by its middle or its ends.
fn loop_bar(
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
        sense(ui, area, Role::Splitter, name, Sense::DRAG).on_hover_cursor(cursor)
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
        let Some(at) = pointer(response) else {
            continue;
        };
        let pressed = ui
            .input(|input| input.pointer.press_origin())
            .map_or(at, |origin| origin.x);
        let drag_start = ui
            .data(|data| data.get_temp(response.id))
            .filter(|_| !response.drag_started());
        let (from, [start, end]): (f32, [f32; 2]) = drag_start.unwrap_or((pressed, [start, end]));
        ui.data_mut(|data| data.insert_temp(response.id, (from, [start, end])));
        let by = (at - from) / plot.width() * seconds;
        let moved = match part {
            0 => [start, end].map(|time| time + by.min(seconds - end).max(-start)),
            1 => [(start + by).min(end - shortest), end],
            _ => [start, (end + by).max(start + shortest)],
        };
        session.hold_gesture(response.id, 0.0);
        session.edit_zone(selection.side, selection.zone, |zone| {
            zone.loop_seconds = moved
        });
        if by != 0.0 && session.patch.choice::<Loop>(Param::Loop) == Loop::Off {
            session.edit_in_gesture(|patch, _| patch.set_choice(Param::Loop, Loop::Forward));
        }
    }

    let is_on = session.patch.choice::<Loop>(Param::Loop) != Loop::Off;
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
