//! The LFOs, one at a time. Their curves come from the code that the voices run.

use egui::{Rect, Stroke, Ui, lerp, vec2};

use super::curve::{CurveEditor, place_in};
use crate::dsp::LfoShape;
use crate::editor::layout::Cut;
use crate::editor::session::Session;
use crate::editor::theme::{GRID, VIOLET};
use crate::editor::widgets::{Button, field, fields_from_right, knobs, paint, readout};
use crate::engine::Snapshot;
use crate::patch::{LFOS, LfoDrawn, Source};

/// A random shape shows this many of its values.
const RANDOM_CYCLES: f64 = 8.0;

#[derive(Default)]
pub struct LfoPanel {
    pub shown: usize,
    editor: CurveEditor,
}

impl LfoPanel {
    pub fn show(&mut self, ui: &mut Ui, rect: Rect, session: &mut Session, snapshot: &Snapshot) {
        let lfo = &LFOS[self.shown];
        let (mut strip, mut body) = paint::panel(ui, rect, "LFO");
        fields_from_right(ui, &mut strip, session, &[lfo.drawn]);
        let cells = body
            .cut_bottom(20.0, 6.0)
            .columns([118.0, 144.0, 118.0], 4.0);
        for (cell, param) in cells.into_iter().zip([lfo.shape, lfo.sync, lfo.trigger]) {
            field(ui, cell, session, param);
        }
        knobs(ui, body.cut_right(68.0, 6.0), session, &[lfo.rate]);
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

    fn plot(&mut self, ui: &Ui, rect: Rect, session: &mut Session, snapshot: &Snapshot) {
        let (painter, plot) = (paint::inset(ui, rect), rect.shrink2(vec2(9.0, 10.0)));
        let (index, lfo) = (self.shown, &LFOS[self.shown]);
        let grid = Stroke::new(1.0, GRID);
        painter.hline(rect.x_range(), plot.center().y, grid);
        for quarter in 0..=4u8 {
            painter.vline(
                lerp(plot.x_range(), f32::from(quarter) / 4.0),
                rect.y_range(),
                grid,
            );
        }
        let canvas = self.editor.edit(ui, rect, plot, session, index);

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
            self.editor
                .paint_points(&painter, plot, &session.content.curves[index], &canvas);
        }
        if running.is_some() {
            let at = point(((now - first) / span).min(1.0));
            paint::playhead(&painter, rect, at);
            readout(ui, Rect::from_pos(at), "LFO playhead", "");
        }
    }
}
