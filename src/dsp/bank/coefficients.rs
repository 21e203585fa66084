//! Each recurrence's coefficients for a frequency, as in `oscillator.rs`.

use std::f32::consts::TAU;

use fearless_simd::prelude::*;

use super::Bank;
use super::initial::STRIDE;
use crate::dsp::math::{Wide, cos_sin, splat};
use crate::dsp::word_length::{FULL_WORD, round_to_bits, two_pole_margin};

/// e^(−j·2π·`turns`).
#[inline(always)]
pub fn clockwise<S: Simd>(turns: Wide<S>) -> (Wide<S>, Wide<S>) {
    let (cos, sin) = cos_sin(turns);
    (cos, -sin)
}

/// The largest change of frequency that is made incrementally, in turns per sample: 15 Hz at 48
/// kHz. It leaves w¹⁶ within 6e-6 of its angle and 1.3e-7 of its length.
const MOST_INCREMENT: f32 = 0.002 / TAU;

/// `w` times e^(−j·`radians`), to the second order.
#[inline(always)]
fn rotated<S: Simd>((re, im): (Wide<S>, Wide<S>), radians: Wide<S>) -> (Wide<S>, Wide<S>) {
    let half = radians * -0.5;
    (
        re.mul_add(half, im).mul_add(radians, re),
        im.mul_sub(half, re).mul_add(radians, im),
    )
}

impl Bank {
    /// Rotates w by `change`, in turns per sample, at a third of the cost of computing it from its
    /// angle. Returns false, and does nothing, if the change is too large.
    #[inline(always)]
    pub(super) fn tune_incrementally<S: Simd>(&mut self, at: usize, change: Wide<S>) -> bool {
        let (simd, cell) = (change.token(), &mut self.cells[at]);
        if change.abs().simd_gt(MOST_INCREMENT).any_true() {
            return false;
        }
        (cell.step).set_wide(rotated(cell.step.wide(simd), change * TAU));
        (cell.stride).set_wide(rotated(
            cell.stride.wide(simd),
            change * (TAU * STRIDE as f32),
        ));
        true
    }

    #[inline(always)]
    pub(super) fn tune_phasor<S: Simd>(&mut self, at: usize, turns_per_sample: Wide<S>, bits: u32) {
        let (re, im) = clockwise(turns_per_sample);
        self.cells[at]
            .step
            .set_wide((round_to_bits(re, bits), round_to_bits(im, bits)));
        // From the angle and not from w, whose rounding a 16th power would multiply.
        self.cells[at]
            .stride
            .set_wide(clockwise(turns_per_sample * STRIDE as f32));
    }

    /// Also converts z to the two-pole's state, which depends on ω: the old state would mean
    /// another amplitude at the new frequency.
    #[inline(always)]
    pub(super) fn tune_two_pole<S: Simd>(
        &mut self,
        at: usize,
        turns_per_sample: Wide<S>,
        bits: u32,
    ) {
        let k = if bits == FULL_WORD {
            let (_, half_sin) = cos_sin(turns_per_sample * 0.5);
            half_sin * half_sin * 4.0
        } else {
            let twice_cos = round_to_bits(cos_sin(turns_per_sample).0 * 2.0, bits);
            (-twice_cos + 2.0)
                .max(two_pole_margin(bits))
                .min(4.0 - two_pole_margin(bits))
        };
        let sin_omega = (k * k.mul_add(-0.25, 1.0)).sqrt();
        self.cells[at].step.set_wide((k, sin_omega));
        let (re, im) = self.cells[at].state.wide(k.token());
        self.cells[at]
            .state
            .set_wide((re, re.mul_add(k * 0.5, im * sin_omega)));
    }

    #[inline(always)]
    pub(super) fn tune_shears<S: Simd>(&mut self, at: usize, turns_per_sample: Wide<S>, bits: u32) {
        let (cos, sin) = clockwise(turns_per_sample);
        let sign = splat(cos.token(), 1.0).copysign(cos);
        let (cos, sin) = (cos * sign, sin * sign);
        self.cells[at].step.set_wide((
            round_to_bits(sin / (cos + 1.0), bits),
            round_to_bits(sin, bits),
        ));
        self.cells[at].stride.set_wide((sign, sign));
    }
}
