//! A voice's noise. All unison copies share it, as detuned noise is only more noise.

use fearless_simd::Simd;

use crate::dsp::{BLOCK, Block, NoiseBank};
use crate::engine::spectrum::NoiseLevels;
use crate::model::{NOISE_BANDS, Wander};

#[derive(Clone)]
pub struct Noise {
    wander: Wander,
    bank: NoiseBank<NOISE_BANDS>,
    /// The generator is seeded only when the note first has noise, so that a note with none pays
    /// nothing.
    seed: Option<u64>,
    was_silent: bool,
}

impl Noise {
    pub fn new() -> Self {
        Self {
            wander: Wander::new(),
            bank: NoiseBank::silent([0.0; NOISE_BANDS]),
            seed: None,
            was_silent: true,
        }
    }

    pub fn restart(&mut self, seed: u64) {
        (self.seed, self.was_silent) = (Some(seed), true);
    }

    /// The next block, unless it is silent.
    #[inline(always)]
    pub fn render<S: Simd>(
        &mut self,
        simd: S,
        levels: &NoiseLevels,
        sample_rate: f64,
    ) -> Option<Block> {
        if std::mem::replace(&mut self.was_silent, levels.is_silent) && levels.is_silent {
            return None;
        }
        if let Some(seed) = self.seed.take() {
            self.wander.restart(seed);
            self.bank = NoiseBank::silent(*self.wander.start_turns());
        }
        // Transposed noise is the same noise on a faster or slower clock.
        let seconds_per_sample = levels.transposition / sample_rate as f32;
        Some(simd.vectorize(
            #[inline(always)]
            || {
                let hertz = self.wander.advance(BLOCK as f32 * seconds_per_sample);
                self.bank
                    .render(simd, hertz, seconds_per_sample, &levels.levels)
            },
        ))
    }
}
