//! The weights of the tap that corrects the phases of partials which glide each on its own.

use std::f32::consts::PI;

use fearless_simd::prelude::*;

use crate::dsp::math::{WIDE, load_wide, splat};
use crate::dsp::{BLOCK, Row};
use crate::engine::spectrum::Buffers;

/// Phase errors below this, in radians, leave sidebands 80 dB down, and are not corrected.
const LEAST_ERROR: f32 = 2.5e-4;

/// Errors 26 dB below the sound's own noise are not corrected either.
const HIDDEN_BY_NOISE: f32 = 0.05;

/// Above this error, in radians, the correction's series fails, and the change is left as a jump.
const MOST_ERROR: f32 = 0.4;

/// Writes each partial's level in each channel times its `glides`, and tells whether the error
/// that they correct could be heard.
#[inline(always)]
pub fn weigh<S: Simd>(
    simd: S,
    buffers: &Buffers,
    glides: &Row,
    turns_per_sample: f32,
    weights: &mut [Row; 2],
) -> bool {
    // The error in the middle of the block, where it is largest, for a change of 1 in a ratio.
    let radians = PI * turns_per_sample * BLOCK as f32 / 4.0;
    let zero = splat(simd, 0.0);
    let (mut power, mut error_power) = (zero, zero);
    for at in buffers.output.sounding.chunks() {
        let glide = if buffers.gliding().contains(at) {
            glides.wide(simd, at)
        } else {
            zero
        };
        let glide = (glide.abs() * radians)
            .simd_lt(MOST_ERROR)
            .select(glide, zero);
        for (channel, weights) in weights.iter_mut().enumerate() {
            let level = buffers.levels().channel(channel).wide(simd, at);
            let weight = level * glide;
            weights.set_wide(at, weight);
            power = level.mul_add(level, power);
            error_power = weight.mul_add(weight, error_power);
        }
    }
    let mut unheard_power = power * LEAST_ERROR.powi(2);
    for at in (0..buffers.noise.levels.len()).step_by(WIDE) {
        let hidden = load_wide(simd, &buffers.noise.levels, at) * HIDDEN_BY_NOISE;
        // Doubled, since the errors were summed over two channels.
        unheard_power = hidden.mul_add(hidden * 2.0, unheard_power);
    }
    error_power.reduce_sum() * radians * radians > unheard_power.reduce_sum()
}
