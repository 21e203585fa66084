//! The drawn filter curve, over the partials that it shapes.

use egui::{Align2, Painter, Rect, Stroke, Ui, pos2, vec2};

use super::curve::{CurveEditor, place_in, point_at};
use crate::editor::edits::curves::{CurveOf, hertz_at, phase_at};
use crate::editor::layout::{Cut, Editor};
use crate::editor::numbers::Drawing;
use crate::editor::panels::{decibels, editor_panel};
use crate::editor::places::FILTER_CURVE;
use crate::editor::session::Session;
use crate::editor::theme::{AMBER, GRID, RAISED, SMALL, TEAL, TEXT};
use crate::editor::widgets::{Button, knobs, paint};
use crate::engine::VoiceView;
use crate::patch::{FilterCurve, Param};

#[derive(Default)]
pub struct FilterCurvePanel {
    editor: CurveEditor,
}

impl FilterCurvePanel {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        rect: Rect,
        session: &mut Session,
        voice: Option<&VoiceView>,
    ) {
        let (title, drawing) = (FILTER_CURVE.title, Some(Drawing::FilterCurve));
        let (mut strip, mut body) =
            editor_panel(ui, rect, session, title, Some(Editor::FilterCurve), drawing);
        let flatten = Button::new("Flatten").help("Returns the curve to 0 dB everywhere.");
        if flatten.show(ui, strip.cut_right(60.0, 10.0)) {
            session.edit(|_, document| document.content.filter_curve = FilterCurve::default());
        }
        let mut column = body.cut_right(76.0, 6.0);
        for &param in FILTER_CURVE.knobs {
            knobs(ui, column.cut_top(76.0, 0.0), session, &[param]);
        }

        let painter = paint::inset(ui, body);
        let plot = Rect::from_min_max(body.min + vec2(9.0, 8.0), body.max - vec2(9.0, 17.0));
        grid(&painter, plot);
        if let Some(voice) = voice {
            partials(&painter, plot, voice);
        }
        let canvas = self.editor.edit(ui, body, plot, session, CurveOf::Filter);
        let curve = &session.content.filter_curve.0;
        let steps = 2 * plot.width() as u32;
        let line = |value: &dyn Fn(f64) -> f64| {
            let phases = (0..=steps).map(|step| f64::from(step) / f64::from(steps));
            Vec::from_iter(phases.map(|it| place_in(plot, [it as f32, value(it) as f32])))
        };
        let patch = voice.map_or(&session.patch, |voice| &voice.patch);
        let ratio = (patch.value(Param::CurveShift) / 12.0).exp2() as f32;
        let (depth, shift) = (
            patch.value(Param::CurveDepth),
            phase_at(ratio * hertz_at(0.0)),
        );
        let heard = line(&|phase| depth * curve.value(phase - f64::from(shift)));
        paint::curve(&painter, heard, plot.center().y, AMBER.gamma_multiply(0.6));
        painter.line(line(&|phase| curve.value(phase)), Stroke::new(1.5, AMBER));
        (self.editor).paint_points(&painter, plot, curve.points(), &canvas, AMBER);

        if let Some([phase, value]) = self.editor.pointer(&canvas).map(|at| point_at(plot, at)) {
            let (hertz, gain) = (hertz_at(phase), value * FilterCurve::DECIBELS);
            let text = format!("{hertz:.0} Hz  {gain:+.1} dB");
            paint::text(
                ui.painter(),
                strip,
                Align2::RIGHT_CENTER,
                &text,
                SMALL,
                TEXT,
            );
        }
    }
}

fn grid(painter: &Painter, plot: Rect) {
    for hertz in [50u16, 100, 200, 500, 1000, 2000, 5000, 10_000] {
        let foot = place_in(plot, [phase_at(hertz.into()), -1.0]);
        let name = match hertz {
            ..1000 => hertz.to_string(),
            _ => format!("{}k", hertz / 1000),
        };
        painter.vline(foot.x, plot.y_range(), Stroke::new(1.0, GRID));
        paint::axis_label(painter, foot + vec2(0.0, 3.0), Align2::CENTER_TOP, &name);
    }
    for gain in [-48i8, -24, 0, 24, 48] {
        let left = place_in(plot, [0.0, f32::from(gain) / FilterCurve::DECIBELS]);
        let colour = if gain == 0 { RAISED } else { GRID };
        painter.hline(plot.x_range(), left.y, Stroke::new(1.0, colour));
        if gain < 48 {
            let text = format!("{gain} dB");
            paint::axis_label(painter, left - vec2(0.0, 3.0), Align2::LEFT_BOTTOM, &text);
        }
    }
}

/// Full scale is at the top of the plot.
fn partials(painter: &Painter, plot: Rect, voice: &VoiceView) {
    let mut last = f32::NEG_INFINITY;
    for partial in voice.partials.iter() {
        let gain = decibels((partial.level * voice.envelope).abs());
        let top = place_in(
            plot,
            [phase_at(partial.hertz), 1.0 + gain / FilterCurve::DECIBELS],
        );
        if plot.contains(top) && (top.x - last).abs() >= 2.0 {
            let stem = [top, pos2(top.x, plot.max.y)];
            painter.line_segment(stem, Stroke::new(1.0, TEAL.gamma_multiply(0.3)));
            last = top.x;
        }
    }
}
