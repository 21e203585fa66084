//! Renders a voice in the background a coarse segment at a time, while no control moves.
//!
//! The chain computes the end of the segment alone, whatever frames lie between, and all its samples
//! are rendered at once. A change throws the rest away, so it is heard as soon as ever.

use arrayvec::ArrayVec;
use fearless_simd::prelude::*;

use super::sound::Sound;
use super::unison::MAX_COPIES;
use super::{Workspace, stereo};
use crate::dsp::{BLOCK, Block, CoarseSamples, CoarseSegment, Partials, glide_radians};
use crate::engine::setup::Setup;
use crate::engine::spectrum::{Buffers, Power};

/// A partial this far below all voices together (−90 dB) is left out.
const LEAST_LEVEL: f32 = 3e-5;

/// Holding each partial's frequency through a segment leaves sidebands. A voice whose sidebands
/// would come closer than this (−55 dB) to all voices together renders no coarse segments.
const MOST_ERROR: f32 = 1.8e-3;

/// So many segments' time passes before such a voice is tried again.
const SEGMENTS_WAITED: usize = 4;

#[derive(Clone)]
#[repr(C, align(64))]
pub struct Coarse {
    samples: [CoarseSamples; 2],
    /// How many blocks the segment has, and how many of them have been taken.
    blocks: usize,
    taken: usize,
    /// Of each unison copy in the segment.
    turns_per_sample: ArrayVec<f64, MAX_COPIES>,
    /// For how many blocks no segment is tried.
    wait: usize,
    /// Counts blocks from a place that differs by note. Segments end on its multiples of their
    /// length, so that not all voices render in one buffer.
    count: usize,
}

impl Coarse {
    pub fn new() -> Self {
        Self {
            samples: [[0.0; _]; _],
            blocks: 0,
            taken: 0,
            turns_per_sample: ArrayVec::new(),
            wait: 0,
            count: 0,
        }
    }

    pub fn restart(&mut self, serial: u64) {
        (self.blocks, self.taken, self.wait, self.count) = (0, 0, 0, serial as u8 as usize);
    }

    /// Takes over another's segment as far as a cut reads it. One must follow.
    pub fn copy_from(&mut self, other: &Self) {
        (self.blocks, self.taken, self.wait) = (other.blocks, other.taken, other.wait);
        self.count = other.count;
        self.turns_per_sample.clone_from(&other.turns_per_sample);
        if other.is_under_way() {
            for (own, others) in self.samples.iter_mut().zip(&other.samples) {
                own.as_chunks_mut::<BLOCK>().0[self.taken] = others.as_chunks().0[self.taken];
            }
        }
    }

    pub fn is_under_way(&self) -> bool {
        self.taken < self.blocks
    }

    /// Counts a block, and tells whether a segment may be tried in it.
    pub fn is_due(&mut self) -> bool {
        (self.count, self.wait) = (self.count + 1, self.wait.saturating_sub(1));
        self.wait == 0
    }

    #[inline(always)]
    pub fn take_block(&mut self, out: &mut [Block; 2]) {
        for (out, samples) in out.iter_mut().zip(&self.samples) {
            *out = samples.as_chunks().0[self.taken];
        }
        self.taken += 1;
    }
}

impl Sound {
    /// Tells whether one has begun. If not, the chain must be updated in this block.
    #[inline(never)]
    pub(super) fn begin_coarse<S: Simd>(
        &mut self,
        simd: S,
        mix_level: f32,
        setup: &Setup,
        workspace: &mut Workspace,
    ) -> bool {
        simd.vectorize(
            #[inline(always)]
            || {
                let blocks = setup.coarse_blocks - self.coarse.count % setup.coarse_blocks;
                self.chain
                    .compute_coarse(blocks, setup, &mut workspace.chain);
                if self.find_mean_ratios(simd, blocks, workspace) > MOST_ERROR * mix_level {
                    self.chain.take_back(&workspace.chain);
                    self.coarse.wait = SEGMENTS_WAITED * setup.coarse_blocks;
                    return false;
                }
                self.chain.keep_coarse(blocks, setup, &workspace.chain);
                self.render_coarse(simd, blocks, LEAST_LEVEL * mix_level, setup, workspace);
                true
            },
        )
    }

    /// Returns the level of the error that they leave, where it is largest.
    #[inline(always)]
    fn find_mean_ratios<S: Simd>(&self, simd: S, blocks: usize, workspace: &mut Workspace) -> f32 {
        let (buffers, mut error) = (&self.chain.buffers, Power::new(simd));
        let radians =
            glide_radians(self.copies.sounding()[0].turns_per_sample as f32) * blocks as f32;
        // The ratios are those of the last block, and the glides lead there from the one before the first.
        let back = 0.5 / blocks as f32 - 0.5;
        for at in buffers.output.sounding.chunks() {
            let mut ratio = buffers.ratios.row.wide(simd, at);
            if buffers.gliding().contains(at) {
                let glide = workspace.chain.glides().wide(simd, at);
                let [left, right] = [0, 1].map(|channel| buffers.levels().channel(channel));
                let level = left.wide(simd, at).max(right.wide(simd, at));
                error.add(level * (glide.abs() * radians).min(1.0));
                ratio = glide.mul_add(back, ratio);
            }
            workspace.mean_ratios.set_wide(at, ratio);
        }
        error.level()
    }

    #[inline(always)]
    fn render_coarse<S: Simd>(
        &mut self,
        simd: S,
        blocks: usize,
        least_weight: f32,
        setup: &Setup,
        workspace: &mut Workspace,
    ) {
        let (coarse, buffers) = (&mut *self.coarse, &self.chain.buffers);
        let (chain, placements) = ((&*self.chain, &workspace.chain), self.copies.placements);
        let taps = (self.image).advance(simd, chain, placements, None, &mut workspace.stereo_taps);
        let channels = 1 + usize::from(is_stereo(buffers));
        let segment = CoarseSegment {
            blocks,
            taps: &stereo::ends(taps)[..channels],
            least_weight,
        };
        (coarse.blocks, coarse.taken) = (blocks, 0);
        coarse.turns_per_sample.clear();
        coarse
            .samples
            .iter_mut()
            .for_each(|it| it[..blocks * BLOCK].fill(0.0));
        for (copy, bank) in self.copies.sounding().iter().zip(&mut self.banks) {
            let partials = Partials {
                ratios: &workspace.mean_ratios,
                ..steady_partials(buffers, copy.turns_per_sample, setup)
            };
            bank.render_coarse(simd, &partials, &segment, &mut workspace.coarse_sums);
            for (channel, out) in coarse.samples.iter_mut().enumerate() {
                let (sums, [gain, _]) = (&workspace.coarse_sums, copy.gains[channel]);
                sums.add_to(
                    simd,
                    channel.min(channels - 1),
                    gain,
                    &mut out[..blocks * BLOCK],
                );
            }
            coarse.turns_per_sample.push(copy.turns_per_sample);
        }
    }

    /// Turns the phasors back to the present. The levels stay those of the segment's end, so the
    /// next block must fade in over the one that this puts in `block`.
    #[inline(always)]
    pub(super) fn cut_coarse<S: Simd>(&mut self, simd: S, setup: &Setup, block: &mut [Block; 2]) {
        let coarse = &mut *self.coarse;
        let samples = ((coarse.blocks - coarse.taken) * BLOCK) as f32;
        for (bank, &turns_per_sample) in self.banks.iter_mut().zip(&coarse.turns_per_sample) {
            bank.skip(
                simd,
                &steady_partials(&self.chain.buffers, turns_per_sample, setup),
                -samples,
            );
        }
        coarse.take_block(block);
        coarse.taken = coarse.blocks;
    }
}

fn is_stereo(buffers: &Buffers) -> bool {
    buffers.has_images || buffers.levels().is_stereo || buffers.output.earlier().is_stereo
}

fn steady_partials<'a>(buffers: &'a Buffers, turns_per_sample: f64, setup: &Setup) -> Partials<'a> {
    Partials {
        method: setup.resolved.method,
        turns_per_sample,
        ratios: &buffers.ratios.row,
        earlier_ratios: None,
        sounding: &buffers.output.sounding,
        start_turns: None,
    }
}
