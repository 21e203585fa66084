//! A voice's noise. All unison copies share it, as detuned noise is only more noise.
//!
//! Stereo noise is made of two unrelated noises. The left channel has the first alone, and the
//! right has as much of each as gives it its level and its correlation with the left.

use fearless_simd::prelude::*;

use crate::dsp::math::{WIDE, flush, load_wide, store_wide};
use crate::dsp::{BLOCK, Block, NoiseBank, NoiseBlock, SinesScratch, add_ramped};
use crate::engine::spectrum::{Bands, NO_NOISE, NoiseLevels};
use crate::model::{BandFrequencies, NOISE_BANDS};

/// A channel with less than this part of a band's power (−60 dB) has none.
const LEAST_POWER: f32 = 1e-6;

/// The first noise's levels in the left and the right channel, and the second's in the right. In
/// mono, only the first row holds.
type Rows = [Bands; 3];

#[derive(Clone)]
pub struct Noise {
    generators: [Generator; 2],
    /// At the end of the last block.
    levels: Rows,
    targets: Rows,
    transposition: f32,
    /// Each is of the levels, and then of the targets.
    is_silent: [bool; 2],
    is_stereo: [bool; 2],
}

impl Noise {
    pub fn new() -> Self {
        Self {
            generators: [Generator::new(), Generator::new()],
            levels: [NO_NOISE; 3],
            targets: [NO_NOISE; 3],
            transposition: 1.0,
            is_silent: [true; 2],
            is_stereo: [false; 2],
        }
    }

    pub fn restart(&mut self, seed: u64) {
        (self.generators[0].seed, self.generators[1].seed) = (Some(seed), Some(!seed));
        (self.levels[0], self.is_silent, self.is_stereo) = (NO_NOISE, [true; 2], [false; 2]);
    }

    pub fn is_silent(&self) -> bool {
        self.is_silent == [true; 2]
    }

    /// Multiplies the present levels, and not the targets.
    pub fn scale(&mut self, factor: f32) {
        (self.levels.as_flattened_mut().iter_mut()).for_each(|level| *level *= factor);
    }

    /// Makes silence the target.
    #[inline(always)]
    pub fn mute(&mut self) {
        if !std::mem::replace(&mut self.is_silent[1], true) {
            self.targets = [NO_NOISE; _];
        }
    }

    /// Sets the levels to go to.
    #[inline(always)]
    pub fn aim<S: Simd>(&mut self, simd: S, noise: &NoiseLevels) {
        self.is_silent[1] = noise.is_silent();
        if self.is_silent == [true; 2] {
            return;
        }
        (self.is_stereo[1], self.transposition) = (noise.is_stereo, noise.transposition);
        if self.is_stereo == [false; 2] {
            return self.targets[0] = noise.levels;
        }
        if !std::mem::replace(&mut self.is_stereo[0], true) {
            (self.levels[1], self.levels[2]) = (self.levels[0], NO_NOISE);
        }
        split(simd, noise, &mut self.targets);
    }

    /// The next block of each channel, unless it is silent. The levels arrive after `blocks_left`.
    #[inline(always)]
    pub fn render<S: Simd>(
        &mut self,
        simd: S,
        blocks_left: usize,
        sample_rate: f64,
        scratch: &mut SinesScratch,
    ) -> Option<[Block; 2]> {
        if self.is_silent == [true; 2] {
            return None;
        }
        let (is_stereo, mut channels) = (self.is_stereo[0], [[0.0; BLOCK]; 3]);
        self.is_silent[0] = self.is_silent[1] && blocks_left == 1;
        self.is_stereo[0] = self.is_stereo[1] || is_stereo && blocks_left > 1;
        let rows = if is_stereo {
            [0..2, 2..3]
        } else {
            [0..1, 0..0]
        };
        for (generator, rows) in
            (self.generators.iter_mut().zip(rows)).filter(|it| !it.1.is_empty())
        {
            let block = NoiseBlock {
                // Transposed noise is the same noise on a faster or slower clock.
                seconds_per_sample: self.transposition / sample_rate as f32,
                levels: &mut self.levels[rows.clone()],
                targets: &self.targets[rows.clone()],
                part: (blocks_left as f32).recip(),
            };
            generator.render(simd, block, scratch, &mut channels[rows]);
        }
        let [left, mut right, unrelated] = channels;
        if !is_stereo {
            return Some([left; 2]);
        }
        add_ramped(simd, &mut right, &unrelated, [1.0; 2]);
        Some([left, right])
    }
}

/// Writes the Cholesky factor of each band's covariance.
#[inline(always)]
fn split<S: Simd>(simd: S, noise: &NoiseLevels, rows: &mut Rows) {
    for at in (0..NOISE_BANDS).step_by(WIDE) {
        let level = load_wide(simd, &noise.levels, at);
        let balance = load_wide(simd, &noise.image[0], at).max(-1.0).min(1.0);
        let covariance = load_wide(simd, &noise.image[1], at).mul_add(-2.0, 1.0);
        let (left_power, right_power) = ((balance + 1.0).max(LEAST_POWER), -balance + 1.0);
        let shared_power = (covariance * covariance / left_power).min(right_power);
        let shared = flush(shared_power, LEAST_POWER).sqrt().copysign(covariance);
        let unrelated = flush(right_power - shared_power, LEAST_POWER).sqrt();
        store_wide(&mut rows[0], at, level * left_power.sqrt());
        store_wide(&mut rows[1], at, level * shared);
        store_wide(&mut rows[2], at, level * unrelated);
    }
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

    #[inline(never)]
    fn render<S: Simd>(
        &mut self,
        simd: S,
        block: NoiseBlock<NOISE_BANDS>,
        scratch: &mut SinesScratch,
        out: &mut [Block],
    ) {
        if let Some(seed) = self.seed.take() {
            self.frequencies.restart(seed);
            self.bank = NoiseBank::new(*self.frequencies.start_turns());
        }
        simd.vectorize(
            #[inline(always)]
            || {
                let hertz = (self.frequencies).advance(BLOCK as f32 * block.seconds_per_sample);
                self.bank.render(simd, hertz, block, scratch, out);
            },
        );
    }
}
