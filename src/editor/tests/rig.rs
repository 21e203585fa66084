//! The interface between a host that records what it is told and an engine that plays it.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use egui_kittest::Harness;
use tempfile::TempDir;
use testkit::Signal;

use super::host::{Call, Recorder};
use crate::document::Document;
use crate::document::Host;
use crate::editor::dialogs::Dialogs;
use crate::editor::interface::Interface;
use crate::editor::layout::DESIGN_SIZE;
use crate::editor::theme;
use crate::engine::{self, Engine, Note};
use crate::loader::Loader;
use crate::monitor::Probe;
use crate::patch::{AMOUNTS, Destination, Param, Patch, Route, Source};
use crate::preset::Library;

const SAMPLE_RATE: f64 = 48_000.0;
const BUFFER: usize = 240;

pub struct Rig {
    pub ui: Harness<'static, Interface>,
    pub engine: Engine,
    /// Holds the user's presets, in `Presets`, and is where the tuning's browser starts.
    pub home: TempDir,
    /// While set, the host delays applying new positions.
    pub host_lags: bool,
    pub recorder: Arc<Recorder>,
    pub loader: Arc<Loader>,
    pub probe: Probe,
    applied: usize,
    tuning_loads: u32,
}

impl Rig {
    pub fn new() -> Self {
        let recorder = Arc::new(Recorder::default());
        let (probe, monitor) = Probe::new(|| ());
        let home = tempfile::tempdir().unwrap();
        let library = Library::at(home.path().join("Presets"));
        let dialogs = Dialogs::new(Some(library.clone()), home.path().into());
        let loader = Arc::new(Loader::new(recorder.clone(), Some(library)));
        let interface = Interface::with_dialogs(recorder.clone(), loader.clone(), monitor, dialogs);
        let ui = Harness::builder()
            .with_size(DESIGN_SIZE)
            .with_step_dt(0.05)
            .with_context_setup(theme::install)
            .build_ui_state(
                |ui, interface: &mut Interface| interface.show(ui),
                interface,
            );
        let mut rig = Self {
            ui,
            engine: Engine::new(SAMPLE_RATE),
            home,
            host_lags: false,
            recorder,
            loader,
            applied: 0,
            tuning_loads: 0,
            probe,
        };
        rig.open();
        rig
    }

    pub fn open(&mut self) {
        self.ui.state_mut().open();
        self.settle();
    }

    /// One frame, after which the host applies what it was sent.
    pub fn step(&mut self) {
        self.ui.step();
        let calls = self.recorder.calls.lock().unwrap()[self.applied..].to_vec();
        for call in calls.into_iter().filter(|_| !self.host_lags) {
            self.applied += 1;
            if let Call::Set(param, position) = call {
                self.recorder.apply(param, position);
            }
        }
    }

    /// Runs frames until the interface requests no more, and for long enough that two clicks are no
    /// double click.
    pub fn settle(&mut self) {
        for frame in 0..30_000 {
            self.step();
            let delay = self
                .ui
                .output()
                .viewport_output
                .values()
                .map(|v| v.repaint_delay)
                .min();
            if delay == Some(Duration::MAX) && frame >= 13 {
                return;
            } else if frame >= 40 {
                std::thread::sleep(Duration::from_millis(2));
            }
        }
        panic!("the window never rests: {:?}", self.ui.ctx.repaint_causes());
    }

    /// What the host has been told since the last call.
    pub fn take_calls(&mut self) -> Vec<Call> {
        self.applied = 0;
        std::mem::take(&mut self.recorder.calls.lock().unwrap())
    }

    /// How often the project has been marked as changed since the last call.
    pub fn take_marks(&self) -> usize {
        self.recorder.marks.swap(0, Relaxed)
    }

    /// The slots that are on, each with its number and its amount as shown.
    pub fn routes(&self) -> Vec<String> {
        let routes = Route::all(&self.patch(), &self.document().content);
        let slots = (1..).zip(routes).zip(AMOUNTS).filter(|it| it.0.1.is_on());
        let line = |((slot, route), amount): ((u8, Route), _)| {
            format!(
                "{slot}: {} > {} {}",
                route.source,
                route.destination,
                self.text(amount)
            )
        };
        slots.map(line).collect()
    }

    /// Routes `Key` to `Level` in every slot, with an amount of 0.
    pub fn fill_matrix(&self) {
        let route = Route {
            source: Source::Key,
            via: Source::Off,
            destination: Destination::Level,
        };
        for _ in AMOUNTS {
            let mut patch = self.recorder.patch.lock().unwrap();
            let content = &mut self.recorder.document.lock().unwrap().content;
            route.add(0.0, &mut patch, content).unwrap();
        }
    }

    /// Sets parameters as the host's automation does.
    pub fn automate(&mut self, settings: &[(Param, &str)]) {
        for &(param, text) in settings {
            let position = param.parse(text).unwrap();
            self.recorder.apply(param, position);
        }
        self.step();
    }

    pub fn patch(&self) -> Patch {
        self.recorder.patch()
    }

    pub fn document(&self) -> Document {
        self.recorder.document.lock().unwrap().clone()
    }

    pub fn text(&self, param: Param) -> String {
        param.display(self.patch().position(param))
    }

    /// The left channel of the next `seconds`, with no frame drawn.
    pub fn listen(&mut self, seconds: f64) -> Signal {
        self.engine.set_patch(&self.patch());
        self.engine
            .set_content(&self.document().heard_content().into_owned().into());
        let document = self.document();
        if std::mem::replace(&mut self.tuning_loads, document.tuning_loads) != document.tuning_loads
        {
            self.engine.set_tuning(document.tuning.tuning());
        }
        let mut samples = vec![0.0; (seconds * SAMPLE_RATE) as usize];
        for left in samples.chunks_mut(BUFFER) {
            let right = &mut [0.0; BUFFER][..left.len()];
            self.engine.render(left, right);
            (self.probe).exchange(
                &mut self.engine,
                [left, right],
                left.len() as f64 / SAMPLE_RATE,
            );
            self.engine.take_ended().for_each(drop);
        }
        Signal::new(samples, SAMPLE_RATE)
    }

    pub fn strike(&mut self, key: u8) {
        self.listen(0.1);
        let note = Note {
            channel: 0,
            key,
            id: None,
        };
        self.engine.handle(engine::Event::NoteOn {
            note,
            velocity: 1.0,
        });
    }

    /// A steady second of one key, played alone.
    pub fn tone(&mut self, key: u8) -> Signal {
        self.engine.reset();
        self.strike(key);
        self.listen(0.3);
        let tone = self.listen(1.0);
        self.engine.reset();
        tone
    }
}
