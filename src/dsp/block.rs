//! Arithmetic on one block of samples, a vector at a time.

use fearless_simd::prelude::*;

/// Samples from one control update to the next.
pub const BLOCK: usize = 32;

/// One block of one channel.
pub type Block = [f32; BLOCK];

/// How far through the block each sample lies. 1 would be the first sample of the next.
pub(super) static PROGRESS: Block = {
    let (mut progress, mut n) = ([0.0; BLOCK], 0);
    while n < BLOCK {
        progress[n] = n as f32 / BLOCK as f32;
        n += 1;
    }
    progress
};

#[inline(always)]
pub(super) fn load<S: Simd>(simd: S, samples: &[f32], at: usize) -> S::f32s {
    S::f32s::from_slice(simd, &samples[at..at + S::f32s::LEN])
}

#[inline(always)]
pub(super) fn store<S: Simd>(samples: &mut [f32], at: usize, vector: S::f32s) {
    vector.store_slice(&mut samples[at..at + S::f32s::LEN]);
}

/// Makes `signal` a crossfade from `earlier` to itself.
#[inline(always)]
pub fn fade_in_over<S: Simd>(simd: S, signal: &mut Block, earlier: &Block) {
    for vector in 0..BLOCK / S::f32s::LEN {
        let at = vector * S::f32s::LEN;
        let (from, to) = (load(simd, earlier, at), load(simd, signal, at));
        store::<S>(
            signal,
            at,
            (to - from).mul_add(load(simd, &PROGRESS, at), from),
        );
    }
}

/// Adds a signal under a gain that moves in a straight line.
#[inline(always)]
pub fn add_ramped<S: Simd>(simd: S, out: &mut Block, signal: &Block, gains: [f32; 2]) {
    for vector in 0..BLOCK / S::f32s::LEN {
        let at = vector * S::f32s::LEN;
        let gain = load(simd, &PROGRESS, at).mul_add(gains[1] - gains[0], gains[0]);
        let sum = load(simd, signal, at).mul_add(gain, load(simd, out, at));
        store::<S>(out, at, sum);
    }
}

/// Adds `samples` times `levels` to all of `out`, which is at most a block long. Both paths round
/// the product before the sum, so it makes no difference where a buffer ends.
#[inline(always)]
pub fn add_product<S: Simd>(simd: S, out: &mut [f32], samples: &[f32], levels: &Block) {
    if let (Some(out), Some(samples)) = (
        out.first_chunk_mut::<BLOCK>(),
        samples.first_chunk::<BLOCK>(),
    ) {
        for vector in 0..BLOCK / S::f32s::LEN {
            let at = vector * S::f32s::LEN;
            let sum = load(simd, out, at) + load(simd, samples, at) * load(simd, levels, at);
            store::<S>(out, at, sum);
        }
    } else {
        for ((out, sample), level) in out.iter_mut().zip(samples).zip(levels) {
            *out += sample * level;
        }
    }
}
