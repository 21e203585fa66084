//! The end of the chain: the levels that the oscillators get.

use fearless_simd::prelude::*;

use crate::dsp::math::{mix, splat};
use crate::dsp::{Chunks, Row, Sounding};
use crate::engine::spectrum::power::Power;

/// The levels at both ends of a block, and which partials sound in it.
#[derive(Clone)]
pub struct Output {
    ends: [Levels; 2],
    newest: usize,
    /// Whether the two ends differed when the newest was written.
    pub has_moved: bool,
    pub sounding: Sounding,
}

impl Output {
    pub const SILENT: Self = Self {
        ends: [Levels::SILENT; 2],
        newest: 0,
        has_moved: false,
        sounding: Sounding::NONE,
    };

    pub fn newest(&self) -> &Levels {
        &self.ends[self.newest]
    }

    pub fn earlier(&self) -> &Levels {
        &self.ends[1 - self.newest]
    }

    /// Makes the start of the block its end again.
    pub fn undo(&mut self) {
        self.newest = 1 - self.newest;
        self.sounding.undo();
    }

    /// Takes the end back to a `part` of the way from the start.
    #[inline(always)]
    pub fn rewind<S: Simd>(&mut self, simd: S, part: f32) {
        self.newest = 1 - self.newest;
        let (start, end, sounding) = self.swap();
        end.chunks = end.chunks | start.chunks;
        for at in end.chunks.iter() {
            for (channel, row) in [&mut end.left, &mut end.right].into_iter().enumerate() {
                let level = mix(
                    start.channel(channel).wide(simd, at),
                    row.wide(simd, at),
                    part,
                );
                row.set_wide(at, level);
            }
        }
        sounding.end_none();
    }

    /// Makes the end of the last block the start of this one. Returns the start, and the end for
    /// the caller to write.
    #[inline(always)]
    pub fn swap(&mut self) -> (&mut Levels, &mut Levels, &mut Sounding) {
        self.newest = 1 - self.newest;
        let [first, second] = &mut self.ends;
        match self.newest {
            0 => (second, first, &mut self.sounding),
            _ => (first, second, &mut self.sounding),
        }
    }
}

/// The levels at one end of a block. Both rows are zero outside `chunks`.
#[derive(Clone)]
pub struct Levels {
    left: Row,
    right: Row,
    chunks: Chunks,
    pub is_stereo: bool,
}

impl Levels {
    const SILENT: Self = Self {
        left: Row::ZERO,
        right: Row::ZERO,
        chunks: Chunks::NONE,
        is_stereo: false,
    };

    pub fn channel(&self, channel: usize) -> &Row {
        if channel == 1 && self.is_stereo {
            &self.right
        } else {
            &self.left
        }
    }

    pub fn chunks(&self) -> Chunks {
        self.chunks
    }

    pub fn silence(&mut self) {
        self.left.clear(self.chunks);
        self.right.clear(self.chunks);
        (self.chunks, self.is_stereo) = (Chunks::NONE, false);
    }

    /// Takes `levels`, times each channel's `pan_gains` if given, and marks which partials sound.
    #[inline(always)]
    pub fn write<S: Simd>(
        &mut self,
        simd: S,
        levels: &Row,
        pan_gains: Option<[&Row; 2]>,
        chunks: Chunks,
        sounding: &mut Sounding,
    ) {
        self.left.clear(self.chunks.without(chunks));
        self.right.clear(self.chunks.without(chunks));
        (self.chunks, self.is_stereo) = (chunks, pan_gains.is_some());
        sounding.begin(chunks);
        if let Some([left, right]) = pan_gains {
            for at in chunks.iter() {
                let level = levels.wide(simd, at);
                self.left.set_wide(at, level * left.wide(simd, at));
                self.right.set_wide(at, level * right.wide(simd, at));
                sounding.mark(at, level);
            }
        } else {
            for at in chunks.iter() {
                let level = levels.wide(simd, at);
                self.left.set_wide(at, level);
                sounding.mark(at, level);
            }
        }
        sounding.finish::<S>();
    }

    /// The mean of the channels, where a sine of level 1 has 1.
    #[inline(always)]
    pub fn power<S: Simd>(&self, simd: S) -> f32 {
        let mut power = Power::new(simd);
        for at in self.chunks.iter() {
            power.add(self.channel(0).wide(simd, at));
            power.add(self.channel(1).wide(simd, at));
        }
        power.level().powi(2) / 2.0
    }

    /// The RMS of the differences from `other`, over that of these levels.
    #[inline(always)]
    pub fn change_from<S: Simd>(&self, simd: S, other: &Self) -> f32 {
        let (mut change, mut power) = (Power::new(simd), Power::new(simd));
        for at in (self.chunks | other.chunks).iter() {
            for channel in 0..2 {
                let level = self.channel(channel).wide(simd, at);
                change.add(level - other.channel(channel).wide(simd, at));
                power.add(level);
            }
        }
        power.factor_to(change)
    }

    /// If the two ends of a block do not differ, the bank can use its faster, steady kernel.
    #[inline(always)]
    pub fn differ_from<S: Simd>(&self, simd: S, other: &Self) -> bool {
        if (self.chunks, self.is_stereo) != (other.chunks, other.is_stereo) {
            return true;
        }
        for at in self.chunks.iter() {
            let mut difference = splat(simd, 0.0);
            for channel in 0..2 {
                difference += (self.channel(channel).wide(simd, at)
                    - other.channel(channel).wide(simd, at))
                .abs();
            }
            if difference.simd_gt(0.0).any_true() {
                return true;
            }
        }
        false
    }
}
