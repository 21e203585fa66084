//! Renders a recording a segment at a time, while no control moves its spectrum.
//!
//! The chain computes the end of the segment alone, and the oscillators go there in straight lines.
//! Whatever changes meanwhile cuts the segment short, so it is heard as soon as ever.

use fearless_simd::Simd;

use super::sound::Sound;
use super::{Workspace, glides};
use crate::dsp::{Segment, SegmentBlock, add_ramped};
use crate::engine::setup::Setup;
use crate::engine::spectrum::ChainScratch;

/// The most that the levels may change over a segment, as a part of their RMS. The stages are not
/// linear, so a larger change would bend the lines.
const MOST_LEVEL_CHANGE: f32 = 0.05;

#[derive(Clone)]
pub struct Segments {
    segment: Segment,
    /// How many blocks the segment has, and how many of them are still to come.
    blocks: usize,
    blocks_left: usize,
    copies: usize,
    has_glides: bool,
}

impl Segments {
    pub fn new() -> Self {
        Self {
            segment: Segment::new(),
            blocks: 0,
            blocks_left: 0,
            copies: 0,
            has_glides: false,
        }
    }

    pub fn restart(&mut self) {
        self.blocks_left = 0;
    }

    pub fn is_under_way(&self) -> bool {
        self.blocks_left > 0
    }

    pub fn packed_slots(&self) -> usize {
        usize::from(self.is_under_way()) * self.segment.count()
    }

    /// How much of the segment has been rendered.
    fn part(&self) -> f32 {
        1.0 - self.blocks_left as f32 / self.blocks as f32
    }
}

impl Sound {
    /// Whether nothing but the spectrum stands in the way of a segment in this block.
    pub(super) fn suits_segment(&self, setup: &Setup) -> bool {
        let (segments, copies) = (&self.segments, self.copies.sounding().len());
        (!segments.is_under_way() || segments.copies == copies)
            && self.image.is_active == self.chain.buffers.has_images
            && self.copies.placements.iter().all(|it| it.lead.is_none())
            && (self.banks[..copies].iter()).all(|it| it.can_pack(setup.resolved.method))
    }

    /// Tells whether one has begun.
    #[inline(never)]
    pub(super) fn begin_segment<S: Simd>(
        &mut self,
        simd: S,
        setup: &Setup,
        workspace: &mut Workspace,
    ) -> bool {
        simd.vectorize(
            #[inline(always)]
            || {
                let hidden_power = glides::hidden_power(simd, &self.chain.buffers.noise);
                let blocks = self.chain.compute_segment(setup, &mut workspace.chain);
                if blocks == 0 {
                    return false;
                }
                let [first, last] = self.has_glides(simd, blocks, hidden_power, workspace);
                let buffers = &self.chain.buffers;
                let change = buffers.levels().change_from(simd, buffers.output.earlier());
                if first != last || change > MOST_LEVEL_CHANGE {
                    self.chain.give_up_segment(blocks, &workspace.chain);
                    return false;
                }
                self.segments.has_glides = last;
                self.pack(blocks, &workspace.chain);
                true
            },
        )
    }

    /// Whether the glides need their correction at the start of the segment, and at its end.
    #[inline(always)]
    fn has_glides<S: Simd>(
        &self,
        simd: S,
        blocks: usize,
        hidden_at_start: f32,
        workspace: &mut Workspace,
    ) -> [bool; 2] {
        let (buffers, mut has_glides) = (&self.chain.buffers, [false; 2]);
        let ends = [
            (buffers.output.earlier(), hidden_at_start),
            (buffers.levels(), glides::hidden_power(simd, &buffers.noise)),
        ];
        // The glides are those of all blocks together.
        let turns_per_sample = self.copies.sounding()[0].turns_per_sample as f32 / blocks as f32;
        let (glides, weights) = (workspace.chain.glides(), &mut workspace.glide_weights);
        for (has_glides, end) in has_glides.iter_mut().zip(ends) {
            *has_glides = glides::weigh(simd, (buffers, glides), end, turns_per_sample, weights);
        }
        has_glides
    }

    #[inline(always)]
    fn pack(&mut self, blocks: usize, scratch: &ChainScratch) {
        let (segments, buffers) = (&mut *self.segments, &self.chain.buffers);
        let (ends, images) = (
            [buffers.output.earlier(), buffers.levels()],
            scratch.images().0,
        );
        let lines: [_; 7] = std::array::from_fn(|line| match line {
            0 => [scratch.earlier_ratios(), &buffers.ratios.row],
            1 | 2 => ends.map(|it| it.channel(line - 1)),
            _ => [&self.image.rows[line - 3], &images[line - 3]],
        });
        let count = match buffers.has_images {
            true => lines.len(),
            false => 2 + usize::from(ends.iter().any(|it| it.is_stereo)),
        };
        (segments.segment).pack(&buffers.output.sounding, &lines[..count]);
        (segments.blocks, segments.blocks_left) = (blocks, blocks);
        segments.copies = self.copies.sounding().len();
        for bank in &mut self.banks[..segments.copies] {
            bank.pack(&segments.segment);
        }
    }

    /// Adds the segment's next block. Returns how many blocks were left, this one included.
    #[inline(always)]
    pub(super) fn add_segment<S: Simd>(
        &mut self,
        simd: S,
        setup: &Setup,
        workspace: &mut Workspace,
    ) -> usize {
        let (segments, mut channels) = (&mut *self.segments, [[0.0; _]; 2]);
        let start = segments.part();
        segments.blocks_left -= 1;
        for (copy, bank) in self.copies.sounding().iter().zip(&mut self.banks) {
            let block = SegmentBlock {
                method: setup.resolved.method,
                turns_per_sample: copy.turns_per_sample,
                parts: [start, segments.part()],
                has_glides: segments.has_glides,
            };
            let (segment, scratch) = (&segments.segment, &mut workspace.sines);
            bank.render_segment(simd, segment, &block, scratch, &mut channels);
            for (channel, out) in self.block.iter_mut().enumerate() {
                let signal = &channels[channel.min(segment.channels() - 1)];
                add_ramped(simd, out, signal, copy.gains[channel]);
            }
        }
        if segments.blocks_left == 0 {
            self.unpack();
        }
        self.segments.blocks_left + 1
    }

    /// Leaves the oscillators and the levels as they stand after the blocks that have been rendered.
    #[inline(always)]
    pub(super) fn cut_segment<S: Simd>(&mut self, simd: S) {
        self.unpack();
        self.chain.buffers.output.rewind(simd, self.segments.part());
        self.segments.restart();
    }

    fn unpack(&mut self) {
        let segments = &*self.segments;
        for bank in &mut self.banks[..segments.copies] {
            bank.unpack(&segments.segment);
        }
        (segments.segment).unpack_images(segments.part(), &mut self.image.rows);
    }
}
