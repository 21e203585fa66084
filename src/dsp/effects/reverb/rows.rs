//! A block of each of the reverb's lines, and ways to mix them that keep their energy.
//!
//! Arithmetic covers the whole block, which the compiler turns into vectors. Samples outside the
//! run that is due are zeros.

use std::f64::consts::TAU;

use crate::dsp::effects::ramp::Ramp;
use crate::dsp::{BLOCK, Block};

pub const LINES: usize = 16;
pub const PAIRS: usize = LINES / 2;

pub type Rows = [Block; LINES];

pub const SILENCE: Rows = [[0.0; BLOCK]; LINES];

/// Mixes every row equally into every other, by a Hadamard matrix. Some rows are negated first,
/// since the bare matrix is its own inverse and a second pass would undo the first.
#[inline(always)]
pub fn hadamard(rows: &mut Rows) {
    // The signs are a bent function, so that even identical rows are spread evenly.
    const NEGATED: u16 = 0b0111_1000_1000_1000;
    for (index, row) in rows.iter_mut().enumerate() {
        let gain = if NEGATED >> index & 1 == 1 {
            -0.25
        } else {
            0.25
        };
        row.iter_mut().for_each(|sample| *sample *= gain);
    }
    for distance in [1, 2, 4, 8] {
        for group in rows.chunks_exact_mut(2 * distance) {
            let (firsts, seconds) = group.split_at_mut(distance);
            for (first, second) in firsts.iter_mut().zip(seconds) {
                for n in 0..BLOCK {
                    (first[n], second[n]) = (first[n] + second[n], first[n] - second[n]);
                }
            }
        }
    }
}

/// Rotates the rows in pairs, each pair at its own slow rate. That moves a partial up or down by
/// the rate. Within a block an angle follows a chord of the circle, so it can never add energy.
pub struct Rotator {
    turns_per_block: [f64; PAIRS],
    turns: [f64; PAIRS],
    cos: [Ramp; PAIRS],
    sin: [Ramp; PAIRS],
}

impl Rotator {
    pub fn new(rates_hz: [f64; PAIRS], sample_rate: f64) -> Self {
        Self {
            turns_per_block: rates_hz.map(|hz| hz * BLOCK as f64 / sample_rate),
            turns: [0.0; PAIRS],
            cos: Default::default(),
            sin: Default::default(),
        }
    }

    /// Spreads the angles round the circle by the golden ratio. `begin_block` must follow.
    pub fn restart(&mut self) {
        self.turns = std::array::from_fn(|pair| 0.618_034 * pair as f64);
        self.begin_block(0.0);
    }

    /// `speed` scales the rates.
    pub fn begin_block(&mut self, speed: f64) {
        for pair in 0..PAIRS {
            self.turns[pair] = (self.turns[pair] + speed * self.turns_per_block[pair]).fract();
            let (sin, cos) = (TAU * self.turns[pair]).sin_cos();
            self.cos[pair].set_target(cos);
            self.sin[pair].set_target(sin);
        }
    }

    #[inline(always)]
    pub fn rotate(&self, rows: &mut Rows) {
        for (pair, [first, second]) in rows.as_chunks_mut().0.iter_mut().enumerate() {
            let (cos, sin) = (self.cos[pair].values(), self.sin[pair].values());
            for n in 0..BLOCK {
                let (a, b) = (first[n], second[n]);
                (first[n], second[n]) = (a * cos[n] - b * sin[n], a * sin[n] + b * cos[n]);
            }
        }
    }
}
