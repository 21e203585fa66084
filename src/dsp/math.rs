//! Elementary functions on vectors, for the work done once per block.

use std::f32::consts::{FRAC_1_SQRT_2, LN_2, TAU};

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i32x16, mask32x16, u32x16};

/// Work at the control rate takes 16 lanes at once on every instruction set. Where that is several
/// registers, their chains of operations interleave and hide each other's latency.
pub type Wide<S> = f32x16<S>;
pub type WideMask<S> = mask32x16<S>;
pub const WIDE: usize = 16;

/// Adding 1.5·2²³ rounds a small number to a whole one, which then stands in the low bits.
const ROUNDER: f32 = 12_582_912.0;
const MANTISSA_BITS: u32 = 23;

#[inline(always)]
pub fn splat<S: Simd>(simd: S, value: f32) -> Wide<S> {
    Wide::<S>::splat(simd, value)
}

#[inline(always)]
pub fn load_wide<S: Simd>(simd: S, values: &[f32], at: usize) -> Wide<S> {
    Wide::from_slice(simd, &values[at..at + WIDE])
}

#[inline(always)]
pub fn store_wide<S: Simd>(values: &mut [f32], at: usize, vector: Wide<S>) {
    vector.store_slice(&mut values[at..at + WIDE]);
}

/// `from` at an `amount` of 0 and `to` at 1, both exactly.
#[inline(always)]
pub fn mix<S: Simd>(from: Wide<S>, to: Wide<S>, amount: f32) -> Wide<S> {
    from.mul_add(1.0 - amount, to * amount)
}

/// Zero where `x` is below `least`.
#[inline(always)]
pub fn flush<S: Simd>(x: Wide<S>, least: f32) -> Wide<S> {
    Wide::<S>::from_bits(x.to_bits() & !x.simd_lt(least).to_vector().bitcast::<u32x16<S>>())
}

/// (cos, sin) of 2π·`turns`, for |`turns`| < 2²⁰. The error is below 1.3e-7.
#[inline(always)]
pub fn cos_sin<S: Simd>(turns: Wide<S>) -> (Wide<S>, Wide<S>) {
    let rounded = turns.mul_add(4.0, ROUNDER);
    let quadrant = rounded.to_bits();
    let x = (rounded - ROUNDER).mul_add(-0.25, turns);
    let x2 = x * x;
    // Least-squares fits over |x| ≤ 1/8 of a turn, good to 3e-9.
    let cos = series(x2, [1.0, -19.739_208, 64.939_32, -85.443_64, 59.242_886]);
    let sin_tail = series(x2, [-41.341_66, 81.591_78, -75.361_3]);
    let sin = x.mul_add(TAU, x * x2 * sin_tail);

    let is_even = (quadrant & 1).simd_eq(0);
    let cos_sign = ((quadrant + 1) & 2) << 30;
    let sin_sign = (quadrant & 2) << 30;
    (
        Wide::<S>::from_bits(is_even.select(cos, sin).to_bits() ^ cos_sign),
        Wide::<S>::from_bits(is_even.select(sin, cos).to_bits() ^ sin_sign),
    )
}

/// The same for `turns` from 0 to ¼, in half the time. The error is below 3e-7.
#[inline(always)]
pub fn cos_sin_in_quadrant<S: Simd>(turns: Wide<S>) -> (Wide<S>, Wide<S>) {
    const COS: [f32; 5] = [0.999_999_94, -19.739_17, 64.934_58, -85.240_105, 56.240_543];
    const SIN: [f32; 5] = [TAU, -41.341_656, 81.601, -76.549_644, 39.535_7];
    let square = turns * turns;
    (series(square, COS), series(square, SIN) * turns)
}

/// The same for |`turns`| < 2²⁰, for phases that only noise has. The error is below 5e-5.
#[inline(always)]
pub fn rough_cos_sin<S: Simd>(turns: Wide<S>) -> (Wide<S>, Wide<S>) {
    const COS: [f32; 5] = [0.999_959_1, -19.730_946, 64.671_48, -82.390_9, 45.621_08];
    const SIN: [f32; 5] = [6.283_054, -41.331_12, 81.365_47, -74.470_79, 32.768_524];
    let x = turns - turns.round_ties_even();
    (series(x * x, COS), series(x * x, SIN) * x)
}

/// Interpolates `values` at places that need not be whole, from 0 to its length less 2.
#[inline(always)]
pub fn interpolate<S: Simd>(values: &[f32], places: Wide<S>) -> Wide<S> {
    let (simd, indices) = (places.token(), places.to_int::<i32x16<S>>());
    // Each lane's two neighbours take one load.
    let mut pairs = [[0.0; 2]; WIDE];
    for (lane, pair) in pairs.iter_mut().enumerate() {
        let index = (indices[lane] as usize).min(values.len() - 2);
        pair.copy_from_slice(&values[index..index + 2]);
    }
    let pairs = pairs.as_flattened();
    let (below, above) = load_wide(simd, pairs, 0).deinterleave(load_wide(simd, pairs, WIDE));
    (above - below).mul_add(places.fract(), below)
}

/// 2ˣ, with x held within ±60 so that no product of two results is denormal. The relative error is
/// below 3e-7.
#[inline(always)]
pub fn exp2<S: Simd>(x: Wide<S>) -> Wide<S> {
    let (whole, x) = split_exponent(x);
    // A minimax fit over |x| ≤ ½, good to 1e-7. Evaluated in pairs, it has half the latency of
    // Horner's rule.
    let x2 = x * x;
    let low = x.mul_add(LN_2 - 2e-7, 1.0);
    let middle = x.mul_add(0.055_507_336, 0.240_222_42);
    let high = x.mul_add(0.001_326_475, 0.009_671_521);
    Wide::<S>::from_bits(high.mul_add(x2, middle).mul_add(x2, low).to_bits() + whole)
}

/// 2ˣ to 0.0005 cent. Its last bit must never change: at a short word length that bit can decide
/// how a frequency rounds, and so the pitch of saved sounds.
#[inline(always)]
pub fn ratio_of_octaves<S: Simd>(octaves: Wide<S>) -> Wide<S> {
    const TERMS: [f32; 7] = {
        let (mut terms, mut n) = ([1.0; 7], 1);
        while n < terms.len() {
            terms[n] = terms[n - 1] * LN_2 / n as f32;
            n += 1;
        }
        terms
    };
    let (whole, fraction) = split_exponent(octaves);
    Wide::<S>::from_bits(series(fraction, TERMS).to_bits() + whole)
}

/// The nearest whole number, placed as a float's exponent, and the rest.
#[inline(always)]
fn split_exponent<S: Simd>(x: Wide<S>) -> (u32x16<S>, Wide<S>) {
    let x = x.max(-60.0).min(60.0);
    let rounded = x + ROUNDER;
    (rounded.to_bits() << MANTISSA_BITS, x - (rounded - ROUNDER))
}

/// log₂x for a positive, normal x. The error is below 2e-7, plus the rounding of the result.
#[inline(always)]
pub fn log2<S: Simd>(x: Wide<S>) -> Wide<S> {
    // x = m·2ᵉ with m between √½ and √2, and ln m = 2 artanh t.
    let above_root_half = (x.to_bits() - FRAC_1_SQRT_2.to_bits()).bitcast::<i32x16<S>>();
    let exponent = above_root_half >> MANTISSA_BITS;
    let m = Wide::<S>::from_bits(x.to_bits() - (exponent << MANTISSA_BITS).bitcast::<u32x16<S>>());
    let t = (m - 1.0) / (m + 1.0);
    let artanh = t * series(t * t, [1.0, 1.0 / 3.0, 1.0 / 5.0, 1.0 / 7.0]);
    artanh.mul_add(2.0 / LN_2, exponent.to_float::<Wide<S>>())
}

/// terms[0] + terms[1]·x + terms[2]·x² + …
#[inline(always)]
pub fn series<S: Simd, const N: usize>(x: Wide<S>, terms: [f32; N]) -> Wide<S> {
    let mut sum = splat(x.token(), terms[N - 1]);
    for n in (0..N - 1).rev() {
        sum = sum.mul_add(x, terms[n]);
    }
    sum
}

#[cfg(test)]
mod tests {
    use fearless_simd::dispatch;

    use super::*;
    use crate::dsp::instruction_set::instruction_sets;

    fn check<S: Simd>(simd: S) {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let x = 40.0 * random.f32() - 20.0;
            let (vector, exact) = (splat(simd, x), f64::from(x));
            let (cos, sin) = cos_sin(vector);
            let (exact_sin, exact_cos) = (std::f64::consts::TAU * exact).sin_cos();
            assert!((f64::from(cos[0]) - exact_cos).abs() < 1.3e-7, "cos at {x}");
            assert!((f64::from(sin[0]) - exact_sin).abs() < 1.3e-7, "sin at {x}");
            let (cos, sin) = rough_cos_sin(vector);
            let error = (f64::from(cos[0]) - exact_cos)
                .abs()
                .max((f64::from(sin[0]) - exact_sin).abs());
            assert!(error < 5e-5, "rough_cos_sin at {x}");
            let turns = x.abs() / 80.0;
            let (cos, sin) = cos_sin_in_quadrant(splat(simd, turns));
            let (exact_sin, exact_cos) = (std::f64::consts::TAU * f64::from(turns)).sin_cos();
            let error = (f64::from(cos[0]) - exact_cos)
                .abs()
                .max((f64::from(sin[0]) - exact_sin).abs());
            assert!(error < 3e-7, "cos_sin_in_quadrant at {turns}");
            let power = exp2(vector);
            for power in [power, ratio_of_octaves(vector)] {
                assert!(
                    (f64::from(power[0]) / exact.exp2() - 1.0).abs() < 3e-7,
                    "exp2 at {x}"
                );
            }
            let log_error = f64::from(log2(power)[0]) - f64::from(power[0]).log2();
            assert!(log_error.abs() < 2e-7 + 6e-8 * exact.abs(), "log2 at {x}");
        }
    }

    #[test]
    fn each_function_keeps_its_error_bound() {
        for (_, level) in instruction_sets() {
            dispatch!(level, simd => check(simd));
        }
    }
}
