//! Which partials are in view.

use std::ops::Range;

use egui::{Rect, Role, Sense, Ui, lerp, vec2};

use crate::dsp::MAX_PARTIALS;
use crate::editor::theme::{FAINT, GRID, HOVERED};
use crate::editor::widgets::sense;

const MIN_BARS: usize = 8;

pub struct Zoom {
    /// The partials that lie out of view to the left.
    hidden: usize,
    /// A power of two.
    count: usize,
}

impl Default for Zoom {
    fn default() -> Self {
        Self {
            hidden: 0,
            count: 32,
        }
    }
}

impl Zoom {
    /// The numbers of the partials in view. The first partial is 1.
    pub fn numbers(&self) -> Range<usize> {
        self.hidden + 1..self.hidden + self.count + 1
    }

    pub fn can_step(&self, steps: i32) -> bool {
        self.count_after(steps) != self.count
    }

    /// Each step halves the count. The partial at `across`, 0 to 1, stays where it is.
    pub fn step(&mut self, steps: i32, across: f32) {
        let anchor = self.hidden as f32 + across * self.count as f32;
        self.count = self.count_after(steps);
        self.place(anchor, across);
    }

    fn count_after(&self, steps: i32) -> usize {
        ((self.count as f32 * 0.5f32.powi(steps)) as usize).clamp(MIN_BARS, MAX_PARTIALS)
    }

    fn place(&mut self, partial: f32, across: f32) {
        let hidden = (partial - across * self.count as f32).round() as usize;
        self.hidden = hidden.min(MAX_PARTIALS - self.count);
    }

    pub fn scroll_bar(&mut self, ui: &Ui, rect: Rect) {
        let response = sense(
            ui,
            rect,
            Role::ScrollBar,
            "Scroll the partials",
            Sense::DRAG,
        );
        if let Some(at) = response.interact_pointer_pos() {
            self.place(
                (at.x - rect.min.x) / rect.width() * MAX_PARTIALS as f32,
                0.5,
            );
        }
        let track = rect.shrink2(vec2(0.0, 1.5));
        let x = |partial: usize| lerp(track.x_range(), partial as f32 / MAX_PARTIALS as f32);
        let thumb = (track.with_min_x(x(self.hidden))).with_max_x(x(self.hidden + self.count));
        let active = response.hovered() || response.dragged();
        ui.painter().rect_filled(track, 2, GRID);
        (ui.painter()).rect_filled(thumb, 2, if active { FAINT } else { HOVERED });
    }
}
