//! The modulation that all notes share: that of the effects and of the shared LFOs' rates.
//!
//! It runs on the engine's grid of blocks. It takes each controller from the channel that sent it
//! last, and keeps its own copy of the newest note, so that its envelopes and LFOs outlast the
//! voice.

use super::controllers::Controllers;
use super::event::Event;
use super::matrix::Modulator;
use super::setup::Setup;
use super::timing::Timing;
use super::voice::{Hold, Moment, Played, Sources, StrikeOrder, Voice};
use crate::dsp::BLOCK;
use crate::patch::{Param, Source};

/// For each controller, the channel that sent it last.
struct Senders {
    controllers: [u8; Source::CONTROLLERS as usize],
    bend: u8,
    pressure: u8,
}

pub struct Shared {
    senders: Senders,
    played: Played,
    /// Of the note in `played`; `None` before the first.
    strike: Option<StrikeOrder>,
    sources: Sources,
    timing: Timing,
    modulator: Modulator,
    /// The revision of the setup that it was last updated for; `None` after any event.
    revision: Option<u64>,
    is_moving: bool,
}

impl Shared {
    pub fn new(setup: &Setup) -> Self {
        Self {
            senders: Senders {
                controllers: [0; _],
                bend: 0,
                pressure: 0,
            },
            played: Played::NONE,
            strike: None,
            sources: Sources::default(),
            timing: setup.resolved.timing,
            modulator: Modulator::new(),
            revision: None,
            is_moving: false,
        }
    }

    /// Forgets the newest note.
    pub fn reset(&mut self) {
        (self.played, self.strike, self.revision) = (Played::NONE, None, None);
        self.sources = Sources::default();
        self.modulator.restart();
    }

    /// Call it for every event, and with `None` when notes change without one.
    pub fn notify(&mut self, event: Option<Event>, controllers: &Controllers) {
        self.revision = None;
        // What an MPE member sends of these belongs to one note.
        let is_for_all = |channel| !controllers.is_member(channel);
        match event {
            Some(Event::Controller {
                channel, number, ..
            }) if number < Source::CONTROLLERS
                && (Source::controller(number) != Source::Brightness || is_for_all(channel)) =>
            {
                self.senders.controllers[usize::from(number)] = channel;
            }
            Some(Event::Bend { channel, .. }) if is_for_all(channel) => self.senders.bend = channel,
            Some(Event::ChannelPressure { channel, .. }) if is_for_all(channel) => {
                self.senders.pressure = channel
            }
            _ => {}
        }
    }

    /// Call it before rendering.
    pub fn follow_newest<'a>(&mut self, voices: impl Iterator<Item = &'a Voice>) {
        if self.revision.is_some() {
            return;
        }
        let newest = voices.max_by_key(|voice| voice.strike_order);
        let Some(voice) = newest.filter(|voice| Some(voice.strike_order) >= self.strike) else {
            return self.sources.release();
        };
        if self.strike.replace(voice.strike_order) != Some(voice.strike_order) {
            self.sources.strike();
        }
        self.played = voice.played;
        self.sources.set_pedal_depth(voice.pedal_depth());
        if voice.hold < Hold::Pedal {
            self.sources.release();
        }
    }

    /// Brings `setup.shared` up to the clock, and returns for how many of the next `samples` it holds.
    pub fn advance(
        &mut self,
        samples: usize,
        setup: &mut Setup,
        controllers: &Controllers,
    ) -> usize {
        let to_next_block = BLOCK - (setup.clock.now % BLOCK as u64) as usize;
        if to_next_block == BLOCK {
            if self.revision != Some(setup.revision) {
                // An envelope stage that has just begun needs its modulated time before its first
                // step.
                self.update(0.0, setup, controllers);
            }
            let has_moved =
                (self.sources).advance(&self.timing, &setup.resolved.shared_matrix, setup);
            if has_moved || self.is_moving {
                self.update(setup.speeds.slow, setup, controllers);
                self.is_moving |= has_moved;
            }
        }
        if self.is_moving || self.revision != Some(setup.revision) {
            return samples.min(to_next_block);
        }
        for _ in (to_next_block..samples).step_by(BLOCK) {
            (self.sources).advance(&self.timing, &setup.resolved.shared_matrix, setup);
        }
        samples
    }

    fn update(&mut self, speed: f64, setup: &mut Setup, controllers: &Controllers) {
        self.revision = Some(setup.revision);
        let moment = Moment {
            played: &self.played,
            gestures: &self.played.gestures(controllers),
            controllers,
            setup,
            sample: setup.clock.now + BLOCK as u64,
        };
        let value = |source| match self.senders.value(source, controllers) {
            // A note has pressure and brightness of its own, besides those of the keyboard.
            Some(sent) if source == Source::Pressure => sent.max(moment.gestures.pressure),
            Some(sent) if source == Source::Brightness => {
                moment.gestures.brightness.unwrap_or(sent)
            }
            Some(sent) => sent,
            None if source == Source::Random && self.strike.is_none() => 0.0,
            None => self.sources.value(source, &moment),
        };
        let matrix = &setup.resolved.shared_matrix;
        self.is_moving = self
            .modulator
            .run(matrix, setup.matrix_revision, speed, value);

        let sums = &self.modulator.sums;
        setup.shared.clone_from(&setup.patch);
        self.timing = setup.resolved.timing;
        if !sums.driven.is_empty() {
            for &param in sums.driven.iter().filter_map(|index| Param::ALL.get(index)) {
                let position = f64::from(setup.patch.position(param)) + sums.of(param as usize);
                setup.shared.set_position(param, position as f32);
            }
            self.timing = Timing::new(|param| setup.shared.value(param), setup.sample_rate);
        }
        setup.clock.set_rates(&setup.shared);
    }

    /// The last value of a controller, the pitch wheel or pressure on any channel; else 0.
    pub fn last_sent(&self, source: Source, controllers: &Controllers) -> f64 {
        self.senders.value(source, controllers).unwrap_or(0.0)
    }
}

impl Senders {
    fn value(&self, source: Source, controllers: &Controllers) -> Option<f64> {
        Some(match source {
            Source::PitchBend => controllers.wheel(self.bend),
            Source::Pressure => controllers.own(self.pressure).pressure,
            _ => {
                let number = source.controller_number()?;
                controllers.controller(self.controllers[usize::from(number)], number)
            }
        })
    }
}
