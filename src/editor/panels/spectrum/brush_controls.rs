//! The two rows under a recording's picture while the brush is on: what it does, and a box by numbers.

use std::ops::RangeInclusive;

use egui::{Align2, Rect, Ui};

use super::Selection;
use super::brush::{Brush, Effect};
use crate::editor::layout::Cut;
use crate::editor::session::Session;
use crate::editor::theme::{LABEL, SMALL, TEAL};
use crate::editor::widgets::{Button, Number, paint};

const EFFECTS: [(Effect, &str); 3] = [
    (Effect::Erase, "Erase"),
    (Effect::Lower, "Lower"),
    (Effect::Raise, "Raise"),
];
const MOST_HERTZ: i32 = 48_000;

/// In a wide panel the controls keep their size.
const MOST_WIDTH: f32 = 480.0;

impl Brush {
    /// Takes its rows from the bottom of `body`. `seconds` is the recording's length.
    pub fn controls(
        &mut self,
        ui: &mut Ui,
        body: &mut Rect,
        session: &mut Session,
        selection: &Selection,
        seconds: f32,
    ) {
        let mut row = || body.cut_bottom(20.0, 4.0);
        let mut lower = row();
        let mut upper = match lower.width() > 2.0 * MOST_WIDTH + 24.0 {
            true => lower.cut_left(MOST_WIDTH, 24.0),
            false => row(),
        };
        for rect in [&mut upper, &mut lower] {
            rect.set_width(rect.width().min(MOST_WIDTH));
        }
        self.settings(ui, upper, session);
        if self.typed_box(ui, lower, session, seconds) {
            self.apply(vec![self.typed_area(seconds)], session, selection);
        }
    }

    fn settings(&mut self, ui: &mut Ui, rect: Rect, session: &mut Session) {
        let shares = [44.0, 46.0, 44.0, 28.0, 24.0, 56.0, 44.0, 36.0, 32.0, 28.0];
        let cells = rect.columns(shares, 3.0);
        for (cell, (effect, name)) in cells.into_iter().zip(EFFECTS) {
            if Button::new(name)
                .lit((effect == self.effect).then_some(TEAL))
                .show(ui, cell)
            {
                self.effect = effect;
            }
        }
        number(
            ui,
            cells[3],
            session,
            "Brush decibels",
            &mut self.decibels,
            1..=48,
        );
        label(ui, cells[4], "dB");
        for (cell, name, caption, is_on) in [
            (
                cells[5],
                "Paint partials",
                "Partials",
                &mut self.paints_partials,
            ),
            (cells[6], "Paint noise", "Noise", &mut self.paints_noise),
            (cells[7], "Drag a box", "Box", &mut self.draws_box),
        ] {
            let switch = Button::new(name).caption(caption).help(name);
            *is_on ^= switch.lit(is_on.then_some(TEAL)).show(ui, cell);
        }
        label(ui, cells[8], "Size");
        number(
            ui,
            cells[9],
            session,
            "Brush size",
            &mut self.size_points,
            2..=80,
        );
    }

    /// Returns whether it is to be applied.
    fn typed_box(&mut self, ui: &mut Ui, rect: Rect, session: &mut Session, seconds: f32) -> bool {
        let cells = rect.columns([50.0, 16.0, 50.0, 30.0, 50.0, 16.0, 50.0, 30.0, 60.0], 3.0);
        let length = (1000.0 * seconds).ceil() as i32;
        let ([start, end], [low, high]) = (&mut self.milliseconds, &mut self.hertz);
        for (index, name, value, most, after) in [
            (0, "Brush from millisecond", start, length, "to"),
            (2, "Brush to millisecond", end, length, "ms"),
            (4, "Brush from hertz", low, MOST_HERTZ, "to"),
            (6, "Brush to hertz", high, MOST_HERTZ, "Hz"),
        ] {
            number(ui, cells[index], session, name, value, 0..=most);
            label(ui, cells[index + 1], after);
        }
        let apply = Button::new("Apply the brush").caption("Apply");
        (apply.help("Paints the box that these numbers give."))
            .enabled(self.is_ready(session))
            .show(ui, cells[8])
    }
}

fn number(
    ui: &mut Ui,
    rect: Rect,
    session: &mut Session,
    name: &str,
    value: &mut i32,
    range: RangeInclusive<i32>,
) {
    let field = Number {
        name,
        value: (*value).min(*range.end()),
        range,
        is_key: false,
    };
    *value = field.show(ui, rect, session).unwrap_or(*value);
}

fn label(ui: &Ui, rect: Rect, text: &str) {
    paint::text(
        ui.painter(),
        rect,
        Align2::CENTER_CENTER,
        text,
        SMALL,
        LABEL,
    );
}
