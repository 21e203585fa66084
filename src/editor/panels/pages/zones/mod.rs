//! The Recording page: how recordings are played, and where each lies among the keys and velocities.

mod boxes;
mod drag;
mod map;
mod marks;
mod plot;
mod table;

use std::collections::BTreeSet;
use std::sync::Arc;

use egui::{Align2, Rect, Ui, vec2};

use crate::editor::dialogs::{Dialog, Purpose};
use crate::editor::layout::Cut;
use crate::editor::panels::{Selection, panel_with_controls};
use crate::editor::places::PLAYBACK;
use crate::editor::session::Session;
use crate::editor::theme::{AMBER, SMALL, TEAL};
use crate::editor::widgets::{Button, paint, readout};
use crate::engine::Snapshot;
use crate::import;
use crate::loader::InstrumentEdit;
use crate::model::Instrument;
use crate::preset::remove_recording;
use map::ZoneMap;

#[derive(Default)]
pub struct ZonesPage {
    map: ZoneMap,
}

impl ZonesPage {
    /// Returns the dialog that the user asks for.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        [left, right]: [Rect; 2],
        session: &mut Session,
        snapshot: &Snapshot,
        selection: &mut Selection,
    ) -> Option<Dialog> {
        let instrument = selection.side.instrument(&session.content);
        let present = instrument.as_ref().filter(|it| it.missing().is_none());
        let (_, mut map) = panel_with_controls(ui, left, session, &PLAYBACK);
        let sounding = sounding_zones(snapshot, selection);
        if let Some(instrument) = present {
            // The spectrum's panel does this too, but is not always in view.
            selection.zone = selection.zone.min(instrument.zones().len() - 1);
            let tools = map.cut_right(62.0, 4.0);
            self.map
                .show(ui, map, session, selection, instrument, &sounding);
            self.tools(ui, tools, session, selection, instrument, &sounding);
        } else {
            ZoneMap::show_empty(ui, map);
        }

        let title = format!("Recordings on {}", selection.side.name());
        let (mut strip, body) = paint::panel(ui, right, &title);
        if let Some(instrument) = present {
            let marks = &mut self.map.marks;
            table::show(
                ui,
                &mut strip,
                body,
                session,
                selection,
                instrument,
                (marks, &sounding),
            );
            let selected = marks.selected(selection.zone);
            return buttons(ui, strip, session, selection, instrument, &selected);
        }
        let painter = paint::inset(ui, body);
        if instrument.is_some() {
            paint::placeholder(
                &painter,
                body,
                "The instrument is missing. Find or rebuild it above.",
            );
            return None;
        }
        let text = "Drop recordings, a folder or a sample library on the window to play them";
        paint::placeholder(&painter, body.translate(vec2(0.0, -20.0)), text);
        let place = Rect::from_center_size(body.center() + vec2(0.0, 18.0), vec2(130.0, 28.0));
        let choose = Button::new("Choose files").lit(Some(TEAL));
        choose
            .show(ui, place)
            .then_some(Dialog::Open(Purpose::Load))
    }

    fn tools(
        &mut self,
        ui: &Ui,
        mut rect: Rect,
        session: &mut Session,
        selection: &Selection,
        instrument: &Instrument,
        sounding: &[usize],
    ) {
        let (side, shown) = (selection.side, selection.zone);
        (self.map.marks).menu(ui, rect.cut_top(20.0, 3.0), instrument, shown);
        let hear = Button::new("Hear the recording")
            .caption("Hear")
            .help("Plays the outlined recording alone, even if it is a later take or a release sample.")
            .lit(session.is_hearing().then_some(AMBER));
        if hear.show(ui, rect.cut_top(20.0, 3.0)) {
            session.hear(side, shown, &instrument.zones()[shown]);
        }
        let numbers = Vec::from_iter(sounding.iter().map(|it| (it + 1).to_string()));
        let place = rect.cut_top(rect.height().clamp(0.0, 16.0), 0.0);
        readout(ui, place, "Sounding recordings", &numbers.join(", "));
        if !sounding.is_empty() {
            let text = format!("{} playing", sounding.len());
            paint::text(
                ui.painter(),
                place,
                Align2::CENTER_CENTER,
                &text,
                SMALL,
                AMBER,
            );
        }
    }
}

/// Every zone that a note plays or blends, in order and each once.
fn sounding_zones(snapshot: &Snapshot, selection: &Selection) -> Vec<usize> {
    let on_side = (snapshot.playheads.iter()).filter(|it| it.side == selection.side as usize);
    Vec::from_iter(BTreeSet::from_iter(on_side.map(|it| it.zone)))
}

fn buttons(
    ui: &Ui,
    mut strip: Rect,
    session: &mut Session,
    selection: &Selection,
    instrument: &Instrument,
    selected: &[usize],
) -> Option<Dialog> {
    let (side, zone) = (selection.side, selection.zone);
    // A second edit would start from the instrument as it was before the first.
    let is_idle = session.loader.progress().is_none();
    let mut button =
        |button: Button, width| (button.enabled(is_idle)).show(ui, strip.cut_left(width, 3.0));
    let add = Button::new("Add recordings")
        .caption("Add")
        .help("Adds recordings to the instrument.");
    let replace = Button::new("Replace the recording")
        .caption("Replace")
        .help("Puts another recording in the place of the selected one.");
    let remove = Button::new("Remove the recording")
        .caption("Remove")
        .help("Removes the selected recordings.");
    let add = button(add, 42.0).then_some(Purpose::Add(side));
    let replace = button(replace, 62.0).then_some(Purpose::Replace(side, zone));
    if button(remove, 62.0) {
        let rest = import::remove(instrument, selected).map(Arc::new);
        session.edit(|patch, document| match rest {
            Some(_) => document.content.recordings[side as usize] = rest,
            None => remove_recording(side as usize, patch, &mut document.content),
        });
    }

    // A small instrument is always embedded.
    let is_embedded = instrument.file().is_none();
    let embed = Button::new("Embed").lit(is_embedded.then_some(TEAL)).help(
        "Saves the recordings inside the project, so that it opens on another computer. Off, they \
         are a file in your library, and saving is quicker.",
    );
    if (!is_embedded || instrument.is_large()) && button(embed, 56.0) {
        let edit = if is_embedded {
            InstrumentEdit::Store
        } else {
            InstrumentEdit::Embed
        };
        session.start_edit(side, edit);
    }
    add.or(replace).map(Dialog::Open)
}
