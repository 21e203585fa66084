//! The taps of a voice that plays a stereo recording.
//!
//! Each channel weighs each partial's sine and cosine. It takes one tap with the weights at the
//! start of the block and one with those at its end, and crossfades them. A third corrects glides.

use fearless_simd::prelude::*;

use super::placement::Placement;
use crate::dsp::math::{Wide, WideMask, splat};
use crate::dsp::{Block, MOST_PHASED_TAPS, PhasedTap, Row, add_glides, add_ramped};
use crate::engine::spectrum::{Chain, ChainScratch, Weights};

/// The first of each pair of taps, which is the left channel's.
const START: usize = 0;
const END: usize = 2;
const GLIDES: usize = 4;

/// A weight below this is 0, so that no product with a level is denormal.
const LEAST_WEIGHT: f32 = 1e-6;

/// While stages add partials, an image goes this part of the way to the source's in each block.
const IMAGE_PART: f32 = 0.2;

pub type StereoTaps = [PhasedTap; MOST_PHASED_TAPS];

/// Each partial's image at the end of the last block.
#[derive(Clone)]
pub struct StereoImage {
    pub rows: [Row; 4],
    /// If not, the last block was in the centre, whatever the rows hold.
    pub is_active: bool,
}

impl StereoImage {
    pub const MONO: Self = Self {
        rows: [Row::ZERO; 4],
        is_active: false,
    };

    /// Moves on to the source's images, and returns the taps for the block. `glides` has, for each
    /// channel, each partial's level times the change in its ratio.
    #[inline(always)]
    pub fn advance<'a, S: Simd>(
        &mut self,
        simd: S,
        (chain, scratch): (&Chain, &ChainScratch),
        [from, to]: [Placement; 2],
        glides: Option<&[Row; 2]>,
        taps: &'a mut StereoTaps,
    ) -> &'a [PhasedTap] {
        let (buffers, part) = (&chain.buffers, chain.fade_part());
        let (end, (images, source_levels)) = (buffers.levels(), scratch.images());
        let start = buffers.earlier_levels().unwrap_or(end);
        for at in buffers.output.sounding.chunks() {
            let mut old = match self.is_active {
                true => Weights::load(simd, &self.rows, at),
                false => Weights::centre(simd),
            };
            // Outside the source's chunks, the shared rows hold what another voice has left.
            let is_supplied = buffers.ratios.chunks.contains(at);
            let mut new = match (buffers.has_images, is_supplied) {
                (true, true) => Weights::load(simd, images, at),
                (true, false) => old,
                (false, _) => Weights::centre(simd),
            };
            if buffers.has_images && buffers.has_added_partials {
                let level = start.channel(0).wide(simd, at) + start.channel(1).wide(simd, at);
                let is_supplied = source_levels.wide(simd, at).simd_gt(0.0);
                new = with_added_partials(simd, [old, new], is_supplied, level.simd_gt(0.0));
            } else if part < 1.0 {
                // A partial that fades in has its image at once, and one that fades out keeps its own.
                let level = start.channel(0).wide(simd, at) + start.channel(1).wide(simd, at);
                for (old, new) in old.0.iter_mut().zip(new.0) {
                    *old = level.simd_gt(0.0).select(*old, new);
                }
                let mut share = splat(simd, part);
                if buffers.has_images && is_supplied {
                    let stays = source_levels.wide(simd, at).simd_gt(0.0);
                    share = stays.select(share, splat(simd, 0.0));
                }
                new = old.towards(new, share);
            }
            for weight in &mut new.0 {
                *weight = weight
                    .abs()
                    .simd_lt(LEAST_WEIGHT)
                    .select(splat(simd, 0.0), *weight);
            }
            new.store(&mut self.rows, at);
            for channel in 0..2 {
                let (old, new) = (of_channel(old, channel, from), of_channel(new, channel, to));
                set(
                    &mut taps[START + channel],
                    at,
                    old,
                    start.channel(channel).wide(simd, at),
                );
                set(
                    &mut taps[END + channel],
                    at,
                    new,
                    end.channel(channel).wide(simd, at),
                );
                if let Some(glides) = glides {
                    // A quarter turn further, which makes cosines of the sines.
                    set(
                        &mut taps[GLIDES + channel],
                        at,
                        (-new.1, new.0),
                        glides[channel].wide(simd, at),
                    );
                }
            }
        }
        self.is_active = buffers.has_images || part < 1.0;
        &taps[..if glides.is_some() {
            MOST_PHASED_TAPS
        } else {
            GLIDES
        }]
    }
}

/// Each channel's taps at the start and at the end.
pub fn ends(taps: &[PhasedTap]) -> [[&PhasedTap; 2]; 2] {
    [0, 1].map(|channel| [&taps[START + channel], &taps[END + channel]])
}

/// A partial that the source lacks begins in the centre, or stays where it was. It may be loud when
/// the source takes it up, so its image then glides.
#[inline(always)]
fn with_added_partials<S: Simd>(
    simd: S,
    [mut old, mut new]: [Weights<S>; 2],
    is_supplied: WideMask<S>,
    was_heard: WideMask<S>,
) -> Weights<S> {
    let centre = Weights::centre(simd);
    for ((old, new), centre) in old.0.iter_mut().zip(&mut new.0).zip(centre.0) {
        *new = is_supplied.select(*new, was_heard.select(*old, centre));
        *old = was_heard.select(*old, *new);
    }
    old.towards(new, splat(simd, IMAGE_PART))
}

/// A channel's weights of the sine and the cosine. The left one has the phase lead of `Output`.
#[inline(always)]
fn of_channel<S: Simd>(
    image: Weights<S>,
    channel: usize,
    placement: Placement,
) -> (Wide<S>, Wide<S>) {
    let [mid_sine, mid_cosine, side_sine, side_cosine] = image.0;
    if channel == 1 {
        return (mid_sine - side_sine, mid_cosine - side_cosine);
    }
    let (sine, cosine) = (mid_sine + side_sine, mid_cosine + side_cosine);
    match placement.lead {
        Some((cos, sin)) => (sine * cos - cosine * sin, sine * sin + cosine * cos),
        None => (sine, cosine),
    }
}

#[inline(always)]
fn set<S: Simd>(tap: &mut PhasedTap, at: usize, weights: (Wide<S>, Wide<S>), level: Wide<S>) {
    tap[0].set_wide(at, weights.0 * level);
    tap[1].set_wide(at, weights.1 * level);
}

/// Adds one unison copy's rendered taps to the voice. `gains` has each channel's at both ends.
#[inline(always)]
pub fn add_copy<S: Simd>(
    simd: S,
    out: &mut [Block; 2],
    tapped: &[Block],
    gains: [[f32; 2]; 2],
    turns_per_sample: f32,
) {
    for (channel, (out, [start, end])) in out.iter_mut().zip(gains).enumerate() {
        add_ramped(simd, out, &tapped[START + channel], [start, 0.0]);
        add_ramped(simd, out, &tapped[END + channel], [0.0, end]);
        if let Some(cosines) = tapped.get(GLIDES + channel) {
            add_glides(simd, out, cosines, turns_per_sample, end);
        }
    }
}
