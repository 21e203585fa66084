//! The Recording page: how recordings are played, and where each lies among the keys and velocities.

mod boxes;
mod map;
mod table;

use std::sync::Arc;

use egui::{Rect, Ui, vec2};

use crate::editor::dialogs::{Dialog, Purpose};
use crate::editor::layout::Cut;
use crate::editor::panels::{Selection, panel_with_controls};
use crate::editor::places::PLAYBACK;
use crate::editor::session::Session;
use crate::editor::theme::TEAL;
use crate::editor::widgets::{Button, paint};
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
        selection: &mut Selection,
    ) -> Option<Dialog> {
        let instrument = selection.side.instrument(&session.content);
        let present = instrument.as_ref().filter(|it| it.missing().is_none());
        let (_, map) = panel_with_controls(ui, left, session, &PLAYBACK);
        self.map.show(ui, map, present, &mut selection.zone);

        let title = format!("Recordings on {}", selection.side.name());
        let (mut strip, body) = paint::panel(ui, right, &title);
        if let Some(instrument) = present {
            table::show(ui, &mut strip, body, session, selection, instrument);
            return buttons(ui, strip, session, selection, instrument);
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
}

fn buttons(
    ui: &Ui,
    mut strip: Rect,
    session: &mut Session,
    selection: &Selection,
    instrument: &Instrument,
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
        .help("Removes the selected recording.");
    let add = button(add, 42.0).then_some(Purpose::Add(side));
    let replace = button(replace, 62.0).then_some(Purpose::Replace(side, zone));
    if button(remove, 62.0) {
        let rest = import::remove(instrument, zone).map(Arc::new);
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
