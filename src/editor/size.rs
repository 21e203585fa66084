//! The window's size: its limits, the grip in the corner, and the zoom that makes the layout fit.

use egui::{CursorIcon, Event, Rect, Role, Sense, Stroke, Ui, Vec2, vec2};

use crate::editor::layout::DESIGN_SIZE;
use crate::editor::theme::{FAINT, TEXT};
use crate::editor::widgets::sense;

/// In logical pixels. Below this the smallest text is hard to read, so only a screen that has no
/// room for it allows less.
pub const SMALLEST: Vec2 = vec2(1024.0, 624.0);
pub const LARGEST: Vec2 = vec2(3840.0, 2340.0);
const GRIP: f32 = 14.0;

/// In logical pixels. The caller applies the limits, which depend on the screen.
pub fn remembered_or_default(remembered: Option<(u32, u32)>) -> Vec2 {
    let size = remembered.map(|(width, height)| vec2(width as f32, height as f32));
    size.unwrap_or(DESIGN_SIZE)
}

/// The zoom at which the layout fills a window of this many pixels.
pub fn pixels_per_point(pixels: Vec2) -> f32 {
    (pixels.max(SMALLEST / 2.0) / DESIGN_SIZE).min_elem()
}

/// The resize grip, for hosts whose own frame cannot be dragged. While it is dragged, returns the
/// window's new size in points.
pub fn grip(ui: &Ui) -> Option<Vec2> {
    let corner = ui.ctx().content_rect().max;
    let rect = Rect::from_min_max(corner - Vec2::splat(GRIP), corner);
    let response = sense(ui, rect, Role::Splitter, "Resize the window", Sense::DRAG)
        .on_hover_and_drag_cursor(CursorIcon::ResizeNwSe);
    let stroke = Stroke::new(1.0, if response.hovered() { TEXT } else { FAINT });
    let tip = corner - Vec2::splat(3.0);
    for length in [4.0, 8.0] {
        let ends = [tip - vec2(length, 0.0), tip - vec2(0.0, length)];
        ui.painter().line_segment(ends, stroke);
    }
    // The offset from pointer to corner is kept in pixels, since a point grows with the window.
    let (zoom, pressed) = (
        ui.pixels_per_point(),
        ui.input(|it| it.pointer.press_origin()),
    );
    if let Some(pressed) = pressed.filter(|_| response.drag_started()) {
        ui.data_mut(|data| data.insert_temp(response.id, (corner - pressed) * zoom));
    }
    let distance: Vec2 = ui.data(|data| data.get_temp(response.id))?;
    // The pointer's position is in points at the zoom of the pass that reported it. In a later
    // pass the zoom may differ, so only a new position is used.
    let is_move = |event: &Event| matches!(event, Event::PointerMoved(_));
    let moved = ui.input(|input| input.events.iter().any(is_move));
    let pointer = response.interact_pointer_pos().filter(|_| moved)?;
    Some(pointer.to_vec2() + distance / zoom)
}
