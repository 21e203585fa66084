//! The frame and footer of a dialog, and the overlay for dragged files.

use egui::{
    Align2, Area, Color32, Context, Id, Key, Order, Rect, Role, Sense, Stroke, StrokeKind, Ui,
    UiBuilder, Vec2,
};

use crate::editor::layout::Cut;
use crate::editor::session::{Notice, Session};
use crate::editor::theme::{
    BACKGROUND, HOVERED, LABEL, PANEL, PANEL_CORNER, RED, TEAL, TEXT, strong,
};
use crate::editor::widgets::{Button, Icon, paint, paragraph, readout, sense};

fn card(ui: &Ui, rect: Rect, border: Color32) {
    let painter = ui.painter();
    painter.add(ui.visuals().popup_shadow.as_shape(rect, PANEL_CORNER));
    painter.rect(
        rect,
        PANEL_CORNER,
        PANEL,
        Stroke::new(1.0, border),
        StrokeKind::Inside,
    );
}

/// A layer over `rect`, which blocks the pointer from the panels under it.
fn layer<T>(
    ctx: &Context,
    order: Order,
    name: &str,
    rect: Rect,
    show: impl FnOnce(&mut Ui) -> T,
) -> T {
    let area = Area::new(Id::unique(name))
        .order(order)
        .sense(Sense::hover());
    let shown = (area.fixed_pos(rect.min).constrain(false).fade_in(false)).show(ctx, |ui| {
        ui.set_min_size(rect.size());
        ui.set_clip_rect(ctx.content_rect());
        show(ui)
    });
    shown.inner
}

/// Dims `covered` and shows a dialog on it. Returns `false` if the user closes it or `contents`
/// returns `false`.
pub fn modal(
    ctx: &Context,
    covered: Rect,
    title: &str,
    size: Vec2,
    contents: impl FnOnce(&mut Ui, Rect) -> bool,
) -> bool {
    layer(ctx, Order::Middle, title, covered, |ui| {
        let rect = Align2::CENTER_TOP.align_size_within_rect(size, covered.shrink(4.0));
        ui.painter()
            .rect_filled(covered, 0, BACKGROUND.gamma_multiply(0.8));
        let outside = sense(ui, covered, Role::Pane, "Outside the dialog", Sense::CLICK);
        let dialog = sense(
            ui,
            rect,
            Role::Dialog,
            &format!("{title} dialog"),
            Sense::CLICK,
        );
        ctx.accesskit_node_builder(dialog.id, |node| node.set_modal());
        let ui = &mut ui.new_child(UiBuilder::new().accessibility_parent(dialog.id));
        card(ui, rect, HOVERED);
        let mut body = rect.shrink(16.0);
        let mut strip = body.cut_top(24.0, 12.0);
        let closed = Button::icon("Close", Icon::Close).show(ui, strip.cut_right(28.0, 0.0));
        paint::heading(ui.painter(), strip, title, 12.0, TEXT);
        contents(ui, body)
            && !(closed || outside.clicked() || ui.input(|input| input.key_pressed(Key::Escape)))
    })
}

/// A dialog's last lines: what went wrong, or else `help`.
pub fn footer(ui: &Ui, rect: Rect, name: &str, help: &str, session: &Session) {
    match &session.notice {
        Some(Notice::Error(error)) => paragraph(ui, rect, name, error, RED),
        _ => paragraph(ui, rect, name, help, LABEL),
    }
}

/// Shown while files are dragged over the window. `text` says what dropping them will do.
pub fn drop_target(ctx: &Context, covered: Rect, text: &str) {
    layer(ctx, Order::Foreground, "Drop", covered, |ui| {
        let (fill, stroke) = (BACKGROUND.gamma_multiply(0.85), Stroke::new(2.0, TEAL));
        (ui.painter()).rect(covered, PANEL_CORNER, fill, stroke, StrokeKind::Inside);
        readout(ui, covered, "Drop target", text);
        paint::text(
            ui.painter(),
            covered,
            Align2::CENTER_CENTER,
            text,
            strong(17.0),
            TEXT,
        );
    });
}
