//! The output meter with its clip light, and the counts of what sounds.

use egui::{Align2, Rect, Role, Sense, Stroke, Ui, remap_clamp, vec2};

use super::decibels;
use crate::editor::layout::Cut;
use crate::editor::theme::{AMBER, BACKGROUND, FAINT, RAISED, RED, SMALL, TEAL, TEXT, TINY};
use crate::editor::widgets::{describe, paint, readout, sense};
use crate::monitor::Monitor;

const FLOOR_DB: f32 = -60.0;
const HOT_DB: f32 = -6.0;
const FALL_DB_PER_SECOND: f32 = 40.0;

pub struct Meter {
    levels_db: [f32; 2],
    clipped: bool,
}

impl Default for Meter {
    fn default() -> Self {
        Self {
            levels_db: [FLOOR_DB; 2],
            clipped: false,
        }
    }
}

impl Meter {
    pub fn show(&mut self, ui: &Ui, mut rect: Rect, monitor: &Monitor) {
        let fall = FALL_DB_PER_SECOND * ui.input(|input| input.unstable_dt);
        for (level, peak) in self.levels_db.iter_mut().zip(monitor.take_peaks()) {
            *level = (*level - fall).max(decibels(peak)).clamp(FLOOR_DB, 0.0);
            self.clipped |= peak > 1.0;
        }
        if self.levels_db != [FLOOR_DB; 2] {
            ui.ctx().request_repaint_after_secs(1.0 / 30.0);
        }
        self.clip_light(ui, rect.cut_right(16.0, 4.0));
        self.bars(ui, rect.cut_right(112.0, 12.0));
        let snapshot = monitor.snapshot();
        count(
            ui,
            rect.cut_right(50.0, 0.0),
            "Sounding partials",
            snapshot.partials,
        );
        count(
            ui,
            rect.cut_right(40.0, 0.0),
            "Sounding voices",
            snapshot.voices,
        );
    }

    fn bars(&self, ui: &Ui, rect: Rect) {
        let loudest = self.levels_db[0].max(self.levels_db[1]);
        readout(ui, rect, "Output level", &format!("{loudest:.0} dB"))
            .on_hover_text("The peak level of each channel, with a mark every 12 dB below 0 dB.");
        let x_of = |db| remap_clamp(db, FLOOR_DB..=0.0, rect.x_range());
        let bars = rect.shrink2(vec2(0.0, 8.0)).rows::<2>(2.0);
        for (bar, level) in bars.into_iter().zip(self.levels_db) {
            ui.painter().rect_filled(bar, 1, RAISED);
            for (db, colour) in [(level, AMBER), (level.min(HOT_DB), TEAL)] {
                if db > FLOOR_DB && (colour == TEAL || db > HOT_DB) {
                    ui.painter()
                        .rect_filled(bar.with_max_x(x_of(db)), 1, colour);
                }
            }
        }
        for db in [-48.0, -36.0, -24.0, -12.0] {
            (ui.painter()).vline(x_of(db), rect.y_range(), Stroke::new(1.0, BACKGROUND));
        }
    }

    fn clip_light(&mut self, ui: &Ui, rect: Rect) {
        let light = sense(ui, rect, Role::Button, "Clip light", Sense::CLICK)
            .on_hover_text("Lights when the output passes 0 dB. Click to clear it.");
        self.clipped &= !light.clicked();
        if self.clipped {
            paint::glowing_dot(ui.painter(), rect.center(), 4.5, RED);
        } else {
            ui.painter().circle_filled(rect.center(), 4.5, RAISED);
        }
        let state = if self.clipped { "Clipped" } else { "Clear" };
        describe(&light, state);
    }
}

fn count(ui: &Ui, rect: Rect, name: &str, count: usize) {
    let text = count.to_string();
    readout(ui, rect, name, &text);
    let caption = name.trim_start_matches("Sounding ");
    paint::text(ui.painter(), rect, Align2::RIGHT_TOP, &text, SMALL, TEXT);
    paint::text(
        ui.painter(),
        rect,
        Align2::RIGHT_BOTTOM,
        caption,
        TINY,
        FAINT,
    );
}
