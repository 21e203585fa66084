//! The kernel for levels that move. One recurrence of unit level serves both channels, and each
//! channel weighs it by a level that takes a step with every sample.

use fearless_simd::prelude::*;

use super::initial::{InitialValues, STRIDE, Samples, StateUpdate};
use super::lanes::{has_32_registers, sum_lanes};
use super::{Bank, Tap};
use crate::dsp::{BLOCK, Block, Sounding};

/// Renders taps that have the same lead, in batches of `N` vectors. Each vector takes two registers
/// and one for each tap, and 12 of 16 are available.
#[inline(always)]
pub fn render<S: Simd, const TAPS: usize, const N: usize>(
    simd: S,
    bank: &mut Bank,
    sounding: &Sounding,
    taps: &[Tap],
    update: StateUpdate,
    out: &mut [Block],
) {
    simd.vectorize(
        #[inline(always)]
        || {
            let mut sums = [[S::f32s::splat(simd, 0.0); BLOCK]; TAPS];
            let taps = &taps[..TAPS];
            for slots in sounding.batches::<N>() {
                let initial = InitialValues::of_bank(simd, bank, &slots, taps[0].lead, update);
                let mut ramps = Ramps::<S, TAPS, N>::silent(simd);
                for (t, tap) in taps.iter().enumerate() {
                    for (i, &at) in slots.iter().enumerate() {
                        let start = tap.start_levels().load(simd, at);
                        ramps.set_ends(t, i, start, tap.levels.load(simd, at));
                    }
                }
                ramps.add_block(&initial, &mut sums);
            }
            for (sums, out) in sums.iter().zip(out) {
                sum_lanes::<S>(sums, out);
            }
        },
    );
}

/// Each tap's levels in the middle of the block, and how much they rise with each sample.
struct Ramps<S: Simd, const TAPS: usize, const N: usize> {
    levels: [Samples<S, N>; TAPS],
    rises: [Samples<S, N>; TAPS],
}

impl<S: Simd, const TAPS: usize, const N: usize> Ramps<S, TAPS, N> {
    #[inline(always)]
    fn silent(simd: S) -> Self {
        let zeros = [[S::f32s::splat(simd, 0.0); N]; TAPS];
        Self {
            levels: zeros,
            rises: zeros,
        }
    }

    /// Takes the levels of one tap and vector at the two ends of the block.
    #[inline(always)]
    fn set_ends(&mut self, tap: usize, vector: usize, start: S::f32s, end: S::f32s) {
        self.levels[tap][vector] = (end - start).mul_add(0.5, start);
        self.rises[tap][vector] = (end - start) * (1.0 / BLOCK as f32);
    }

    #[inline(always)]
    fn add_block(&self, initial: &InitialValues<S, N>, sums: &mut [[S::f32s; BLOCK]; TAPS]) {
        self.walk::<true>(initial, sums);
        self.walk::<false>(initial, sums);
    }

    /// Runs from the middle of the block to one end. Both directions at once would not fit in the
    /// registers.
    #[inline(always)]
    fn walk<const FORWARDS: bool>(
        &self,
        initial: &InitialValues<S, N>,
        sums: &mut [[S::f32s; BLOCK]; TAPS],
    ) {
        let InitialValues {
            before,
            middle,
            after,
            twice_cos,
        } = initial;
        let [mut first, mut second] = if FORWARDS {
            [*middle, *after]
        } else {
            [*before, *middle]
        };
        let mut levels = self.levels;
        // Each walk begins one step short of its first sample.
        if FORWARDS {
            for (levels, rises) in levels.iter_mut().zip(&self.rises) {
                for (level, rise) in levels.iter_mut().zip(rises) {
                    *level -= from_memory::<S>(rise);
                }
            }
        } else {
            for i in 0..N {
                second[i] = first[i].mul_sub(from_memory::<S>(&twice_cos[i]), second[i]);
            }
        }
        let sample = |step| {
            if FORWARDS {
                STRIDE + step
            } else {
                STRIDE - 1 - step
            }
        };
        for pair in 0..STRIDE / 2 {
            let places = [sample(2 * pair), sample(2 * pair + 1)];
            self.add::<FORWARDS>(&mut levels, [&first, &second], sums, places);
            for i in 0..N {
                let twice_cos = from_memory::<S>(&twice_cos[i]);
                first[i] = second[i].mul_sub(twice_cos, first[i]);
                second[i] = first[i].mul_sub(twice_cos, second[i]);
            }
        }
    }

    /// Adds two samples to the sums at `places`, and steps the levels before each. Two at a time
    /// halve the loads of the rises.
    #[inline(always)]
    fn add<const FORWARDS: bool>(
        &self,
        levels: &mut [Samples<S, N>; TAPS],
        samples: [&Samples<S, N>; 2],
        sums: &mut [[S::f32s; BLOCK]; TAPS],
        places: [usize; 2],
    ) {
        for (tap, sums) in sums.iter_mut().enumerate() {
            let mut pair = [sums[places[0]], sums[places[1]]];
            for (vector, level) in levels[tap].iter_mut().enumerate() {
                let rise = from_memory::<S>(&self.rises[tap][vector]);
                for (sum, samples) in pair.iter_mut().zip(samples) {
                    *level = if FORWARDS {
                        *level + rise
                    } else {
                        *level - rise
                    };
                    *sum = samples[vector].mul_add(*level, *sum);
                }
            }
            [sums[places[0]], sums[places[1]]] = pair;
        }
    }
}

/// Keeps a constant out of 16 registers. Left to choose, the compiler spills the recurrence, and
/// the kernel takes half as long again.
#[inline(always)]
fn from_memory<S: Simd>(constant: &S::f32s) -> S::f32s {
    if has_32_registers::<S>() {
        return *constant;
    }
    // SAFETY: a reference is valid for a read, and a vector is `Copy`.
    unsafe { std::ptr::read_volatile(constant) }
}
