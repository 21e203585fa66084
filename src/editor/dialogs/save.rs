//! Saving the sound to the user's folder.

use std::mem;

use egui::{Align2, Rect, Ui};

use crate::editor::bank::{Bank, NO_FOLDER};
use crate::editor::layout::{Cut, GAP};
use crate::editor::session::{Notice, Session};
use crate::editor::theme::{AMBER, FAINT, LABEL, RED, SMALL, TEAL};
use crate::editor::widgets::{Button, paint, paragraph, text_entry};
use crate::editor::workers::Workers;
use crate::file::{FileError, one_line};
use crate::preset::{IfExists, Library, Preset, Saved};

const LABELS: [&str; 3] = ["Name", "Category", "Description"];

#[derive(Default)]
pub struct SaveDialog {
    fields: [String; LABELS.len()],
    /// The loaded preset's name and description. The description is kept only while the name is,
    /// and `None` once the user edits it.
    inherited: Option<(String, String)>,
    /// A name that an existing preset already has.
    taken: Option<String>,
    error: Option<String>,
    has_focused: bool,
    saves: Workers<(Box<Preset>, Result<Saved, FileError>)>,
}

impl SaveDialog {
    pub fn prepare(&mut self, bank: &Bank, session: &Session) {
        let original = bank.original(session);
        let (category, description) =
            original.map_or(("", ""), |it| (&it.category, &it.description));
        self.fields = [session.preset.name.as_str(), category, description].map(String::from);
        self.inherited = Some((session.preset.name.clone(), description.into()));
        (self.taken, self.error, self.has_focused) = (None, None, false);
    }

    /// Shows the text fields. Returns whether Enter was pressed in one.
    fn show_fields(&mut self, ui: &mut Ui, rect: &mut Rect) -> bool {
        let mut is_entered = false;
        for (label, text) in LABELS.into_iter().zip(&mut self.fields) {
            let mut row = rect.cut_top(28.0, GAP);
            paint::text(
                ui.painter(),
                row.cut_left(78.0, 0.0),
                Align2::LEFT_CENTER,
                label,
                SMALL,
                LABEL,
            );
            let field = text_entry::text_field(ui, row, label, text);
            // A dialog's first pass only measures it.
            if !ui.is_sizing_pass() && !mem::replace(&mut self.has_focused, true) {
                text_entry::focus(&field, text);
            }
            self.inherited
                .take_if(|_| field.changed() && label == LABELS[2]);
            is_entered |= text_entry::is_entered(&field);
        }
        if let Some((name, description)) = &self.inherited {
            let is_kept = *name == one_line(&self.fields[0]);
            self.fields[2] = if is_kept {
                description.clone()
            } else {
                String::new()
            };
        }
        is_entered
    }

    pub fn show(
        &mut self,
        ui: &mut Ui,
        mut rect: Rect,
        library: Option<&Library>,
        session: &Session,
    ) {
        let entered = self.show_fields(ui, &mut rect);
        let name = one_line(&self.fields[0]);
        let is_taken = self.taken.as_ref() == Some(&name);
        let button = rect.cut_bottom(28.0, GAP).cut_right(110.0, 0.0);
        let (message, colour) = match (library, &self.error) {
            (None, _) => (NO_FOLDER.into(), RED),
            (_, Some(error)) => (error.clone(), RED),
            _ if is_taken => (
                format!("You have a preset named “{name}”. Replace it, or change the name."),
                AMBER,
            ),
            (Some(library), _) => (format!("Saves in {}", library.folder().display()), FAINT),
        };
        paragraph(ui, rect, "Save status", &message, colour);

        // Only a click replaces: Enter pressed twice must not.
        let (caption, colour, if_exists) = if is_taken {
            ("Replace", AMBER, IfExists::Replace)
        } else {
            ("Save preset", TEAL, IfExists::Keep)
        };
        let library = library.filter(|_| !name.is_empty()).cloned();
        let clicked = (Button::new(caption)
            .lit(Some(colour))
            .enabled(library.is_some()))
        .show(ui, button);
        if let Some(library) = library.filter(|_| clicked || entered && !is_taken) {
            let [name, category, description] = self.fields.each_ref().map(|text| one_line(text));
            let preset = Preset {
                name,
                category,
                description,
                patch: session.patch.clone(),
                content: session.content.clone(),
            };
            self.error = None;
            self.saves.start(move || {
                let result = library.save(&preset, if_exists);
                (Box::new(preset), result)
            });
        }
    }

    /// Returns whether a preset has been written. A failure is never silent, open or not.
    pub fn collect(
        &mut self,
        ctx: &egui::Context,
        session: &mut Session,
        bank: &mut Bank,
        is_open: bool,
    ) -> bool {
        let mut written = false;
        for (preset, result) in self.saves.collect(ctx) {
            let name = preset.name.clone();
            match result {
                Ok(Saved::Written(_)) => {
                    session
                        .edit(|_, it| (it.preset_name, it.preset_is_users) = (name.clone(), true));
                    session.notice =
                        Some(Notice::Done(format!("Saved “{name}” under My presets.")));
                    bank.remember(*preset, session);
                    bank.refresh();
                    written = true;
                }
                Ok(Saved::Exists) if is_open => self.taken = Some(name),
                Ok(Saved::Exists) => {
                    session.show_error(format!("Not saved: you have a preset named “{name}”."))
                }
                Err(error) if is_open => self.error = Some(error.to_string()),
                Err(error) => session.show_error(format!("Not saved: {error}")),
            }
        }
        written
    }
}
