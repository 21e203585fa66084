//! The parts of the window, from its top to its bottom.

mod audition;
mod filter;
mod geometry;
mod header;
mod keyboard;
mod meter;
mod pages;
mod plane;
mod spectrum;
mod status;
mod tools;
mod wheels;

pub use filter::filter;
pub use header::header;
pub use keyboard::keyboard;
pub use meter::Meter;
pub use pages::{Page, Pages};
pub use plane::Plane;
pub use spectrum::{Selection, SpectrumPanel};
pub use status::{status, status_text};

use egui::{Rect, Ui, vec2};

use super::layout::{Cut, Editor};
use super::numbers::Drawing;
use super::places::{Group, PLAYBACK, SPECTRUM};
use super::session::Session;
use super::theme::{PANEL, PANEL_CORNER};
use super::widgets::{KNOB_HEIGHT, fields_from_right, knobs, macro_knob};
use crate::patch::MACROS;
use tools::editor_panel;

/// Shows a panel with its menus at the top and its knobs at the bottom. Returns what is left of
/// the top strip, and the room for a display.
fn panel_with_controls(
    ui: &mut Ui,
    rect: Rect,
    session: &mut Session,
    group: &Group,
) -> (Rect, Rect) {
    let side = session.side_in_view;
    let (editor, drawing) = if group.title == SPECTRUM.title {
        let is_drawn = side.instrument(&session.content).is_none();
        (
            Some(Editor::Spectrum),
            is_drawn.then_some(Drawing::Spectrum(side)),
        )
    } else {
        (
            (group.title == PLAYBACK.title).then_some(Editor::Zones),
            None,
        )
    };
    let (mut strip, mut body) = editor_panel(ui, rect, session, group.title, editor, drawing);
    fields_from_right(ui, &mut strip, session, group.fields);
    knobs(ui, body.cut_bottom(KNOB_HEIGHT, 4.0), session, group.knobs);
    (strip, body)
}

pub fn macros(ui: &mut Ui, rect: Rect, session: &mut Session) {
    ui.painter().rect_filled(rect, PANEL_CORNER, PANEL);
    let cells = rect
        .shrink2(vec2(8.0, 1.0))
        .columns([1.0; MACROS.len()], 4.0);
    for (cell, param) in cells.into_iter().zip(MACROS) {
        macro_knob(ui, cell, session, param);
    }
}

/// A random seed, which differs at every click.
fn seed(ui: &Ui) -> u64 {
    ui.input(|input| input.time.to_bits())
}

fn decibels(amplitude: f32) -> f32 {
    20.0 * amplitude.max(1e-9).log10()
}
