//! The sounding partials on a logarithmic axis, under the filter's curve.

use egui::emath::GuiRounding;
use egui::epaint::Mesh;
use egui::{Align2, Painter, Rect, Role, Sense, Stroke, Ui, pos2, remap, remap_clamp, vec2};

use super::{decibels, panel_with_controls};
use crate::editor::places;
use crate::editor::session::Session;
use crate::editor::theme::{AMBER, GRID, TEAL};
use crate::editor::widgets::{drag, paint, sense};
use crate::engine::{PartialView, VoiceView, filter_gains};
use crate::patch::FilterType;
use crate::patch::Param::*;

/// The range of `Cutoff`, so that the corner follows the pointer.
const LOWEST_HERTZ: f32 = 20.0;
const DECADES: f32 = 3.0;
const TOP_DB: f32 = 24.0;
const FLOOR_DB: f32 = -78.0;
/// The note for which the curve is drawn while none sounds.
const MIDDLE_C_HERTZ: f32 = 261.63;

pub fn filter(ui: &mut Ui, rect: Rect, session: &mut Session, voice: Option<&VoiceView>) {
    let (_, body) = panel_with_controls(ui, rect, session, &places::FILTER);
    let pad = sense(ui, body, Role::Canvas, "Live spectrum", Sense::DRAG).on_hover_text(
        "The partials of the newest note. With a filter on, drag to set Cutoff and Resonance.",
    );
    if session.patch.choice::<FilterType>(Filter) != FilterType::Off {
        drag(&pad, session, Cutoff, |by| by.x / body.width());
        drag(&pad, session, Resonance, |by| -by.y / body.height());
    }

    let painter = paint::inset(ui, body);
    let plot = Plot(body.with_max_y(body.max.y - 16.0));
    plot.grid(&painter);
    let painter = painter.with_clip_rect(plot.0);
    if let Some(voice) = voice {
        plot.partials(&painter, voice);
    }
    let (patch, note_hertz) = voice.map_or((&session.patch, MIDDLE_C_HERTZ), |voice| {
        (&voice.patch, voice.hertz)
    });
    let steps = 2 * body.width() as u32;
    let hertz_at = |step| LOWEST_HERTZ * 10f32.powf(DECADES * step as f32 / steps as f32);
    let hertz: Vec<f32> = (0..=steps).map(hertz_at).collect();
    let gains = filter_gains(patch, &session.content, note_hertz, &hertz);
    let is_flat = gains.iter().all(|&gain| gain == 1.0);
    let points = (hertz.iter().zip(gains))
        .map(|(&hertz, gain)| pos2(plot.x(hertz), plot.y(decibels(gain))))
        .collect();
    if is_flat {
        painter.line(points, Stroke::new(1.0, AMBER.gamma_multiply(0.35)));
    } else {
        paint::curve(&painter, points, plot.0.max.y, AMBER);
    }
}

struct Plot(Rect);

impl Plot {
    fn x(&self, hertz: f32) -> f32 {
        remap(
            (hertz / LOWEST_HERTZ).log10(),
            0.0..=DECADES,
            self.0.x_range(),
        )
    }

    /// Levels below `FLOOR_DB` are drawn just outside the plot.
    fn y(&self, db: f32) -> f32 {
        remap_clamp(
            db,
            FLOOR_DB..=TOP_DB,
            self.0.max.y + 2.0..=self.0.min.y + 1.0,
        )
    }

    fn grid(&self, painter: &Painter) {
        let stroke = Stroke::new(1.0, GRID);
        for hertz in [50, 100, 200, 500, 1000, 2000, 5000, 10_000] {
            let x = self.x(hertz as f32);
            let name = match hertz {
                ..1000 => hertz.to_string(),
                _ => format!("{}k", hertz / 1000),
            };
            painter.vline(x, self.0.y_range(), stroke);
            paint::axis_label(
                painter,
                pos2(x, self.0.max.y + 2.0),
                Align2::CENTER_TOP,
                &name,
            );
        }
        painter.hline(self.0.x_range(), self.0.max.y, stroke);
        for db in [0, -24, -48] {
            let at = pos2(self.0.min.x, self.y(db as f32));
            painter.hline(self.0.x_range(), at.y, stroke);
            paint::axis_label(
                painter,
                at + vec2(5.0, -2.0),
                Align2::LEFT_BOTTOM,
                &format!("{db} dB"),
            );
        }
    }

    fn partials(&self, painter: &Painter, voice: &VoiceView) {
        // Only the tallest partial in each column of pixels is drawn.
        let pixel = 1.0 / painter.pixels_per_point();
        let mut tops = vec![f32::INFINITY; (self.0.width() / pixel) as usize];
        let first = (self.0.min.x / pixel).round();
        let top_of = |partial: &PartialView| {
            let level = partial.level * partial.re.hypot(partial.im) * voice.envelope;
            pos2(self.x(partial.hertz), self.y(decibels(level.abs())))
        };
        for at in voice.partials.iter().map(top_of) {
            let column = (at.x / pixel).round() - first;
            if let Some(top) = tops.get_mut(column as usize).filter(|_| column >= 0.0) {
                *top = top.min(at.y);
            }
        }
        let width = (1.0 / pixel).round().max(1.0) * pixel;
        let mut stems = Mesh::default();
        for (column, top) in tops
            .into_iter()
            .enumerate()
            .filter(|(_, top)| top.is_finite())
        {
            let left = (first + column as f32) * pixel;
            let corner = stems.vertices.len() as u32;
            for (y, strength) in [(top, 1.0), (self.0.max.y, 0.3)] {
                for x in [left, left + width] {
                    stems.colored_vertex(pos2(x, y), TEAL.gamma_multiply(strength));
                }
            }
            stems.add_triangle(corner, corner + 1, corner + 2);
            stems.add_triangle(corner + 1, corner + 2, corner + 3);
        }
        painter.add(stems);
        // Partials that are well separated get a dot on top.
        let mut left = f32::NEG_INFINITY;
        for top in voice.partials.iter().map(top_of) {
            if top.x - left > 6.0 && top.y < self.0.max.y {
                painter.circle_filled(
                    pos2(top.x.round_to_pixels(1.0 / pixel) + width / 2.0, top.y),
                    2.0,
                    TEAL,
                );
            }
            left = top.x;
        }
    }
}
