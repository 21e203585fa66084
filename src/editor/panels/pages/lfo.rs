//! The LFOs, one at a time. Their curves come from the code that the voices run.

use egui::{Painter, Popup, Rect, Stroke, Ui, lerp, vec2};

use super::curve::{CurveEditor, GRID_ROWS, place_in};
use crate::dsp::LfoShape;
use crate::editor::edits::curves::CurveOf;
use crate::editor::layout::{Cut, Editor};
use crate::editor::numbers::Drawing;
use crate::editor::panels::editor_panel;
use crate::editor::session::Session;
use crate::editor::theme::{GRID, RAISED, VIOLET};
use crate::editor::widgets::{
    Button, dropdown, field, fields_from_right, knobs, list_row, paint, readout,
};
use crate::engine::Snapshot;
use crate::patch::{LFOS, LfoDrawn, Source};

/// A random shape shows this many of its values.
const RANDOM_CYCLES: f64 = 8.0;
const GRIDS: [u8; 8] = [3, 4, 6, 8, 12, 16, 24, 32];

#[derive(Default)]
pub struct LfoPanel {
    pub shown: usize,
    editor: CurveEditor,
}

impl LfoPanel {
    pub fn show(&mut self, ui: &mut Ui, rect: Rect, session: &mut Session, snapshot: &Snapshot) {
        let lfo = &LFOS[self.shown];
        let (mut strip, mut body) = editor_panel(
            ui,
            rect,
            session,
            "LFO",
            Some(Editor::Lfo),
            Some(Drawing::Lfo(self.shown)),
        );
        fields_from_right(ui, &mut strip, session, &[lfo.drawn]);
        let row = body.cut_bottom(20.0, 6.0);
        let cells =
            (row.with_max_x(row.max.x.min(row.min.x + 520.0))).columns([118.0, 144.0, 118.0], 4.0);
        for (cell, param) in cells.into_iter().zip([lfo.shape, lfo.sync, lfo.trigger]) {
            field(ui, cell, session, param);
        }
        let mut column = body.cut_right(76.0, 6.0);
        self.drawing_aids(ui, &mut column);
        knobs(ui, column, session, &[lfo.rate]);
        self.plot(ui, body, session, snapshot);

        for (index, source) in Source::LFOS.into_iter().enumerate() {
            let (name, caption) = (format!("Show {source}"), (index + 1).to_string());
            let lit = (index == self.shown).then_some(VIOLET);
            if (Button::new(&name).caption(&caption).tab(lit, session))
                .show(ui, strip.cut_left(28.0, 3.0))
            {
                self.shown = index;
            }
        }
    }

    fn drawing_aids(&mut self, ui: &Ui, column: &mut Rect) {
        let editor = &mut self.editor;
        let text = |grid: Option<u8>| grid.map_or("No grid".into(), |it| format!("Grid {it}"));
        let place = column.cut_bottom(20.0, 4.0);
        let face = dropdown(ui, place, "LFO grid", &text(editor.grid), false);
        Popup::menu(&face).gap(3.0).show(|ui| {
            for grid in [None].into_iter().chain(GRIDS.map(Some)) {
                if list_row(ui, 96.0, &text(grid), "", grid == editor.grid).clicked() {
                    editor.grid = grid;
                }
            }
        });
        let steps = Button::new("Draw steps")
            .caption("Steps")
            .help("Draws level steps: one in each column of the grid, or 16.")
            .lit(editor.draws_steps.then_some(VIOLET));
        editor.draws_steps ^= steps.show(ui, column.cut_bottom(20.0, 4.0));
    }

    fn grid(&self, painter: &Painter, rect: Rect, plot: Rect) {
        let stroke = |is_strong| Stroke::new(1.0, if is_strong { RAISED } else { GRID });
        let (has_grid, columns) = (self.editor.grid.is_some(), self.editor.grid.unwrap_or(4));
        for column in 0..=columns {
            let x = lerp(plot.x_range(), f32::from(column) / f32::from(columns));
            painter.vline(
                x,
                rect.y_range(),
                stroke(has_grid && 4 * column % columns == 0),
            );
        }
        let rows = if has_grid { GRID_ROWS as i8 } else { 0 };
        // A low plot shows every third row.
        for row in (-rows..=rows).step_by(if plot.height() < 200.0 { 3 } else { 1 }) {
            let y = place_in(plot, [0.0, f32::from(row) / GRID_ROWS]).y;
            painter.hline(rect.x_range(), y, stroke(has_grid && row % 6 == 0));
        }
    }

    fn plot(&mut self, ui: &Ui, rect: Rect, session: &mut Session, snapshot: &Snapshot) {
        let (painter, plot) = (paint::inset(ui, rect), rect.shrink2(vec2(9.0, 10.0)));
        let (index, lfo) = (self.shown, &LFOS[self.shown]);
        self.grid(&painter, rect, plot);
        let canvas = self
            .editor
            .edit(ui, rect, plot, session, CurveOf::Lfo(index));

        let (shape, drawn): (LfoShape, LfoDrawn) = (
            session.patch.choice(lfo.shape),
            session.patch.choice(lfo.drawn),
        );
        let running = snapshot.lfos[index].filter(|_| snapshot.voices > 0);
        let (now, seed) = running.unwrap_or((0.0, index as u64));
        let is_random =
            drawn == LfoDrawn::Off && matches!(shape, LfoShape::Steps | LfoShape::Wander);
        let span = if is_random { RANDOM_CYCLES } else { 1.0 };
        let first = if drawn == LfoDrawn::Once {
            0.0
        } else {
            (now / span).floor() * span
        };
        let point = |across: f64| {
            let value = match drawn {
                // A phase of exactly 1 would wrap to the start of the next cycle.
                LfoDrawn::Off => shape.value(first + across.min(0.9999) * span, seed),
                _ => session.content.curves[index].value(across),
            };
            place_in(plot, [across as f32, value as f32])
        };
        let steps = 2 * plot.width() as u32;
        let points = (0..=steps).map(|step| point(f64::from(step) / f64::from(steps)));
        paint::curve(&painter, points.collect(), plot.center().y, VIOLET);
        if drawn != LfoDrawn::Off {
            self.editor.paint_points(
                &painter,
                plot,
                session.content.curves[index].points(),
                &canvas,
                VIOLET,
            );
        }
        if running.is_some() {
            let at = point(((now - first) / span).min(1.0));
            paint::playhead(&painter, rect, at);
            readout(ui, Rect::from_pos(at), "LFO playhead", "");
        }
    }
}
