//! What the ranking of the voices reads of one, and tells it.

use fearless_simd::prelude::*;

use super::Voice;
use super::unison::pan_gains;
use crate::dsp::BLOCK;
use crate::engine::setup::Setup;
use crate::engine::spectrum::NoiseLevels;

/// A note's attack is rendered in full, however soft it is.
const ATTACK_SECONDS: f64 = 0.1;

impl Voice {
    /// Of its partials and its noise, where a sine of level 1 has 1.
    #[inline(always)]
    pub fn power<S: Simd>(&self, simd: S) -> f32 {
        if self.taken.is_none() || self.gain() == 0.0 {
            return 0.0;
        }
        let buffers = &self.sound.chain.buffers;
        self.gain().powi(2) * (buffers.levels().power(simd) + buffers.noise.power(simd))
    }

    /// Its noise, and the gain of that in each channel.
    pub fn noise(&self) -> (&NoiseLevels, [f32; 2]) {
        let gains = pan_gains(self.controls.placement.pan, self.gain().into());
        (&self.sound.chain.buffers.noise, gains)
    }

    pub fn may_enter_background(&self, setup: &Setup) -> bool {
        let age = setup.clock.now.saturating_sub(self.strike_order.0) as f64 / setup.sample_rate;
        age > ATTACK_SECONDS && !self.envelope.is_rising() && !self.is_finished()
    }

    pub fn is_in_background(&self) -> bool {
        self.sound.mix_level.is_some()
    }

    /// Takes the level of all voices together, or `None` for a voice in the foreground.
    #[inline(always)]
    pub fn set_background<S: Simd>(&mut self, simd: S, mix_level: Option<f32>) {
        self.sound.mix_level = mix_level.map(|level| level / self.gain());
        self.shared_noise = match mix_level {
            Some(_) => self.sound.chain.buffers.noise.power(simd),
            None => 0.0,
        };
    }

    /// What it leaves to the shared noise, under its present gain.
    pub fn shared_noise_power(&self) -> f32 {
        self.shared_noise * self.gain().powi(2)
    }

    /// Adds the same to `powers`, for the envelope's `levels` from sample `first` of the block on.
    #[inline(always)]
    pub(super) fn add_shared_noise_power(&self, powers: &mut [f32], levels: &[f32], first: usize) {
        let [from, to] = self.sound.copies.placements.map(|it| it.gain);
        let slope = (to - from) / BLOCK as f32;
        for ((power, level), sample) in powers.iter_mut().zip(levels).zip(first as i32..) {
            *power += self.shared_noise * (level * (from + slope * sample as f32)).powi(2);
        }
    }

    fn gain(&self) -> f32 {
        self.level() as f32 * self.controls.placement.gain
    }
}
