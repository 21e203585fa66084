//! Reads a frame where it lies, a vector at a time. This is for the audio thread.

use fearless_simd::prelude::*;
use fearless_simd::{i32x16, u32x16};

use super::{LEFT_POWER_OF_ONE, Line, MOST_RATIO, PHASE_MASK, SIDE_LEVEL_OF_ONE, SILENT_FLAG};
use crate::dsp::math::{WIDE, Wide};
use crate::model::NOISE_BANDS;
use crate::model::image::WEIGHT_OF_ONE;

/// [`Frame`](super::Frame) says what the numbers mean.
#[derive(Clone, Copy)]
pub struct PackedFrame<'a> {
    pub(super) index: &'a [u32],
    pub(super) lines: &'a [Line],
    pub(super) noise: &'a [u32; NOISE_BANDS],
    pub(super) noise_mask: u32,
    pub pitch: f32,
    pub level: f32,
}

/// Sixteen oscillators at one frame.
#[derive(Clone, Copy)]
pub struct PackedChunk<'a> {
    lines: &'a [Line],
    ratio_scale: f32,
    /// If so, every level is 0 and the images mean nothing.
    pub is_silent: bool,
}

impl<'a> PackedFrame<'a> {
    /// The chunk that holds a slot.
    #[inline(always)]
    pub fn chunk(&self, slot: usize) -> PackedChunk<'a> {
        let entry = self.index[slot / WIDE];
        let is_silent = entry & SILENT_FLAG != 0;
        PackedChunk {
            lines: &self.lines[(entry & !SILENT_FLAG) as usize..],
            ratio_scale: if is_silent { self.pitch } else { 1.0 },
            is_silent,
        }
    }

    #[inline(always)]
    pub fn ratio(&self, slot: usize) -> f32 {
        let chunk = self.chunk(slot);
        (f32::from_bits(chunk.lines[0].0[slot % WIDE]) * chunk.ratio_scale).min(MOST_RATIO)
    }

    #[inline(always)]
    pub fn level_of(&self, slot: usize) -> f32 {
        f32::from_bits(self.chunk(slot).lines[1].0[slot % WIDE] & !PHASE_MASK)
    }

    /// An oscillator's phase at this frame. An oscillator that wakes starts from it.
    #[inline(always)]
    pub fn turns(&self, slot: usize) -> f32 {
        (self.chunk(slot).lines[1].0[slot % WIDE] & PHASE_MASK) as f32 / 256.0
    }

    /// Of the sixteen bands from `at` on.
    #[inline(always)]
    pub fn noise_levels<S: Simd>(&self, simd: S, at: usize) -> Wide<S> {
        Wide::<S>::from_bits(self.noise_words(simd, at) & self.noise_mask)
    }

    /// The same bands' left power and side level. Only a stereo recording has them.
    #[inline(always)]
    pub fn noise_image<S: Simd>(&self, simd: S, at: usize) -> [Wide<S>; 2] {
        let words = self.noise_words(simd, at);
        [
            to_float((words >> 8) & 0xff) * LEFT_POWER_OF_ONE.recip(),
            to_float(words & 0xff) * SIDE_LEVEL_OF_ONE.recip(),
        ]
    }

    #[inline(always)]
    fn noise_words<S: Simd>(&self, simd: S, at: usize) -> u32x16<S> {
        u32x16::from_slice(simd, &self.noise[at..at + WIDE])
    }
}

impl PackedChunk<'_> {
    #[inline(always)]
    pub fn ratios<S: Simd>(&self, simd: S) -> Wide<S> {
        (Wide::<S>::from_bits(self.line(simd, 0)) * self.ratio_scale).min(MOST_RATIO)
    }

    #[inline(always)]
    pub fn levels<S: Simd>(&self, simd: S) -> Wide<S> {
        Wide::<S>::from_bits(self.line(simd, 1) & !PHASE_MASK)
    }

    /// The four weights: see [`image`](crate::model::image). Only a stereo recording has them.
    #[inline(always)]
    pub fn images<S: Simd>(&self, simd: S) -> [Wide<S>; 4] {
        let (mid, side) = (self.line(simd, 2), self.line(simd, 3));
        let scale = 1.0 / (65_536.0 * WEIGHT_OF_ONE);
        [
            to_float(mid & 0xffff_0000) * scale,
            to_float(mid << 16) * scale,
            to_float(side & 0xffff_0000) * scale,
            to_float(side << 16) * scale,
        ]
    }

    #[inline(always)]
    fn line<S: Simd>(&self, simd: S, line: usize) -> u32x16<S> {
        u32x16::from_slice(simd, &self.lines[line].0)
    }
}

/// Reads the words as signed.
#[inline(always)]
fn to_float<S: Simd>(words: u32x16<S>) -> Wide<S> {
    words.bitcast::<i32x16<S>>().to_float::<Wide<S>>()
}
