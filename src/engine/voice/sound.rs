//! A voice's oscillators: renders one block of all its unison copies, before the envelope.

use std::f32::consts::TAU;

use fearless_simd::Simd;

use super::bass::Bass;
use super::controls::Controls;
use super::copies::Copies;
use super::noise::Noise;
use super::stereo::{self, StereoImage, StereoTaps};
use super::taps::Taps;
use super::unison::{MAX_COPIES, pan_gains};
use super::{Played, glides};
use crate::dsp::{
    BLOCK, Bank, Block, Chunks, MOST_PHASED_TAPS, Partials, Row, add_glides, add_ramped,
    bend_evenly,
};
use crate::engine::humanize::Variation;
use crate::engine::setup::Setup;
use crate::engine::spectrum::{Chain, ChainScratch};

/// Scratch space that all voices share.
pub struct Workspace {
    chain: ChainScratch,
    glide_weights: [Row; 2],
    recorded_turns: Row,
    stereo_taps: StereoTaps,
    tapped: [Block; MOST_PHASED_TAPS],
}

impl Workspace {
    pub const EMPTY: Self = Self {
        chain: ChainScratch::EMPTY,
        glide_weights: [Row::ZERO; 2],
        recorded_turns: Row::ZERO,
        stereo_taps: [const { [Row::ZERO; 2] }; _],
        tapped: [[0.0; BLOCK]; _],
    };
}

#[derive(Clone)]
#[repr(C, align(64))]
pub struct Sound {
    pub block: [Block; 2],
    copies: Copies,
    /// On the heap, because a host's thread may have only half a megabyte of stack.
    pub chain: Box<Chain>,
    pub banks: Box<[Bank]>,
    pub bass: Box<Bass>,
    noise: Box<Noise>,
    image: Box<StereoImage>,
}

impl Sound {
    pub fn new() -> Self {
        Self {
            block: [[0.0; BLOCK]; 2],
            copies: Copies::new(0),
            chain: Box::new(Chain::new()),
            banks: vec![Bank::IDLE; MAX_COPIES].into(),
            bass: Box::new(Bass::IDLE),
            noise: Box::new(Noise::new()),
            image: Box::new(StereoImage::MONO),
        }
    }

    pub fn restart(&mut self, serial: u64) {
        self.copies = Copies::new(serial as u32);
        self.chain.restart();
        self.noise.restart(serial);
        self.bass.is_running = false;
        self.image.is_active = false;
    }

    /// Called at every strike, after `restart` if the voice was silent.
    pub fn strike(&mut self, played: &Played) {
        self.chain.strike(
            played.note.key,
            played.velocity as f32,
            Variation(played.seed),
        );
    }

    pub fn release(&mut self) {
        self.chain.playback.release();
    }

    /// Takes over all of another's state, so that the two go on in phase. Allocates nothing.
    pub fn copy_from(&mut self, other: &Self) {
        let Self {
            block,
            copies,
            chain,
            banks,
            bass,
            noise,
            image,
        } = other;
        (self.block, self.copies) = (*block, *copies);
        self.chain.clone_from(chain);
        self.noise.clone_from(noise);
        match bass.is_running {
            true => self.bass.clone_from(bass),
            false => self.bass.is_running = false,
        }
        match image.is_active {
            true => self.image.clone_from(image),
            false => self.image.is_active = false,
        }
        let count = copies.sounding().len();
        self.banks[..count].clone_from_slice(&banks[..count]);
    }

    pub fn sounding_partials(&self) -> usize {
        let buffers = &self.chain.buffers;
        buffers.output.sounding.count() * self.copies.sounding().len()
            + buffers.bass.output.sounding.count()
    }

    pub fn is_muted(&self) -> bool {
        self.copies.placements.iter().all(|end| end.gain == 0.0)
    }

    /// `has_moved` tells whether any control has changed since the last block. Unless the block
    /// `is_heard`, the oscillators pause.
    #[inline(always)]
    pub fn render<S: Simd>(
        &mut self,
        simd: S,
        has_moved: bool,
        controls: &Controls,
        is_heard: bool,
        setup: &Setup,
        workspace: &mut Workspace,
    ) {
        if has_moved || !self.copies.is_at_rest {
            self.copies.place(controls, setup, &mut self.banks);
        }
        let top_ratio = self.copies.top_ratio;
        let (chain, scratch) = (&mut self.chain, &mut workspace.chain);
        match has_moved {
            true => chain.update::<S>(Some(&controls.settings(setup)), top_ratio, setup, scratch),
            false => chain.update::<S>(None, top_ratio, setup, scratch),
        }
        self.bass.has_moved = self.chain.buffers.bass.finish_block::<S>();
        self.block = [[0.0; BLOCK]; 2];
        if !is_heard || self.is_muted() {
            (self.image.is_active, self.bass.is_running) = (false, false);
            let count = self.copies.sounding().len();
            return self.banks[..count].iter_mut().for_each(Bank::pause);
        }
        self.add_partials(simd, setup, workspace);
        if let Some(noise) = self
            .noise
            .render(simd, &self.chain.buffers.noise, setup.sample_rate)
        {
            let gains = (self.copies.placements).map(|end| pan_gains(end.pan, end.gain.into()));
            for (channel, block) in self.block.iter_mut().enumerate() {
                add_ramped(simd, block, &noise[channel], gains.map(|end| end[channel]));
            }
        }
    }

    #[inline(always)]
    fn add_partials<S: Simd>(&mut self, simd: S, setup: &Setup, workspace: &mut Workspace) {
        let Workspace {
            chain: scratch,
            glide_weights,
            recorded_turns,
            stereo_taps,
            tapped,
        } = workspace;
        let (buffers, copies) = (&self.chain.buffers, self.copies.sounding());
        let ([from, to], turns_per_sample) =
            (self.copies.placements, copies[0].turns_per_sample as f32);
        let has_glides = buffers.gliding() != Chunks::NONE
            && glides::weigh(
                simd,
                buffers,
                scratch.glides(),
                turns_per_sample,
                glide_weights,
            );
        let mut taps = Taps::NONE;
        let glides = has_glides.then_some(&*glide_weights);
        let stereo_taps = if buffers.has_images || self.image.is_active {
            Some((self.image).advance(
                simd,
                (&self.chain, scratch),
                [from, to],
                glides,
                stereo_taps,
            ))
        } else {
            taps.choose(
                (buffers.levels(), buffers.earlier_levels()),
                from,
                to,
                glides,
            );
            None
        };
        let placed = ([from, to], &self.banks[0]);
        (self.bass).add(
            simd,
            setup,
            (buffers, scratch),
            placed,
            tapped,
            &mut self.block,
        );
        let banks = &mut self.banks[..copies.len()];
        let start_turns = match banks
            .iter()
            .any(|bank| bank.starts_any(&buffers.output.sounding))
        {
            true => self
                .chain
                .playback
                .phases(setup, &buffers.output.sounding, recorded_turns),
            false => None,
        };

        for (copy, bank) in copies.iter().zip(banks) {
            let partials = Partials {
                method: setup.resolved.method,
                turns_per_sample: copy.turns_per_sample,
                ratios: &buffers.ratios.row,
                earlier_ratios: buffers.ratios_moved().then(|| scratch.earlier_ratios()),
                sounding: &buffers.output.sounding,
                start_turns,
            };
            if let Some(taps) = stereo_taps {
                let tapped = &mut tapped[..taps.len()];
                bank.render_phased(simd, &partials, taps, tapped);
                stereo::add_copy(
                    simd,
                    &mut self.block,
                    tapped,
                    copy.gains,
                    copy.turns_per_sample as f32,
                );
                continue;
            }
            bank.render(simd, &partials, taps.distinct(), tapped);
            for (channel, block) in self.block.iter_mut().enumerate() {
                let gains = copy.gains[channel];
                add_ramped(simd, block, taps.of_channel(channel, tapped), gains);
                if let Some(cosines) = taps.glides_of(channel, tapped) {
                    add_glides(simd, block, cosines, copy.turns_per_sample as f32, gains[1]);
                }
            }
            if let Some(fading) = taps.old_lead(tapped) {
                add_ramped(simd, &mut self.block[0], fading, copy.gains[0]);
            }
        }

        if from.hertz != to.hertz {
            let growth = (2.0 * (to.hertz - from.hertz) / (to.hertz + from.hertz)) as f32;
            let fundamental = TAU * turns_per_sample;
            let highest = fundamental * buffers.ratios.highest;
            let [left, right] = &mut self.block;
            bend_evenly(simd, left, growth, fundamental, highest);
            let [left_gains, right_gains] = copies[0].gains;
            let is_mono = stereo_taps.is_none() && taps.is_mono();
            if is_mono && copies.len() == 1 && left_gains == right_gains {
                *right = *left;
            } else {
                bend_evenly(simd, right, growth, fundamental, highest);
            }
        }
    }
}
