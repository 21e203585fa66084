//! The kernel for segments and noise. At m samples from the centre of the block, a sine is
//! a·cos mω + b·sin mω, and at −m it is the difference of the same two products. So one recurrence
//! serves all taps, and each costs one multiply-add per sample, whatever its phase.

use fearless_simd::prelude::*;

use super::initial::STRIDE;
use super::lanes::{Lanes, has_32_registers, sum_lanes};
use crate::dsp::block::{load, store};
use crate::dsp::math::{WIDE, Wide, store_wide};
use crate::dsp::{BLOCK, Block};

/// Sixteen sines in one block. Each pair is for the even half, cos mω, and then for the odd.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub struct Sines {
    /// At m = ½.
    firsts: [Lanes; 2],
    twice_cos: Lanes,
    /// For each channel, a tap for the level in the middle of the block, and one for its rise.
    weights: [[Lanes; 2]; 4],
}

impl Sines {
    pub const SILENT: Self = Self {
        firsts: [[0.0; _]; _],
        twice_cos: [0.0; _],
        weights: [[[0.0; _]; _]; _],
    };

    /// Takes the cosine and the sine of ω/2. The smaller of the two gives cos ω the least error.
    #[inline(always)]
    pub fn tune<S: Simd>(&mut self, (cos, sin): (Wide<S>, Wide<S>)) {
        let least = cos.min(sin);
        let twice_cos = (least * least).mul_add(-4.0, 2.0).copysign(cos - sin);
        store_wide(&mut self.firsts[0], 0, cos);
        store_wide(&mut self.firsts[1], 0, sin);
        store_wide(&mut self.twice_cos, 0, twice_cos);
    }

    /// Takes a tap's a and b: its level times the sine and the cosine of the phase at the centre.
    #[inline(always)]
    pub fn set<S: Simd>(&mut self, tap: usize, even: Wide<S>, odd: Wide<S>) {
        store_wide(&mut self.weights[tap][0], 0, even);
        store_wide(&mut self.weights[tap][1], 0, odd);
    }

    /// Keeps each channel's level times `factor`, a quarter turn further, with no rise.
    #[inline(always)]
    pub fn turn_to_cosines<S: Simd>(&mut self, factor: Wide<S>) {
        let simd = factor.token();
        for tap in [0, 2] {
            let [even, odd] = self.weights[tap];
            let (even, odd) = (Wide::from_slice(simd, &even), Wide::from_slice(simd, &odd));
            self.set(tap, odd * factor, -even * factor);
            self.weights[tap + 1] = [[0.0; _]; _];
        }
    }
}

pub const MOST_SINES: usize = 20 * WIDE;

/// For each half, and m = ½, 1½ and so on: the sums of the taps, in the first lanes.
type Sums = [[[Lanes; 4]; STRIDE]; 2];

/// Scratch space for one block.
#[repr(C, align(64))]
pub struct SinesScratch {
    sums: Sums,
    pub(super) sines: [Sines; MOST_SINES / WIDE],
}

impl SinesScratch {
    pub const EMPTY: Self = Self {
        sums: [[[[0.0; _]; _]; _]; _],
        sines: [Sines::SILENT; _],
    };

    /// Writes one channel or two, from the first `count` of `sines`.
    #[inline(never)]
    pub(super) fn render<S: Simd>(&mut self, simd: S, count: usize, out: &mut [Block]) {
        let (sines, sums) = (&self.sines[..count], &mut self.sums);
        simd.vectorize(
            #[inline(always)]
            || match out.len() {
                _ if count == 0 => out.fill([0.0; _]),
                1 => render_taps::<S, 2>(simd, sines, sums, out),
                _ => render_taps::<S, 4>(simd, sines, sums, out),
            },
        );
    }
}

#[inline(always)]
fn render_taps<S: Simd, const TAPS: usize>(
    simd: S,
    sines: &[Sines],
    sums: &mut Sums,
    out: &mut [Block],
) {
    let (vectors, mut done) = (sines.len() * WIDE / S::f32s::LEN, 0);
    while done < vectors {
        // A vector takes seven registers.
        if const { has_32_registers::<S>() } && vectors - done > 2 {
            walk::<S, TAPS, 4>(simd, sines, done, sums);
            done += 4;
        } else {
            walk::<S, TAPS, 2>(simd, sines, done, sums);
            done += 2;
        }
    }
    let zero = S::f32s::splat(simd, 0.0);
    let mut samples = [zero; BLOCK];
    for (channel, out) in out[..TAPS / 2].iter_mut().enumerate() {
        let (level, rise, mut after) = (2 * channel, 2 * channel + 1, zero);
        for (m, (even, odd)) in sums[0].iter().zip(&sums[1]).enumerate() {
            let (even_level, odd_level) = (load(simd, &even[level], 0), load(simd, &odd[level], 0));
            let (even_rise, odd_rise) = (load(simd, &even[rise], 0), load(simd, &odd[rise], 0));
            samples[STRIDE + m] = (even_rise + odd_rise).mul_add(after, even_level + odd_level);
            after += 1.0 / BLOCK as f32;
            samples[STRIDE - 1 - m] = (odd_rise - even_rise).mul_add(after, even_level - odd_level);
        }
        sum_lanes::<S>(&samples, out);
    }
}

/// Adds `N` of the processor's vectors from `first` on. Those from 0 on overwrite the sums.
#[inline(always)]
fn walk<S: Simd, const TAPS: usize, const N: usize>(
    simd: S,
    sines: &[Sines],
    first: usize,
    sums: &mut Sums,
) {
    let zero = S::f32s::splat(simd, 0.0);
    for (half, sums) in sums.iter_mut().enumerate() {
        let (mut samples, mut twice_cos, mut weights) =
            ([[zero; N]; 2], [zero; N], [[zero; N]; TAPS]);
        for vector in 0..N {
            let lane = (first + vector) * S::f32s::LEN;
            let (sines, at) = (
                sines.get(lane / WIDE).unwrap_or(&Sines::SILENT),
                lane % WIDE,
            );
            let sample = load(simd, &sines.firsts[half], at);
            twice_cos[vector] = load(simd, &sines.twice_cos, at);
            samples[0][vector] = sample;
            // At m = −½ the cosine is the same, and the sine is its negative.
            samples[1][vector] = sample.mul_add(twice_cos[vector], sample * [-1.0, 1.0][half]);
            for (weights, rows) in weights.iter_mut().zip(&sines.weights) {
                weights[vector] = load(simd, &rows[half], at);
            }
        }
        // Two samples are advanced in turn, in place, so that no register is copied.
        for pair in sums.as_chunks_mut::<2>().0 {
            for (turn, sums) in pair.iter_mut().enumerate() {
                for (lanes, weights) in sums.iter_mut().zip(&weights) {
                    let mut sum = samples[turn][0] * weights[0];
                    if first > 0 {
                        sum += load(simd, lanes, 0);
                    }
                    for vector in 1..N {
                        sum = samples[turn][vector].mul_add(weights[vector], sum);
                    }
                    store::<S>(lanes, 0, sum);
                }
                for vector in 0..N {
                    let (behind, here) = (samples[turn][vector], samples[1 - turn][vector]);
                    samples[turn][vector] = here.mul_sub(twice_cos[vector], behind);
                }
            }
        }
    }
}
