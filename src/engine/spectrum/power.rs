//! Measures the power of partials, and finds the gain that restores it.

use fearless_simd::prelude::*;

use crate::dsp::math::{Wide, splat};
use crate::dsp::{Chunks, MAX_PARTIALS, Row, slot_of};

/// Restoring the power of a sound raises it by at most 80 dB.
const MOST_RAISE: f32 = 1e4;

/// The power that a source's partials are to have between them.
#[derive(Clone, Copy)]
pub enum TargetPower {
    /// That of one sine of this level, however many they are.
    OfSine(f32),
    AsSupplied,
}

/// A sum of squared levels.
#[derive(Clone, Copy)]
pub struct Power<S: Simd>(Wide<S>);

impl<S: Simd> Power<S> {
    #[inline(always)]
    pub fn new(simd: S) -> Self {
        Self(splat(simd, 0.0))
    }

    #[inline(always)]
    pub fn add(&mut self, levels: Wide<S>) {
        self.0 = levels.mul_add(levels, self.0);
    }

    /// The level of one sine with this power.
    #[inline(always)]
    pub fn level(self) -> f32 {
        self.0.reduce_sum().sqrt()
    }

    /// The factor on the levels that turns this power into `wanted`.
    #[inline(always)]
    pub fn factor_to(self, wanted: Self) -> f32 {
        gain_between(self.level(), wanted.level())
    }
}

/// The gain that takes `level` to `wanted`, within the limit.
#[inline(always)]
pub fn gain_between(level: f32, wanted: f32) -> f32 {
    match wanted {
        0.0 => 0.0,
        _ => wanted / level.max(wanted / MOST_RAISE),
    }
}

/// The gain that takes `level`, the total within the band, to 1. It never raises the lowest of
/// `levels_before_band` above 1, so that a lone partial does fade as it leaves the band.
#[inline(always)]
pub fn normalizing_gain(level: f32, levels_before_band: &Row, chunks: Chunks) -> f32 {
    if chunks == Chunks::NONE {
        return 0.0;
    }
    let slots = (0..MAX_PARTIALS)
        .map(slot_of)
        .filter(|&slot| chunks.contains(slot));
    match slots
        .map(|slot| levels_before_band[slot])
        .find(|&level| level > 0.0)
    {
        Some(first) => 1.0 / level.max(first),
        None => 0.0,
    }
}
