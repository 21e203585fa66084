//! Levels: each partial dies at its own rate.

use fearless_simd::prelude::*;

use super::DECIBELS_PER_DOUBLING;
use crate::dsp::math::{Wide, exp2};
use crate::dsp::{Chunks, KeptRow, Row};

/// A partial at f has lost (f / 1 kHz)^curve times as many decibels as one at 1 kHz.
#[derive(Clone, Copy, PartialEq)]
pub struct Damping {
    /// How often the level of a partial of ratio 1 has halved since the strike.
    halvings: f32,
    curve: f32,
}

/// Each partial's [`Damping::rate`], for a curve.
pub type Rates = KeptRow<f32>;

impl Damping {
    /// `None` if nothing has been lost.
    pub fn new(lost_db: f64, curve: f64, fundamental_hertz: f64) -> Option<Self> {
        (lost_db > 0.0).then(|| {
            let (curve, kilohertz) = (curve as f32, fundamental_hertz as f32 / 1000.0);
            Self {
                halvings: lost_db as f32 / DECIBELS_PER_DOUBLING * kilohertz.powf(curve),
                curve,
            }
        })
    }

    /// How many times as fast a partial dies as one of ratio 1.
    #[inline(always)]
    pub fn rate<S: Simd>(self, ratio_octaves: Wide<S>) -> Wide<S> {
        exp2(ratio_octaves * self.curve)
    }

    #[inline(always)]
    pub fn gain<S: Simd>(self, rate: Wide<S>) -> Wide<S> {
        exp2(rate * -self.halvings)
    }

    #[inline(always)]
    pub fn prepare<S: Simd>(self, simd: S, rates: &mut Rates, octaves: &Row, chunks: Chunks) {
        for at in rates.missing(self.curve, chunks).iter() {
            rates.row.set_wide(at, self.rate(octaves.wide(simd, at)));
        }
    }
}
