//! The buffers that all voices share. Their contents last until the next voice is computed.

use fearless_simd::prelude::*;

use crate::dsp::math::{WIDE, WideMask, splat};
use crate::dsp::{Chunks, KeptRow, Row};
use crate::engine::spectrum::noise::NoiseParts;
use crate::engine::spectrum::pass::Pass;
use crate::engine::spectrum::power::TargetPower;

pub struct Scratch {
    pub supplied: Supplied,
    /// Above zero, as means over the block, and in any order.
    pub target_ratios: Row,
    /// The ratios of the last block, in the chunks that sounded in it. Part of `Buffer::Ratios`.
    pub earlier_ratios: Row,
    /// How far each ratio has moved since the last block. Part of `Buffer::Ratios`.
    pub glides: Row,
    /// In a fade, 0 for the partials that fade out and 1 for the others. Part of `Buffer::Ratios`.
    pub staying: Row,
    /// Free for a stage to use within its own `run`.
    pub temporary: Row,
    /// Unset means a gain of 1.
    pub filter_gains: OptionalRow,
    /// Unset means the filtered levels.
    pub decayed: OptionalRow,
    /// The shielded partials' levels before the warps. Part of `Buffer::Unfiltered`.
    pub plain_bass: Row,
    /// The levels that are taken from the unison copies. Part of `Buffer::Decayed`.
    pub bass: OptionalRow,
    /// Left and right, cached for an amount of `Spread`, which is most often the same in all voices.
    pub pan_gains: [KeptRow<f32>; 2],
    pub has_pan_gains: bool,
    pub noise: NoiseParts,
}

impl Scratch {
    pub const EMPTY: Self = Self {
        supplied: Supplied {
            chunks: Chunks::NONE,
            unnumbered: Chunks::NONE,
            added: Chunks::NONE,
            presence: Row::ZERO,
            recorded_numbers: Row::ZERO,
            recorded_levels: Row::ZERO,
            images: [Row::ZERO; 4],
            power: TargetPower::AsSupplied,
            level: 0.0,
            is_reshaped: false,
        },
        target_ratios: Row::ZERO,
        earlier_ratios: Row::ZERO,
        glides: Row::ZERO,
        staying: Row::ZERO,
        temporary: Row::ZERO,
        filter_gains: OptionalRow::UNSET,
        decayed: OptionalRow::UNSET,
        plain_bass: Row::ZERO,
        bass: OptionalRow::UNSET,
        pan_gains: [KeptRow::UNKNOWN; 2],
        has_pan_gains: false,
        noise: NoiseParts::NONE,
    };

    /// Unsets the optional buffers, before a voice's stages run.
    #[inline(always)]
    pub fn begin(&mut self) {
        (self.filter_gains.is_set, self.decayed.is_set) = (false, false);
        (self.has_pan_gains, self.bass.is_set) = (false, false);
        self.noise.begin();
    }
}

/// What the source tells the stages, besides the target ratios.
pub struct Supplied {
    /// The chunks that have target ratios.
    pub chunks: Chunks,
    /// The chunks that hold strays. Their ratios serve as their partial numbers.
    pub unnumbered: Chunks,
    /// The chunks in which a stage has said which slots hold a partial, with a 1 in `presence`.
    pub added: Chunks,
    presence: Row,
    pub recorded_numbers: Row,
    /// `Buffer::SourceLevels` for recordings, at the end of the block.
    pub recorded_levels: Row,
    /// Each partial's stereo image, if `Buffers::has_images`. It bypasses all stages.
    pub images: [Row; 4],
    pub power: TargetPower,
    /// The level of one sine with the power that the source's levels have within the band.
    pub level: f32,
    /// Set by a stage that changes the unfiltered levels, so that their power is measured again.
    pub is_reshaped: bool,
}

impl Supplied {
    /// Each partial's number: the k of `Structure` and `Stretch`.
    #[inline(always)]
    pub fn numbers<'a>(&'a self, pass: Pass<'a>) -> &'a Row {
        match pass.is_recorded {
            true => &self.recorded_numbers,
            false => &pass.setup.tables.numbers,
        }
    }

    /// Which slots of a chunk hold a partial.
    #[inline(always)]
    pub fn is_present<S: Simd>(&self, simd: S, pass: Pass, at: usize) -> WideMask<S> {
        match pass.is_recorded {
            _ if self.added.contains(at) => self.presence.wide(simd, at).simd_gt(0.0),
            true => self.recorded_levels.wide(simd, at).simd_gt(0.0),
            false => (pass.setup.tables.numbers.wide(simd, at)).simd_le(pass.tone.count as f32),
        }
    }

    /// The same for a chunk that the source may lack.
    #[inline(always)]
    pub fn has_partials<S: Simd>(&self, simd: S, pass: Pass, at: usize) -> WideMask<S> {
        match self.chunks.contains(at) {
            true => self.is_present(simd, pass, at),
            false => splat(simd, 0.0).simd_gt(0.0),
        }
    }

    /// The same for one slot.
    #[inline(always)]
    pub fn has_partial(&self, pass: Pass, slot: usize) -> bool {
        self.chunks.contains(slot)
            && match pass.is_recorded {
                _ if self.added.contains(slot) => self.presence[slot] > 0.0,
                true => self.recorded_levels[slot] > 0.0,
                false => pass.setup.tables.numbers[slot] <= pass.tone.count as f32,
            }
    }

    /// Says which slots of a numbered chunk hold a partial. The caller must write its target ratios.
    #[inline(always)]
    pub fn add<S: Simd>(&mut self, simd: S, pass: Pass, at: usize, is_present: WideMask<S>) {
        if pass.is_recorded && !self.chunks.contains(at) {
            self.recorded_levels.fill(at, 0.0);
            (self.recorded_numbers).set_wide(at, pass.setup.tables.numbers.wide(simd, at));
        }
        let chunk = Chunks(1 << (at / WIDE));
        (self.chunks, self.added) = (self.chunks | chunk, self.added | chunk);
        (self.presence).set_wide(at, is_present.select(splat(simd, 1.0), splat(simd, 0.0)));
    }
}

/// A row that costs nothing unless a stage that is on writes it.
pub struct OptionalRow {
    row: Row,
    is_set: bool,
}

impl OptionalRow {
    const UNSET: Self = Self {
        row: Row::ZERO,
        is_set: false,
    };

    #[inline(always)]
    pub fn get(&self) -> Option<&Row> {
        self.is_set.then_some(&self.row)
    }

    /// The caller must write every chunk in the band.
    #[inline(always)]
    pub fn set(&mut self) -> &mut Row {
        self.is_set = true;
        &mut self.row
    }
}
