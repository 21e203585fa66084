//! Drawing an LFO's curve: freehand, or point by point.

use egui::{CursorIcon, Painter, Pos2, Rect, Response, Role, Sense, Stroke, Ui, vec2};

use crate::dsp::{Curve, LfoShape};
use crate::editor::session::Session;
use crate::editor::theme::{INSET, TEXT, VIOLET};
use crate::editor::widgets::{Pen, sense};
use crate::patch::{LFOS, LfoDrawn};

type Point = [f32; 2];

/// A freehand stroke leaves a point at each of this many steps that it crosses.
const STEPS: f32 = 32.0;
const HIT_RADIUS_POINTS: f32 = 6.0;
/// A press that moves less than this is a click.
const CLICK_TOLERANCE_POINTS: f32 = 3.0;
const HELP: &str = "Drag to draw. Click to add a point, drag a point to move it, and right-click one to remove it.";

#[derive(Clone, Copy, Default)]
enum Tool {
    /// The button was pressed here, away from any point, and the pointer has not moved yet.
    Pressed(Pos2),
    #[default]
    Drawing,
    Moving(usize),
}

#[derive(Default)]
pub struct CurveEditor {
    pen: Pen,
    tool: Tool,
}

pub fn place_in(plot: Rect, [phase, value]: Point) -> Pos2 {
    plot.lerp_inside(vec2(phase, (1.0 - value) / 2.0))
}

fn point_at(plot: Rect, at: Pos2) -> Point {
    let share = (plot.clamp(at) - plot.min) / plot.size();
    [share.x.min(1.0), (1.0 - 2.0 * share.y).max(-1.0)].map(|it| (it * 1e3).round() / 1e3)
}

fn nearest(plot: Rect, points: &[Point], at: Pos2) -> Option<usize> {
    let distance = |index: usize| place_in(plot, points[index]).distance(at);
    let within_reach = (0..points.len()).filter(|&index| distance(index) <= HIT_RADIUS_POINTS);
    within_reach.min_by(|&a, &b| distance(a).total_cmp(&distance(b)))
}

/// The LFO's current shape as points, for drawing to start from.
fn points_of(session: &Session, index: usize) -> Vec<Point> {
    let lfo = &LFOS[index];
    if session.patch.choice::<LfoDrawn>(lfo.drawn) != LfoDrawn::Off {
        return session.content.curves[index].points().to_vec();
    }
    match session.patch.choice(lfo.shape) {
        LfoShape::Triangle => Curve::default().points().to_vec(),
        LfoShape::RampUp => vec![[0.0, -1.0], [1.0, 1.0]],
        LfoShape::RampDown => vec![[0.0, 1.0], [1.0, -1.0]],
        LfoShape::Square => vec![[0.0, 1.0], [0.5, 1.0], [0.5, -1.0], [1.0, -1.0]],
        LfoShape::Steps | LfoShape::Wander => vec![[0.0, 0.0], [1.0, 0.0]],
        LfoShape::Sine => (0..=16u8)
            .map(|step| f32::from(step) / 16.0)
            .map(|phase| {
                [
                    phase,
                    (LfoShape::Sine.value(phase.into(), 0) as f32 * 1e3).round() / 1e3 + 0.0,
                ]
            })
            .collect(),
    }
}

/// Replaces the points under a line by its own, at the steps that it crosses.
fn draw(points: &mut Vec<Point>, from: Point, to: Point) {
    let [first, last] = [from, to].map(|point| (point[0] * STEPS).round() as i32);
    let steps = first.min(last)..=first.max(last);
    points.retain(|point| !steps.contains(&((point[0] * STEPS).round() as i32)));
    points.extend(steps.map(|step| {
        let back = (step - last).abs() as f32 / (first - last).abs().max(1) as f32;
        [
            step as f32 / STEPS,
            ((to[1] + back * (from[1] - to[1])) * 1e3).round() / 1e3,
        ]
    }));
    points.sort_by(|a, b| a[0].total_cmp(&b[0]));
}

/// Stores the curve within the open gesture, and switches the LFO to it.
fn store(session: &mut Session, index: usize, points: &[Point]) {
    let Some(curve) = Curve::new(points) else {
        return session.show_error(format!(
            "A curve has from 1 to {} points.",
            Curve::MAX_POINTS
        ));
    };
    let drawn = LFOS[index].drawn;
    session.edit_in_gesture(|patch, document| {
        document.content.curves[index] = curve;
        if patch.choice::<LfoDrawn>(drawn) == LfoDrawn::Off {
            patch.set_choice(drawn, LfoDrawn::Looped);
        }
    });
}

impl CurveEditor {
    pub fn edit(
        &mut self,
        ui: &Ui,
        rect: Rect,
        plot: Rect,
        session: &mut Session,
        index: usize,
    ) -> Response {
        let canvas = sense(
            ui,
            rect,
            Role::Canvas,
            "LFO curve",
            Sense::CLICK | Sense::DRAG,
        )
        .on_hover_cursor(CursorIcon::Crosshair)
        .on_hover_text(HELP);
        self.pen.follow(&canvas, session, |session, from, to| {
            let (mut points, point) = (points_of(session, index), point_at(plot, to));
            match (self.tool, from) {
                (_, None) => {
                    let held = nearest(plot, &points, to);
                    self.tool = held.map_or(Tool::Pressed(to), Tool::Moving);
                    if held.is_some() {
                        return;
                    }
                    points.insert(points.partition_point(|it| it[0] <= point[0]), point);
                }
                (Tool::Pressed(origin), _) if origin.distance(to) < CLICK_TOLERANCE_POINTS => {
                    return;
                }
                (Tool::Pressed(from), _) | (Tool::Drawing, Some(from)) => {
                    self.tool = Tool::Drawing;
                    draw(&mut points, point_at(plot, from), point);
                }
                (Tool::Moving(held), _) if held < points.len() => {
                    let earliest = held.checked_sub(1).map_or(0.0, |before| points[before][0]);
                    let latest = points.get(held + 1).map_or(1.0, |after| after[0]);
                    points[held] = [point[0].clamp(earliest, latest), point[1]];
                }
                (Tool::Moving(_), _) => return,
            }
            store(session, index, &points);
        });
        if canvas.secondary_clicked()
            && session.patch.choice::<LfoDrawn>(LFOS[index].drawn) != LfoDrawn::Off
        {
            let mut points = points_of(session, index);
            if let Some(to_remove) = canvas.hover_pos().and_then(|at| nearest(plot, &points, at)) {
                points.remove(to_remove);
                session.end_gesture();
                store(session, index, &points);
                session.end_gesture();
            }
        }
        canvas
    }

    pub fn paint_points(&self, painter: &Painter, plot: Rect, curve: &Curve, canvas: &Response) {
        let pointer = self.pen.place().or(canvas.hover_pos());
        let hovered = pointer.and_then(|at| nearest(plot, curve.points(), at));
        for (index, &point) in curve.points().iter().enumerate() {
            let fill = if hovered == Some(index) { TEXT } else { INSET };
            painter.circle(place_in(plot, point), 2.4, fill, Stroke::new(1.2, VIOLET));
        }
    }
}
