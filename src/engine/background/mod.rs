//! Makes dense playing of recordings cheap. A voice that lies well below the eight loudest is in the
//! *background*: it renders coarse segments, and its noise joins one that all such voices share.

mod shared_noise;

use std::iter;

use arrayvec::ArrayVec;
use fearless_simd::{Simd, dispatch};

use super::pool::{POOL_VOICES, Pool};
use super::setup::Setup;
use super::voice::Context;
use crate::dsp::BLOCK;
use shared_noise::SharedNoise;

/// With no more voices than this, which is most playing without a pedal, none enters the background.
const SPARSE_VOICES: usize = 16;

const FOREGROUND_VOICES: usize = 8;

/// A voice enters the background below this part of the eighth loudest's power (−3 dB), and so at
/// least 12 dB below the sum. It leaves when it is among the eight.
const ENTERING_POWER: f32 = 0.5;

pub struct Background {
    noise: SharedNoise,
    has_voices: bool,
}

impl Background {
    pub fn new() -> Self {
        Self {
            noise: SharedNoise::new(),
            has_voices: false,
        }
    }

    pub fn reset(&mut self) {
        self.noise.reset();
        self.has_voices = false;
    }

    pub fn is_silent(&self) -> bool {
        self.noise.is_silent()
    }

    /// Ranks the voices if that is due. Returns for how many of the next `samples` the ranks hold.
    pub fn advance(&mut self, samples: usize, pool: &mut Pool, setup: &Setup) -> usize {
        let is_dense = pool.voices.len() > SPARSE_VOICES && setup.has_recordings();
        if !is_dense && !self.has_voices && self.is_silent() {
            return samples;
        }
        let period = setup.coarse_blocks * BLOCK;
        let passed = (setup.clock.now % period as u64) as usize;
        if passed == 0 {
            dispatch!(setup.instruction_set, simd => self.rank(simd, pool, setup));
        }
        samples.min(period - passed)
    }

    /// Call it before the voices render so many samples, and `add_to` after them.
    pub fn begin_span(&self, samples: usize, context: &mut Context) {
        if !self.is_silent() {
            (context.workspace.noise_powers).extend(iter::repeat_n(0.0, samples));
        }
    }

    /// Adds the shared noise to two slices of one length.
    pub fn add_to(&mut self, left: &mut [f32], right: &mut [f32], context: &mut Context) {
        if !self.is_silent() {
            dispatch!(context.setup.instruction_set, simd => self.noise.add_to(simd, [left, right], context));
            context.workspace.noise_powers.clear();
        }
    }

    #[inline(always)]
    fn rank<S: Simd>(&mut self, simd: S, pool: &mut Pool, setup: &Setup) {
        let mut powers = ArrayVec::<f32, POOL_VOICES>::new();
        for voice in &pool.voices {
            powers.push(voice.power(simd));
        }
        let mut eighth = 0.0;
        // Finished voices do not count: when they leave the pool depends on the host's buffers.
        let is_dense = pool.voices.iter().filter(|it| !it.is_finished()).count() > SPARSE_VOICES;
        if powers.len() > FOREGROUND_VOICES && setup.has_recordings() {
            let louder_first = |a: &f32, b: &f32| b.total_cmp(a);
            let mut ranked = powers.clone();
            ranked.select_nth_unstable_by(FOREGROUND_VOICES - 1, louder_first);
            eighth = ranked[FOREGROUND_VOICES - 1];
        }
        let mix_level = powers.iter().sum::<f32>().sqrt();
        self.has_voices = false;
        self.noise.begin();
        for (voice, power) in pool.voices.iter_mut().zip(powers) {
            let is_faint = match voice.is_in_background() {
                true => power < eighth,
                false => is_dense && power < ENTERING_POWER * eighth,
            };
            let is_faint = is_faint && voice.may_enter_background(setup);
            voice.set_background(simd, is_faint.then_some(mix_level));
            self.has_voices |= is_faint;
            if is_faint {
                self.noise.add(simd, voice, setup);
            }
        }
        self.noise.finish(simd, setup.coarse_blocks);
    }
}
