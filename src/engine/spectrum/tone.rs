//! The controls that every source obeys: `Partials`, `Tilt`, `Odd/Even` and `Morph`.

use fearless_simd::prelude::*;

use super::tables::Tables;
use super::units::DECIBELS_PER_DOUBLING;
use crate::dsp::math::{Wide, exp2, flush, splat};
use crate::patch::Param;

/// Just below the last partial at the steepest `Tilt`. Its square is far from denormal.
pub const LEAST_LEVEL: f32 = 5e-13;

#[derive(Clone, Copy, PartialEq)]
pub struct Tone {
    pub count: usize,
    pub tilt_db_per_octave: f32,
    /// −1 removes the even partials, and 1 the odd ones above the first.
    pub odd_even: f32,
    pub morph: f32,
}

impl Tone {
    pub fn new(count: usize, value: impl Fn(Param) -> f64) -> Self {
        Self {
            count,
            tilt_db_per_octave: value(Param::Tilt) as f32,
            odd_even: value(Param::OddEven) as f32,
            morph: value(Param::Morph) as f32,
        }
    }

    /// The levels for a chunk of drawn bars.
    #[inline(always)]
    pub fn of_bars<S: Simd>(self, bars: Wide<S>, tables: &Tables, at: usize) -> Wide<S> {
        let simd = bars.token();
        let exponent = self.tilt_db_per_octave / DECIBELS_PER_DOUBLING;
        let tilt = exp2(tables.log2_numbers.wide(simd, at) * exponent);
        let level = flush(bars * tilt * self.parity(simd, tables, at), LEAST_LEVEL);
        let is_counted = tables.numbers.wide(simd, at).simd_le(self.count as f32);
        is_counted.select(level, splat(simd, 0.0))
    }

    /// The gains of `Odd/Even`.
    #[inline(always)]
    pub fn parity<S: Simd>(self, simd: S, tables: &Tables, at: usize) -> Wide<S> {
        let lowered = if self.odd_even < 0.0 {
            &tables.is_even
        } else {
            &tables.is_upper_odd
        };
        lowered.wide(simd, at).mul_add(-self.odd_even.abs(), 1.0)
    }
}
