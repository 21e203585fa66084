//! The frequency response of a vocal tract.

use fearless_simd::prelude::*;

use super::band::HIGHEST_HERTZ;
use crate::dsp::math::{Wide, exp2, log2};
use crate::dsp::{Chunks, in_steps};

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

impl Tract {
    /// `vowel` runs from 0 to 4.
    pub fn new(amount: f32, vowel: f32, shift_semitones: f32, fundamental_hertz: f32) -> Self {
        let before = (vowel as usize).min(VOWELS.len() - 2);
        let (from, to, part) = (VOWELS[before], VOWELS[before + 1], vowel - before as f32);
        let per_shift = (shift_semitones / -12.0).exp2();
        let resonators = std::array::from_fn(|n| {
            let per_centre = (from[n] + (to[n] - from[n]) * part).recip();
            let width_squared = (BANDWIDTHS_HERTZ[n] * per_centre).powi(2);
            Resonator {
                per_centre_squared: (per_centre * per_shift).powi(2),
                peak: 1.0 - width_squared / 2.0,
                least_loss: width_squared * (1.0 - width_squared / 4.0),
            }
        });
        Self {
            amount,
            fundamental_hertz,
            resonators,
        }
    }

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
