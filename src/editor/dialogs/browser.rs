//! The preset browser: a list of categories, a search field, and the presets that match both.

use std::mem;

use egui::{Key, Modifiers, Rect, Ui};

use super::collection::{Collection, collections_of, is_favourite};
use super::modal::footer;
use super::preset_row::{PresetRow, RowAction};
use super::search::rank;
use crate::editor::bank::Bank;
use crate::editor::layout::{Cut, GAP};
use crate::editor::session::Session;
use crate::editor::theme::{LABEL, RED, SMALL};
use crate::editor::widgets::text_entry::{is_entered, text_field};
use crate::editor::widgets::{Button, list_with, paint, paragraph};
use crate::preset::{Entry, write_tags};

const MAX_ERRORS: usize = 20;
/// Room for the longest description that can be typed, and its tags.
const MAX_FOOTER_HEIGHT: f32 = 112.0;

#[derive(PartialEq)]
pub enum BrowserAction {
    Stay,
    Close,
    OpenFile,
}

#[derive(Default)]
pub struct PresetBrowser {
    collection: Collection,
    search: String,
    /// Nothing has been chosen since the search changed, so Down and Enter take its best result.
    is_search_new: bool,
    /// Whether the list is to scroll to the current preset.
    reveals: bool,
}

impl PresetBrowser {
    pub fn prepare(&mut self, bank: &mut Bank) {
        bank.refresh();
        self.search.clear();
        self.is_search_new = false;
        self.reveals = true;
    }

    /// The best answers to the search come first.
    fn shown(&self, bank: &Bank) -> Vec<Entry> {
        if self.collection == Collection::Deleted {
            return bank.user.deleted.clone();
        }
        let listed = (bank.entries())
            .filter(|entry| collections_of(bank, entry).any(|it| it == self.collection));
        let mut ranked =
            Vec::from_iter(listed.filter_map(|it| Some((rank(it, &self.search)?, it))));
        ranked.sort_by(|a, b| a.0.cmp(&b.0));
        ranked.into_iter().map(|it| it.1.clone()).collect()
    }

    /// Loads the next (`step` is 1) or the previous (−1) preset of the list.
    pub fn step(&mut self, bank: &mut Bank, session: &mut Session, step: isize) {
        if self.collection != Collection::Deleted {
            let shown = self.shown(bank);
            let is_new = mem::take(&mut self.is_search_new) && step > 0;
            match shown
                .first()
                .filter(|&best| is_new && Some(best) != bank.current(session))
            {
                Some(best) => bank.load(best.clone(), session),
                None => bank.step(session, step, &shown),
            }
            self.reveals = true;
        }
    }

    pub fn show(
        &mut self,
        ui: &mut Ui,
        mut rect: Rect,
        bank: &mut Bank,
        session: &mut Session,
    ) -> BrowserAction {
        let refused = &bank.user.own.refused;
        if !refused.is_empty() {
            let errors: Vec<_> = refused
                .iter()
                .take(MAX_ERRORS)
                .map(|it| it.to_string())
                .collect();
            paragraph(
                ui,
                rect.cut_bottom(28.0, 4.0),
                "Unreadable presets",
                &errors.join("\n"),
                RED,
            );
        }
        let last_lines = rect.cut_bottom(footer_height(ui, rect.width(), bank), GAP);
        if self.collection.choose(ui, rect.cut_left(170.0, GAP), bank) {
            self.search.clear();
            self.is_search_new = false;
        }
        let mut top = rect.cut_top(28.0, GAP);
        let wants_file = Button::new("Open a file").show(ui, top.cut_right(92.0, GAP));
        let is_entered = self.search(ui, top, bank, session);

        let (shown, current) = (self.shown(bank), bank.current(session).cloned());
        let place = shown
            .iter()
            .position(|entry| Some(entry) == current.as_ref());
        let is_deleted = self.collection == Collection::Deleted;
        let mut action = (is_entered && !is_deleted && !shown.is_empty()).then(|| {
            (
                place.filter(|_| !self.is_search_new).unwrap_or(0),
                RowAction::LoadAndClose,
            )
        });
        // A dialog's first pass only measures it.
        let reveals = !ui.is_sizing_pass() && mem::take(&mut self.reveals);
        let (id, mut described) = ((&self.collection, &self.search), current.as_ref());
        paint::inset(ui, rect);
        list_with(
            ui,
            rect.shrink(5.0),
            id,
            shown.len(),
            place.filter(|_| reveals),
            |ui, index, width| {
                let row = PresetRow {
                    entry: &shown[index],
                    is_current: place == Some(index),
                    is_favourite: is_favourite(bank, &shown[index]),
                    is_deleted,
                };
                action = row
                    .show(ui, width)
                    .map(|action| (index, action))
                    .or(action.take());
                described = ui.ui_contains_pointer().then_some(row.entry).or(described);
            },
        );
        if shown.is_empty() {
            paint::placeholder(ui.painter(), rect, self.collection.why_empty());
        }
        footer(
            ui,
            last_lines,
            "Description",
            &described.map(about).unwrap_or_default(),
            session,
        );
        self.is_search_new &= action.is_none();
        match action {
            Some((index, RowAction::Load)) => bank.load(shown[index].clone(), session),
            Some((index, RowAction::LoadAndClose)) => {
                // Enter alone must not reload the current preset, which would discard its edits.
                if place != Some(index) || !self.search.trim().is_empty() {
                    bank.load(shown[index].clone(), session);
                }
                return BrowserAction::Close;
            }
            Some((_, RowAction::Command(command))) => bank.start(command),
            None => {}
        }
        if wants_file {
            BrowserAction::OpenFile
        } else {
            BrowserAction::Stay
        }
    }

    /// The search field, which has the focus unless a preset is being renamed. Returns whether
    /// Enter was pressed in it.
    fn search(&mut self, ui: &mut Ui, rect: Rect, bank: &mut Bank, session: &mut Session) -> bool {
        for (key, step) in [(Key::ArrowDown, 1), (Key::ArrowUp, -1)] {
            for _ in 0..ui.input_mut(|input| input.count_and_consume_key(Modifiers::NONE, key)) {
                self.step(bank, session, step);
            }
        }
        let field = text_field(ui, rect, "Search", &mut self.search);
        if field.changed() {
            self.collection = Collection::All;
            self.is_search_new = !self.search.trim().is_empty();
        }
        let is_entered = is_entered(&field);
        if !is_entered && ui.memory(|memory| memory.focused().is_none()) {
            field.request_focus();
        }
        is_entered
    }
}

fn about(entry: &Entry) -> String {
    match write_tags(&entry.tags).as_str() {
        "" => entry.description.clone(),
        tags => format!("{}\nTags: {tags}", entry.description)
            .trim_start()
            .into(),
    }
}

/// What the longest description needs, so that the list does not move under the pointer.
fn footer_height(ui: &Ui, width: f32, bank: &Bank) -> f32 {
    let longest = bank
        .entries()
        .max_by_key(|it| it.description.chars().count());
    let text = longest.map(|it| it.description.clone()).unwrap_or_default();
    // A tenth is left for a text of fewer but wider letters, and a line for the tags.
    let lines = ui
        .painter()
        .layout(text, SMALL, LABEL, 0.9 * width)
        .rows
        .len()
        + 1;
    (14.0 * lines as f32 + 1.0).min(MAX_FOOTER_HEIGHT)
}
