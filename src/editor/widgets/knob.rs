//! A knob, with its caption and value, and the arc around it that sets a source's depth.

use std::f32::consts::PI;
use std::ops::Range;

use egui::{
    Align2, Color32, CursorIcon, Painter, Pos2, Rect, Response, Role, Stroke, Ui, Vec2, pos2, vec2,
};

use super::adjust::adjust;
use super::appearance::{caption, colours, value_text};
use super::control::{add_menu_and_entry, area};
use super::travel::{origin, travel_of};
use super::{chip, context, paint, text_entry};
use crate::editor::edits::routing;
use crate::editor::layout::Cut;
use crate::editor::session::Session;
use crate::editor::theme::{HOVERED, INSET, LABEL, PANEL, RAISED, SMALL, TEXT, VIOLET};
use crate::file::one_line;
use crate::patch::{AMOUNTS, Content, Param};

pub const KNOB_HEIGHT: f32 = 70.0;
const RADIUS: f32 = 16.5;
const DEPTH_RADIUS: f32 = RADIUS + 4.5;
/// At these distances from the centre, the pointer is on the arc of the depth.
const DEPTH_GRIP: Range<f32> = 18.0..28.0;
const LINE_HEIGHT: f32 = 14.0;
const WIDEST_CELL: f32 = 96.0;

/// A row of knobs, evenly spaced in the middle of `rect`.
pub fn knobs(ui: &mut Ui, rect: Rect, session: &mut Session, params: &[Param]) {
    let width = (rect.width() / params.len() as f32).min(WIDEST_CELL);
    let mut row = Rect::from_center_size(
        rect.center(),
        vec2(width * params.len() as f32, KNOB_HEIGHT),
    );
    for &param in params {
        knob(ui, row.cut_left(width, 0.0), session, param);
    }
}

fn knob(ui: &mut Ui, mut rect: Rect, session: &mut Session, param: Param) {
    let response = area(ui, rect, Role::Slider, param);
    // A long text may overlap the neighbouring cells a little.
    let value = rect.cut_bottom(LINE_HEIGHT, 0.0).expand2(vec2(6.0, 0.0));
    let name = rect.cut_bottom(LINE_HEIGHT, 0.0).expand2(vec2(4.0, 0.0));
    let centre = pos2(rect.center().x, rect.max.y - RADIUS - 1.5);
    let slot = dial(ui, &response, centre, session, param);
    let (text, colour) = match slot {
        Some(slot) => (
            routing::source_name(&session.content, session.routes[slot].source),
            VIOLET,
        ),
        None if response.hovered() || response.dragged() => (caption(param).into(), TEXT),
        None => (caption(param).into(), LABEL),
    };
    let shown = value_text(session, slot.map_or(param, |slot| AMOUNTS[slot]));
    let name = name.expand2(vec2(if slot.is_some() { 8.0 } else { 0.0 }, 0.0));
    paint::text(
        ui.painter(),
        name,
        Align2::CENTER_CENTER,
        &text,
        SMALL,
        colour,
    );
    paint::line_of(ui.painter(), value, Align2::CENTER_CENTER, shown);
    add_menu_and_entry(ui, session, param, &response, value);
}

/// A knob with its texts beside it. Its label is also the handle by which it is dragged.
pub fn macro_knob(ui: &mut Ui, mut rect: Rect, session: &mut Session, param: Param) {
    let Some((index, source)) = routing::macro_of(param) else {
        return;
    };
    let response = area(ui, rect, Role::Slider, param);
    let centre = rect.cut_left(48.0, 3.0).center() + vec2(0.0, 2.0);
    let slot = dial(ui, &response, centre, session, param);
    let mut texts = rect.shrink2(vec2(0.0, rect.height() / 2.0 - 18.5));
    let name = texts.cut_top(20.0, 2.0);
    let value = texts.with_max_x(texts.min.x + 60.0);
    let shown = value_text(session, slot.map_or(param, |slot| AMOUNTS[slot]));
    paint::line_of(
        ui.painter(),
        value.translate(vec2(8.0, 0.0)),
        Align2::LEFT_CENTER,
        shown,
    );

    let label = routing::source_name(&session.content, source);
    let width = (paint::width(ui.painter(), &label, SMALL) + 17.0).min(name.width());
    let handle = chip(
        ui,
        name.with_max_x(name.min.x + width),
        session,
        source,
        &label,
    )
    .on_hover_text(format!(
        "{label}: drag this onto a knob, or double-click to name it."
    ));
    let field = context::label_field(param);
    if handle.double_clicked() {
        text_entry::start(ui.ctx(), field);
    }
    context::menu(&handle, session, param);
    add_menu_and_entry(ui, session, param, &response, value);
    if let Some(text) = text_entry::in_place(ui, field, name, &format!("{source} label"), &label) {
        let text: String = text.chars().take(Content::MAX_LABEL_CHARS).collect();
        session.edit(|_, document| document.content.macro_labels[index] = one_line(&text));
    }
}

/// Paints and turns a knob. Returns the slot whose depth the pointer is setting instead, if any.
fn dial(
    ui: &Ui,
    response: &Response,
    centre: Pos2,
    session: &mut Session,
    param: Param,
) -> Option<usize> {
    let is_active = response.hovered() || response.dragged();
    let pointer = ui.input(|input| input.pointer.press_origin().or(input.pointer.latest_pos()));
    let is_on_arc = is_active
        && pointer.is_some_and(|at| {
            DEPTH_GRIP.contains(&at.distance(centre)) && at.y < centre.y + RADIUS + 2.0
        });
    let active_slot = routing::active_slot(session, param);
    let gripped = active_slot.filter(|_| is_on_arc);
    if gripped.is_some() {
        ui.ctx().set_cursor_icon(CursorIcon::ResizeVertical);
    }
    adjust(
        response,
        session,
        gripped.map_or(param, |slot| AMOUNTS[slot]),
    );

    let painter = ui.painter();
    let (lit, text_colour) = colours(session, param);
    let travel = travel_of(param, session.patch.position(param));
    arc(painter, centre, RADIUS, [0.0, 1.0], 3.0, INSET);
    arc(painter, centre, RADIUS, [origin(param), travel], 3.0, lit);
    painter.circle_filled(centre + vec2(0.0, 1.5), 12.5, Color32::from_black_alpha(90));
    let cap = if is_active && gripped.is_none() {
        HOVERED
    } else {
        RAISED
    };
    painter.circle(centre, 11.5, cap, Stroke::new(1.0, HOVERED));
    let needle = [4.0, 11.0].map(|radius| centre + radius * direction(travel));
    painter.line_segment(needle, Stroke::new(2.0, text_colour));
    if let Some(slot) = active_slot {
        if is_active {
            arc(painter, centre, DEPTH_RADIUS, [0.0, 1.0], 2.0, RAISED);
        }
        depth(painter, centre, session, param, slot, gripped.is_some());
    }
    gripped
}

/// Paints the modulation arcs: the range of all sources, the range of `slot` with its handle, and a
/// dot at the modulated value.
fn depth(
    painter: &Painter,
    centre: Pos2,
    session: &Session,
    param: Param,
    slot: usize,
    is_gripped: bool,
) {
    let at = |position: f32| centre + DEPTH_RADIUS * direction(position);
    let (range, position) = (
        routing::range(session, param),
        session.patch.position(param),
    );
    let dim = PANEL.lerp_to_gamma(VIOLET, 0.45);
    arc(
        painter,
        centre,
        DEPTH_RADIUS,
        [range.min, range.max],
        2.0,
        dim,
    );
    let ends = routing::offsets(session, param, slot).map(|by| (position + by).clamp(0.0, 1.0));
    let width = if is_gripped { 3.5 } else { 2.0 };
    arc(painter, centre, DEPTH_RADIUS, ends, width, VIOLET);
    painter.circle_filled(at(ends[1]), width / 2.0 + 1.8, VIOLET);
    if let Some(modulated) = session.modulated.as_ref().filter(|_| param.is_continuous()) {
        painter.circle_filled(at(modulated.position(param)), 2.0, TEXT);
    }
}

/// The direction of the pointer. The scale spans 270 degrees, with the gap at the bottom.
fn direction(travel: f32) -> Vec2 {
    Vec2::angled(PI * (0.75 + 1.5 * travel))
}

fn arc(painter: &Painter, centre: Pos2, radius: f32, ends: [f32; 2], width: f32, colour: Color32) {
    let [from, to] = ends;
    let steps = ((to - from).abs() * 32.0).ceil();
    let point = |travel| centre + radius * direction(travel);
    if steps > 0.0 {
        let points = (0..=steps as u32).map(|step| point(from + (to - from) * step as f32 / steps));
        painter.line(points.collect(), Stroke::new(width, colour));
    }
    for end in ends {
        painter.circle_filled(point(end), width / 2.0, colour);
    }
}
