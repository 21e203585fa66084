//! Makes moving pitches glide within a block.
//!
//! The bank holds each frequency at its mean for a block, which would put sidebands a block rate
//! away from a vibrato. But all partials bend together, so the true signal is the rendered one at
//! shifted times: x(n + τ) ≈ x + τ·x′ + τ²·x″/2, where τ is a parabola that is zero at the block's
//! ends. That costs nothing per partial. Partials that glide each on its own need one more sum.

use std::f32::consts::PI;

use fearless_simd::prelude::*;

use super::block::{BLOCK, Block, PROGRESS, load, store};
use super::math::{Wide, splat};

/// The shift in samples is at most this over ω, or over ω² for ω below 1, where ω is the highest
/// partial's frequency; and at most 1. The series and its differences then err by under 0.1 dB.
/// Faster slides are corrected only in part.
const MOST_SHIFT: f32 = 0.06;

/// Finite differences underestimate a slope near Nyquist. So the correction fades out as the
/// fundamental rises from a quarter to three eighths of the sample rate.
const FADE_START_RADIANS: f32 = PI / 2.0;
const FADE_END_RADIANS: f32 = PI * 0.75;

/// Above this error, the series of a glide's correction fails.
const MOST_GLIDE_RADIANS: f32 = 0.4;

/// `growth` is the pitch's relative change over the block. The frequencies of the fundamental and
/// of the highest partial are in radians per sample.
#[inline(always)]
pub fn bend_evenly<S: Simd>(
    simd: S,
    block: &mut Block,
    growth: f32,
    fundamental: f32,
    highest: f32,
) {
    let fade = ((FADE_END_RADIANS - fundamental) / (FADE_END_RADIANS - FADE_START_RADIANS))
        .clamp(0.0, 1.0);
    let most_samples = (MOST_SHIFT / (highest.min(PI) * highest.min(1.0))).min(1.0);
    let lag_at_middle = fade
        * (growth * BLOCK as f32 / 8.0)
            .min(most_samples)
            .max(-most_samples);

    // The slope needs two samples to either side. Past the ends they come from a parabola.
    let mut x = [0.0; BLOCK + 4];
    x[2..BLOCK + 2].copy_from_slice(block);
    x[1] = 3.0 * (x[2] - x[3]) + x[4];
    for n in BLOCK + 2..BLOCK + 4 {
        x[n] = 3.0 * (x[n - 1] - x[n - 2]) + x[n - 3];
    }
    for vector in 0..BLOCK / S::f32s::LEN {
        let at = vector * S::f32s::LEN;
        let (before, here, after) = (
            load(simd, &x, at + 1),
            load(simd, &x, at + 2),
            load(simd, &x, at + 3),
        );
        let far = load(simd, &x, at + 4) - load(simd, &x, at);
        let slope = (after - before).mul_sub(8.0 / 12.0, far * (1.0 / 12.0));
        let half_curvature = (after + before).mul_sub(0.5, here);
        let progress = load(simd, &PROGRESS, at);
        let shift = progress.mul_sub(progress, progress) * (4.0 * lag_at_middle);
        store::<S>(
            block,
            at,
            shift.mul_add(half_curvature, slope).mul_add(shift, here),
        );
    }
}

/// The error of phase in the middle of the block, where it is largest, for a change of 1 in a ratio.
pub fn glide_radians(turns_per_sample: f32) -> f32 {
    PI * turns_per_sample * BLOCK as f32 / 4.0
}

/// The changes of ratios that [`add_glides`] can correct, and zero for those that stay jumps.
#[inline(always)]
pub fn correctable<S: Simd>(glides: Wide<S>, turns_per_sample: f32) -> Wide<S> {
    (glides.abs() * glide_radians(turns_per_sample))
        .simd_lt(MOST_GLIDE_RADIANS)
        .select(glides, splat(glides.token(), 0.0))
}

/// A partial whose frequency grows by Δω over the block is off in phase by Δω·N·(p² − p)/2 at the
/// part p of it, and sin(φ + δ) ≈ sin φ + δ·cos φ. `cosines` is Σ level·Δratio·cos φ, and
/// `turns_per_sample` is the frequency of ratio 1.
#[inline(always)]
pub fn add_glides<S: Simd>(
    simd: S,
    block: &mut Block,
    cosines: &Block,
    turns_per_sample: f32,
    gain: f32,
) {
    let scale = PI * turns_per_sample * BLOCK as f32 * gain;
    for vector in 0..BLOCK / S::f32s::LEN {
        let at = vector * S::f32s::LEN;
        let progress = load(simd, &PROGRESS, at);
        let error = progress.mul_sub(progress, progress) * scale;
        let sum = error.mul_add(load(simd, cosines, at), load(simd, block, at));
        store::<S>(block, at, sum);
    }
}
