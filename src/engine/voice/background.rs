//! What the ranking of the voices reads of one, and tells it.

use fearless_simd::prelude::*;

use super::Voice;
use super::unison::pan_gains;
use crate::dsp::math::{WIDE, load_wide};
use crate::engine::setup::Setup;
use crate::engine::spectrum::{NoiseLevels, Power};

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
        let mut noise = Power::new(simd);
        for at in (0..buffers.noise.levels.len()).step_by(WIDE) {
            noise.add(load_wide(simd, &buffers.noise.levels, at));
        }
        self.gain().powi(2) * (buffers.levels().power(simd) + noise.level().powi(2))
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
    pub fn set_background(&mut self, mix_level: Option<f32>) {
        self.sound.mix_level = mix_level.map(|level| level / self.gain());
    }

    fn gain(&self) -> f32 {
        self.level() as f32 * self.controls.placement.gain
    }
}
