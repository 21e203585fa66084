//! Levels: the resonances of a vocal tract.

use fearless_simd::prelude::*;

use super::band::HIGHEST_HERTZ;
use crate::dsp::math::{Wide, exp2, log2};
use crate::dsp::{Chunks, in_steps};
use crate::engine::setup::Setup;
use crate::patch::Param;

/// Typical formants of a man's A, E, I, O and U, in hertz.
const VOWELS: [[f32; 5]; 5] = [
    [730.0, 1090.0, 2440.0, 3400.0, 4400.0],
    [530.0, 1840.0, 2480.0, 3400.0, 4400.0],
    [270.0, 2290.0, 3010.0, 3400.0, 4400.0],
    [570.0, 840.0, 2410.0, 3400.0, 4400.0],
    [300.0, 870.0, 2240.0, 3400.0, 4400.0],
];
const BANDWIDTHS_HERTZ: [f32; 5] = [80.0, 100.0, 140.0, 200.0, 250.0];

/// The power is lowered by at most this: 60 dB.
const MOST_LOSS: f32 = 1e6;

/// A formant is about a sixth of an octave wide. A pitch that moves faster than this takes a partial
/// through one in under 4 ms, and the spike in its level is a click.
const LEAP_OCTAVES_PER_SECOND: f32 = 40.0;

#[derive(Clone, Copy, PartialEq)]
pub struct Formant {
    amount: f32,
    /// 0 to 4.
    vowel: f32,
    shift_semitones: f32,
    /// Formants stay where they are in hertz, so a new pitch moves the partials through them.
    fundamental_hertz: f32,
    pitch_knobs: PitchKnobs,
}

/// The parameters that can throw the pitch of a held note across octaves.
#[derive(Clone, Copy, PartialEq)]
struct PitchKnobs {
    frequency_hertz: f32,
    key_track: f32,
    /// What `key_track` multiplies.
    key_octaves: f32,
    transpose_semitones: f32,
}

/// Five two-pole resonators in a row.
pub struct Tract {
    amount: f32,
    fundamental_hertz: f32,
    resonators: [Resonator; 5],
}

/// For a centre F, a bandwidth B and x = f/F, it divides the power by (1 − x²)² + (xB/F)². With the
/// square completed, that is (x² − `peak`)² + `least_loss`.
struct Resonator {
    per_centre_squared: f32,
    peak: f32,
    least_loss: f32,
}

impl Formant {
    /// `None` if the stage is off.
    pub fn new(
        setup: &Setup,
        value: impl Fn(Param) -> f64,
        fundamental_hertz: f64,
        key_octaves: f64,
    ) -> Option<Self> {
        let amount = value(Param::Formant) as f32;
        (amount > 0.0).then(|| Self {
            amount,
            vowel: value(Param::Vowel) as f32,
            shift_semitones: value(Param::FormantShift) as f32,
            fundamental_hertz: fundamental_hertz as f32,
            pitch_knobs: PitchKnobs {
                frequency_hertz: value(Param::Frequency) as f32,
                key_track: value(Param::KeyTrack) as f32,
                key_octaves: key_octaves as f32,
                transpose_semitones: setup.resolved.transpose_semitones as f32,
            },
        })
    }

    /// Whether a parameter has moved the pitch too far in one block for the levels to follow it.
    /// A leap that is played, by key or by bend, keeps its transient, which is part of the sound.
    pub fn leaps_from(self, old: Self, blocks_per_second: f32) -> bool {
        let (new, old) = (self.pitch_knobs, old.pitch_knobs);
        if new == old {
            return false;
        }
        let octaves = (new.frequency_hertz / old.frequency_hertz).log2()
            + (new.key_track - old.key_track) * new.key_octaves
            + (new.transpose_semitones - old.transpose_semitones) / 12.0;
        octaves.abs() * blocks_per_second > LEAP_OCTAVES_PER_SECOND
    }

    pub fn tract(self) -> Tract {
        let before = (self.vowel as usize).min(VOWELS.len() - 2);
        let (from, to, part) = (
            VOWELS[before],
            VOWELS[before + 1],
            self.vowel - before as f32,
        );
        let per_shift = (self.shift_semitones / -12.0).exp2();
        let resonators = std::array::from_fn(|n| {
            let per_centre = (from[n] + (to[n] - from[n]) * part).recip();
            let width_squared = (BANDWIDTHS_HERTZ[n] * per_centre).powi(2);
            Resonator {
                per_centre_squared: (per_centre * per_shift).powi(2),
                peak: 1.0 - width_squared / 2.0,
                least_loss: width_squared * (1.0 - width_squared / 4.0),
            }
        });
        Tract {
            amount: self.amount,
            fundamental_hertz: self.fundamental_hertz,
            resonators,
        }
    }
}

impl Tract {
    /// The gains at `ratios` times `scale`.
    #[inline(always)]
    pub fn write_gains<S: Simd>(
        &self,
        simd: S,
        chunks: Chunks,
        (ratios, scale): (&[f32], f32),
        gains: &mut [f32],
    ) {
        in_steps!(simd, chunks, ratios => gains,
            |ratio, _| self.loss(ratio * (scale * self.fundamental_hertz)),
            |_, loss| log2(loss),
            |_, doublings| exp2(doublings * (-0.5 * self.amount)),
        );
    }

    /// What the power is divided by.
    #[inline(always)]
    fn loss<S: Simd>(&self, hertz: Wide<S>) -> Wide<S> {
        let hertz = hertz.min(HIGHEST_HERTZ);
        let mut losses = [hertz * hertz; 5];
        for (loss, it) in losses.iter_mut().zip(&self.resonators) {
            let distance = loss.mul_sub(it.per_centre_squared, it.peak);
            *loss = distance.mul_add(distance, it.least_loss);
        }
        let [a, b, c, d, e] = losses;
        ((a * b) * (c * d) * e).min(MOST_LOSS)
    }
}
