//! The label of a modulation source, which is dragged onto a knob.

use egui::{
    Align2, Context, CursorIcon, Id, LayerId, Order, PointerButton, Rect, Response, Role, Sense,
    Ui, vec2,
};

use super::{paint, sense};
use crate::editor::edits::routing::{is_used, source_name};
use crate::editor::session::Session;
use crate::editor::theme::{BACKGROUND, LABEL, RAISED, SMALL, TEXT, VIOLET};
use crate::patch::Source;

const ROUND: u8 = 10;

/// Shows the label, in violet while the matrix uses the source.
pub fn chip(ui: &Ui, rect: Rect, session: &mut Session, source: Source, caption: &str) -> Response {
    let name = format!("{source} source");
    let response = sense(ui, rect, Role::Button, &name, Sense::CLICK | Sense::DRAG);
    if response.dragged_by(PointerButton::Primary) {
        (session.source, session.is_dragging_source) = (source, true);
    } else if response.clicked() {
        session.source = source;
    }
    let (fill, text_colour) = match (is_used(&session.routes, source), response.hovered()) {
        (true, hovered) => (
            VIOLET.gamma_multiply(if hovered { 0.3 } else { 0.17 }),
            VIOLET,
        ),
        (false, true) => (RAISED, TEXT),
        (false, false) => (RAISED.gamma_multiply(0.6), LABEL),
    };
    ui.painter().rect_filled(rect, ROUND, fill);
    let inside = rect.shrink2(vec2(4.0, 0.0));
    paint::text(
        ui.painter(),
        inside,
        Align2::CENTER_CENTER,
        caption,
        SMALL,
        text_colour,
    );
    response.on_hover_cursor(CursorIcon::Grab)
}

/// Paints the source that is being dragged, beside the pointer.
pub fn dragged_chip(ctx: &Context, session: &Session) {
    let Some(at) = ctx
        .pointer_latest_pos()
        .filter(|_| session.is_dragging_source)
    else {
        return;
    };
    ctx.set_cursor_icon(CursorIcon::Grabbing);
    let painter = ctx.layer_painter(LayerId::new(Order::Tooltip, Id::unique("carried")));
    let name = source_name(&session.content, session.source);
    let text = painter.layout_no_wrap(name, SMALL, BACKGROUND);
    let place = Rect::from_min_size(at + vec2(18.0, -22.0), text.size());
    painter.rect_filled(place.expand2(vec2(9.0, 3.0)), ROUND, VIOLET);
    painter.galley(place.min, text, BACKGROUND);
}
