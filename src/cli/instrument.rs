//! The engine that plays one part of a song.

use super::midi::Action;
use super::note_counts::NoteCounts;
use crate::engine::{Engine, Event, Pattern};
use crate::patch::{Param, Patch};
use crate::preset::Preset;
use crate::tuning::Tuning;

/// Sustain and sostenuto.
const PEDALS: [u8; 2] = [64, 66];

pub struct Instrument {
    /// Boxed, so that making a list of parts puts no copies of it on the stack.
    engine: Box<Engine>,
    patch: Patch,
    note_counts: NoteCounts,
}

impl Instrument {
    pub fn new(preset: &Preset, tuning: &Tuning, rate_hertz: f64) -> Self {
        let mut engine = Box::new(Engine::new(rate_hertz));
        engine.set_patch(&preset.patch);
        engine.set_content(&preset.content.clone().into());
        engine.set_tuning(tuning);
        // As a host does between activating a plugin and playing it.
        engine.reset();
        Self {
            engine,
            patch: preset.patch.clone(),
            note_counts: NoteCounts::new(&preset.content),
        }
    }

    pub fn play(&mut self, action: &Action) {
        match *action {
            Action::Play { event, .. } => self.handle(event),
            Action::EndEarlierStrikes((channel, key)) => self.engine.end_earlier_strikes(Pattern {
                channel: Some(channel),
                key: Some(key),
                id: None,
            }),
            Action::SysEx {
                ref ports,
                ref bytes,
            } => ports
                .clone()
                .for_each(|port| self.engine.handle_sysex(port, bytes)),
            Action::Tempo {
                beats_per_minute,
                song_beats,
            } => self
                .engine
                .set_transport(beats_per_minute, Some(song_beats)),
        }
    }

    pub fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.engine.render(left, right);
        self.engine.take_ended().for_each(drop);
        self.note_counts.advance();
    }

    pub fn is_silent(&self) -> bool {
        self.engine.is_silent()
    }

    /// Warnings about the notes so far that have not sounded as written.
    pub fn warnings(&self) -> Vec<String> {
        self.note_counts.warnings(&self.engine)
    }

    pub fn release_all(&mut self) {
        for channel in 0..=u8::MAX {
            for number in PEDALS {
                self.handle(Event::Controller {
                    channel,
                    number,
                    value: 0,
                });
            }
        }
        self.handle(Event::note_off(Pattern::default()));
        self.patch.set_position(Param::Drone, 0.0);
        self.patch.set_position(Param::ArpeggioLatch, 0.0);
        self.engine.set_patch(&self.patch);
    }

    fn handle(&mut self, event: Event) {
        self.note_counts.count(event, &self.engine);
        self.engine.handle(event);
        self.engine.take_ended().for_each(drop);
    }
}
