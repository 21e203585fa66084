//! A voice's oscillators: renders one block of all its unison copies, before the envelope.

use fearless_simd::Simd;

use super::bass::Bass;
use super::coarse::Coarse;
use super::controls::Controls;
use super::copies::Copies;
use super::noise::Noise;
use super::segments::Segments;
use super::stereo::StereoImage;
use super::unison::{MAX_COPIES, pan_gains};
use super::{Played, Workspace};
use crate::dsp::{BLOCK, Bank, Block, Chunks, MAX_PARTIALS, Memo, add_ramped, fade_in_over};
use crate::engine::humanize::Variation;
use crate::engine::setup::Setup;
use crate::engine::spectrum::{Chain, Settings};

#[derive(Clone)]
#[repr(C, align(64))]
pub struct Sound {
    pub block: [Block; 2],
    pub(super) copies: Copies,
    /// On the heap, because a host's thread may have only half a megabyte of stack.
    pub chain: Box<Chain>,
    pub banks: Box<[Bank]>,
    pub bass: Bass,
    noise: Box<Noise>,
    noise_gains: Memo<f32, [f32; 2]>,
    pub(super) image: Box<StereoImage>,
    pub(super) segments: Box<Segments>,
    pub(super) coarse: Box<Coarse>,
    /// In the background: the level of all voices together, over this one's gain.
    pub mix_level: Option<f32>,
}

/// The kinds of segment that a block can be part of.
#[derive(Clone, Copy)]
enum Kind {
    Fine,
    Coarse,
}

impl Sound {
    pub fn new() -> Self {
        Self {
            block: [[0.0; BLOCK]; 2],
            copies: Copies::new(0),
            chain: Box::new(Chain::new()),
            banks: vec![Bank::new(MAX_PARTIALS); MAX_COPIES].into(),
            bass: Bass::new(),
            noise: Box::new(Noise::new()),
            noise_gains: Memo::default(),
            image: Box::new(StereoImage::MONO),
            segments: Box::new(Segments::new()),
            coarse: Box::new(Coarse::new()),
            mix_level: None,
        }
    }

    pub fn restart(&mut self, serial: u64) {
        self.copies = Copies::new(serial as u32);
        self.chain.restart();
        self.segments.restart();
        self.coarse.restart(serial);
        self.noise.restart(serial);
        self.bass.is_running = false;
        self.image.is_active = false;
    }

    /// Called at every strike, after `restart` if the voice was silent.
    pub fn strike(&mut self, played: &Played) {
        self.mix_level = None;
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
            noise_gains: _,
            image,
            segments,
            coarse,
            mix_level: _,
        } = other;
        (self.block, self.copies) = (*block, *copies);
        self.chain.clone_from(chain);
        self.noise.clone_from(noise);
        self.coarse.copy_from(coarse);
        self.bass.copy_from(bass);
        match image.is_active {
            true => self.image.clone_from(image),
            false => self.image.is_active = false,
        }
        match segments.is_under_way() {
            true => self.segments.clone_from(segments),
            false => self.segments.restart(),
        }
        let count = copies.sounding().len();
        // A segment packs its phasors into the first chunks.
        let packed = Chunks::of_slots(0..segments.packed_slots());
        for (own, other) in self.banks.iter_mut().zip(&banks[..count]) {
            own.copy_from(
                other,
                chain.buffers.output.sounding.chunks().chain(packed.iter()),
            );
        }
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
        let (top_ratio, is_heard) = (self.copies.top_ratio, is_heard && !self.is_muted());
        let settings = has_moved.then(|| controls.settings(setup));
        let is_steady = is_heard
            && self.chain.keeps_course(settings.as_ref(), top_ratio)
            && self.suits_segment(setup);
        let mix_level = (self.mix_level).filter(|_| is_steady && self.copies.is_at_rest);

        let is_due = self.coarse.is_due() && !self.chain.is_ahead();
        let (was_segment, was_coarse) = (self.segments.is_under_way(), self.coarse.is_under_way());
        let kind = match mix_level {
            _ if was_segment => is_steady.then_some(Kind::Fine),
            _ if was_coarse => mix_level.map(|_| Kind::Coarse),
            Some(level) if is_due => {
                (self.begin_coarse(simd, level, setup, workspace)).then_some(Kind::Coarse)
            }
            _ => (is_steady && self.begin_segment(simd, setup, workspace)).then_some(Kind::Fine),
        };

        let mut blocks_left = 1;
        match kind {
            Some(Kind::Coarse) => self.coarse.take_block(&mut self.block),
            Some(Kind::Fine) => {
                self.block = [[0.0; BLOCK]; 2];
                blocks_left = self.add_segment(simd, setup, workspace);
            }
            None => self.render_block(simd, settings.as_ref(), is_heard, setup, workspace),
        }
        if kind.is_some() {
            self.chain.move_playheads(setup);
        }
        if self.mix_level.is_some() {
            self.noise.mute();
        } else if kind.is_none() || !was_segment {
            self.noise.aim(simd, &self.chain.buffers.noise);
        }
        if is_heard && !self.noise.is_silent() {
            self.add_noise(simd, blocks_left, setup, workspace);
        }
    }

    /// Renders the partials of a block on its own, and so cuts any segment short.
    #[inline(always)]
    fn render_block<S: Simd>(
        &mut self,
        simd: S,
        settings: Option<&Settings>,
        is_heard: bool,
        setup: &Setup,
        workspace: &mut Workspace,
    ) {
        let (cuts_segment, cuts_coarse) =
            (self.segments.is_under_way(), self.coarse.is_under_way());
        if cuts_segment {
            self.cut_segment(simd);
        } else if cuts_coarse {
            self.cut_coarse(simd, setup, &mut workspace.cut_block);
        }
        (self.chain).update::<S>(settings, self.copies.top_ratio, setup, &mut workspace.chain);
        if cuts_segment || cuts_coarse {
            // The ratios come from the segment's end, so their change is no glide.
            self.chain.buffers.ratios.gliding = Chunks::NONE;
        }
        self.bass.has_moved = self.chain.buffers.bass.finish_block::<S>();
        self.block = [[0.0; BLOCK]; 2];
        if !is_heard {
            (self.image.is_active, self.bass.is_running) = (false, false);
            let count = self.copies.sounding().len();
            return self.banks[..count].iter_mut().for_each(Bank::pause);
        }
        self.add_partials(simd, setup, workspace);
        if cuts_coarse {
            for (block, earlier) in self.block.iter_mut().zip(&workspace.cut_block) {
                fade_in_over(simd, block, earlier);
            }
        }
    }

    #[inline(always)]
    fn add_noise<S: Simd>(
        &mut self,
        simd: S,
        blocks_left: usize,
        setup: &Setup,
        workspace: &mut Workspace,
    ) {
        let scratch = &mut workspace.sines;
        let Some(noise) = (self.noise).render(simd, blocks_left, setup.sample_rate, scratch) else {
            return;
        };
        let gains = (self.copies.placements).map(|end| {
            let gains = self.noise_gains.get(end.pan, |pan| pan_gains(pan, 1.0));
            gains.map(|gain| gain * end.gain)
        });
        for (channel, block) in self.block.iter_mut().enumerate() {
            add_ramped(simd, block, &noise[channel], gains.map(|end| end[channel]));
        }
    }
}
