//! One preset in the browser, with its star and what can be done to it.

use egui::{Align2, Rect, Ui, vec2};

use crate::editor::bank::PresetCommand;
use crate::editor::layout::Cut;
use crate::editor::theme::{BODY, FAINT, LABEL, SMALL, TEAL, TEXT};
use crate::editor::widgets::{Button, paint, row_area, text_entry};
use crate::file::one_line;
use crate::preset::{Entry, Identity};

pub struct PresetRow<'a> {
    pub entry: &'a Entry,
    pub is_current: bool,
    pub is_favourite: bool,
    pub is_deleted: bool,
}

pub enum RowAction {
    Load,
    LoadAndClose,
    Command(PresetCommand),
}

impl PresetRow<'_> {
    pub fn show(&self, ui: &mut Ui, width: f32) -> Option<RowAction> {
        let entry = self.entry;
        let row = row_area(ui, width, &entry.name, self.is_current);
        let mut rect = row.rect.shrink2(vec2(2.0, 2.0));
        let (star, name) = (rect.cut_left(24.0, 4.0), rect.cut_left(200.0, 8.0));
        let category = rect.cut_left(96.0, 8.0);
        let shows_buttons = self.is_current || row.contains_pointer();
        let mut command = self.buttons(ui, &mut rect, shows_buttons);
        let star_name = format!("Star {}", entry.name);
        if !self.is_deleted && Button::star(&star_name, self.is_favourite).show(ui, star) {
            command = Some(PresetCommand::Star(Identity::of(entry), !self.is_favourite));
        }

        let (painter, left) = (ui.painter(), Align2::LEFT_CENTER);
        let text_colour = if self.is_current { TEAL } else { TEXT };
        paint::text(painter, name, left, &entry.name, BODY, text_colour);
        let collection = match (entry.path(), entry.category.as_str()) {
            (None, category) => category.to_owned(),
            (Some(_), "") => "Mine".to_owned(),
            (Some(_), category) => format!("Mine · {category}"),
        };
        paint::text(painter, category, left, &collection, SMALL, LABEL);
        paint::text(painter, rect, left, &entry.description, SMALL, FAINT);
        if let Some(text) =
            text_entry::in_place(ui, self.name_field(), name, "New name", &entry.name)
        {
            command = Some(PresetCommand::Rename(entry.clone(), one_line(&text)));
        }
        let load = if row.double_clicked() {
            RowAction::LoadAndClose
        } else {
            RowAction::Load
        };
        (command.map(RowAction::Command)).or((row.clicked() && !self.is_deleted).then_some(load))
    }

    fn name_field(&self) -> egui::Id {
        egui::Id::unique(("rename", self.entry.path()))
    }

    fn buttons(&self, ui: &Ui, rect: &mut Rect, shows_buttons: bool) -> Option<PresetCommand> {
        let mut button = |verb: &str| {
            let name = format!("{verb} {}", self.entry.name);
            Button::new(&name)
                .caption(verb)
                .show(ui, rect.cut_right(62.0, 4.0))
        };
        if self.is_deleted {
            return button("Restore").then(|| PresetCommand::Restore(self.entry.clone()));
        }
        self.entry.path().filter(|_| shows_buttons)?;
        let is_deleted = button("Delete");
        if button("Rename") {
            text_entry::start(ui.ctx(), self.name_field());
        }
        is_deleted.then(|| PresetCommand::Delete(self.entry.clone()))
    }
}
