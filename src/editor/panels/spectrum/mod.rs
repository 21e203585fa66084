//! A and B: the drawn bars or the picture of a recording, and the knobs that shape either.

mod bars;
mod brush;
mod brush_controls;
mod loop_bar;
mod missing;
mod picture;
mod timeline;
mod zoom;

use egui::{Align2, Rect, Ui, vec2};

use super::{panel_with_controls, seed};
use crate::document::Side;
use crate::editor::dialogs::{Dialog, Purpose};
use crate::editor::edits::reshape::{ACTIONS, Action};
use crate::editor::layout::Cut;
use crate::editor::places;
use crate::editor::session::Session;
use crate::editor::theme::{LABEL, SMALL, TEAL};
use crate::editor::widgets::{Button, Icon, paint};
use crate::engine::Snapshot;
use crate::model::Instrument;
use crate::preset::remove_recording;
use bars::Bars;
use brush::Brush;
use zoom::Zoom;

/// The side that is shown, and which of its recordings.
#[derive(Default)]
pub struct Selection {
    pub side: Side,
    pub zone: usize,
}

#[derive(Default)]
pub struct SpectrumPanel {
    pub selection: Selection,
    zoom: Zoom,
    bars: Bars,
    brush: Brush,
    /// The note whose recording was last brought into view.
    followed_note: Option<u64>,
}

impl SpectrumPanel {
    /// Returns the dialog that the user asks for.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        rect: Rect,
        session: &mut Session,
        snapshot: &Snapshot,
    ) -> Option<Dialog> {
        let (mut strip, mut body) = panel_with_controls(ui, rect, session, &places::SPECTRUM);
        for side in Side::BOTH {
            let name = format!("Spectrum {}", side.name());
            let tab = Button::new(&name)
                .caption(side.name())
                .help("Each side is a drawing or a recording. Morph blends from A to B.");
            if (tab.lit((side == self.selection.side).then_some(TEAL)))
                .show(ui, strip.cut_left(28.0, 3.0))
            {
                self.selection.side = side;
            }
        }
        let open = Button::new("Load recordings")
            .help("Plays recordings, a library, a wavetable, a picture or a built-in model on this side. You can also drop files on the window.");
        let mut dialog =
            (open.show(ui, strip.cut_right(108.0, 10.0))).then_some(Dialog::Open(Purpose::Load));
        let row = body.cut_bottom(20.0, 5.0);
        match self.selection.side.instrument(&session.content) {
            Some(instrument) if instrument.missing().is_some() => {
                let (side, mut row) = (self.selection.side, row);
                self.back_button(ui, &mut row, session);
                dialog = missing::show(ui, body, row, session, side, &instrument).or(dialog);
            }
            Some(instrument) => {
                dialog = import_buttons(ui, strip, session, &instrument).or(dialog);
                self.follow(ui, &instrument, snapshot);
                let (selection, brush) = (&self.selection, &mut self.brush);
                if brush.is_on {
                    let seconds = instrument.zones()[selection.zone].recording.seconds();
                    brush.controls(ui, &mut body, session, selection, seconds);
                }
                timeline::show(ui, body, session, selection, &instrument, snapshot, brush);
                self.recording_actions(ui, row, session, &instrument);
            }
            None => {
                self.zoom_buttons(ui, strip);
                self.drawing_actions(ui, row, session);
                paint::inset(ui, body);
                let mut inside = body.shrink2(vec2(6.0, 3.0));
                self.zoom.scroll_bar(ui, inside.cut_bottom(7.0, 0.0));
                (self.bars).show(ui, inside, session, self.selection.side, &mut self.zoom);
            }
        }
        dialog
    }

    fn zoom_buttons(&mut self, ui: &Ui, mut strip: Rect) {
        for (name, icon, steps) in [("Zoom in", Icon::Plus, 1), ("Zoom out", Icon::Minus, -1)] {
            let button = Button::icon(name, icon).enabled(self.zoom.can_step(steps));
            if button.show(ui, strip.cut_right(24.0, 3.0)) {
                self.zoom.step(steps, 0.0);
            }
        }
    }

    fn drawing_actions(&self, ui: &Ui, rect: Rect, session: &mut Session) {
        let shares = [37.0, 51.0, 55.0, 36.0, 39.0, 53.0, 56.0, 41.0, 40.0];
        let (side, shown) = (self.selection.side, self.zoom.numbers().end - 1);
        let copy = format!("Copy to {}", side.other().name());
        for (cell, (action, caption, help)) in rect.columns(shares, 3.0).into_iter().zip(ACTIONS) {
            let name = if action == Action::Copy {
                &copy
            } else {
                caption
            };
            if Button::new(name)
                .caption(caption)
                .help(help)
                .flat()
                .show(ui, cell)
            {
                session
                    .edit(|patch, it| action.apply(side, shown, seed(ui), patch, &mut it.content));
            }
        }
    }

    fn back_button(&self, ui: &Ui, rect: &mut Rect, session: &mut Session) {
        let back = Button::new("Back to drawn")
            .help("Removes this side's recordings. Its drawn bars are as you left them.");
        if back.show(ui, rect.cut_right(100.0, 8.0)) {
            session.edit(|patch, document| {
                remove_recording(self.selection.side as usize, patch, &mut document.content)
            });
        }
    }

    fn recording_actions(
        &mut self,
        ui: &Ui,
        mut rect: Rect,
        session: &mut Session,
        instrument: &Instrument,
    ) {
        self.back_button(ui, &mut rect, session);
        let brush = Button::new("Brush")
            .help("Paints in the picture, to erase, lower or raise a part of the recording.")
            .lit(self.brush.is_on.then_some(TEAL));
        self.brush.is_on ^= brush.show(ui, rect.cut_right(50.0, 8.0));
        let (zones, zone) = (instrument.zones(), &mut self.selection.zone);
        let mut text = zones[*zone].name.clone();
        if zones.len() > 1 {
            text = format!("{} of {}  ·  {text}", *zone + 1, zones.len());
            for (name, icon, step) in [
                ("Previous recording", Icon::Left, zones.len() - 1),
                ("Next recording", Icon::Right, 1),
            ] {
                if Button::icon(name, icon).show(ui, rect.cut_left(24.0, 3.0)) {
                    *zone = (*zone + step) % zones.len();
                }
            }
        }
        paint::text(
            ui.painter(),
            rect.shrink2(vec2(4.0, 0.0)),
            Align2::LEFT_CENTER,
            &text,
            SMALL,
            LABEL,
        );
    }

    /// Selects the recording that a new note plays, unless the user is dragging, typing or painting.
    fn follow(&mut self, ui: &Ui, instrument: &Instrument, snapshot: &Snapshot) {
        let note = snapshot.voice.as_ref().map(|voice| voice.serial);
        let is_busy = self.brush.is_on
            || ui.ctx().text_edit_focused()
            || ui
                .ctx()
                .dragged_id()
                .is_some_and(|id| id != ui.scope_id().with("Keyboard"));
        if note > self.followed_note && !is_busy {
            let on_this_side = snapshot
                .playheads
                .iter()
                .filter(|it| it.side == self.selection.side as usize)
                .filter(|it| {
                    instrument
                        .zones()
                        .get(it.zone)
                        .is_some_and(|zone| !zone.is_release())
                });
            let newest = on_this_side.min_by(|a, b| a.seconds.total_cmp(&b.seconds));
            self.selection.zone = newest.map_or(self.selection.zone, |playhead| playhead.zone);
        }
        self.followed_note = note;
        self.selection.zone = self.selection.zone.min(instrument.zones().len() - 1);
    }
}

/// Leads back to the report and the programs of the import that has made `instrument`.
fn import_buttons(
    ui: &Ui,
    mut strip: Rect,
    session: &Session,
    instrument: &Instrument,
) -> Option<Dialog> {
    let import = session
        .last_import
        .as_ref()
        .filter(|it| it.is_about(instrument))?;
    strip.max.x += 7.0;
    let details = Button::new("Import details")
        .caption("Details")
        .help("What the import found, and what it left out.");
    let wants_details = details.show(ui, strip.cut_right(56.0, 3.0));
    let programs = Button::new("Programs").help("Chooses another program of this library.");
    let wants_programs = import.has_programs && programs.show(ui, strip.cut_right(68.0, 3.0));
    (wants_details.then_some(Dialog::Details)).or(wants_programs.then_some(Dialog::Programs))
}
