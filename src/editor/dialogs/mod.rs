//! What opens over the panels: the preset browser, saving, the tuning, the file browser, a
//! library's programs, the details of an import and a drawing's numbers.

mod browser;
mod collection;
mod details;
mod drives;
mod dropped;
mod files;
mod modal;
mod numbers;
mod open;
mod preset_row;
mod programs;
mod purpose;
mod save;
mod search;
mod sources;
mod tuning;

use std::path::PathBuf;
use std::sync::Arc;

use egui::{Rect, Ui, Vec2, vec2};

use super::bank::Bank;
use super::numbers::Drawing;
use super::panels::status_text;
use super::session::Session;
use crate::document::Side;
use crate::engine::Snapshot;
use crate::import::ProgramName;
use crate::loader::OpenFiles;
use crate::model::Instrument;
use crate::preset::Library;
use browser::{BrowserAction, PresetBrowser};
use files::FileBrowser;
use modal::modal;
use numbers::NumbersDialog;
use open::OpenDialog;
use programs::ProgramsDialog;
use save::SaveDialog;

pub use purpose::Purpose;
pub use tuning::active_tuning;

#[derive(Clone, Copy, PartialEq)]
pub enum Dialog {
    Presets,
    Save,
    Tuning,
    Open(Purpose),
    Programs,
    Details,
    /// All of a text that the status line cuts short.
    Status,
    Numbers(Drawing),
}

impl Dialog {
    fn title_and_size(self, covered: Rect) -> (&'static str, Vec2) {
        match self {
            Self::Presets => ("Presets", vec2(1040.0, covered.height() - 8.0)),
            Self::Save => ("Save a preset", vec2(460.0, 304.0)),
            Self::Tuning => ("Tuning", vec2(840.0, 570.0)),
            Self::Open(purpose) => (purpose.title(), vec2(700.0, 570.0)),
            Self::Programs => ("Choose a program", vec2(520.0, 570.0)),
            Self::Details => ("The last import", vec2(760.0, 400.0)),
            Self::Status => ("The whole text", vec2(760.0, 300.0)),
            Self::Numbers(_) => ("Edit as numbers", vec2(520.0, 570.0)),
        }
    }
}

pub struct Dialogs {
    pub bank: Bank,
    shown: Option<Dialog>,
    browser: PresetBrowser,
    save: SaveDialog,
    scales: FileBrowser,
    open: OpenDialog,
    programs: ProgramsDialog,
    numbers: NumbersDialog,
    /// Whether stereo files are imported in mono.
    is_mono: bool,
    /// A and B as they were when the file browser opened.
    instruments: [Option<Arc<Instrument>>; 2],
}

impl Dialogs {
    /// `home` is the folder in which the search for files starts.
    pub fn new(library: Option<Library>, home: PathBuf) -> Self {
        Self {
            bank: Bank::new(library),
            shown: None,
            browser: PresetBrowser::default(),
            save: SaveDialog::default(),
            scales: FileBrowser::new(home.clone()),
            open: OpenDialog::new(home),
            programs: ProgramsDialog::default(),
            numbers: NumbersDialog::default(),
            is_mono: false,
            instruments: Default::default(),
        }
    }

    /// For a window that has just opened.
    pub fn reset(&mut self) {
        self.shown = None;
        self.bank.refresh();
    }

    pub fn is_open(&self) -> bool {
        self.shown.is_some()
    }

    pub fn shows(&self, dialog: Dialog) -> bool {
        self.shown == Some(dialog)
    }

    pub fn offer_programs(
        &mut self,
        files: OpenFiles,
        programs: Vec<ProgramName>,
        session: &mut Session,
    ) {
        self.programs = ProgramsDialog::new(files, programs);
        self.shown = Some(Dialog::Programs);
        if let Some(import) = &mut session.last_import {
            import.has_programs = false;
        }
    }

    pub fn finish_save(&mut self) {
        self.shown.take_if(|it| *it == Dialog::Save);
    }

    /// The dialog says why the preset `name` was not saved, or the status line if it has closed. With
    /// no `error`, the name was taken.
    pub fn refuse_save(&mut self, name: String, error: Option<String>, session: &mut Session) {
        match error {
            _ if self.shown == Some(Dialog::Save) => self.save.refuse(name, error),
            Some(error) => session.show_error(format!("Not saved: {error}")),
            None => session.show_error(format!("Not saved: you have a preset named “{name}”.")),
        }
    }

    pub fn toggle(&mut self, dialog: Dialog, session: &mut Session) {
        self.shown = (self.shown != Some(dialog)).then_some(dialog);
        session.notice.take_if(|_| dialog != Dialog::Status);
        match self.shown {
            Some(Dialog::Presets) => self.browser.prepare(&mut self.bank),
            Some(Dialog::Save) => self.save.prepare(&self.bank, session),
            Some(Dialog::Tuning) => self.scales.refresh(),
            Some(Dialog::Open(_)) => {
                self.instruments = session.content.recordings.clone();
                self.open.prepare();
            }
            Some(Dialog::Numbers(drawing)) => self.numbers = NumbersDialog::new(drawing, session),
            Some(Dialog::Programs | Dialog::Details | Dialog::Status) | None => {}
        }
    }

    /// Loads the next (`step` is 1) or previous (−1) preset, among those that the browser shows if
    /// it is open.
    pub fn step_preset(&mut self, session: &mut Session, step: isize) {
        if self.shown == Some(Dialog::Presets) {
            self.browser.step(&mut self.bank, session, step);
        } else {
            let all: Vec<_> = self.bank.entries().cloned().collect();
            self.bank.step(session, step, &all);
        }
    }

    /// A dialog covers `covered`. The header, the macros and the keyboard stay usable, for trying
    /// sounds. Recordings go to `side`.
    pub fn show(
        &mut self,
        ui: &Ui,
        covered: Rect,
        session: &mut Session,
        snapshot: &Snapshot,
        side: &mut Side,
    ) {
        let ctx = ui.ctx();
        if let Some(dialog) = self.shown {
            let (title, size) = dialog.title_and_size(covered);
            let contents =
                |ui: &mut Ui, rect| self.contents(dialog, ui, rect, session, snapshot, side);
            if !modal(ctx, covered, title, size, contents) {
                self.shown = None;
            }
            if self.shown != Some(dialog) {
                ctx.request_repaint();
            }
        }
        if dropped::receive(ctx, covered, session, *side, self.is_mono) {
            self.shown = self.shown.filter(|&shown| shown == Dialog::Tuning);
        }
        self.bank.collect(ctx, session);
    }

    /// Returns `false` to close the dialog.
    fn contents(
        &mut self,
        dialog: Dialog,
        ui: &mut Ui,
        rect: Rect,
        session: &mut Session,
        snapshot: &Snapshot,
        side: &mut Side,
    ) -> bool {
        match dialog {
            Dialog::Presets => match self.browser.show(ui, rect, &mut self.bank, session) {
                BrowserAction::Stay => {}
                BrowserAction::Close => return false,
                BrowserAction::OpenFile => self.toggle(Dialog::Open(Purpose::Load), session),
            },
            Dialog::Save => (self.save).show(ui, rect, self.bank.library.as_ref(), session),
            Dialog::Tuning => {
                if let Some(path) = tuning::show(ui, rect, &mut self.scales, session, snapshot) {
                    Purpose::Load.start(vec![path], *side, self.is_mono, session);
                }
            }
            Dialog::Open(purpose) => {
                // An undo or another preset can change the instrument under the dialog.
                let is_stale =
                    purpose != Purpose::Load && self.instruments != session.content.recordings;
                return !is_stale
                    && !self
                        .open
                        .show(ui, rect, session, purpose, side, &mut self.is_mono);
            }
            Dialog::Programs => return !self.programs.show(ui, rect, session, &mut self.is_mono),
            Dialog::Numbers(drawing) => return !self.numbers.show(ui, rect, session, drawing),
            Dialog::Status => details::text(ui, rect, &status_text(session, &self.bank)),
            Dialog::Details => match &session.last_import {
                Some(import) => details::show(ui, rect, import),
                None => return false,
            },
        }
        true
    }
}
