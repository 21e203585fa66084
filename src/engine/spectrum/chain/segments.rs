//! Computes a recording's spectrum several blocks ahead, while its settings stand still.

use super::{Chain, ChainScratch, Settings};
use crate::dsp::MOST_SEGMENT_PARTIALS;
use crate::engine::setup::Setup;
use crate::engine::spectrum::band::Band;
use crate::engine::spectrum::buffers::Buffers;
use crate::engine::spectrum::dependencies::BufferSet;
use crate::engine::spectrum::pass::Pass;

impl Chain {
    /// Whether a recording plays, and only its playheads move. The arguments are those of `update`.
    #[inline(always)]
    pub fn keeps_course(&self, new: Option<&Settings>, top_copy_ratio: f32) -> bool {
        self.allows_segments
            && !self.is_struck
            && !self.playback.is_diverted
            && top_copy_ratio == self.top_copy_ratio
            && new.is_none_or(|new| Some(new) == self.settings.as_ref())
    }

    /// In place of `update`, while the chain `keeps_course`: makes the buffers those of a segment,
    /// and returns how many blocks that has. If it returns 0, `update` must follow.
    #[inline(always)]
    pub fn compute_segment(&mut self, setup: &Setup, scratch: &mut ChainScratch) -> usize {
        let Some(Settings { source, .. }) = &self.settings else {
            return 0;
        };
        if self.segment_wait > 0 || self.buffers.output.sounding.count() > MOST_SEGMENT_PARTIALS {
            return 0;
        }
        let blocks = self.playback.straight_blocks(setup);
        let Some(transport) = source.transport.as_ref().filter(|_| blocks > 0) else {
            return 0;
        };
        let controls = (transport, source.tone.morph);
        if !(self.playback).look_ahead(blocks, controls, setup, &mut scratch.ahead) {
            self.segment_wait = blocks;
            return 0;
        }
        let noise_chunks = self.buffers.noise.heard;
        self.run_ahead(setup, scratch);
        let Buffers {
            output,
            noise,
            ratios,
            ..
        } = &self.buffers;
        // An oscillator's phase depends on the block in which it starts or stops running.
        if output.sounding.any_started()
            || noise.heard != noise_chunks
            || output.sounding.count_at_either_end() > MOST_SEGMENT_PARTIALS
            || !output
                .sounding
                .chunks()
                .all(|at| ratios.chunks.contains(at))
        {
            self.give_up_segment(blocks, scratch);
            return 0;
        }
        blocks
    }

    /// Takes back `compute_segment`.
    pub fn give_up_segment(&mut self, blocks: usize, scratch: &ChainScratch) {
        self.take_back(scratch);
        self.segment_wait = blocks / 2 + 1;
    }

    /// In place of `update`, while the chain `keeps_course`: makes the buffers those of a coarse
    /// segment. Then either `keep_coarse` or `take_back` must follow.
    pub fn compute_coarse(&mut self, blocks: usize, setup: &Setup, scratch: &mut ChainScratch) {
        if let Some(Settings { source, .. }) = &self.settings {
            scratch.ahead.copy_from(&self.playback);
            (scratch.ahead).advance(source.transport.as_ref(), source.tone.morph, blocks, setup);
            self.run_ahead(setup, scratch);
        }
    }

    pub fn keep_coarse(&mut self, blocks: usize, setup: &Setup, scratch: &ChainScratch) {
        self.playback.copy_from(&scratch.ahead);
        self.playback.blocks_ahead = blocks;
        self.playback.prefetch(setup.coarse_blocks, setup);
    }

    /// Leaves the buffers as `update` needs them.
    pub fn take_back(&mut self, scratch: &ChainScratch) {
        self.buffers.undo(scratch.earlier_ratios());
    }

    /// In place of `update`, in each block of a segment.
    #[inline(always)]
    pub fn move_playheads(&mut self, setup: &Setup) {
        if self.playback.blocks_ahead > 0 {
            self.playback.blocks_ahead -= 1;
        } else if let Some(Settings { source, .. }) = &self.settings {
            (self.playback).advance(source.transport.as_ref(), source.tone.morph, 1, setup);
        }
    }

    /// Whether the playheads still wait at the end of a coarse segment.
    pub fn is_ahead(&self) -> bool {
        self.playback.blocks_ahead > 0
    }

    fn run_ahead(&mut self, setup: &Setup, scratch: &mut ChainScratch) {
        let Some(settings) = self.settings else {
            return;
        };
        let fundamental_hertz = settings.fundamental_hertz;
        let pass = Pass {
            setup,
            tone: &settings.source.tone,
            fundamental_hertz,
            band: Band::new(
                fundamental_hertz,
                self.top_copy_ratio,
                setup.sample_rate as f32,
            ),
            part: 1.0,
            fades_tables: false,
            is_first: false,
            is_recorded: true,
        };
        self.run(pass, &settings, BufferSet::ALL, true, scratch);
    }
}
