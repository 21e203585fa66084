//! Text, panels and curves.

use egui::epaint::Mesh;
use egui::text::{LayoutJob, TextWrapping};
use egui::{Align2, Color32, FontId, Painter, Pos2, Rect, Stroke, TextFormat, Ui, pos2, vec2};

use crate::editor::focus;
use crate::editor::layout::Cut;
use crate::editor::theme::{
    BODY, CORNER, FAINT, INSET, LABEL, PANEL, PANEL_CORNER, TEXT, TINY, strong,
};

/// One line within `rect`, ending in an ellipsis if it is too long. Returns where it lies.
pub fn line_of(painter: &Painter, rect: Rect, align: Align2, mut job: LayoutJob) -> Rect {
    job.wrap = TextWrapping::truncate_at_width(rect.width());
    job.break_on_newline = false;
    let galley = painter.layout_job(job);
    let place = align.align_size_within_rect(galley.size(), rect);
    painter.galley(place.min, galley, LABEL);
    place
}

pub fn text(
    painter: &Painter,
    rect: Rect,
    align: Align2,
    text: &str,
    font: FontId,
    colour: Color32,
) -> Rect {
    let job = LayoutJob::simple_singleline(text.into(), font, colour);
    line_of(painter, rect, align, job)
}

pub fn width(painter: &Painter, text: &str, font: FontId) -> f32 {
    painter.layout_no_wrap(text.into(), font, LABEL).size().x
}

/// Centred text for an area that has nothing to show.
pub fn placeholder(painter: &Painter, rect: Rect, words: &str) {
    text(painter, rect, Align2::CENTER_CENTER, words, BODY, FAINT);
}

/// A heading in letter-spaced capitals.
pub fn heading(painter: &Painter, rect: Rect, text: &str, size: f32, colour: Color32) -> Rect {
    let format = TextFormat {
        extra_letter_spacing: size * 0.11,
        ..TextFormat::simple(strong(size), colour)
    };
    let job = LayoutJob::single_section(text.to_uppercase(), format);
    line_of(painter, rect, Align2::LEFT_CENTER, job)
}

/// The label of a grid line.
pub fn axis_label(painter: &Painter, at: Pos2, align: Align2, text: &str) {
    painter.text(at, align, text, TINY, FAINT);
}

/// Paints a panel. Returns what its title leaves of the top strip, and its body.
pub fn panel(ui: &Ui, rect: Rect, title: &str) -> (Rect, Rect) {
    focus::group(ui, rect, title);
    ui.painter().rect_filled(rect, PANEL_CORNER, PANEL);
    let mut body = rect.shrink2(vec2(8.0, 7.0));
    let strip = body.cut_top(20.0, 6.0);
    let title = heading(ui.painter(), strip.shrink(2.0), title, 10.5, LABEL);
    (strip.with_min_x(title.max.x + 12.0), body)
}

/// Paints the background of a display, and returns a painter that is clipped to it.
pub fn inset(ui: &Ui, rect: Rect) -> Painter {
    ui.painter().rect_filled(rect, CORNER, INSET);
    ui.painter_at(rect)
}

/// A curve from left to right, over a gradient fill that fades towards the height `floor`.
pub fn curve(painter: &Painter, points: Vec<Pos2>, floor: f32, colour: Color32) {
    let reach = (points.iter()).fold(1.0, |reach, point| (point.y - floor).abs().max(reach));
    let mut fill = Mesh::default();
    for (index, point) in (0..).zip(&points) {
        let strength = 0.02 + 0.16 * (point.y - floor).abs() / reach;
        fill.colored_vertex(*point, colour.gamma_multiply(strength));
        fill.colored_vertex(pos2(point.x, floor), colour.gamma_multiply(0.02));
        if index > 0 {
            let top = 2 * index;
            fill.add_triangle(top - 2, top - 1, top);
            fill.add_triangle(top - 1, top, top + 1);
        }
    }
    painter.add(fill);
    painter.line(points, Stroke::new(1.5, colour));
}

/// Marks a note's position on a curve that lies in `rect`.
pub fn playhead(painter: &Painter, rect: Rect, at: Pos2) {
    painter.vline(
        at.x,
        rect.y_range(),
        Stroke::new(1.0, TEXT.gamma_multiply(0.3)),
    );
    glowing_dot(painter, at, 2.8, TEXT);
}

/// A dot with a halo.
pub fn glowing_dot(painter: &Painter, at: Pos2, radius: f32, colour: Color32) {
    painter.circle_filled(at, radius * 2.2, colour.gamma_multiply(0.16));
    painter.circle_filled(at, radius, colour);
}
