//! The weights of the tap that corrects the phases of partials which glide each on its own.

use fearless_simd::prelude::*;

use crate::dsp::math::splat;
use crate::dsp::{Row, correctable, glide_radians};
use crate::engine::spectrum::{Buffers, Levels, NoiseLevels};

/// Phase errors below this, in radians, leave sidebands 80 dB down, and are not corrected.
const LEAST_ERROR: f32 = 2.5e-4;

/// Errors 26 dB below the sound's own noise are not corrected either.
const HIDDEN_BY_NOISE: f32 = 0.05;

/// The power of the errors that a noise hides, in two channels.
#[inline(always)]
pub fn hidden_power<S: Simd>(simd: S, noise: &NoiseLevels) -> f32 {
    2.0 * HIDDEN_BY_NOISE.powi(2) * noise.power(simd)
}

/// Writes each partial's level in each channel times its `glides`, and tells whether the error
/// that they correct could be heard.
#[inline(always)]
pub fn weigh<S: Simd>(
    simd: S,
    (buffers, glides): (&Buffers, &Row),
    (levels, hidden_power): (&Levels, f32),
    turns_per_sample: f32,
    weights: &mut [Row; 2],
) -> bool {
    let zero = splat(simd, 0.0);
    let (mut power, mut error_power) = (zero, zero);
    for at in buffers.output.sounding.chunks() {
        let glide = match buffers.gliding().contains(at) {
            true => correctable(glides.wide(simd, at), turns_per_sample),
            false => zero,
        };
        for (channel, weights) in weights.iter_mut().enumerate() {
            let level = levels.channel(channel).wide(simd, at);
            let weight = level * glide;
            weights.set_wide(at, weight);
            power = level.mul_add(level, power);
            error_power = weight.mul_add(weight, error_power);
        }
    }
    error_power.reduce_sum() * glide_radians(turns_per_sample).powi(2)
        > power.reduce_sum() * LEAST_ERROR.powi(2) + hidden_power
}
