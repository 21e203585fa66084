//! An engine with a keyboard and a mod wheel.

use testkit::{Audio, Signal};

use crate::engine::{Engine, Event, Note, Pattern};
use crate::preset::Preset;

pub struct Player {
    engine: Engine,
    sample_rate: f64,
}

impl Player {
    pub fn new() -> Self {
        Self::at(48_000.0)
    }

    pub fn at(sample_rate: f64) -> Self {
        Self {
            engine: Engine::new(sample_rate),
            sample_rate,
        }
    }

    /// Starts from silence, with the wheel down.
    pub fn begin(&mut self, preset: &Preset) -> &mut Self {
        self.load(preset).engine.reset();
        self
    }

    /// Changes the preset while held notes go on.
    pub fn load(&mut self, preset: &Preset) -> &mut Self {
        self.engine.set_patch(&preset.patch);
        self.engine.set_content(&preset.content.clone().into());
        self
    }

    pub fn wheel(&mut self, value: u8) -> &mut Self {
        self.controller(1, value)
    }

    pub fn controller(&mut self, number: u8, value: u8) -> &mut Self {
        self.engine.handle(Event::Controller {
            channel: 0,
            number,
            value,
        });
        self
    }

    pub fn release_keys(&mut self) -> &mut Self {
        self.engine.handle(Event::note_off(Pattern::default()));
        self
    }

    pub fn press_keys(&mut self, keys: &[u8], velocity: u8) -> &mut Self {
        for &key in keys {
            self.engine.handle(Event::NoteOn {
                note: Note {
                    channel: 0,
                    key,
                    id: None,
                },
                velocity: f32::from(velocity) / 127.0,
            });
        }
        self
    }

    pub fn render(&mut self, seconds: f64) -> Audio {
        let mut left = vec![0.0; (seconds * self.sample_rate).round() as usize];
        let mut right = left.clone();
        self.engine.render(&mut left, &mut right);
        assert!(left.iter().chain(&right).all(|sample| sample.is_finite()));
        Audio {
            left: Signal::new(left, self.sample_rate),
            right: Signal::new(right, self.sample_rate),
        }
    }
}
