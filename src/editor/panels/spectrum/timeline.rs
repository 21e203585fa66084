//! A recording through time, with each voice's playhead. Its start and its loop can be dragged,
//! or the brush paints in it.

use egui::{
    Align2, Color32, CursorIcon, Painter, Rangef, Rect, Response, Role, Sense, Shape, Stroke, Ui,
    lerp, pos2, remap, vec2,
};

use super::brush::{Brush, Plot};
use super::loop_bar::{loop_bar, pointer};
use super::{Selection, picture};
use crate::editor::layout::Cut;
use crate::editor::session::Session;
use crate::editor::theme::{AMBER, TEXT};
use crate::editor::widgets::{describe, paint, sense};
use crate::engine::Snapshot;
use crate::model::{Instrument, Recording};
use crate::patch::Param;

pub fn show(
    ui: &Ui,
    rect: Rect,
    session: &mut Session,
    selection: &Selection,
    instrument: &Instrument,
    snapshot: &Snapshot,
    brush: &mut Brush,
) {
    let (painter, zone) = (paint::inset(ui, rect), &instrument.zones()[selection.zone]);
    let mut plot = rect.shrink2(vec2(8.0, 0.0));
    plot.cut_right(14.0, 0.0);
    let ruler = plot.cut_top(18.0, 0.0).with_min_y(rect.min.y + 4.0);
    plot.cut_bottom(17.0, 0.0);
    let octaves = picture::octaves(&zone.recording, brush.is_on);
    let texture = picture::texture(ui.ctx(), &zone.recording, plot.size(), octaves);
    let is_heard = selection.side.is_heard(&session.patch, &session.content);
    let tint = Color32::WHITE.gamma_multiply(if is_heard { 1.0 } else { 0.35 });
    painter.image(
        texture,
        plot,
        Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0)),
        tint,
    );
    axes(&painter, plot, &zone.recording, octaves);

    let canvas = sense(
        ui,
        if brush.is_on {
            plot
        } else {
            plot.with_max_y(rect.max.y)
        },
        Role::Canvas,
        "Recording picture",
        Sense::DRAG,
    );
    if brush.is_on {
        let seconds = zone.recording.seconds();
        let plot = Plot {
            rect: plot,
            seconds,
            octaves,
        };
        brush.paint(ui, &canvas, &plot, session, selection);
    } else {
        drag_position(canvas.clone(), session);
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

fn drag_position(canvas: Response, session: &mut Session) {
    let canvas = canvas
        .on_hover_cursor(CursorIcon::ResizeHorizontal)
        .on_hover_text(
            "The recording's partials through time. Drag to set Position, where notes start.",
        );
    if let Some(at) = pointer(&canvas) {
        session.hold_gesture(canvas.id, 0.0);
        session.drag(
            Param::Position,
            (at - canvas.rect.min.x) / canvas.rect.width(),
        );
    }
}

fn axes(painter: &Painter, plot: Rect, recording: &Recording, octaves: Rangef) {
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
