//! The Fourier series of a sine and of a sawtooth that run `speed` times as fast as the note, and
//! restart with each of its cycles. A coefficient is complex, and its magnitude is a harmonic's level.

use std::f32::consts::PI;

use fearless_simd::prelude::*;

use crate::dsp::math::{WIDE, Wide, cos_sin, splat};

/// Adding and subtracting this rounds a small number to a whole one.
const ROUNDER: f32 = 12_582_912.0;

/// Keeps 0/0 out of the sawtooth's series. The error that it causes is below 1e-4.
const LEAST_TURNS: f32 = 1e-6;

/// The synced sines of partials 1 to 16. For one that makes x cycles, harmonic h is
/// ((1 − cos 2πx)·x − i·h·sin 2πx) / (π·(x² − h²)).
pub struct Sines {
    pub cycles: [f32; WIDE],
    /// The numerator over π: its real part, and its imaginary part over h.
    pub real: [f32; WIDE],
    pub imaginary: [f32; WIDE],
}

impl Sines {
    #[inline(always)]
    pub fn new<S: Simd>(simd: S, speed: f32) -> Self {
        let mut cycles = splat(simd, 0.0);
        for (index, cycles) in cycles.as_mut_slice().iter_mut().enumerate() {
            let exact = (index + 1) as f32 * speed;
            // A whole number would give 0/0, and the next float gives the limit.
            let is_whole = (exact as u32) as f32 == exact;
            *cycles = if is_whole { exact.next_up() } else { exact };
        }
        // By half angles, which stay accurate near whole numbers.
        let (cos, sin) = cos_sin(cycles * 0.5);
        Self {
            cycles: cycles.into(),
            real: (sin * sin * cycles * (2.0 / PI)).into(),
            imaginary: (sin * cos * (-2.0 / PI)).into(),
        }
    }
}

/// Harmonic `h` of the synced Σ sin(2πn·speed·t)/n. The wave has J = ⌊speed⌋ whole edges and one of
/// the height speed − J, so the harmonic is (speed − J + Σ e^(−2πi·hj/speed)) / ih, for j from 1 to J.
#[inline(always)]
pub fn sawtooth<S: Simd>(h: Wide<S>, speed: f32) -> (Wide<S>, Wide<S>) {
    let edges = (speed as u32) as f32;
    let turns = h * speed.recip();
    let turns = turns - ((turns + ROUNDER) - ROUNDER);
    let turns = (turns.abs().simd_lt(LEAST_TURNS)).select(splat(h.token(), LEAST_TURNS), turns);
    let (cos_one, sin_one) = cos_sin(turns * 0.5);
    let (cos_all, sin_all) = cos_sin(turns * (0.5 * edges));
    // The geometric sum is sin(πJ·turns)/sin(π·turns), turned back by π·(J + 1)·turns.
    let per_both = (sin_one * h).recip();
    let size = sin_all * per_both;
    let (cos, sin) = (
        cos_one * cos_all - sin_one * sin_all,
        sin_one * cos_all + cos_one * sin_all,
    );
    (
        -(size * sin),
        -size.mul_add(cos, sin_one * per_both * (speed - edges)),
    )
}
