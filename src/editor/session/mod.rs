//! The window's copy of the sound, and its edits. Every edit passes through here, so that it
//! reaches the host and can be undone.

mod gesture;
mod hearing;
mod history;
mod last_import;

pub use history::Direction;
pub use last_import::LastImport;

use std::sync::Arc;

use egui::{Context, Event};

use super::layout::Editor;
use super::numbers::{Drawing, clipboard::Paste};
use crate::document::{Document, Host, Side};
use crate::loader::{InstrumentEdit, Job, Loader};
use crate::patch::{AMOUNTS, Content, Learned, Param, Patch, Route, Source};
use crate::preset::Identity;
use gesture::Gesture;
use hearing::Hearing;
use history::History;

/// A host may apply a new position only in its next buffer. The window shows the position that it
/// sent until the host reports it, or for this long.
const HOST_DELAY_SECONDS: f64 = 0.5;

/// What the status line says until the next edit.
#[derive(Clone)]
pub enum Notice {
    Error(String),
    Done(String),
    /// Shows [`Session::last_import`].
    Imported,
}

/// The public fields are this frame's copies: to change the sound, call a method.
pub struct Session {
    pub patch: Patch,
    pub content: Content,
    pub routes: [Route; AMOUNTS.len()],
    pub learned: Learned,
    pub preset: Identity,
    /// The newest voice's positions, with modulation applied.
    pub modulated: Option<Patch>,
    /// Whether Shift is down. egui forgets that each time the host gets the keyboard back.
    pub fine: bool,
    pub notice: Option<Notice>,
    pub last_import: Option<LastImport>,
    /// The parameter that waits for a MIDI controller.
    pub learning: Option<Param>,
    /// The source that was touched last. A knob's arc shows this one's depth, if it has it.
    pub source: Source,
    /// Whether that source is being dragged.
    pub is_dragging_source: bool,
    /// The editor that is open across the window.
    pub wide: Option<Editor>,
    /// The side that the spectrum's panel shows.
    pub side_in_view: Side,
    /// The drawing whose list of numbers is to open.
    pub wants_numbers: Option<Drawing>,
    pub paste: Option<Paste>,
    pub loader: Arc<Loader>,
    history: History,
    host: Arc<dyn Host>,
    gesture: Option<Gesture>,
    hearing: Option<Hearing>,
    /// Positions that the host has not reported back yet, each with the time at which it was sent.
    unconfirmed: Vec<(Param, f32, f64)>,
    now: f64,
    /// Whether a frame has been drawn since the window last closed.
    is_open: bool,
}

impl Session {
    pub fn new(host: Arc<dyn Host>, loader: Arc<Loader>) -> Self {
        Self {
            patch: host.patch(),
            content: Content::default(),
            routes: Default::default(),
            learned: Learned::default(),
            preset: Identity::default(),
            modulated: None,
            fine: false,
            notice: None,
            last_import: None,
            learning: None,
            source: Source::Off,
            is_dragging_source: false,
            wide: None,
            side_in_view: Side::A,
            wants_numbers: None,
            paste: None,
            loader,
            history: History::default(),
            host,
            gesture: None,
            hearing: None,
            unconfirmed: Vec::new(),
            now: 0.0,
            is_open: false,
        }
    }

    pub fn read<T>(&self, reader: impl FnOnce(&Document) -> T) -> T {
        self.host.read(reader)
    }

    pub fn start(&mut self, job: Job) {
        self.notice = None;
        if let Err(error) = self.loader.start(job) {
            self.show_error(format!("The system cannot start a thread: {error}"));
        }
    }

    /// Starts an edit of the instrument on `side`, if it has one.
    pub fn start_edit(&mut self, side: Side, edit: InstrumentEdit) {
        if let Some(instrument) = side.instrument(&self.content) {
            self.start(Job::Edit {
                side,
                instrument,
                edit,
            });
        }
    }

    pub fn show_error(&mut self, error: impl ToString) {
        self.notice = Some(Notice::Error(error.to_string()));
    }

    pub fn can_step(&self, direction: Direction) -> bool {
        self.history.can_step(direction)
    }

    pub fn close(&mut self) {
        self.end_gesture();
        self.stop_hearing();
        self.unconfirmed.clear();
        (self.is_open, self.paste) = (false, None);
        (self.fine, self.is_dragging_source, self.learning) = (false, false, None);
    }

    pub fn begin_frame(&mut self, ctx: &Context) {
        ctx.input(|input| {
            self.now = input.time;
            for event in &input.events {
                if let Event::ModifiersChanged(modifiers) = event {
                    self.fine = modifiers.shift;
                }
            }
        });
        self.is_open = true;
        self.patch = self.host.patch();
        self.unconfirmed.retain(|&(param, position, sent)| {
            self.patch.position(param) != position && self.now < sent + HOST_DELAY_SECONDS
        });
        for &(param, position, _) in &self.unconfirmed {
            self.patch.set_position(param, position);
        }
        self.copy_document();
    }

    pub fn end_frame(&mut self, ctx: &Context) {
        self.is_dragging_source &= ctx.input(|input| input.pointer.primary_down());
        if self.loader.is_busy() {
            ctx.request_repaint_after_secs(0.03);
        }
        if self.gesture.is_some() || !self.unconfirmed.is_empty() {
            ctx.request_repaint_after_secs(0.1);
        }
        if self.gesture.as_ref().is_some_and(|it| it.until < self.now) {
            self.end_gesture();
        }
    }

    fn copy_document(&mut self) {
        (self.content, self.learned, self.preset) = self.read(|document| {
            let (content, learned) = (document.content.clone(), document.learned.clone());
            (content, learned, document.preset())
        });
        self.routes = Route::all(&self.patch, &self.content);
    }
}
