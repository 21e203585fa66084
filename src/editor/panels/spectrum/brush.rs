//! Painting in a recording's picture. A stroke is applied by the loader once the mouse lets go.

use egui::epaint::Mesh;
use egui::{
    CursorIcon, Pos2, Rangef, Rect, Response, Stroke as Line, StrokeKind, Ui, Vec2, pos2, remap,
};

use super::Selection;
use crate::editor::session::Session;
use crate::editor::theme::{AMBER, RED, TEAL, TEXT};
use crate::loader::InstrumentEdit;
use crate::model::{Area, Stroke};

#[derive(Clone, Copy, PartialEq)]
pub enum Effect {
    Erase,
    Lower,
    Raise,
}

pub struct Brush {
    pub is_on: bool,
    pub effect: Effect,
    pub decibels: i32,
    pub paints_partials: bool,
    pub paints_noise: bool,
    /// Whether a drag spans a box, where it otherwise leaves a trail.
    pub draws_box: bool,
    pub size_points: i32,
    /// The box that `Apply` paints. Dragging one sets it too.
    pub milliseconds: [i32; 2],
    pub hertz: [i32; 2],
    /// What the drag under way has covered.
    trail: Vec<Rect>,
}

impl Default for Brush {
    fn default() -> Self {
        Self {
            is_on: false,
            effect: Effect::Erase,
            decibels: 12,
            paints_partials: true,
            paints_noise: true,
            draws_box: false,
            size_points: 12,
            milliseconds: [0, i32::MAX],
            hertz: [45, 65],
            trail: Vec::new(),
        }
    }
}

/// Where a recording's time and pitch lie on the screen.
pub struct Plot {
    pub rect: Rect,
    pub seconds: f32,
    /// Logarithms to base 2 of the frequencies at the bottom and the top.
    pub octaves: Rangef,
}

impl Plot {
    fn area(&self, rect: Rect) -> Area {
        let (across, up) = (self.rect.x_range(), self.rect.y_range().flipped());
        let seconds = |x| remap(x, across, 0.0..=self.seconds).clamp(0.0, self.seconds);
        // The picture ends at 20 kHz, and the sound may not.
        let top = if rect.min.y <= self.rect.min.y {
            self.rect.min.y - self.rect.height()
        } else {
            rect.min.y
        };
        Area {
            seconds: [rect.min.x, rect.max.x].map(seconds),
            hertz: [rect.max.y, top].map(|y| remap(y, up, self.octaves).exp2()),
        }
    }

    fn place(&self, area: Area) -> Rect {
        let corner = |end: usize| {
            pos2(
                remap(area.seconds[end], 0.0..=self.seconds, self.rect.x_range()),
                remap(
                    area.hertz[end].max(1.0).log2(),
                    self.octaves,
                    self.rect.y_range().flipped(),
                ),
            )
        };
        Rect::from_two_pos(corner(0), corner(1)).intersect(self.rect)
    }
}

impl Brush {
    /// A second stroke would start from the recording as it was before the first.
    pub fn is_ready(&self, session: &Session) -> bool {
        session.loader.progress().is_none() && (self.paints_partials || self.paints_noise)
    }

    pub fn typed_area(&self, seconds: f32) -> Area {
        let rising = |[a, b]: [i32; 2]| [a.min(b) as f32, a.max(b) as f32];
        Area {
            seconds: rising(self.milliseconds).map(|it| (it / 1000.0).min(seconds)),
            hertz: rising(self.hertz),
        }
    }

    pub fn apply(&self, areas: Vec<Area>, session: &mut Session, selection: &Selection) {
        let raised = 10_f32.powf(self.decibels as f32 / 20.0);
        let stroke = Stroke {
            areas,
            gain: match self.effect {
                Effect::Erase => 0.0,
                Effect::Lower => raised.recip(),
                Effect::Raise => raised,
            },
            paints_partials: self.paints_partials,
            paints_noise: self.paints_noise,
        };
        let zone = selection.zone;
        session.start_edit(selection.side, InstrumentEdit::Paint { zone, stroke });
    }

    pub fn paint(
        &mut self,
        ui: &Ui,
        canvas: &Response,
        plot: &Plot,
        session: &mut Session,
        selection: &Selection,
    ) {
        let is_ready = self.is_ready(session);
        let (is_down, is_released, origin) = ui.input(|input| {
            let pointer = &input.pointer;
            (
                pointer.primary_down(),
                pointer.primary_released(),
                pointer.press_origin(),
            )
        });
        match canvas.interact_pointer_pos() {
            // egui has forgotten the origin in the frame of the release.
            Some(_) if is_released && !self.trail.is_empty() => {}
            Some(at) if is_down || is_released => self.extend(origin.unwrap_or(at), at),
            _ => self.trail.clear(),
        }
        if is_released && !self.trail.is_empty() {
            let areas = Vec::from_iter(self.trail.drain(..).map(|it| plot.area(it)));
            if self.draws_box {
                self.milliseconds = areas[0].seconds.map(|it| (1000.0 * it).round() as i32);
                self.hertz = areas[0].hertz.map(|it| it.round() as i32);
            }
            if is_ready {
                self.apply(areas, session, selection);
            }
        }
        if canvas.hovered() {
            let cursor = if is_ready {
                CursorIcon::Crosshair
            } else {
                CursorIcon::NotAllowed
            };
            ui.ctx().set_cursor_icon(cursor);
        }
        self.draw(ui, canvas, plot);
    }

    /// The dabs lie a third of the brush apart, however fast the mouse moves.
    fn extend(&mut self, origin: Pos2, at: Pos2) {
        if self.draws_box {
            self.trail = vec![Rect::from_two_pos(origin, at)];
            return;
        }
        if self.trail.is_empty() {
            self.trail.push(self.dab(origin));
        }
        let from = self.trail[self.trail.len() - 1].center();
        let count = (3.0 * from.distance(at) / self.size_points as f32) as u16;
        for index in 1..=count {
            self.trail
                .push(self.dab(from.lerp(at, f32::from(index) / f32::from(count))));
        }
    }

    fn dab(&self, at: Pos2) -> Rect {
        Rect::from_center_size(at, Vec2::splat(self.size_points as f32))
    }

    fn draw(&self, ui: &Ui, canvas: &Response, plot: &Plot) {
        let (painter, mut mesh) = (ui.painter().with_clip_rect(plot.rect), Mesh::default());
        let colour = match self.effect {
            Effect::Erase => RED,
            Effect::Lower => AMBER,
            Effect::Raise => TEAL,
        };
        for &dab in &self.trail {
            mesh.add_colored_rect(dab, colour.gamma_multiply(0.25));
        }
        painter.add(mesh);
        let outline =
            |rect, colour| painter.rect_stroke(rect, 0, Line::new(1.0, colour), StrokeKind::Inside);
        let typed = plot.place(self.typed_area(plot.seconds));
        if !typed.is_negative() {
            outline(typed, colour.gamma_multiply(0.6));
        }
        if let Some(at) = canvas.hover_pos().filter(|_| !self.draws_box) {
            outline(self.dab(at), TEXT);
        }
    }
}
