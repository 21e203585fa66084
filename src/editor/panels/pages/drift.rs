//! The drift meter: how far the running phasors have left the unit circle, over time.

use std::collections::VecDeque;

use egui::epaint::{BandPoint, BandShape};
use egui::{Align2, Rangef, Rect, Shape, Stroke, Ui, pos2, remap, vec2};

use crate::editor::layout::Cut;
use crate::editor::places::DRIFT;
use crate::editor::session::Session;
use crate::editor::theme::{FAINT, GRID, SMALL, TEAL, TEXT, TINY};
use crate::editor::widgets::{KNOB_HEIGHT, knobs, paint, paragraph, readout};
use crate::engine::{PartialView, Snapshot};

const ABOUT: &str = "How far the phasors have left the unit circle in 8 seconds. The line is the \
                     lowest partial, and the band holds them all. Try Phasor (Free) with a short \
                     Word Length.";
const SPAN_SECONDS: f64 = 8.0;
/// The axis takes the smallest of these half-heights that holds the readings.
const RANGES_DB: [f32; 10] = [0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1.0, 6.0, 24.0, 96.0];

/// |z| in dB at one moment.
struct Reading {
    seconds: f64,
    note: u64,
    lowest_partial_db: f32,
    all_partials_db: Rangef,
}

#[derive(Default)]
pub struct DriftPanel {
    readings: VecDeque<Reading>,
}

fn magnitude_db(partial: &PartialView) -> f32 {
    let norm = f64::from(partial.re).powi(2) + f64::from(partial.im).powi(2);
    (10.0 * norm.log10()).max(-96.0) as f32
}

impl DriftPanel {
    pub fn record(&mut self, snapshot: &Snapshot) {
        let seconds = snapshot.seconds;
        let Some(voice) = snapshot.voice.as_ref().filter(|v| !v.partials.is_empty()) else {
            return;
        };
        (self.readings).retain(|old| (seconds - SPAN_SECONDS..seconds).contains(&old.seconds));
        let widen = |all: Rangef, db: f32| Rangef::new(all.min.min(db), all.max.max(db));
        self.readings.push_back(Reading {
            seconds,
            note: voice.serial,
            lowest_partial_db: magnitude_db(&voice.partials[0]),
            all_partials_db: (voice.partials.iter().map(magnitude_db)).fold(Rangef::NOTHING, widen),
        });
    }

    pub fn show(&mut self, ui: &mut Ui, rect: Rect, session: &mut Session) {
        let (_, mut body) = paint::panel(ui, rect, DRIFT.title);
        let mut side = body.cut_left(260.0, 12.0);
        knobs(
            ui,
            side.cut_top(KNOB_HEIGHT + 10.0, 0.0),
            session,
            DRIFT.knobs,
        );
        paragraph(
            ui,
            side.shrink2(vec2(4.0, 0.0)),
            "About drift",
            ABOUT,
            FAINT,
        );

        let now = self
            .readings
            .back()
            .map(|now| (now.seconds, now.lowest_partial_db));
        // Rounding first keeps a tiny loss from showing as −0.
        let text = now.map(|(_, db)| format!("{:+.4} dB", (db * 1e4).round() / 1e4 + 0.0));
        let text = text.unwrap_or_default();
        readout(ui, body, "Drift meter", &text);
        let painter = paint::inset(ui, body);
        let reach = |all: Rangef| all.max.max(-all.min);
        let furthest = (self.readings.iter()).fold(0.0, |far, r| reach(r.all_partials_db).max(far));
        let range = RANGES_DB.into_iter().find(|&range| range >= furthest);
        let range = range.unwrap_or(furthest);
        let axis = body.cut_left(42.0, 0.0);
        let [title, value] =
            Rect::from_center_size(body.cut_right(72.0, 4.0).center(), vec2(72.0, 30.0)).rows(0.0);
        paint::text(
            &painter,
            title,
            Align2::CENTER_CENTER,
            "|z| in dB",
            TINY,
            FAINT,
        );
        let plot = body.shrink2(vec2(0.0, 9.0));
        let y = |db| remap(db, range..=-range, plot.y_range());
        for (db, name) in [
            (range, format!("+{range}")),
            (0.0, "0".into()),
            (-range, format!("-{range}")),
        ] {
            painter.hline(plot.x_range(), y(db), Stroke::new(1.0, GRID));
            paint::axis_label(
                &painter,
                pos2(axis.max.x - 6.0, y(db)),
                Align2::RIGHT_CENTER,
                &name,
            );
        }
        let Some((now, now_db)) = now else { return };

        let age = |reading: &Reading| ((now - reading.seconds) / SPAN_SECONDS) as f32;
        let x = |reading: &Reading| plot.max.x - age(reading) * plot.width();
        for note in self
            .readings
            .make_contiguous()
            .chunk_by(|a, b| a.note == b.note)
        {
            let band = note.iter().map(|reading| {
                let all = reading.all_partials_db;
                BandPoint::new(x(reading), y(all.max)..=y(all.min))
            });
            let band = BandShape::filled(band.collect(), TEAL.gamma_multiply(0.16));
            painter.add(Shape::from(band));
            let line = note.iter().map(|r| pos2(x(r), y(r.lowest_partial_db)));
            painter.line(line.collect(), Stroke::new(1.5, TEAL));
        }
        paint::glowing_dot(&painter, pos2(plot.max.x, y(now_db)), 2.0, TEAL);
        let number = text.trim_end_matches(" dB");
        paint::text(&painter, value, Align2::CENTER_CENTER, number, SMALL, TEXT);
    }
}
