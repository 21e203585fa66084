//! The kernel for a *coarse segment*: many blocks at once, each partial at one frequency, and each
//! channel's weights in straight lines.
//!
//! The lanes hold sixteen successive samples of one partial, which y[n+16] = 2cos 16ω·y[n] − y[n−16]
//! carries on. So a silent partial costs nothing, and no lanes need adding up. Rounding leaves
//! errors at least 75 dB below the partial.

use arrayvec::ArrayVec;
use fearless_simd::prelude::*;

use super::coefficients::clockwise;
use super::lanes::{Lanes, times};
use super::tune::frequencies;
use super::{Bank, Partials, PhasedTap, correction};
use crate::dsp::block::{load, store};
use crate::dsp::math::{WIDE, Wide, cos_sin, load_wide, splat, store_wide};
use crate::dsp::{BLOCK, ones};

pub const MOST_COARSE_BLOCKS: usize = 32;

/// Three partials with two sums each fill 16 registers.
const BATCH: usize = 3;

/// One channel of a coarse segment.
pub type CoarseSamples = [f32; MOST_COARSE_BLOCKS * BLOCK];

pub struct CoarseSegment<'a> {
    pub blocks: usize,
    /// For each channel, of which there may be one: the weights at the start and at the end.
    pub taps: &'a [[&'a PhasedTap; 2]],
    /// A partial whose weights all lie below this is left out. Its phasor still turns.
    pub least_weight: f32,
}

/// For each channel and sixteen samples: the sum with the weights of the start, and the sum with
/// their change over the segment.
#[repr(align(64))]
pub struct CoarseSums([[[Lanes; 2]; MOST_COARSE_BLOCKS * BLOCK / WIDE]; 2]);

impl CoarseSums {
    pub const EMPTY: Self = Self([[[[0.0; _]; _]; _]; _]);

    /// Adds `gain` times one channel to all of `out`, which is as long as the segment.
    #[inline(always)]
    pub fn add_to<S: Simd>(&self, simd: S, channel: usize, gain: f32, out: &mut [f32]) {
        let per_sample = (out.len() as f32).recip();
        let mut part = Wide::from_fn(simd, |lane| lane as f32) * per_sample;
        for (out, [start, change]) in out
            .as_chunks_mut::<WIDE>()
            .0
            .iter_mut()
            .zip(&self.0[channel])
        {
            let sum = load_wide(simd, change, 0).mul_add(part, load_wide(simd, start, 0));
            let sum = sum.mul_add(gain, load_wide(simd, out, 0));
            store_wide(out, 0, sum);
            part += WIDE as f32 * per_sample;
        }
    }
}

/// a·cos nω + b·sin nω.
#[derive(Clone, Copy, Default)]
struct Sine {
    turns_per_sample: f32,
    /// The cosine and the sine of 16ω.
    stride: [f32; 2],
    /// a and b, for each channel and each of its sums.
    weights: [[[f32; 2]; 2]; 2],
}

impl Bank {
    /// Overwrites `sums`, and advances by the segment. The bank must be free to stride.
    #[inline(always)]
    pub fn render_coarse<S: Simd>(
        &mut self,
        simd: S,
        partials: &Partials,
        segment: &CoarseSegment,
        sums: &mut CoarseSums,
    ) {
        if self.starts_any(partials.sounding) {
            self.start_new_partials(simd, partials);
        }
        let (steps, channels) = (segment.blocks * BLOCK / WIDE, segment.taps.len());
        for sums in &mut sums.0[..channels] {
            sums[..steps].fill([[0.0; _]; _]);
        }
        let mut batch = ArrayVec::<Sine, BATCH>::new();
        for at in partials.sounding.chunks() {
            let turns = frequencies(partials.ratios.wide(simd, at), partials.turns_per_sample);
            let (stride, (cos, minus_sin)) = (
                cos_sin(turns * WIDE as f32),
                self.cells[at].state.wide(simd),
            );
            let (mut weights, mut largest) = ([[[turns; 2]; 2]; 2], splat(simd, 0.0));
            for (weights, ends) in weights.iter_mut().zip(segment.taps) {
                for (weights, [of_sine, of_cosine]) in weights.iter_mut().zip(ends) {
                    let (of_sine, of_cosine) = (of_sine.wide(simd, at), of_cosine.wide(simd, at));
                    largest = largest.max(of_sine.abs() + of_cosine.abs());
                    *weights = [
                        of_cosine.mul_sub(cos, of_sine * minus_sin),
                        of_sine.mul_add(cos, of_cosine * minus_sin),
                    ];
                }
                let [start, end] = *weights;
                weights[1] = [end[0] - start[0], end[1] - start[1]];
            }
            for lane in ones(largest.simd_gt(segment.least_weight).to_bitmask()) {
                let lane = lane % WIDE;
                batch.push(Sine {
                    turns_per_sample: turns[lane],
                    stride: [stride.0[lane], stride.1[lane]],
                    weights: weights
                        .each_ref()
                        .map(|sums| sums.each_ref().map(|[a, b]| [a[lane], b[lane]])),
                });
                if batch.is_full() {
                    add_batch(simd, &batch, &mut sums.0[..channels], steps);
                    batch.clear();
                }
            }
        }
        if !batch.is_empty() {
            add_batch(simd, &batch, &mut sums.0[..channels], steps);
        }
        self.skip(simd, partials, (segment.blocks * BLOCK) as f32);
    }

    /// Turns the phasors forwards or back by so many samples, in one step.
    #[inline(always)]
    pub fn skip<S: Simd>(&mut self, simd: S, partials: &Partials, samples: f32) {
        for at in partials.sounding.chunks() {
            let turns = frequencies(partials.ratios.wide(simd, at), partials.turns_per_sample);
            let phasors = &mut self.cells[at].state;
            phasors.set_wide(times(phasors.wide(simd), clockwise(turns * samples)));
            if let Some((method, _)) = self.tuned {
                correction::correct(simd, method.algorithm, phasors);
            }
        }
        self.turns += partials.turns_per_sample * f64::from(samples);
        self.forget_tuning();
    }
}

#[inline(never)]
fn add_batch<S: Simd, const STEPS: usize>(
    simd: S,
    batch: &[Sine],
    sums: &mut [[[Lanes; 2]; STEPS]],
    steps: usize,
) {
    simd.vectorize(
        #[inline(always)]
        || {
            // For each channel, partial and sum: the first sixteen samples, and the next.
            let mut firsts = [[[[[0.0; WIDE]; 2]; 2]; BATCH]; 2];
            let mut twice_cos = [0.0; BATCH];
            let samples = Wide::from_fn(simd, |lane| lane as f32);
            for index in 0..BATCH {
                let sine = batch.get(index).copied().unwrap_or_default();
                let first = cos_sin(samples * sine.turns_per_sample);
                let second = times(
                    first,
                    (splat(simd, sine.stride[0]), splat(simd, sine.stride[1])),
                );
                twice_cos[index] = 2.0 * sine.stride[0];
                for (firsts, weights) in firsts.iter_mut().zip(sine.weights) {
                    for (firsts, [a, b]) in firsts[index].iter_mut().zip(weights) {
                        store_wide(&mut firsts[0], 0, first.0.mul_add(a, first.1 * b));
                        store_wide(&mut firsts[1], 0, second.0.mul_add(a, second.1 * b));
                    }
                }
            }
            for (firsts, sums) in firsts.iter().zip(sums) {
                for vector in 0..WIDE / S::f32s::LEN {
                    walk(
                        simd,
                        firsts,
                        twice_cos,
                        vector * S::f32s::LEN,
                        &mut sums[..steps],
                    );
                }
            }
        },
    );
}

/// Adds one channel of a batch to the lanes from `at` on.
#[inline(always)]
fn walk<S: Simd>(
    simd: S,
    firsts: &[[[Lanes; 2]; 2]; BATCH],
    twice_cos: [f32; BATCH],
    at: usize,
    sums: &mut [[Lanes; 2]],
) {
    let mut samples = [[[S::f32s::splat(simd, 0.0); 2]; 2]; BATCH];
    for (samples, firsts) in samples
        .as_flattened_mut()
        .iter_mut()
        .zip(firsts.as_flattened())
    {
        *samples = [load(simd, &firsts[0], at), load(simd, &firsts[1], at)];
    }
    // Two steps are taken in turn, in place, so that no register is copied.
    for pair in sums.as_chunks_mut::<2>().0 {
        for (turn, sums) in pair.iter_mut().enumerate() {
            for (sum, lanes) in sums.iter_mut().enumerate() {
                let mut total = load(simd, lanes, at);
                for (samples, twice_cos) in samples.iter_mut().zip(twice_cos) {
                    let samples = &mut samples[sum];
                    total += samples[turn];
                    samples[turn] = samples[1 - turn].mul_sub(twice_cos, samples[turn]);
                }
                store::<S>(lanes, at, total);
            }
        }
    }
}
