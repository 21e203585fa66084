//! Lists that scroll, and their rows.

use egui::{Align2, Rect, Response, Role, ScrollArea, Sense, Ui, UiBuilder, WidgetInfo, vec2};

use super::paint;
use crate::editor::focus;
use crate::editor::theme::{BODY, CORNER, FAINT, RAISED, SMALL, TEAL, TEXT};

const ROW_HEIGHT: f32 = 24.0;

/// A list on an inset background. `row` is called for each visible row, with its index and width.
pub fn list(
    ui: &mut Ui,
    rect: Rect,
    id: impl egui::AsIdSalt + Copy,
    rows: usize,
    row: impl FnMut(&mut Ui, usize, f32),
) {
    paint::inset(ui, rect);
    list_with(ui, rect.shrink(5.0), id, rows, None, row);
}

/// A list with no background, which scrolls to bring the row `revealed` into view.
pub fn list_with(
    ui: &mut Ui,
    rect: Rect,
    id: impl egui::AsIdSalt + Copy,
    rows: usize,
    revealed: Option<usize>,
    mut row: impl FnMut(&mut Ui, usize, f32),
) {
    let list = ui.scope_id().with(("list", id));
    let revealed = focus::list(ui, list, rect, rows).or(revealed);
    let mut ui = ui.new_child(UiBuilder::new().id_salt(id).max_rect(rect));
    let pitch = ROW_HEIGHT + ui.spacing().item_spacing.y;
    let area = ScrollArea::vertical()
        .id_salt(id)
        .auto_shrink(false)
        .animated(false);
    area.show_rows(&mut ui, ROW_HEIGHT, rows, |ui, visible| {
        if let Some(index) = revealed {
            let down = (index as f32 - visible.start as f32) * pitch;
            let corner = ui.max_rect().min + vec2(0.0, down);
            ui.scroll_to_rect(Rect::from_min_size(corner, vec2(1.0, ROW_HEIGHT)), None);
        }
        let width = ui.available_width();
        for index in visible {
            focus::set_row(ui.ctx(), list, Some(index));
            ui.push_id(index, |ui| row(ui, index, width));
        }
        focus::set_row(ui.ctx(), list, None);
    });
}

/// The next row of a menu or a list, with nothing written on it.
pub fn row_area(ui: &mut Ui, width: f32, name: &str, selected: bool) -> Response {
    let (rect, response) = ui.allocate_exact_size(vec2(width, ROW_HEIGHT), Sense::CLICK);
    response.widget_info(|| WidgetInfo::selected(Role::Button, true, selected, name));
    focus::stop(ui, &response, Role::ListBoxOption, name, selected);
    if selected {
        (ui.painter()).rect_filled(rect, CORNER, TEAL.gamma_multiply(0.16));
    } else if response.contains_pointer() {
        ui.painter().rect_filled(rect, CORNER, RAISED);
    }
    if response.clicked() {
        ui.ctx().request_repaint();
    }
    response
}

/// The next row, with a faint `note` at its right.
pub fn list_row(ui: &mut Ui, width: f32, name: &str, note: &str, selected: bool) -> Response {
    let response = row_area(ui, width, name, selected);
    if !note.is_empty() {
        (response.ctx).accesskit_node_builder(response.id, |node| node.set_description(note));
    }
    let (painter, inside) = (ui.painter(), response.rect.shrink2(vec2(8.0, 0.0)));
    let half = inside.with_min_x(inside.center().x);
    let note = paint::text(painter, half, Align2::RIGHT_CENTER, note, SMALL, FAINT);
    let text_colour = if selected { TEAL } else { TEXT };
    paint::text(
        painter,
        inside.with_max_x(note.min.x),
        Align2::LEFT_CENTER,
        name,
        BODY,
        text_colour,
    );
    response
}
