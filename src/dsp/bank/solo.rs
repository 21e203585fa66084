//! The kernel for a lone partial. The lanes hold time: z·w⁰, z·w¹ … z·w¹⁵, for each stride of w¹⁶.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, mask32x16};

use super::initial::{STRIDE, StateUpdate};
use super::{Bank, Tap, correction};
use crate::dsp::Block;
use crate::dsp::block::PROGRESS;
use crate::dsp::math::load_wide;

/// The lanes whose number has bit 0, 1, 2 and 3 set. They take the factors w, w², w⁴ and w⁸.
const LANES_WITH_BIT: [u64; 4] = [0xaaaa, 0xcccc, 0xf0f0, 0xff00];

#[inline(always)]
pub fn render<S: Simd>(
    simd: S,
    bank: &mut Bank,
    slot: usize,
    tap: &Tap,
    update: StateUpdate,
    out: &mut Block,
) {
    let (mut re, mut im) = (f32x16::splat(simd, 1.0), f32x16::splat(simd, 0.0));
    let mut w = bank.cells[slot].step.lane(slot);
    for lanes in LANES_WITH_BIT {
        let lanes = mask32x16::from_bitmask(simd, lanes);
        (re, im) = (
            lanes.select(re.mul_sub(w.0, im * w.1), re),
            lanes.select(re.mul_add(w.1, im * w.0), im),
        );
        w = times(w, w);
    }

    let (cos, sin) = tap.lead.unwrap_or((1.0, 0.0));
    let start_level = tap.start_levels()[slot];
    let change = tap.levels[slot] - start_level;
    let mut z = bank.cells[slot].state.lane(slot);
    for (index, half) in out.as_chunks_mut::<STRIDE>().0.iter_mut().enumerate() {
        let levels = load_wide(simd, &PROGRESS, index * STRIDE).mul_add(change, start_level);
        // The sine is −Im z.
        let start = times(z, (-cos, sin));
        (im.mul_add(start.0, re * start.1) * levels).store_slice(half);
        z = times(z, bank.cells[slot].stride.lane(slot));
    }
    let factor = match update {
        StateUpdate::Discard => return,
        StateUpdate::Keep => 1.0,
        StateUpdate::Correct(algorithm) => {
            correction::factor::<S>(algorithm, S::f32s::splat(simd, z.0 * z.0 + z.1 * z.1))[0]
        }
    };
    bank.cells[slot]
        .state
        .set_lane(slot, (z.0 * factor, z.1 * factor));
}

#[inline(always)]
fn times(z: (f32, f32), w: (f32, f32)) -> (f32, f32) {
    (z.0 * w.0 - z.1 * w.1, z.0 * w.1 + z.1 * w.0)
}
