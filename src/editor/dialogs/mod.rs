//! What opens over the panels: the preset browser, saving, the tuning, and the file browser.

mod browser;
mod drives;
mod files;
mod modal;
mod open;
mod preset_row;
mod save;
mod tuning;

use std::path::PathBuf;

use egui::{Context, Rect, Ui, vec2};

use super::bank::Bank;
use super::session::Session;
use crate::document::Side;
use crate::engine::Snapshot;
use crate::loader::FileKind;
use crate::loader::Job;
use crate::preset::Library;
use browser::PresetBrowser;
use files::FileBrowser;
use modal::modal;
use open::OpenDialog;
use save::SaveDialog;

pub use tuning::active_tuning;

#[derive(Clone, Copy, PartialEq)]
pub enum Dialog {
    Presets,
    Save,
    Tuning,
    Open,
}

pub struct Dialogs {
    pub bank: Bank,
    shown: Option<Dialog>,
    browser: PresetBrowser,
    save: SaveDialog,
    scales: FileBrowser,
    open: OpenDialog,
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
        session.notice = None;
        match self.shown {
            Some(Dialog::Presets) => self.browser.prepare(&mut self.bank),
            Some(Dialog::Save) => self.save.prepare(&self.bank, session),
            Some(Dialog::Tuning) => self.scales.refresh(),
            Some(Dialog::Open) => self.open.prepare(),
            None => {}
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
        let (ctx, mut wants_file) = (ui.ctx(), false);
        let stays = match self.shown {
            Some(Dialog::Presets) => modal(
                ctx,
                covered,
                "Presets",
                vec2(1040.0, covered.height() - 8.0),
                |ui, rect| {
                    let outcome = self.browser.show(ui, rect, &mut self.bank, session);
                    wants_file = outcome == browser::BrowserAction::OpenFile;
                    outcome == browser::BrowserAction::Stay
                },
            ),
            Some(Dialog::Save) => modal(
                ctx,
                covered,
                "Save a preset",
                vec2(460.0, 268.0),
                |ui, rect| {
                    self.save
                        .show(ui, rect, self.bank.library.as_ref(), session);
                    true
                },
            ),
            Some(Dialog::Tuning) => {
                modal(ctx, covered, "Tuning", vec2(840.0, 570.0), |ui, rect| {
                    if let Some(path) = tuning::show(ui, rect, &mut self.scales, session, snapshot)
                    {
                        session.start(Job::Open {
                            paths: vec![path],
                            side: *side,
                        });
                    }
                    true
                })
            }
            Some(Dialog::Open) => modal(ctx, covered, "Open", vec2(700.0, 570.0), |ui, rect| {
                let paths = self.open.show(ui, rect, session, side);
                paths
                    .map(|paths| session.start(Job::Open { paths, side: *side }))
                    .is_none()
            }),
            None => false,
        };
        if !stays && self.shown.take().is_some() {
            ctx.request_repaint();
        }
        if wants_file {
            self.toggle(Dialog::Open, session);
        }
        self.receive_drop(ctx, covered, session, *side);

        self.bank.collect(ctx, session);
    }

    fn receive_drop(&mut self, ctx: &Context, covered: Rect, session: &mut Session, side: Side) {
        let (held, dropped) = ctx.input(|input| {
            let held = input
                .raw
                .hovered_files
                .first()
                .map(|file| file.path.clone());
            let dropped = input
                .raw
                .dropped_files
                .iter()
                .map(|file| file.path().to_owned());
            (held, dropped.collect::<Vec<_>>())
        });
        if let Some(path) = held {
            let text = match path.as_deref().and_then(FileKind::by_name) {
                Some(FileKind::Recording) => format!("Drop to play on {}", side.name()),
                Some(kind) => format!("Drop to load the {}", kind.name()),
                None => "Drop recordings, a preset or a scale".to_owned(),
            };
            modal::drop_target(ctx, covered, &text);
        }
        if !dropped.is_empty() {
            self.shown = self.shown.filter(|&shown| shown == Dialog::Tuning);
            session.start(Job::Open {
                paths: dropped,
                side,
            });
        }
    }
}
