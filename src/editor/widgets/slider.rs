//! The look of a horizontal slider.

use egui::{Align2, Rect, Response, Stroke, Ui, lerp, vec2};

use super::appearance::{colours, value_text};
use super::paint;
use super::travel::origin;
use crate::editor::edits::routing;
use crate::editor::session::Session;
use crate::editor::theme::{CORNER, GRID, INSET, LABEL, RAISED};
use crate::patch::Param;

const NUMBER_WIDTH: f32 = 61.0;

/// Where a slider shows its value.
pub fn number_of(slider: Rect) -> Rect {
    slider.with_min_x(slider.max.x - NUMBER_WIDTH)
}

pub fn paint_slider(ui: &Ui, response: &Response, session: &Session, param: Param) {
    let (painter, rect) = (ui.painter(), response.rect);
    painter.rect_filled(rect, CORNER, if response.hovered() { GRID } else { INSET });
    let inside = rect.shrink2(vec2(7.0, 0.0));
    let (track, y) = (inside.min.x..=number_of(rect).min.x, rect.center().y);
    let span = |[from, to]: [f32; 2]| {
        lerp(track.clone(), from.min(to)) - 1.0..=lerp(track.clone(), from.max(to)) + 1.0
    };
    let lit = span([origin(param), session.patch.position(param)]);
    painter.hline(track.clone(), y, Stroke::new(3.0, RAISED));
    painter.hline(lit, y, Stroke::new(3.0, colours(session, param).0));
    let range = routing::range(session, param);
    if range.span() > 0.0 {
        painter.hline(
            span([range.min, range.max]),
            y + 4.5,
            Stroke::new(1.5, LABEL),
        );
    }
    paint::line_of(
        painter,
        inside,
        Align2::RIGHT_CENTER,
        value_text(session, param),
    );
}
