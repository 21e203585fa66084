//! The bars of one spectrum, and the pen that draws them.

use egui::emath::GuiRounding;
use egui::epaint::Mesh;
use egui::{Align2, CursorIcon, Pos2, Rect, Response, Role, Sense, Ui, lerp, pos2, vec2};

use super::zoom::Zoom;
use crate::document::Side;
use crate::editor::edits::reshape::{draw_bar, tilt_gain};
use crate::editor::session::Session;
use crate::editor::theme::{CORNER, FAINT, INSET, SMALL, TEAL, TEXT};
use crate::editor::widgets::{Pen, paint, sense, wheel_notches};
use crate::patch::Param;

#[derive(Default)]
pub struct Bars {
    pen: Pen,
    /// The tooltip is shown only until the user has drawn once.
    has_drawn: bool,
}

/// Maps partials and levels to the screen.
struct Plot {
    rect: Rect,
    numbers: std::ops::Range<usize>,
}

impl Plot {
    fn pitch(&self) -> f32 {
        self.rect.width() / self.numbers.len() as f32
    }

    fn number_at(&self, x: f32) -> usize {
        let bars = ((x - self.rect.min.x) / self.pitch()) as usize;
        (self.numbers.start + bars).min(self.numbers.end - 1)
    }

    fn left_of(&self, number: usize) -> f32 {
        self.rect.min.x + (number - self.numbers.start) as f32 * self.pitch()
    }

    fn level_at(&self, y: f32) -> f32 {
        ((self.rect.max.y - y) / self.rect.height()).clamp(0.0, 1.0)
    }

    /// Every bar under the line with its new level, lowest first, so that a fast stroke skips none.
    fn under(&self, from: Pos2, to: Pos2) -> impl Iterator<Item = (usize, f32)> {
        let (first, last) = (self.number_at(from.x), self.number_at(to.x));
        (first.min(last)..=first.max(last)).map(move |number| {
            let back = number.abs_diff(last) as f32 / first.abs_diff(last).max(1) as f32;
            (number, self.level_at(lerp(to.y..=from.y, back)))
        })
    }
}

impl Bars {
    pub fn show(
        &mut self,
        ui: &Ui,
        rect: Rect,
        session: &mut Session,
        side: Side,
        zoom: &mut Zoom,
    ) {
        let response = sense(ui, rect, Role::Canvas, "Drawn spectrum", Sense::DRAG)
            .on_hover_cursor(CursorIcon::Crosshair);
        if !self.has_drawn {
            response.clone().on_hover_text(
                "Drag to draw the partials' levels, and turn the wheel to zoom. The solid part of \
                 a bar is what Tilt leaves of it.",
            );
        }
        if let Some(at) = response.hover_pos() {
            zoom.step(wheel_notches(&response), (at.x - rect.min.x) / rect.width());
        }
        let plot = Plot {
            rect: Rect::from_min_max(rect.min + vec2(0.0, 6.0), rect.max - vec2(0.0, 15.0)),
            numbers: zoom.numbers(),
        };
        self.follow_pen(&response, &plot, session, side);

        let levels = side.levels(&session.content.spectra);
        let pointer = self.pen.place().or(response.hover_pos());
        let hovered = pointer.map(|at| plot.number_at(at.x));
        paint_bars(ui, &plot, session, side, hovered);
        if let Some(number) = hovered {
            let text = format!("Partial {number}: {:.0} %", 100.0 * levels[number - 1]);
            let is_left = plot.left_of(number) < rect.center().x;
            let corner = if is_left {
                Align2::RIGHT_TOP
            } else {
                Align2::LEFT_TOP
            };
            let place = corner.align_size_within_rect(vec2(118.0, 20.0), plot.rect.shrink(6.0));
            ui.painter().rect_filled(place, CORNER, INSET);
            paint::text(
                ui.painter(),
                place,
                Align2::CENTER_CENTER,
                &text,
                SMALL,
                TEXT,
            );
        }
    }

    fn follow_pen(&mut self, response: &Response, plot: &Plot, session: &mut Session, side: Side) {
        self.pen.follow(response, session, |session, from, to| {
            session.edit_in_gesture(|patch, document| {
                for (number, level) in plot.under(from.unwrap_or(to), to) {
                    draw_bar(side, number, level, patch, &mut document.content);
                }
            });
            self.has_drawn = true;
        });
    }
}

fn paint_bars(ui: &Ui, plot: &Plot, session: &Session, side: Side, hovered: Option<usize>) {
    let (patch, levels) = (&session.patch, side.levels(&session.content.spectra));
    let is_heard = side.is_heard(patch, &session.content);
    let sounding = if is_heard {
        patch.value(Param::Partials) as usize
    } else {
        0
    };
    let tilt = patch.value(Param::Tilt);
    let gap = (plot.pitch() / 4.0).floor().min(2.0);
    let pixels = ui.pixels_per_point();
    let mut mesh = Mesh::default();
    for number in plot.numbers.clone() {
        let (left, level) = (plot.left_of(number), levels[number - 1]);
        let column = (plot.rect.with_min_x(left)).with_max_x(left + plot.pitch() - gap);
        let up_to = |level: f32| {
            let top = column.max.y - level.min(1.0) * column.height();
            column.with_min_y(top).round_to_pixels(pixels)
        };
        let colour = match number {
            _ if hovered == Some(number) => TEXT,
            _ if number > sounding => FAINT.gamma_multiply(0.7),
            _ => TEAL,
        };
        let drawn = up_to(level);
        let heard = up_to(level * tilt_gain(tilt, number));
        mesh.add_colored_rect(drawn, colour.gamma_multiply(0.17));
        mesh.add_colored_rect(heard, colour.gamma_multiply(0.8));
        mesh.add_colored_rect(
            drawn.with_max_y(drawn.min.y + 1.5).round_to_pixels(pixels),
            colour,
        );

        let is_marked = number == 1 || number % (plot.numbers.len() / 8) == 0;
        if is_marked {
            let x = column
                .center()
                .x
                .min(plot.rect.max.x - 2.6 * number.ilog10() as f32 - 1.0);
            let at = pos2(x, plot.rect.max.y + 3.0);
            paint::axis_label(ui.painter(), at, Align2::CENTER_TOP, &number.to_string());
        }
    }
    ui.painter().add(mesh);
}
