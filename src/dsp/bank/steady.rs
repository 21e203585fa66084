//! The kernel for constant levels. They scale the initial values, so a sample costs one
//! multiply-add and one addition.

use fearless_simd::prelude::*;

use super::initial::{InitialValues, STRIDE, Samples, StateUpdate};
use super::lanes::sum_lanes;
use super::{Bank, Tap};
use crate::dsp::{BLOCK, Block, Row, Sounding};

/// Three vectors, each walked both ways, hide most of the latency and fit 16 registers.
pub const BATCH_VECTORS: usize = 3;

/// Renders taps that have the same lead, and so share their initial values.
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
                for (tap, sums) in taps.iter().zip(&mut sums) {
                    walk(simd, &initial, tap.levels, &slots, sums);
                }
            }
            for (sums, out) in sums.iter().zip(out) {
                sum_lanes::<S>(sums, out);
            }
        },
    );
}

#[inline(always)]
fn walk<S: Simd, const N: usize>(
    simd: S,
    initial: &InitialValues<S, N>,
    levels: &Row,
    slots: &[usize; N],
    sums: &mut [S::f32s; BLOCK],
) {
    let mut scaled = InitialValues { ..*initial };
    for (i, &at) in slots.iter().enumerate() {
        let level = levels.load(simd, at);
        scaled.before[i] *= level;
        scaled.middle[i] *= level;
        scaled.after[i] *= level;
    }
    add_block(scaled, sums);
}

/// Adds the sines with these initial values to each sample's sum.
#[inline(always)]
pub fn add_block<S: Simd, const N: usize>(
    initial: InitialValues<S, N>,
    sums: &mut [S::f32s; BLOCK],
) {
    let InitialValues {
        before,
        middle,
        after,
        twice_cos,
    } = initial;
    // One recurrence runs forwards and one backwards. In each, the even and the odd sample are
    // advanced in turn, in place. Written so, all of it fits in 16 registers with no copies.
    let (mut later_even, mut later_odd) = (middle, after);
    let (mut earlier_even, mut earlier_odd) = (middle, before);
    for pair in 0..STRIDE / 2 - 1 {
        let n = 2 * pair;
        add::<S, N>(&mut sums[STRIDE + n], &later_even);
        advance_by_two::<S, N>(&mut later_even, &later_odd, &twice_cos);
        add::<S, N>(&mut sums[STRIDE - n - 1], &earlier_odd);
        advance_by_two::<S, N>(&mut earlier_even, &earlier_odd, &twice_cos);
        add::<S, N>(&mut sums[STRIDE + n + 1], &later_odd);
        advance_by_two::<S, N>(&mut later_odd, &later_even, &twice_cos);
        add::<S, N>(&mut sums[STRIDE - n - 2], &earlier_even);
        advance_by_two::<S, N>(&mut earlier_odd, &earlier_even, &twice_cos);
    }
    advance_by_two::<S, N>(&mut earlier_even, &earlier_odd, &twice_cos);
    add::<S, N>(&mut sums[BLOCK - 2], &later_even);
    add::<S, N>(&mut sums[BLOCK - 1], &later_odd);
    add::<S, N>(&mut sums[1], &earlier_odd);
    add::<S, N>(&mut sums[0], &earlier_even);
}

/// Advances `behind` by two samples. `here` is the sample between.
#[inline(always)]
fn advance_by_two<S: Simd, const N: usize>(
    behind: &mut Samples<S, N>,
    here: &Samples<S, N>,
    twice_cos: &Samples<S, N>,
) {
    for i in 0..N {
        behind[i] = here[i].mul_sub(twice_cos[i], behind[i]);
    }
}

#[inline(always)]
fn add<S: Simd, const N: usize>(sum: &mut S::f32s, samples: &Samples<S, N>) {
    let mut total = samples[0];
    for &samples in &samples[1..] {
        total += samples;
    }
    *sum += total;
}
