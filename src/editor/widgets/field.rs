//! The controls that are one line high: a bar, a menu and a switch.

use egui::{Align2, Popup, Rect, Response, Role, Sense, Ui, pos2, vec2};

use super::adjust::adjust;
use super::appearance::caption;
use super::control::{add_menu_and_entry, area};
use super::slider::{number_of, paint_slider};
use super::{Icon, describe, list_row, paint, sense};
use crate::editor::layout::Cut;
use crate::editor::relevance::has_effect;
use crate::editor::session::Session;
use crate::editor::theme::{CORNER, FAINT, HOVERED, INSET, LABEL, RAISED, SMALL, TEAL, TEXT};
use crate::patch::{Choice, Param, Scale, Switch};

/// A longer menu is set in two columns.
const MENU_ROWS: usize = 12;

/// A horizontal slider, for a matrix slot's amount.
pub fn bar(ui: &mut Ui, rect: Rect, session: &mut Session, param: Param) {
    let response = area(ui, rect, Role::Slider, param);
    paint_slider(ui, &response, session, param);
    adjust(&response, session, param);
    add_menu_and_entry(ui, session, param, &response, number_of(rect));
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
    add_menu_and_entry(ui, session, param, &response, rect);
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

/// A drop-down button whose list the caller shows.
pub fn dropdown(ui: &Ui, rect: Rect, name: &str, text: &str, is_off: bool) -> Response {
    let response = sense(ui, rect, Role::ComboBox, name, Sense::CLICK);
    describe(&response, text);
    paint_menu(ui, &response, None, text, is_off);
    response
}

fn paint_menu(ui: &Ui, response: &Response, prefix: Option<&str>, text: &str, is_off: bool) {
    let (painter, mut inside) = (ui.painter(), paint_background(ui, response, is_off));
    Icon::Down.paint(painter, inside.cut_right(7.0, 1.0).center(), FAINT);
    if let Some(prefix) = prefix {
        let place = paint::text(painter, inside, Align2::LEFT_CENTER, prefix, SMALL, LABEL);
        inside.min.x = place.max.x + 6.0;
    }
    let text_colour = if is_off { FAINT } else { TEXT };
    paint::text(
        painter,
        inside,
        Align2::LEFT_CENTER,
        text,
        SMALL,
        text_colour,
    );
}

fn switch(ui: &Ui, rect: Rect, session: &mut Session, param: Param) -> Response {
    let response = area(ui, rect, Role::Switch, param);
    let position = session.patch.position(param);
    let is_off = !has_effect(session, param);
    let mut inside = paint_background(ui, &response, is_off);
    let led = pos2(inside.cut_left(7.0, 6.0).center().x, rect.center().y);
    if position > 0.0 {
        paint::glowing_dot(ui.painter(), led, 3.0, TEAL);
    } else {
        ui.painter().circle_filled(led, 3.0, INSET);
    }
    let text_colour = if is_off { FAINT } else { TEXT };
    paint::text(
        ui.painter(),
        inside,
        Align2::LEFT_CENTER,
        caption(param),
        SMALL,
        text_colour,
    );
    if response.clicked() && !response.double_clicked() {
        session.set(param, 1.0 - position);
    }
    response
}

/// Paints the background of a menu or a switch, and returns the area for its text.
fn paint_background(ui: &Ui, response: &Response, is_off: bool) -> Rect {
    let fill = match (response.hovered(), is_off) {
        (true, _) => HOVERED,
        (false, true) => RAISED.gamma_multiply(0.45),
        (false, false) => RAISED,
    };
    ui.painter().rect_filled(response.rect, CORNER, fill);
    response.rect.shrink2(vec2(7.0, 0.0))
}
