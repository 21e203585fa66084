//! Saving the sound to the user's folder.

use std::mem;

use egui::{Align2, Rect, Ui};

use crate::editor::bank::{Bank, NO_FOLDER};
use crate::editor::layout::{Cut, GAP};
use crate::editor::session::Session;
use crate::editor::theme::{AMBER, FAINT, LABEL, RED, SMALL, TEAL};
use crate::editor::widgets::{Button, paint, paragraph, text_entry};
use crate::file::one_line;
use crate::loader::Job;
use crate::preset::{IfExists, Library, Preset, read_tags, write_tags};

const LABELS: [&str; 4] = ["Name", "Category", "Description", "Tags"];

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
}

impl SaveDialog {
    pub fn prepare(&mut self, bank: &Bank, session: &Session) {
        let original = bank.original(session);
        let (category, description) =
            original.map_or(("", ""), |it| (&it.category, &it.description));
        let tags = original.map(|it| write_tags(&it.tags)).unwrap_or_default();
        self.fields =
            [session.preset.name.as_str(), category, description, &tags].map(String::from);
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
        session: &mut Session,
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
            let [name, category, description, tags] =
                self.fields.each_ref().map(|text| one_line(text));
            let preset = Preset {
                name,
                category,
                tags: read_tags(&tags),
                description,
                patch: session.patch.clone(),
                content: session.content.clone(),
            };
            self.error = None;
            session.start(Job::SavePreset {
                library,
                preset: Box::new(preset),
                if_exists,
            });
        }
    }

    /// Shows why the preset `name` was not saved: an error, or else that the name is taken.
    pub fn refuse(&mut self, name: String, error: Option<String>) {
        self.taken = error.is_none().then_some(name);
        self.error = error;
    }
}
