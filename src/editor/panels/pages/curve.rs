//! The canvas of a curve, which is drawn freehand, point by point or in steps.

use egui::{Color32, CursorIcon, Painter, Pos2, Rect, Response, Role, Sense, Stroke, Ui, vec2};

use crate::editor::edits::curves::{CurveOf, Point, draw_line, draw_steps, thousandths};
use crate::editor::session::Session;
use crate::editor::theme::{INSET, TEXT};
use crate::editor::widgets::{Pen, sense};

/// With no grid, a stroke leaves a point at each of this many divisions that it crosses.
const FREE_DIVISIONS: u8 = 32;
/// The steps that are drawn with no grid.
const FREE_STEPS: u8 = 16;
/// A grid has this many rows on either side of zero: semitones, in a route of an octave.
pub const GRID_ROWS: f32 = 12.0;
const HIT_RADIUS_POINTS: f32 = 6.0;
/// A press that moves less than this is a click.
const CLICK_TOLERANCE_POINTS: f32 = 3.0;
const HELP: &str = "Drag to draw. Click to add a point, drag a point to move it, and right-click one to remove it.";
const STEPS_HELP: &str = "Click or drag to set the steps.";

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
    /// The columns of the grid that points snap to.
    pub grid: Option<u8>,
    pub draws_steps: bool,
    pen: Pen,
    tool: Tool,
}

pub fn place_in(plot: Rect, [phase, value]: Point) -> Pos2 {
    plot.lerp_inside(vec2(phase, (1.0 - value) / 2.0))
}

pub fn point_at(plot: Rect, at: Pos2) -> Point {
    let share = (plot.clamp(at) - plot.min) / plot.size();
    [share.x.min(1.0), (1.0 - 2.0 * share.y).max(-1.0)].map(thousandths)
}

fn nearest(plot: Rect, points: &[Point], at: Pos2) -> Option<usize> {
    let distance = |index: usize| place_in(plot, points[index]).distance(at);
    let within_reach = (0..points.len()).filter(|&index| distance(index) <= HIT_RADIUS_POINTS);
    within_reach.min_by(|&a, &b| distance(a).total_cmp(&distance(b)))
}

fn snap_value(grid: Option<u8>, value: f32) -> f32 {
    grid.map_or(thousandths(value), |_| {
        (value * GRID_ROWS).round() / GRID_ROWS + 0.0
    })
}

fn snap(grid: Option<u8>, [phase, value]: Point) -> Point {
    let on_grid = |columns: f32| (phase * columns).round() / columns;
    [
        grid.map(f32::from).map_or(phase, on_grid),
        snap_value(grid, value),
    ]
}

/// Stores the curve within the open gesture.
fn store(session: &mut Session, curve: CurveOf, points: &[Point]) {
    let stored = session.edit_in_gesture(|patch, it| curve.store(points, patch, &mut it.content));
    if let Err(error) = stored {
        session.show_error(error);
    }
}

impl CurveEditor {
    pub fn edit(
        &mut self,
        ui: &Ui,
        rect: Rect,
        plot: Rect,
        session: &mut Session,
        curve: CurveOf,
    ) -> Response {
        let name = match curve {
            CurveOf::Lfo(_) => "LFO curve",
            CurveOf::Filter => "Filter curve",
        };
        let canvas = sense(ui, rect, Role::Canvas, name, Sense::CLICK | Sense::DRAG)
            .on_hover_cursor(CursorIcon::Crosshair)
            .on_hover_text(if self.draws_steps { STEPS_HELP } else { HELP });
        let grid = self.grid;
        self.pen.follow(&canvas, session, |session, from, to| {
            let mut points = curve.points(&session.patch, &session.content);
            let point = snap(grid, point_at(plot, to));
            match (self.tool, from) {
                _ if self.draws_steps => {
                    let line = [from.unwrap_or(to), to].map(|at| point_at(plot, at));
                    let count = grid.unwrap_or(FREE_STEPS);
                    draw_steps(&mut points, line, count, |it| snap_value(grid, it));
                }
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
                    let from = snap(grid, point_at(plot, from));
                    draw_line(&mut points, from, point, grid.unwrap_or(FREE_DIVISIONS));
                    if grid.is_some() {
                        let drawn = from[0].min(point[0])..=from[0].max(point[0]);
                        let under = points.iter_mut().filter(|it| drawn.contains(&it[0]));
                        under.for_each(|it| it[1] = snap_value(grid, it[1]));
                    }
                }
                (Tool::Moving(held), _) if held < points.len() => {
                    let earliest = held.checked_sub(1).map_or(0.0, |before| points[before][0]);
                    let latest = points.get(held + 1).map_or(1.0, |after| after[0]);
                    points[held] = [point[0].clamp(earliest, latest), point[1]];
                }
                (Tool::Moving(_), _) => return,
            }
            store(session, curve, &points);
        });
        if canvas.secondary_clicked() && curve.is_drawn(&session.patch) {
            let mut points = curve.points(&session.patch, &session.content);
            if let Some(to_remove) = canvas.hover_pos().and_then(|at| nearest(plot, &points, at)) {
                points.remove(to_remove);
                session.end_gesture();
                store(session, curve, &points);
                session.end_gesture();
            }
        }
        canvas
    }

    /// Where the pointer is, while it is over the canvas or drawing.
    pub fn pointer(&self, canvas: &Response) -> Option<Pos2> {
        self.pen.place().or(canvas.hover_pos())
    }

    pub fn paint_points(
        &self,
        painter: &Painter,
        plot: Rect,
        points: &[Point],
        canvas: &Response,
        colour: Color32,
    ) {
        let hovered = (self.pointer(canvas)).and_then(|at| nearest(plot, points, at));
        for (index, &point) in points.iter().enumerate().filter(|_| !self.draws_steps) {
            let fill = if hovered == Some(index) { TEXT } else { INSET };
            painter.circle(place_in(plot, point), 2.4, fill, Stroke::new(1.2, colour));
        }
    }
}
