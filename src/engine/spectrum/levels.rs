//! The end of the chain: the levels that the oscillators get, after damping and spread.

use fearless_simd::prelude::*;

use super::damping::Damping;
use super::{SILENT, spread};
use crate::dsp::math::{flush, splat};
use crate::dsp::{Chunks, Row, Sounding};

/// The levels at one end of a block. Both rows are zero outside `chunks`.
#[derive(Clone)]
pub struct Levels {
    left: Row,
    right: Row,
    chunks: Chunks,
    pub is_stereo: bool,
}

impl Levels {
    pub(super) const SILENT: Self = Self {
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

    pub(super) fn silence(&mut self) {
        self.left.clear(self.chunks);
        self.right.clear(self.chunks);
        (self.chunks, self.is_stereo) = (Chunks::NONE, false);
    }

    /// Also marks which partials sound. `damping` comes with the partials' rates.
    #[inline(always)]
    pub(super) fn write<S: Simd>(
        &mut self,
        simd: S,
        filtered: &Row,
        damping: Option<(Damping, &Row)>,
        spread: Option<&spread::Gains>,
        chunks: Chunks,
        sounding: &mut Sounding,
    ) {
        self.left.clear(self.chunks.without(chunks));
        self.right.clear(self.chunks.without(chunks));
        (self.chunks, self.is_stereo) = (chunks, spread.is_some());
        sounding.begin(chunks);
        for at in chunks.iter() {
            let mut level = filtered.wide(simd, at);
            if let Some((damping, rates)) = damping {
                level = flush(level * damping.gain(rates.wide(simd, at)), SILENT);
            }
            sounding.mark(at, level);
            if let Some(spread::Gains([left, right])) = spread {
                self.right.set_wide(at, level * right.row.wide(simd, at));
                level *= left.row.wide(simd, at);
            }
            self.left.set_wide(at, level);
        }
        sounding.finish::<S>();
    }

    /// If not, a block needs one sum of its partials in place of two.
    #[inline(always)]
    pub(super) fn differ_from<S: Simd>(&self, simd: S, other: &Self) -> bool {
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
