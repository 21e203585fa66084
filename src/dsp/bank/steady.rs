//! The kernel for levels that stand still. They scale the seeds, so a sample costs one
//! multiply-add and one addition.

use fearless_simd::prelude::*;

use super::lanes::sum_lanes;
use super::seeds::{Ending, STRIDE, Samples, Seeds};
use super::{Bank, Tap};
use crate::dsp::{BLOCK, Block, Row, Sounding};

/// Three vectors, each walked both ways, hide most of the latency and fit 16 registers.
const IN_FLIGHT: usize = 3;

type Flight<S> = Samples<S, IN_FLIGHT>;

/// Renders taps that have the same lead, and so share their seeds.
#[inline(always)]
pub fn render<S: Simd, const TAPS: usize>(
    simd: S,
    bank: &mut Bank,
    sounding: &Sounding,
    taps: &[Tap],
    ending: Ending,
    out: &mut [Block],
) {
    simd.vectorize(
        #[inline(always)]
        || {
            let mut sums = [[S::f32s::splat(simd, 0.0); BLOCK]; TAPS];
            let taps = &taps[..TAPS];
            for slots in sounding.flights() {
                let seeds = Seeds::of_bank(simd, bank, &slots, taps[0].lead, ending);
                for (tap, sums) in taps.iter().zip(&mut sums) {
                    walk(simd, &seeds, tap.levels, &slots, sums);
                }
            }
            for (sums, out) in sums.iter().zip(out) {
                sum_lanes::<S>(sums, out);
            }
        },
    );
}

#[inline(always)]
fn walk<S: Simd>(
    simd: S,
    seeds: &Seeds<S, IN_FLIGHT>,
    levels: &Row,
    slots: &[usize; IN_FLIGHT],
    sums: &mut [S::f32s; BLOCK],
) {
    let Seeds {
        mut before,
        mut middle,
        mut after,
        twice_cos,
    } = *seeds;
    for (i, &at) in slots.iter().enumerate() {
        let level = levels.load(simd, at);
        before[i] *= level;
        middle[i] *= level;
        after[i] *= level;
    }

    // One walk goes forwards and one backwards. In each, the even and the odd sample take turns to
    // leap over the other. Written so, all of it fits in 16 registers and nothing is moved.
    let (mut later_even, mut later_odd) = (middle, after);
    let (mut earlier_even, mut earlier_odd) = (middle, before);
    for pair in 0..STRIDE / 2 - 1 {
        let n = 2 * pair;
        add::<S>(&mut sums[STRIDE + n], &later_even);
        leap::<S>(&mut later_even, &later_odd, &twice_cos);
        add::<S>(&mut sums[STRIDE - n - 1], &earlier_odd);
        leap::<S>(&mut earlier_even, &earlier_odd, &twice_cos);
        add::<S>(&mut sums[STRIDE + n + 1], &later_odd);
        leap::<S>(&mut later_odd, &later_even, &twice_cos);
        add::<S>(&mut sums[STRIDE - n - 2], &earlier_even);
        leap::<S>(&mut earlier_odd, &earlier_even, &twice_cos);
    }
    leap::<S>(&mut earlier_even, &earlier_odd, &twice_cos);
    add::<S>(&mut sums[BLOCK - 2], &later_even);
    add::<S>(&mut sums[BLOCK - 1], &later_odd);
    add::<S>(&mut sums[1], &earlier_odd);
    add::<S>(&mut sums[0], &earlier_even);
}

/// Takes `behind` two samples on, past `here`.
#[inline(always)]
fn leap<S: Simd>(behind: &mut Flight<S>, here: &Flight<S>, twice_cos: &Flight<S>) {
    for i in 0..IN_FLIGHT {
        behind[i] = here[i].mul_sub(twice_cos[i], behind[i]);
    }
}

#[inline(always)]
fn add<S: Simd>(sum: &mut S::f32s, samples: &Flight<S>) {
    let [a, b, c] = *samples;
    *sum += a + b + c;
}
