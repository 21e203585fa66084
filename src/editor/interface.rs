//! Draws one frame of the window. It does not depend on the native window, so tests can drive it.

use std::mem;
use std::sync::Arc;

use egui::{Popup, Ui};

use super::announcements::announce_state;
use super::dialogs::{Dialog, Dialogs};
use super::focus;
use super::keyboard_control::KeyboardControl;
use super::layout::{Cut, Editor, Layout};
use super::numbers::clipboard;
use super::outcomes;
use super::panels::{self, Meter, Page, Pages, Plane, SpectrumPanel};
use super::session::{Notice, Session};
use super::theme::BACKGROUND;
use super::widgets::dragged_chip;
use crate::document::Host;
use crate::loader::{Loader, Outcome};
use crate::monitor::Monitor;
use crate::preset::Library;

/// Outlives the window, so the undo history and the selections survive a reopening.
pub struct Interface {
    session: Session,
    monitor: Monitor,
    spectrum: SpectrumPanel,
    plane: Plane,
    pages: Pages,
    meter: Meter,
    dialogs: Dialogs,
    pub keyboard_control: KeyboardControl,
    /// Whether the last frame had a text field, a menu or a dialog open.
    is_busy: bool,
}

impl Interface {
    pub fn new(host: Arc<dyn Host>, loader: Arc<Loader>, monitor: Monitor) -> Self {
        let dialogs = Dialogs::new(Library::user(), dirs::home_dir().unwrap_or_default());
        Self::with_dialogs(host, loader, monitor, dialogs)
    }

    pub(super) fn with_dialogs(
        host: Arc<dyn Host>,
        loader: Arc<Loader>,
        monitor: Monitor,
        dialogs: Dialogs,
    ) -> Self {
        Self {
            session: Session::new(host, loader),
            monitor,
            spectrum: SpectrumPanel::default(),
            plane: Plane::default(),
            pages: Pages::default(),
            meter: Meter::default(),
            dialogs,
            keyboard_control: KeyboardControl::default(),
            is_busy: false,
        }
    }

    /// Without keyboard control, the keys are the host's unless a text field, a menu or a dialog
    /// is open.
    pub fn wants_keyboard(&self) -> bool {
        self.is_busy || self.keyboard_control.has_keys()
    }

    /// Whether the next frame is to get the clipboard's text, as if Ctrl+V had been pressed.
    pub fn wants_clipboard(&self) -> bool {
        self.session.paste.is_some()
    }

    #[cfg(test)]
    pub(super) fn selected_zone(&self) -> usize {
        self.spectrum.selection.zone
    }

    pub fn open(&mut self) {
        self.monitor.open();
        self.dialogs.reset();
        (self.keyboard_control).open(self.dialogs.bank.library.clone());
    }

    /// Leaves no gesture open and no key down.
    pub fn close(&mut self) {
        self.session.close();
        self.monitor.close();
        self.pages.drift = Default::default();
        self.meter = Meter::default();
    }

    pub fn show(&mut self, ui: &mut Ui) {
        let loader = self.session.loader.clone();
        let mut outcomes = loader.pause_results();
        self.begin_frame(ui, mem::take(&mut outcomes));
        let (session, snapshot) = (&mut self.session, self.monitor.snapshot());
        let window = ui.ctx().content_rect();
        ui.painter().rect_filled(window, 0, BACKGROUND);
        let wide = session.wide;
        let layout = Layout::new(window, wide.is_some());
        let [left, centre, right] = layout.displays;

        let spare = panels::header(ui, layout.header, session, &mut self.dialogs, snapshot);
        self.meter.show(ui, spare, &self.monitor);
        session.side_in_view = self.spectrum.selection.side;
        let from_spectrum = match wide {
            None => self.spectrum.show(ui, left, session, snapshot),
            Some(Editor::Spectrum) => self.spectrum.show(ui, layout.page, session, snapshot),
            Some(_) => None,
        };
        if wide.is_none() {
            (self.plane).show(ui, centre, session, snapshot.voice.as_ref());
            panels::filter(ui, right, session, snapshot.voice.as_ref());
        }
        let selection = &mut self.spectrum.selection;
        let from_page = self
            .pages
            .show(ui, &layout, wide, session, snapshot, selection);
        panels::macros(ui, layout.macros, session);
        panels::keyboard(ui, layout.keyboard, &self.monitor);
        let covered = layout.middle.expand(2.0);
        (self.dialogs).show(ui, covered, session, snapshot, &mut selection.side);
        let bank = &self.dialogs.bank;
        let mut status = layout.status;
        self.keyboard_control.show(ui, status.cut_left(46.0, 4.0));
        let from_status = panels::status(ui, status, session, bank, &mut selection.side);
        let numbers = session.wants_numbers.take().map(Dialog::Numbers);
        if let Some(dialog) = from_spectrum.or(from_page).or(from_status).or(numbers) {
            self.dialogs.toggle(dialog, session);
        }
        dragged_chip(ui.ctx(), session);

        announce_state(ui.ctx(), session);
        focus::end_frame(ui.ctx());
        session.end_frame(ui.ctx());
        session.play_heard_zone(ui.ctx(), &self.monitor);
        self.monitor
            .listen_for_controller(session.learning.is_some());
        self.is_busy =
            ui.ctx().text_edit_focused() || Popup::is_any_open(ui.ctx()) || self.dialogs.is_open();
    }

    /// Reads what the host, the loader and the audio thread have changed since the last frame.
    fn begin_frame(&mut self, ui: &Ui, mut outcomes: Vec<Outcome>) {
        let session = &mut self.session;
        for outcome in &mut outcomes {
            session.record_loader_edit(mem::take(&mut outcome.undo), &outcome.patch);
        }
        session.begin_frame(ui.ctx());
        clipboard::finish_paste(ui.ctx(), session);
        focus::begin_frame(ui.ctx(), self.keyboard_control.has_keys());
        (self.keyboard_control).begin_frame(ui.ctx(), session, &mut self.dialogs, self.is_busy);
        for Outcome { job, result, .. } in outcomes {
            if let Some(selection) = outcomes::show(job, result, session, &mut self.dialogs) {
                (self.spectrum.selection, self.pages.page) = (selection, Page::Recording);
                session
                    .wide
                    .take_if(|it| !matches!(it, Editor::Spectrum | Editor::Zones));
            }
        }
        if self.monitor.update() {
            self.pages.drift.record(self.monitor.snapshot());
        }
        let voice = self.monitor.snapshot().voice.as_ref();
        session.modulated = voice.map(|voice| voice.patch.clone());
        if let Some(controller) = self.monitor.heard_controller()
            && let Some(param) = session.learning.take()
        {
            session.edit(|_, document| document.learned.bind(controller, param));
            let message = format!("CC {controller} now moves {}.", param.name());
            session.notice = Some(Notice::Done(message));
        }
    }
}
