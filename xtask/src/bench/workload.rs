//! The sound that every contender is asked for, stated once.

use std::fmt;

use testkit::{db, gain};

pub const RATE: f64 = 48_000.0;
pub const BUFFER_SAMPLES: usize = 256;

pub const GAIN_DB: f64 = -12.0;
pub const TILT_DB_PER_OCTAVE: f64 = -3.0;
pub const VIBRATO_HZ: f64 = 5.0;
pub const VIBRATO_SEMITONES: f64 = 0.3;
/// The centre of a second-order Butterworth low-pass filter's sweep, which silences no partial.
pub const CUTOFF_HZ: f64 = 2000.0;
pub const SWEEP_HZ: f64 = 0.5;
pub const SWEEP_OCTAVES: f64 = 2.0;
/// At 1 kHz, and in proportion to frequency.
pub const DAMPING_DB_PER_SECOND: f64 = 2.0;
pub const SPREAD: f64 = 0.8;

/// The attack, the decay and all smoothing are over by then.
pub const SETTLING_SECONDS: f64 = 0.25;
/// The longest round of a workload whose notes are retriggered for each round: one second.
pub const RETRIGGERED_BUFFERS: usize = 188;
/// When that round ends, counted from note-on.
pub const RETRIGGERED_END_SECONDS: f64 =
    SETTLING_SECONDS + (RETRIGGERED_BUFFERS * BUFFER_SAMPLES) as f64 / RATE;

/// Even with vibrato, this is below the band in which Argand fades partials out.
const HIGHEST_PARTIAL_HZ: f64 = 20_000.0;
const HIGHEST_FUNDAMENTAL_HZ: f64 = 1000.0;
/// Voices lie a quarter tone apart, so no two are in octaves. Further voices repeat these pitches.
pub const PITCHES: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Motion {
    Held,
    /// Vibrato and a filter sweep move every partial's frequency and level.
    Moving,
    /// As `Moving`, but with both at depth zero, so that the partials can be measured.
    ZeroDepth,
    /// Each partial dies at its own rate, and in Argand has its own pan.
    Damped,
    /// Vibrato, sweep, `Formant`, `Damping` and `Spread`.
    Combined,
    /// Slot 9 has an LFO as its source. The entry's settings give its destination and amount.
    Modulated,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Workload {
    pub voices: usize,
    pub partials: usize,
    /// Copies of each voice.
    pub unison: usize,
    pub motion: Motion,
}

impl Workload {
    pub const fn held(voices: usize, partials: usize) -> Self {
        Self {
            voices,
            partials,
            unison: 1,
            motion: Motion::Held,
        }
    }

    pub const fn with(self, motion: Motion) -> Self {
        Self { motion, ..self }
    }

    pub fn oscillators(self) -> f64 {
        (self.voices * self.unison * self.partials) as f64
    }

    /// Whether each round needs new notes, because old ones may have lost partials.
    pub fn is_retriggered(self) -> bool {
        matches!(
            self.motion,
            Motion::Damped | Motion::Combined | Motion::Modulated
        )
    }

    /// How far vibrato and sweep go, from 0 to 1.
    pub fn depth(self) -> f64 {
        f64::from(matches!(self.motion, Motion::Moving | Motion::Combined))
    }

    /// Voice 0 is the highest.
    pub fn fundamental_hz(self, voice: usize) -> f64 {
        let highest_hz = HIGHEST_FUNDAMENTAL_HZ.min(HIGHEST_PARTIAL_HZ / self.partials as f64);
        highest_hz * (-((voice % PITCHES) as f64) / 24.0).exp2()
    }

    /// Partial k's level is the first one's times k to this power.
    pub fn tilt_exponent() -> f64 {
        TILT_DB_PER_OCTAVE / db(2.0)
    }

    /// The first partial's amplitude, when a voice has the power of one sine at [`GAIN_DB`].
    pub fn first_amplitude(self) -> f64 {
        let powers = (1..=self.partials).map(|k| (k as f64).powf(2.0 * Self::tilt_exponent()));
        gain(GAIN_DB) / powers.sum::<f64>().sqrt()
    }
}

/// How fast a partial of the damped workload falls.
pub fn decay_db_per_second(hz: f64) -> f64 {
    DAMPING_DB_PER_SECOND * hz / 1000.0
}

impl fmt::Display for Workload {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let motion = match self.motion {
            Motion::Held => "held",
            Motion::Moving | Motion::ZeroDepth => "moving",
            Motion::Damped => "damped",
            Motion::Combined => "combined",
            Motion::Modulated => "under an LFO",
        };
        write!(f, "{} × {}, {motion}", self.voices, self.partials)
    }
}
