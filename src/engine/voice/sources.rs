//! A note's sources of modulation.

use super::played::Played;
use crate::dsp::{BLOCK, Envelope, seeded_bipolar};
use crate::engine::controllers::{Controllers, Gestures};
use crate::engine::matrix::Matrix;
use crate::engine::setup::Setup;
use crate::engine::timing::Timing;
use crate::patch::{LFOS, LfoDrawn, MACROS, Source};

/// The `Key` source is 0 at middle C and ±1 five octaves away.
const MIDDLE_C: f64 = 60.0;
const KEYS_TO_FULL_SCALE: f64 = 60.0;

/// The sources that run by themselves from the strike on.
#[derive(Clone, Copy, Default)]
pub struct Sources {
    /// Those of `Source::ENVELOPES`.
    pub envelopes: [Envelope; 2],
    lfo_cycles: [f64; LFOS.len()],
}

/// All else that the value of a source depends on.
pub struct Moment<'a> {
    pub played: &'a Played,
    pub gestures: &'a Gestures,
    pub controllers: &'a Controllers,
    pub setup: &'a Setup,
    pub sample: u64,
}

impl Sources {
    pub fn strike(&mut self) {
        self.envelopes.iter_mut().for_each(|it| it.strike(1.0));
        self.lfo_cycles = [0.0; _];
    }

    /// Restarts the LFOs that have a plain waveform. A drawn one may serve as an envelope or a
    /// sequence, and keeps running.
    pub fn restart_waves(&mut self, setup: &Setup) {
        for (cycles, lfo) in self.lfo_cycles.iter_mut().zip(&setup.clock.lfos) {
            if lfo.drawn == LfoDrawn::Off {
                *cycles = 0.0;
            }
        }
    }

    pub fn release(&mut self) {
        self.envelopes.iter_mut().for_each(Envelope::release);
    }

    pub fn set_pedal_depth(&mut self, depth: f64) {
        (self.envelopes.iter_mut()).for_each(|it| it.set_pedal_depth(depth));
    }

    /// Moves on by a block, and tells whether a source that the matrix uses has moved. They run
    /// when unused too, so that a slot which is switched on finds them in the right place.
    #[inline]
    pub fn advance(&mut self, timing: &Timing, matrix: &Matrix, setup: &Setup) -> bool {
        for (index, cycles) in self.lfo_cycles.iter_mut().enumerate() {
            let synced = setup.clock.synced_cycles_per_sample(index);
            *cycles += synced.unwrap_or(timing.lfo_cycles_per_sample[index]) * BLOCK as f64;
        }
        let mut has_moved = matrix.uses_lfo;
        for (index, envelope) in self.envelopes.iter_mut().enumerate() {
            if !envelope.is_steady(&timing.mod_envelopes[index]) {
                envelope.step(&timing.mod_envelopes[index]);
                has_moved |= matrix.uses_envelopes[index];
            }
        }
        has_moved
    }

    /// How many cycles an LFO has run, and the seed of its random values.
    pub fn lfo_place(
        &self,
        index: usize,
        note_seed: u64,
        setup: &Setup,
        sample: u64,
    ) -> (f64, u64) {
        // Each note has two seeds in a row, and the last two LFOs have them again with a high bit.
        let seed = |first: u64| (first + index as u64 % 2) ^ (index as u64 / 2) << 31;
        match setup.clock.shared_cycles(index, sample) {
            Some(cycles) => (cycles, seed(0)),
            None => (self.lfo_cycles[index], seed(2 * (note_seed + 1))),
        }
    }

    /// Before any smoothing.
    #[inline]
    pub fn value(&self, source: Source, moment: &Moment) -> f64 {
        let Moment {
            played,
            gestures,
            controllers,
            setup,
            sample,
        } = *moment;
        let lfo = |index: usize| {
            let (cycles, seed) = self.lfo_place(index, played.seed, setup, sample);
            let (lfo, curve) = (&setup.clock.lfos[index], &setup.content.curves[index]);
            match lfo.drawn {
                LfoDrawn::Off => lfo.shape.value(cycles, seed),
                LfoDrawn::Looped => curve.value(cycles - cycles.floor()),
                LfoDrawn::Once => curve.value(cycles),
            }
        };
        match source {
            Source::Off => 1.0,
            Source::Velocity => played.velocity,
            Source::ReleaseVelocity => played.release_velocity,
            Source::Key => ((f64::from(played.note.key) - MIDDLE_C) / KEYS_TO_FULL_SCALE).min(1.0),
            Source::Random => seeded_bipolar(!played.seed),
            Source::ModWheel => gestures.mod_wheel,
            Source::Pressure => gestures.pressure,
            Source::Brightness => gestures.brightness.unwrap_or(0.0),
            Source::PitchBend => played.wheel(controllers),
            Source::Controller(number) => controllers.controller(played.note.channel, number),
            Source::Macro(index) => {
                let param = MACROS[usize::from(index)];
                let position = setup.patch.position(param) + played.offsets()[param as usize];
                position.clamp(0.0, 1.0).into()
            }
            Source::ModEnvelope => self.envelopes[0].level(),
            Source::Envelope3 => self.envelopes[1].level(),
            Source::Lfo1 => lfo(0),
            Source::Lfo2 => lfo(1),
            Source::Lfo3 => lfo(2),
            Source::Lfo4 => lfo(3),
        }
    }
}
