//! Crossfades the two readings of a seam.

use fearless_simd::prelude::*;

use super::reading::{LEAST_LEVEL, LEAST_RATIO, Reading};
use crate::dsp::Chunks;
use crate::dsp::math::{WIDE, Wide, flush, load_wide, store_wide};
use crate::engine::spectrum::tables::Tables;
use crate::model::NOISE_BANDS;

/// In a seam, two strays in one slot count as one partial if their frequencies differ by less than
/// this fraction, and as two different partials at twice as much.
const SAME_PARTIAL: f32 = 0.03;

/// A slot that passes from one partial to another is silent when the two are equally strong, and
/// at full level again when their powers differ by this part of their sum.
const HANDOVER: f32 = 0.15;

impl Reading {
    /// Crossfades from `leaving` to this reading. It mixes powers and ratios, not waves, so nothing
    /// beats or cancels wherever the two places lie.
    #[inline(never)]
    pub fn join<S: Simd>(
        &mut self,
        simd: S,
        tables: &Tables,
        leaving: &Self,
        mix: ([f32; 2], bool),
        numbered: Chunks,
    ) {
        simd.vectorize(
            #[inline(always)]
            || self.join_rows(simd, tables, leaving, mix, numbered),
        );
    }

    #[inline(always)]
    fn join_rows<S: Simd>(
        &mut self,
        simd: S,
        tables: &Tables,
        leaving: &Self,
        (powers, keeps_louder): ([f32; 2], bool),
        numbered: Chunks,
    ) {
        let chunks = self.chunks | leaving.chunks;
        let is_stereo = self.images.is_stereo || leaving.images.is_stereo;
        for at in chunks.iter() {
            let (old, new) = (
                leaving.chunk(simd, tables, at),
                self.chunk(simd, tables, at),
            );
            let (mut level, share) = join_levels(old.1, new.1, powers, keeps_louder);
            let mut ratio = (new.0 - old.0).mul_add(share, old.0);
            if !numbered.contains(at) {
                let distance = (new.0 - old.0).abs() / new.0.min(old.0);
                let apart = distance.mul_add(1.0 / SAME_PARTIAL, -1.0).max(0.0).min(1.0);
                let stronger = share.simd_lt(0.5).select(old.0, new.0);
                let dip = ((share - 0.5).abs() * (2.0 / HANDOVER)).min(1.0);
                ratio = (stronger - ratio).mul_add(apart, ratio);
                level *= (dip - 1.0).mul_add(apart, 1.0);
            }
            self.ratios.set_wide(at, ratio.max(LEAST_RATIO));
            self.levels.set_wide(at, flush(level, LEAST_LEVEL));
            if is_stereo {
                let image = leaving.image(simd, at).towards(self.image(simd, at), share);
                image.store(&mut self.images.partials, at);
            }
        }
        self.chunks = chunks;
        for at in (0..NOISE_BANDS).step_by(WIDE) {
            let (old, new) = (
                load_wide(simd, &leaving.noise, at),
                load_wide(simd, &self.noise, at),
            );
            let (level, share) = join_levels(old, new, powers, keeps_louder);
            store_wide(&mut self.noise, at, flush(level, LEAST_LEVEL));
            if is_stereo {
                let [balance, side] = leaving.images.noise_towards(&self.images, at, share);
                store_wide(&mut self.images.noise[0], at, balance);
                store_wide(&mut self.images.noise[1], at, side);
            }
        }
        self.images.is_stereo = is_stereo;
    }
}

/// The crossfaded level, and the share of its power that comes from `new`.
#[inline(always)]
fn join_levels<S: Simd>(
    old: Wide<S>,
    new: Wide<S>,
    powers: [f32; 2],
    keeps_louder: bool,
) -> (Wide<S>, Wide<S>) {
    // Keeps the sum above zero. Where both levels are silent, `powers` alone set the share.
    const FLOOR: f32 = 0.01 * LEAST_LEVEL * LEAST_LEVEL;
    let old = old.mul_add(old, FLOOR) * powers[0].max(1e-12);
    let new = new.mul_add(new, FLOOR) * powers[1].max(1e-12);
    let power = if keeps_louder {
        old.max(new)
    } else {
        old + new
    };
    (power.sqrt(), new / (old + new))
}
