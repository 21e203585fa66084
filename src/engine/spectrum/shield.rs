//! Which partials `Keep Bass` shields.

use fearless_simd::prelude::*;

use crate::dsp::Chunks;
use crate::dsp::math::Wide;
use crate::patch::Param;

/// The partials up to this number are shielded wholly, and the next by the fraction.
#[derive(Clone, Copy, PartialEq)]
pub struct Shield(f32);

impl Shield {
    /// The first odd and the first even partials.
    pub const CHUNKS: Chunks = Chunks(0b11);

    /// `None` while `Keep Bass` is off.
    #[inline(always)]
    pub fn new(value: impl Fn(Param) -> f64) -> Option<Self> {
        let count = value(Param::KeepBass) as f32;
        (count > 0.0).then_some(Self(count))
    }

    /// From 0 to 1, for a partial's number.
    pub fn at(self, number: f32) -> f32 {
        (self.0 + 1.0 - number.max(1.0)).clamp(0.0, 1.0)
    }

    #[inline(always)]
    pub fn wide<S: Simd>(self, numbers: Wide<S>) -> Wide<S> {
        (-numbers.max(1.0) + (self.0 + 1.0)).max(0.0).min(1.0)
    }
}
