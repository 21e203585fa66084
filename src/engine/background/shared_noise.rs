//! The noise of all voices in the background. Unrelated noises add in power, so one noise with the
//! sum of their powers, band by band and channel by channel, stands for them.
//!
//! The sum is made only when the voices are ranked. In between, the noise is turned down as their
//! envelopes and gains fall, so it ends on the same sample as they do.

use fearless_simd::prelude::*;

use crate::dsp::math::{WIDE, flush, interpolate, load_wide, store_wide};
use crate::dsp::{BLOCK, Block, Chunks, add_product};
use crate::engine::setup::Setup;
use crate::engine::spectrum::{Bands, NO_NOISE, NoiseLevels, SILENT_BAND};
use crate::engine::voice::{Context, Noise, Voice};
use crate::model::NOISE_BANDS;
use crate::model::noise::{CORNER_HERTZ, places_of};

/// No voice's noise has it, since those count up from zero or down from the top.
const SEED: u64 = 1 << 62;

/// A voice under this gain (−160 dB) adds nothing, and a noise under it is silent, so that no
/// number is denormal.
const LEAST_GAIN: f32 = 1e-8;

pub struct SharedNoise {
    noise: Box<Noise>,
    /// Each band's power in the left channel and in the right, and its covariance.
    powers: [Bands; 3],
    /// The voices' noise power when the sum was made, and the gain that their fall since then leaves.
    summed_power: f32,
    gain: f32,
    /// Until the levels reach the last sum.
    blocks_left: usize,
    block: Option<[Block; 2]>,
}

impl SharedNoise {
    pub fn new() -> Self {
        let mut shared = Self {
            noise: Box::new(Noise::new()),
            powers: [NO_NOISE; _],
            summed_power: 0.0,
            gain: 1.0,
            blocks_left: 1,
            block: None,
        };
        shared.reset();
        shared
    }

    pub fn reset(&mut self) {
        self.noise.restart(SEED);
        (self.block, self.gain) = (None, 1.0);
    }

    pub fn is_silent(&self) -> bool {
        self.noise.is_silent() && self.block.is_none()
    }

    /// Begins a new sum.
    pub fn begin(&mut self) {
        (self.powers, self.summed_power) = ([NO_NOISE; _], 0.0);
        self.noise.scale(std::mem::replace(&mut self.gain, 1.0));
    }

    #[inline(always)]
    pub fn add<S: Simd>(&mut self, simd: S, voice: &Voice, setup: &Setup) {
        let (noise, [left, right]) = voice.noise();
        if noise.is_silent() || left.max(right) < LEAST_GAIN {
            return;
        }
        self.summed_power += voice.shared_noise_power();
        // Band b is at b + 1, with a silent one beyond each end.
        let mut rows = [[0.0; NOISE_BANDS + 3]; 3];
        for at in (0..NOISE_BANDS).step_by(WIDE) {
            let level = load_wide(simd, &noise.levels, at);
            let power = level * level;
            let (balance, side) = (
                load_wide(simd, &noise.image[0], at),
                load_wide(simd, &noise.image[1], at),
            );
            store_wide(&mut rows[0], at + 1, balance.mul_add(power, power));
            store_wide(&mut rows[1], at + 1, (-balance).mul_add(power, power));
            store_wide(&mut rows[2], at + 1, side.mul_add(-2.0, 1.0) * power);
        }
        for at in (0..NOISE_BANDS).step_by(WIDE) {
            let hertz = load_wide(simd, &setup.tables.noise.centres_hertz, at);
            let places = places_of(hertz * noise.transposition.recip()) + 0.5;
            let places = places.max(0.0).min(NOISE_BANDS as f32 + 1.0);
            // How many of the voice's bands one shared band spans.
            let width = (hertz + CORNER_HERTZ) / (hertz + CORNER_HERTZ * noise.transposition);
            let mut power = width;
            for (row, gain) in [left * left, right * right, left * right]
                .into_iter()
                .enumerate()
            {
                if row == 0 || noise.is_stereo {
                    power = interpolate(&rows[row], places) * width;
                }
                let sum = power.mul_add(gain, load_wide(simd, &self.powers[row], at));
                store_wide(&mut self.powers[row], at, sum);
            }
        }
    }

    /// Ends the sum. The levels go there over so many blocks.
    #[inline(always)]
    pub fn finish<S: Simd>(&mut self, simd: S, blocks: usize) {
        let mut sum = NoiseLevels::SILENT;
        for at in (0..NOISE_BANDS).step_by(WIDE) {
            let [left, right, covariance] = &self.powers;
            let (left, right) = (load_wide(simd, left, at), load_wide(simd, right, at));
            let both = (left + right).max(SILENT_BAND.powi(2));
            let level = flush((both * 0.5).sqrt(), SILENT_BAND);
            store_wide(&mut sum.levels, at, level);
            store_wide(&mut sum.image[0], at, (left - right) / both);
            store_wide(
                &mut sum.image[1],
                at,
                -load_wide(simd, covariance, at) / both + 0.5,
            );
            if level.simd_gt(0.0).any_true() {
                sum.heard = sum.heard | Chunks::of_slots(at..at + WIDE);
            }
        }
        sum.is_stereo = true;
        self.noise.aim(simd, &sum);
        self.blocks_left = blocks;
    }

    #[inline(always)]
    pub fn add_to<S: Simd>(&mut self, simd: S, mut out: [&mut [f32]; 2], context: &mut Context) {
        let (setup, mut done) = (context.setup, 0);
        while done < out[0].len() {
            let taken = ((setup.clock.now + done as u64) % BLOCK as u64) as usize;
            if taken == 0 {
                let scratch = &mut context.workspace.sines;
                self.block =
                    (self.noise).render(simd, self.blocks_left, setup.sample_rate, scratch);
                self.blocks_left = (self.blocks_left - 1).max(1);
            }
            let count = (BLOCK - taken).min(out[0].len() - done);
            let mut gains = [1.0; BLOCK];
            if self.summed_power > 0.0 {
                for (gain, power) in gains
                    .iter_mut()
                    .zip(&context.workspace.noise_powers[done..done + count])
                {
                    let left = (power / self.summed_power).sqrt().min(1.0);
                    *gain = if left < LEAST_GAIN { 0.0 } else { left };
                }
                self.gain = gains[count - 1];
            }
            for (out, block) in out.iter_mut().zip(self.block.iter().flatten()) {
                add_product(simd, &mut out[done..done + count], &block[taken..], &gains);
            }
            done += count;
        }
    }
}
