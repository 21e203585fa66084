//! The map of an instrument's zones, with the keys across and the velocities upwards.
//!
//! Zones with the same ranges, such as round robins, share one box. Boxes are opaque and the small
//! ones lie on top, so the map stays legible however many overlap. Release samples would cover all
//! the others, so they have a lane of their own along the top.

use std::sync::{Arc, Weak};

use egui::emath::GuiRounding;
use egui::epaint::Mesh;
use egui::{Align2, Painter, Pos2, Rect, Role, Sense, Stroke, StrokeKind, Ui, lerp, pos2, vec2};

use super::boxes::{Ranges, ZoneBox, boxes};
use crate::editor::layout::Cut;
use crate::editor::theme::{AMBER, GRID, INSET, LABEL, TEAL, TEXT};
use crate::editor::widgets::{describe, paint, sense};
use crate::model::Instrument;
use crate::tuning::key_name;

const RELEASE_LANE_POINTS: f32 = 5.0;
/// A narrower or lower box has no gap around it, and is told from the next by its shade.
const MIN_GAPPED_POINTS: f32 = 3.0;
const HELP: &str = "Keys run across and velocities upwards. A brighter box holds several recordings, \
                    and the grey lane holds release samples. Click again for the next one here.";

#[derive(Default)]
pub struct ZoneMap {
    /// The instrument that `boxes` were made for.
    instrument: Weak<Instrument>,
    boxes: Vec<ZoneBox>,
}

struct Plot {
    strikes: Rect,
    releases: Rect,
}

impl Plot {
    fn x(&self, key: f32) -> f32 {
        lerp(self.strikes.x_range(), key / 128.0)
    }

    fn place(&self, ranges: Ranges) -> Rect {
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

    fn key_at(&self, at: Pos2) -> u8 {
        ((at.x - self.strikes.min.x) / self.strikes.width() * 128.0).min(127.0) as u8
    }

    fn zones_at(&self, at: Pos2, instrument: &Instrument) -> Vec<usize> {
        let on_key = instrument
            .zones_on_key(self.key_at(at))
            .iter()
            .map(|&it| usize::from(it));
        let height = |index: usize| self.place(Ranges::of(&instrument.zones()[index])).y_range();
        on_key
            .filter(|&index| height(index).contains(at.y))
            .collect()
    }
}

impl ZoneMap {
    pub fn show(
        &mut self,
        ui: &Ui,
        rect: Rect,
        instrument: Option<&Arc<Instrument>>,
        selected: &mut usize,
    ) {
        let (painter, mut area) = (paint::inset(ui, rect), rect.shrink2(vec2(6.0, 5.0)));
        area.cut_bottom(11.0, 0.0);
        let mut plot = Plot {
            strikes: area,
            releases: Rect::NOTHING,
        };
        for octave in 0..=8u8 {
            let at = pos2(plot.x(12.5 + 12.0 * f32::from(octave)), area.max.y + 2.0);
            painter.vline(at.x, area.y_range(), Stroke::new(1.0, GRID));
            paint::axis_label(&painter, at, Align2::CENTER_TOP, &format!("C{octave}"));
        }
        let Some(instrument) = instrument else {
            return;
        };
        if self.instrument.as_ptr() != Arc::as_ptr(instrument) {
            (self.instrument, self.boxes) = (Arc::downgrade(instrument), boxes(instrument));
        }
        if self.boxes.iter().any(|it| it.ranges.is_release) {
            plot.releases = plot.strikes.cut_top(RELEASE_LANE_POINTS, 1.0);
        }

        let map = sense(ui, area, Role::Canvas, "Key map", Sense::CLICK);
        describe(&map, &format!("{} boxes", self.boxes.len()));
        if let Some(at) = map.hover_pos() {
            let here = plot.zones_at(at, instrument);
            let next = here
                .iter()
                .find(|&index| *index > *selected && here.contains(selected));
            if let Some(&index) = next.or(here.first()).filter(|_| map.clicked()) {
                *selected = index;
                ui.ctx().request_repaint();
            }
            let (key, plural) = (
                key_name(plot.key_at(at).into()),
                if here.len() == 1 { "" } else { "s" },
            );
            map.on_hover_text(format!(
                "{key}: {} recording{plural} here.\n{HELP}",
                here.len()
            ));
        }
        self.paint(&painter, &plot);
        if let Some(zone) = instrument.zones().get(*selected) {
            let place = plot.place(Ranges::of(zone));
            let fill = TEAL.gamma_multiply(0.5);
            painter.rect(place, 1, fill, Stroke::new(1.0, TEXT), StrokeKind::Middle);
            painter.circle_filled(pos2(plot.x(zone.root + 0.5), place.center().y), 2.2, AMBER);
        }
    }

    fn paint(&self, painter: &Painter, plot: &Plot) {
        let (mut mesh, pixels) = (Mesh::default(), painter.pixels_per_point());
        for item in &self.boxes {
            let place = plot.place(item.ranges).round_to_pixels(pixels);
            let gap = |length: f32| {
                if length < MIN_GAPPED_POINTS {
                    0.0
                } else {
                    1.0 / pixels
                }
            };
            let gaps = vec2(gap(place.width()), gap(place.height()));
            let is_thin = gaps.min_elem() == 0.0;
            let strength = (0.28 + 0.1 * (item.zones as f32).log2()).min(0.6)
                * if is_thin && item.is_shaded { 0.65 } else { 1.0 };
            let colour = if item.ranges.is_release { LABEL } else { TEAL };
            mesh.add_colored_rect(place, INSET);
            let inside = Rect::from_min_max(place.min, place.max - gaps);
            mesh.add_colored_rect(inside, INSET.lerp_to_gamma(colour, strength));
            let root = pos2(plot.x(item.root + 0.5), place.center().y);
            if place.size().min_elem() >= 8.0 && place.contains(root) {
                let dot = Rect::from_center_size(root, vec2(2.0, 2.0)).round_to_pixels(pixels);
                mesh.add_colored_rect(dot, AMBER.gamma_multiply(0.8));
            }
        }
        painter.add(mesh);
    }
}
