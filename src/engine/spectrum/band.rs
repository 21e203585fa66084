//! The audible band: partials fade out before they could alias, and below 2 Hz.

use fearless_simd::prelude::*;

use crate::dsp::Chunks;
use crate::dsp::math::{WIDE, Wide, load_wide};

/// The band ends here at the higher sample rates too, so that a sound is the same at all of them.
pub const HIGHEST_HERTZ: f32 = 24_000.0;

/// Where the fade begins and ends, as parts of the band's top. At 44.1 kHz, 20 kHz is untouched.
const FADE_START: f32 = 0.91;
const FADE_END: f32 = 0.99;

/// The gain falls to zero between twice this and this.
const LOWEST_HERTZ: f32 = 1.0;

/// The band, for ratios to one fundamental.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Band {
    /// The gain is the lesser of two lines in the ratio, with these slopes.
    rise: f32,
    fall: f32,
}

const FALL_AT_ZERO: f32 = FADE_END / (FADE_END - FADE_START);

impl Band {
    /// The highest unison copy has `top_copy_ratio` times the fundamental, and its gain serves all copies.
    pub fn new(fundamental_hertz: f32, top_copy_ratio: f32, sample_rate: f32) -> Self {
        let top_hertz = HIGHEST_HERTZ.min(sample_rate / 2.0);
        Self {
            rise: fundamental_hertz / LOWEST_HERTZ,
            fall: -fundamental_hertz * top_copy_ratio / (top_hertz * (FADE_END - FADE_START)),
        }
    }

    #[inline(always)]
    pub fn gain<S: Simd>(self, ratio: Wide<S>) -> Wide<S> {
        ratio
            .mul_add(self.fall, FALL_AT_ZERO)
            .min(ratio.mul_add(self.rise, -1.0))
            .min(1.0)
            .max(0.0)
    }

    /// Whether the gain is 1 for all ratios between these two.
    pub fn passes_whole(self, lowest: f32, highest: f32) -> bool {
        lowest * self.rise - 1.0 >= 1.0 && highest * self.fall + FALL_AT_ZERO >= 1.0
    }

    /// The chunks that are worth computing, given the lowest ratio in each.
    #[inline(always)]
    pub fn below_top<S: Simd>(self, simd: S, lowest_ratios: &[f32; Chunks::COUNT]) -> Chunks {
        let mut bits = 0;
        for at in (0..Chunks::COUNT).step_by(WIDE) {
            let gain = load_wide(simd, lowest_ratios, at).mul_add(self.fall, FALL_AT_ZERO);
            bits |= gain.simd_gt(0.0).to_bitmask() << at;
        }
        Chunks(bits)
    }
}
