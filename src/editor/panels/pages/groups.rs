//! The panels that hold only knobs, menus and switches.

use egui::{Rect, Ui, vec2};

use crate::editor::focus;
use crate::editor::layout::{Cut, GAP};
use crate::editor::places::{ARPEGGIO, Group};
use crate::editor::session::Session;
use crate::editor::theme::{LABEL, PANEL, PANEL_CORNER};
use crate::editor::widgets::{field, fields_from_right, knobs, paint};

/// Two low panels, whose knobs line up in columns.
pub fn stack(ui: &mut Ui, rect: Rect, session: &mut Session, groups: [&Group; 2]) {
    let columns = (groups.iter().map(|group| group.knobs.len())).fold(3, usize::max);
    for (rect, group) in rect.rows::<2>(GAP).into_iter().zip(groups) {
        low_panel(ui, rect, session, group, columns);
    }
}

/// A panel with its title and menus at the left of its knobs.
pub fn low_panel(ui: &mut Ui, rect: Rect, session: &mut Session, group: &Group, columns: usize) {
    focus::group(ui, rect, group.title);
    ui.painter().rect_filled(rect, PANEL_CORNER, PANEL);
    let mut body = rect.shrink2(vec2(8.0, 7.0));
    let mut side = body.cut_left((0.295 * rect.width()).round().min(210.0), 6.0);
    let title = side.cut_top(20.0, 6.0).shrink(2.0);
    paint::heading(ui.painter(), title, group.title, 10.5, LABEL);
    for &param in group.fields {
        field(ui, side.cut_top(20.0, 5.0), session, param);
    }
    let width = (body.width() / columns as f32).min(130.0) * group.knobs.len() as f32;
    knobs(ui, body.cut_left(width, 0.0), session, group.knobs);
}

pub fn two_rows(ui: &mut Ui, rect: Rect, session: &mut Session, group: &Group) {
    let (mut strip, body) = paint::panel(ui, rect, group.title);
    fields_from_right(ui, &mut strip, session, group.fields);
    let halves = group.knobs.chunks(group.knobs.len().div_ceil(2));
    for (row, params) in body.rows::<2>(4.0).into_iter().zip(halves) {
        knobs(ui, row, session, params);
    }
}

pub fn arpeggio(ui: &mut Ui, rect: Rect, session: &mut Session) {
    let (_, mut body) = paint::panel(ui, rect, ARPEGGIO.title);
    for &param in ARPEGGIO.fields {
        field(ui, body.cut_top(20.0, 5.0), session, param);
    }
    knobs(ui, body, session, ARPEGGIO.knobs);
}
