//! The controls that are one line high: a bar, a menu and a switch.

use egui::{Align2, Popup, Rect, Response, Role, Sense, Stroke, Ui, lerp, pos2, vec2};

use super::appearance::{caption, colours, value_text};
use super::behaviour::{adjust, area, attend};
use super::travel::origin;
use super::{Icon, describe, list_row, paint, sense};
use crate::editor::edits::routing;
use crate::editor::layout::Cut;
use crate::editor::relevance::has_effect;
use crate::editor::session::Session;
use crate::editor::theme::{CORNER, FAINT, GRID, HOVERED, LABEL, RAISED, SMALL, TEAL, TEXT, WELL};
use crate::patch::{Choice, Param, Scale, Switch};

/// A longer menu is set in two columns.
const MENU_ROWS: usize = 12;

/// A slot's amount.
pub fn bar(ui: &mut Ui, rect: Rect, session: &mut Session, param: Param) {
    let response = area(ui, rect, Role::Slider, param);
    paint_bar(ui, &response, session, param);
    adjust(&response, session, param);
    attend(ui, session, param, &response, rect);
}

pub fn paint_bar(ui: &Ui, response: &Response, session: &Session, param: Param) {
    let (painter, rect) = (ui.painter(), response.rect);
    painter.rect_filled(rect, CORNER, if response.hovered() { GRID } else { WELL });
    let inside = rect.shrink2(vec2(7.0, 0.0));
    let (track, y) = (inside.min.x..=inside.max.x - 44.0, rect.center().y);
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

fn names_of(param: Param) -> &'static [&'static str] {
    match param.declaration().scale {
        Scale::Choice(names) => names,
        _ => &[],
    }
}

/// A parameter that chooses from a list, as a switch or a menu.
pub fn field(ui: &mut Ui, rect: Rect, session: &mut Session, param: Param) {
    let response = if names_of(param) == Switch::NAMES {
        switch(ui, rect, session, param)
    } else {
        menu(ui, rect, session, param)
    };
    adjust(&response, session, param);
    attend(ui, session, param, &response, rect);
}

/// Cuts fields from the right of a strip, each as wide as its longest text.
pub fn fields_from_right(ui: &mut Ui, strip: &mut Rect, session: &mut Session, params: &[Param]) {
    for &param in params.iter().rev() {
        let width_of = |text: &str| paint::width(ui.painter(), text, SMALL);
        let width = if names_of(param) == Switch::NAMES {
            width_of(caption(param))
        } else {
            let names = names_of(param).iter().map(|name| width_of(name));
            names.fold(0.0, f32::max) + prefix(param).map_or(0.0, |it| width_of(it) + 6.0)
        };
        field(
            ui,
            strip.cut_right(width.ceil() + 30.0, 4.0),
            session,
            param,
        );
    }
}

/// The caption of a menu whose choices do not say what they are.
fn prefix(param: Param) -> Option<&'static str> {
    Some(caption(param)).filter(|it| ["Sync", "Trigger", "Drawn", "Pedal", "Loop"].contains(it))
}

fn menu(ui: &Ui, rect: Rect, session: &mut Session, param: Param) -> Response {
    let response = area(ui, rect, Role::ComboBox, param);
    let (names, chosen) = (names_of(param), session.patch.value(param) as usize);
    paint_menu(
        ui,
        &response,
        prefix(param),
        names[chosen],
        !has_effect(session, param),
    );
    Popup::menu(&response).gap(3.0).show(|ui| {
        let rows = names.len().div_ceil(names.len().div_ceil(MENU_ROWS));
        ui.horizontal_top(|ui| {
            for first in (0..names.len()).step_by(rows) {
                ui.vertical(|ui| {
                    for (index, name) in names.iter().enumerate().skip(first).take(rows) {
                        if list_row(ui, 136.0, name, "", index == chosen).clicked() {
                            session.set(param, param.position_of(index as f64));
                        }
                    }
                });
            }
        });
    });
    response
}

/// The face of a menu whose list the caller shows.
pub fn dropdown(ui: &Ui, rect: Rect, name: &str, text: &str, is_off: bool) -> Response {
    let response = sense(ui, rect, Role::ComboBox, name, Sense::CLICK);
    describe(&response, text);
    paint_menu(ui, &response, None, text, is_off);
    response
}

fn paint_menu(ui: &Ui, response: &Response, prefix: Option<&str>, text: &str, is_off: bool) {
    let (painter, mut inside) = (ui.painter(), raise(ui, response, is_off));
    Icon::Down.paint(painter, inside.cut_right(7.0, 1.0).center(), FAINT);
    if let Some(prefix) = prefix {
        let place = paint::text(painter, inside, Align2::LEFT_CENTER, prefix, SMALL, LABEL);
        inside.min.x = place.max.x + 6.0;
    }
    let ink = if is_off { FAINT } else { TEXT };
    paint::text(painter, inside, Align2::LEFT_CENTER, text, SMALL, ink);
}

fn switch(ui: &Ui, rect: Rect, session: &mut Session, param: Param) -> Response {
    let response = area(ui, rect, Role::Switch, param);
    let position = session.patch.position(param);
    let is_off = !has_effect(session, param);
    let mut inside = raise(ui, &response, is_off);
    let lamp = pos2(inside.cut_left(7.0, 6.0).center().x, rect.center().y);
    if position > 0.0 {
        paint::spark(ui.painter(), lamp, 3.0, TEAL);
    } else {
        ui.painter().circle_filled(lamp, 3.0, WELL);
    }
    let ink = if is_off { FAINT } else { TEXT };
    paint::text(
        ui.painter(),
        inside,
        Align2::LEFT_CENTER,
        caption(param),
        SMALL,
        ink,
    );
    if response.clicked() && !response.double_clicked() {
        session.set(param, 1.0 - position);
    }
    response
}

/// Paints the face of a control that is clicked, and returns the room on it.
fn raise(ui: &Ui, response: &Response, is_off: bool) -> Rect {
    let fill = match (response.hovered(), is_off) {
        (true, _) => HOVERED,
        (false, true) => RAISED.gamma_multiply(0.45),
        (false, false) => RAISED,
    };
    ui.painter().rect_filled(response.rect, CORNER, fill);
    response.rect.shrink2(vec2(7.0, 0.0))
}
