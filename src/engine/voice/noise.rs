//! A voice's noise. All unison copies share it, as detuned noise is only more noise.
//!
//! Stereo noise is made of two unrelated noises. The left channel has the first alone, and the
//! right has as much of each as gives it its level and its correlation with the left.

use std::array;

use fearless_simd::prelude::*;

use crate::dsp::math::{WIDE, flush, load_wide, store_wide};
use crate::dsp::{BLOCK, Block, NoiseBank, add_ramped};
use crate::engine::spectrum::{Bands, NO_NOISE, NoiseLevels};
use crate::model::{BandFrequencies, NOISE_BANDS};

/// A channel with less than this part of a band's power (−60 dB) has none.
const LEAST_POWER: f32 = 1e-6;

#[derive(Clone)]
pub struct Noise {
    generators: [Generator; 2],
    /// At the end of the last block: the first noise's levels in the left and the right channel,
    /// and the second's in the right. In mono, only the first row holds.
    first_levels: [Bands; 2],
    second_levels: Bands,
    was_silent: bool,
    was_stereo: bool,
}

impl Noise {
    pub fn new() -> Self {
        Self {
            generators: [Generator::new(), Generator::new()],
            first_levels: [NO_NOISE; 2],
            second_levels: NO_NOISE,
            was_silent: true,
            was_stereo: false,
        }
    }

    pub fn restart(&mut self, seed: u64) {
        (self.generators[0].seed, self.generators[1].seed) = (Some(seed), Some(!seed));
        (self.first_levels[0], self.was_silent, self.was_stereo) = (NO_NOISE, true, false);
    }

    /// The next block of each channel, unless it is silent.
    #[inline(always)]
    pub fn render<S: Simd>(
        &mut self,
        simd: S,
        levels: &NoiseLevels,
        sample_rate: f64,
    ) -> Option<[Block; 2]> {
        if std::mem::replace(&mut self.was_silent, levels.is_silent) && levels.is_silent {
            return None;
        }
        // Transposed noise is the same noise on a faster or slower clock.
        let seconds_per_sample = levels.transposition / sample_rate as f32;
        let [first, second] = &mut self.generators;
        let was_stereo = std::mem::replace(&mut self.was_stereo, levels.is_stereo);
        if !was_stereo && !levels.is_stereo {
            let (start, end) = (
                array::from_mut(&mut self.first_levels[0]),
                array::from_ref(&levels.levels),
            );
            let [block] = first.render(simd, seconds_per_sample, start, end);
            return Some([block; 2]);
        }
        if !was_stereo {
            (self.first_levels[1], self.second_levels) = (self.first_levels[0], NO_NOISE);
        }
        let (of_first, of_second) = split(simd, levels);
        let [left, mut right] =
            first.render(simd, seconds_per_sample, &mut self.first_levels, &of_first);
        let start = array::from_mut(&mut self.second_levels);
        let [unrelated] = second.render(simd, seconds_per_sample, start, &[of_second]);
        add_ramped(simd, &mut right, &unrelated, [1.0; 2]);
        Some([left, right])
    }
}

/// The levels of the first noise in each channel, and of the second in the right: the Cholesky
/// factor of each band's covariance.
#[inline(always)]
fn split<S: Simd>(simd: S, noise: &NoiseLevels) -> ([Bands; 2], Bands) {
    let (mut first, mut second) = ([NO_NOISE; 2], NO_NOISE);
    for at in (0..NOISE_BANDS).step_by(WIDE) {
        let level = load_wide(simd, &noise.levels, at);
        let balance = load_wide(simd, &noise.image[0], at).max(-1.0).min(1.0);
        let covariance = load_wide(simd, &noise.image[1], at).mul_add(-2.0, 1.0);
        let (left_power, right_power) = ((balance + 1.0).max(LEAST_POWER), -balance + 1.0);
        let shared_power = (covariance * covariance / left_power).min(right_power);
        let shared = flush(shared_power, LEAST_POWER).sqrt().copysign(covariance);
        let unrelated = flush(right_power - shared_power, LEAST_POWER).sqrt();
        store_wide(&mut first[0], at, level * left_power.sqrt());
        store_wide(&mut first[1], at, level * shared);
        store_wide(&mut second, at, level * unrelated);
    }
    (first, second)
}

/// One noise, at unit level in every band.
#[derive(Clone)]
struct Generator {
    frequencies: BandFrequencies,
    bank: NoiseBank<NOISE_BANDS>,
    /// The generator is seeded only when the note first needs it, so that other notes pay nothing.
    seed: Option<u64>,
}

impl Generator {
    fn new() -> Self {
        Self {
            frequencies: BandFrequencies::new(),
            bank: NoiseBank::new(NO_NOISE),
            seed: None,
        }
    }

    #[inline(always)]
    fn render<S: Simd, const TAPS: usize>(
        &mut self,
        simd: S,
        seconds_per_sample: f32,
        levels: &mut [Bands; TAPS],
        targets: &[Bands; TAPS],
    ) -> [Block; TAPS] {
        if let Some(seed) = self.seed.take() {
            self.frequencies.restart(seed);
            self.bank = NoiseBank::new(*self.frequencies.start_turns());
        }
        simd.vectorize(
            #[inline(always)]
            || {
                let hertz = self.frequencies.advance(BLOCK as f32 * seconds_per_sample);
                (self.bank).render(simd, hertz, seconds_per_sample, levels, targets)
            },
        )
    }
}
