//! The Argand plane: each partial's phasor by the unit circle, and their sum laid tip to tail.

use std::f32::consts::TAU;

use egui::{Align2, Painter, Pos2, Rect, Stroke, Ui, Vec2, pos2, vec2};

use super::{geometry, panel_with_controls};
use crate::editor::layout::Cut;
use crate::editor::places;
use crate::editor::session::Session;
use crate::editor::theme::{AMBER, FAINT, GRID, HOVERED, INSET, SMALL, TEAL, TEXT};
use crate::editor::widgets::{Button, paint, readout};
use crate::engine::{PartialView, VoiceView};

const STROBE_TURNS_PER_SECOND: f32 = 0.125;
/// The share of the display's half-height that the largest phasor takes.
const MAX_RADIUS: f32 = 0.82;
/// The first partials are drawn with the circles that they turn on.
const EPICYCLES: usize = 8;

pub struct Plane {
    strobe: bool,
    /// Where the strobe shows the lowest partial.
    angle: f32,
}

impl Default for Plane {
    fn default() -> Self {
        Self {
            strobe: true,
            angle: TAU / 8.0,
        }
    }
}

/// Maps the plane to the screen, where up is negative.
#[derive(Clone, Copy)]
struct Projection {
    centre: Pos2,
    unit: f32,
}

impl Projection {
    fn at(self, z: Vec2) -> Pos2 {
        self.centre + self.unit * vec2(z.x, -z.y)
    }
}

impl Plane {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        rect: Rect,
        session: &mut Session,
        voice: Option<&VoiceView>,
    ) {
        let (mut strip, body) = panel_with_controls(ui, rect, session, &places::PHASORS);
        let strobe = Button::new("Strobe").toggle(self.strobe.then_some(TEAL)).help(
            "Shows the phasors at the same point of each cycle, so that they seem to turn slowly. \
             Off, you see them wherever they are.",
        );
        self.strobe ^= strobe.show(ui, strip.cut_right(56.0, 0.0));

        let partials = voice.map_or(&[][..], |voice| &voice.partials);
        readout(
            ui,
            body,
            "Argand plane",
            &format!("{} phasors", partials.len()),
        )
        .on_hover_text(
            "Each dot is one partial of the newest note. The white chain adds them tip to tail, \
             and its end draws the amber figure. Its height is the wave that you hear.",
        );
        let phasors = if self.strobe {
            geometry::strobed(partials, self.angle)
        } else {
            partials.iter().map(|p| vec2(p.re, p.im)).collect()
        };
        let largest = phasors
            .iter()
            .fold(1.0, |largest, z| z.length().max(largest));
        let projection = Projection {
            centre: body.center(),
            unit: body.size().min_elem() / 2.0 * (0.96 / largest).min(MAX_RADIUS),
        };
        let painter = paint::inset(ui, body);
        axes(&painter, body, projection);
        if partials.is_empty() {
            let at = projection.at(vec2(0.0, -0.25));
            let hint = painter.layout_no_wrap("Play a note".into(), SMALL, FAINT);
            let place = Align2::CENTER_CENTER.anchor_size(at, hint.size());
            painter.rect_filled(place.expand(4.0), 0, INSET);
            painter.galley(place.min, hint, FAINT);
            return;
        }
        let elapsed = ui.input(|input| input.unstable_dt).min(0.25);
        self.angle = (self.angle - TAU * STROBE_TURNS_PER_SECOND * elapsed) % TAU;
        dots(&painter, projection, partials, &phasors);
        sum(&painter, body, projection, partials, &phasors);
    }
}

fn axes(painter: &Painter, rect: Rect, projection: Projection) {
    let grid = Stroke::new(1.0, GRID);
    painter.hline(rect.x_range(), projection.centre.y, grid);
    painter.vline(projection.centre.x, rect.y_range(), grid);
    painter.circle_stroke(projection.centre, projection.unit / 2.0, grid);
    painter.circle_stroke(
        projection.centre,
        projection.unit,
        Stroke::new(1.2, HOVERED),
    );
    for tick in 0..72 {
        let outward = Vec2::angled(TAU * tick as f32 / 72.0);
        let foot = projection.centre + projection.unit * outward;
        let length = if tick % 6 == 0 { 6.0 } else { 3.0 };
        painter.line_segment([foot, foot + length * outward], Stroke::new(1.0, HOVERED));
    }
    let real = pos2(rect.max.x - 6.0, projection.centre.y + 3.0);
    paint::axis_label(painter, real, Align2::RIGHT_TOP, "Re");
    let imaginary = pos2(projection.centre.x + 6.0, rect.min.y + 3.0);
    paint::axis_label(painter, imaginary, Align2::LEFT_TOP, "Im");
}

/// Paints each phasor as a dot, larger and brighter for a louder partial.
fn dots(painter: &Painter, projection: Projection, partials: &[PartialView], phasors: &[Vec2]) {
    let loudest = partials
        .iter()
        .fold(f32::MIN_POSITIVE, |loudest, p| p.level.abs().max(loudest));
    for (partial, &z) in partials.iter().zip(phasors).rev() {
        let weight = (partial.level.abs() / loudest).sqrt();
        if weight > 0.25 {
            let spoke = Stroke::new(1.0, TEAL.gamma_multiply(0.22 * weight));
            painter.line_segment([projection.centre, projection.at(z)], spoke);
        }
        let colour = TEAL.gamma_multiply((0.2 + 1.6 * weight).min(1.0));
        painter.circle_filled(projection.at(z), 0.8 + 3.7 * weight, colour);
    }
}

/// The sum is scaled to fit. A lone partial is drawn as it is, so its arm ends on its dot.
fn sum(
    painter: &Painter,
    rect: Rect,
    plane: Projection,
    partials: &[PartialView],
    phasors: &[Vec2],
) {
    let power: f32 = partials.iter().map(|partial| partial.level.powi(2)).sum();
    if power < 1e-12 {
        return;
    }
    let path = geometry::path(partials, phasors);
    let extent = path
        .iter()
        .fold(Vec2::ZERO, |extent, z| extent.max(z.abs()));
    let fits = (0.47 * rect.size() / extent).min_elem();
    let projection = Projection {
        unit: (plane.unit / power.sqrt()).min(fits),
        ..plane
    };

    // The path fades with age.
    let points: Vec<Pos2> = path.into_iter().map(|z| projection.at(z)).collect();
    let piece = points.len() / 16;
    painter.line(points.clone(), Stroke::new(5.0, AMBER.gamma_multiply(0.06)));
    for start in (0..points.len() - 1).step_by(piece) {
        let colour = AMBER.gamma_multiply(1.0 - 0.7 * start as f32 / points.len() as f32);
        let end = (start + piece).min(points.len() - 1);
        painter.line(points[start..=end].to_vec(), Stroke::new(1.5, colour));
    }

    let tips = geometry::chain(partials, phasors);
    let tips: Vec<Pos2> = tips.into_iter().map(|z| projection.at(z)).collect();
    for (index, arm) in tips.windows(2).enumerate() {
        if index < EPICYCLES {
            let circle = Stroke::new(1.0, TEXT.gamma_multiply(0.07));
            painter.circle_stroke(arm[0], arm[0].distance(arm[1]), circle);
            painter.circle_filled(arm[0], 1.8, TEXT);
        }
        painter.line_segment(
            [arm[0], arm[1]],
            Stroke::new(1.2, TEXT.gamma_multiply(0.85)),
        );
    }
    paint::glowing_dot(painter, tips[tips.len() - 1], 3.2, AMBER);
}
