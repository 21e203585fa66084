//! Where zones lie on the map, and how their boxes are painted.
//!
//! Zones with the same ranges, such as round robins, share one box, and each has a stripe of it. Boxes
//! are opaque and the small ones lie on top, so the map stays legible however many overlap. Release
//! samples would cover all the others, so they have a lane of their own along the top.

use egui::emath::GuiRounding;
use egui::epaint::Mesh;
use egui::{Align2, Color32, Painter, Pos2, Rect, Stroke, Vec2, lerp, pos2, vec2};

use super::boxes::{Ranges, ZoneBox};
use crate::editor::layout::Cut;
use crate::editor::theme::{AMBER, GRID, INSET, LABEL, TEAL, TEXT};
use crate::editor::widgets::paint;
use crate::model::Instrument;

/// A narrower or lower box has no gap around it, and is told from the next by its shade.
const MIN_GAPPED_POINTS: f32 = 3.0;
const MIN_STRIPE_POINTS: f32 = 2.0;

/// A map this high has room to number its velocities.
const TALL_POINTS: f32 = 160.0;

pub struct Plot {
    /// Both lanes.
    pub area: Rect,
    strikes: Rect,
    releases: Rect,
}

impl Plot {
    /// Paints the axes within `rect`.
    pub fn new(painter: &Painter, rect: Rect, has_releases: bool) -> Self {
        let (mut area, is_tall) = (rect.shrink2(vec2(6.0, 5.0)), rect.height() > TALL_POINTS);
        area.cut_bottom(11.0, 0.0);
        area.cut_left(if is_tall { 36.0 } else { 0.0 }, 0.0);
        let mut plot = Self {
            area,
            strikes: area,
            releases: Rect::NOTHING,
        };
        if has_releases {
            plot.releases = plot.strikes.cut_top(if is_tall { 16.0 } else { 5.0 }, 1.0);
        }
        for octave in 0..=8u8 {
            let at = pos2(plot.x(12.5 + 12.0 * f32::from(octave)), area.max.y + 2.0);
            painter.vline(at.x, area.y_range(), Stroke::new(1.0, GRID));
            paint::axis_label(painter, at, Align2::CENTER_TOP, &format!("C{octave}"));
        }
        let label = |y, text: &str| {
            paint::axis_label(
                painter,
                pos2(area.min.x - 3.0, y),
                Align2::RIGHT_CENTER,
                text,
            )
        };
        for velocity in [32u8, 64, 96].into_iter().filter(|_| is_tall) {
            let y = lerp(plot.strikes.y_range(), 1.0 - f32::from(velocity) / 128.0);
            painter.hline(area.x_range(), y, Stroke::new(1.0, GRID));
            label(y, &velocity.to_string());
        }
        if is_tall && has_releases {
            label(plot.releases.center().y, "Release");
        }
        plot
    }

    pub fn x(&self, key: f32) -> f32 {
        lerp(self.strikes.x_range(), key / 128.0)
    }

    pub fn place(&self, ranges: Ranges) -> Rect {
        let lane = if ranges.is_release {
            self.releases
        } else {
            self.strikes
        };
        let edges = |[low, high]: [u8; 2]| [f32::from(low), f32::from(high) + 1.0];
        let [left, right] = edges(ranges.keys).map(|key| self.x(key));
        let [bottom, top] =
            edges(ranges.velocities).map(|it| lerp(lane.y_range(), 1.0 - it / 128.0));
        Rect::from_x_y_ranges(left..=right, top..=bottom)
    }

    /// A distance on the screen, in keys and velocities.
    pub fn steps(&self, by: Vec2) -> [i32; 2] {
        let steps = 128.0 * by / self.strikes.size();
        [steps.x, -steps.y].map(|it| it.round() as i32)
    }

    pub fn key_at(&self, at: Pos2) -> u8 {
        ((at.x - self.strikes.min.x) / self.strikes.width() * 128.0).min(127.0) as u8
    }

    pub fn zones_at(&self, at: Pos2, instrument: &Instrument) -> Vec<usize> {
        let on_key = instrument.zones_on_key(self.key_at(at)).iter();
        let height = |index: usize| self.place(Ranges::of(&instrument.zones()[index])).y_range();
        (on_key.map(|&it| usize::from(it)))
            .filter(|&index| height(index).contains(at.y))
            .collect()
    }

    /// One mesh holds them all. `sounding` is sorted.
    pub fn paint(
        &self,
        painter: &Painter,
        boxes: &[ZoneBox],
        is_selected: impl Fn(usize) -> bool,
        sounding: &[usize],
    ) {
        let (mut mesh, mut lit) = (Mesh::default(), Mesh::default());
        let pixels = painter.pixels_per_point();
        for item in boxes {
            let place = self.place(item.ranges).round_to_pixels(pixels);
            let gap = |length: f32| f32::from(length >= MIN_GAPPED_POINTS) / pixels;
            let gaps = vec2(gap(place.width()), gap(place.height()));
            let is_thin = gaps.min_elem() == 0.0;
            let strength = (0.28 + 0.1 * (item.zones.len() as f32).log2()).min(0.6)
                * if is_thin && item.is_shaded { 0.65 } else { 1.0 };
            let hue = if item.ranges.is_release { LABEL } else { TEAL };
            let inside = Rect::from_min_max(place.min, place.max - gaps);
            mesh.add_colored_rect(place, INSET);
            mesh.add_colored_rect(inside, INSET.lerp_to_gamma(hue, strength));
            for (take, &zone) in item.zones.iter().enumerate() {
                let stripe = stripe(inside, take, item.zones.len());
                if take % 2 == 1 && stripe != inside {
                    mesh.add_colored_rect(stripe, Color32::from_black_alpha(70));
                }
                if is_selected(zone) {
                    mesh.add_colored_rect(
                        stripe,
                        hue.lerp_to_gamma(TEXT, 0.45 - 0.3 * (take % 2) as f32),
                    );
                }
                if sounding.binary_search(&zone).is_ok() {
                    lit.add_colored_rect(stripe, AMBER.gamma_multiply(0.85));
                }
            }
            let root = pos2(self.x(item.root + 0.5), place.center().y);
            if place.size().min_elem() >= 8.0 && place.contains(root) {
                let dot = Rect::from_center_size(root, vec2(2.0, 2.0)).round_to_pixels(pixels);
                mesh.add_colored_rect(dot, AMBER.gamma_multiply(0.8));
            }
        }
        mesh.append(lit);
        painter.add(mesh);
    }
}

/// One of `count` parts along the box's longer side, or all of it if they would be too fine to see.
fn stripe(place: Rect, index: usize, count: usize) -> Rect {
    let (axis, mut stripe) = (usize::from(place.height() > place.width()), place);
    let length = place.size()[axis] / count as f32;
    if length >= MIN_STRIPE_POINTS {
        stripe.min[axis] += index as f32 * length;
        stripe.max[axis] = stripe.min[axis] + length;
    }
    stripe
}
