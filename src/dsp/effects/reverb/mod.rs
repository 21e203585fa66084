//! A time-varying feedback delay network.
//!
//! ```text
//! pre-delay → diffuser → rotator → tank of 16 lines → rotator
//! ```
//!
//! In a static network, the echoes of a sine add up with arbitrary phases, so one key is loud and
//! the next nearly cancels. Here the input and output matrices rotate slowly, so a held sine passes
//! through all those phases and is heard at their mean power.

mod diffuser;
mod rows;
mod tank;

use fearless_simd::{Level, dispatch};

use super::line::Lines;
use super::{Effect, Run, whole_samples};
use crate::dsp::{BLOCK, Block, chosen_instruction_set};
use diffuser::Diffuser;
use rows::{PAIRS, Rotator};
use tank::Tank;

const LONGEST_PRE_DELAY_SECONDS: f64 = 0.25;

/// The rates of the two rotators. They are spread evenly, but share no period.
const INPUT_ROTATOR_HZ: [f64; PAIRS] = [-0.59, 0.97, 0.23, -1.31, 0.79, -0.11, 1.13, -0.41];
const OUTPUT_ROTATOR_HZ: [f64; PAIRS] = [1.27, -0.17, 2.03, -0.89, 0.43, -1.79, 0.67, -1.49];

#[derive(Clone, Copy, Default)]
pub struct ReverbSettings {
    /// The time in which 1 kHz falls by 60 dB.
    pub decay_seconds: f64,
    /// From 0 to 1.
    pub size: f64,
    /// From 0 to 1.
    pub damping: f64,
    pub pre_delay_seconds: f64,
}

pub struct Reverb {
    sample_rate: f64,
    instruction_set: Level,
    pre_delay: Lines<2>,
    diffuser: Diffuser,
    tank: Tank,
    input_rotator: Rotator,
    output_rotator: Rotator,
}

impl Reverb {
    /// Every instruction set gives the same samples, as nothing here is fused.
    #[inline(always)]
    fn reverberate(&mut self, sound: &mut [Block; 2], run: Run) {
        self.pre_delay.delay(sound, run.clone());
        let mut diffused = self.diffuser.process(sound, run.clone());
        self.input_rotator.rotate(&mut diffused);
        let mut echoes = self.tank.process(&diffused, run);
        self.output_rotator.rotate(&mut echoes);
        // The sides share no row, so they are uncorrelated.
        *sound = [[0.0; BLOCK]; 2];
        for (index, echo) in echoes.iter().enumerate() {
            for (sample, echo) in sound[index % 2].iter_mut().zip(echo) {
                *sample += echo;
            }
        }
    }

    fn pre_delays(&self, settings: &ReverbSettings) -> [usize; 2] {
        let seconds = settings.pre_delay_seconds.min(LONGEST_PRE_DELAY_SECONDS);
        [whole_samples(seconds, self.sample_rate); 2]
    }
}

impl Effect for Reverb {
    type Settings = ReverbSettings;

    fn new(sample_rate: f64) -> Self {
        let longest_pre_delay = whole_samples(LONGEST_PRE_DELAY_SECONDS, sample_rate);
        Self {
            sample_rate,
            instruction_set: chosen_instruction_set(),
            pre_delay: Lines::new([longest_pre_delay; 2], sample_rate),
            diffuser: Diffuser::new(sample_rate),
            tank: Tank::new(sample_rate),
            input_rotator: Rotator::new(INPUT_ROTATOR_HZ, sample_rate),
            output_rotator: Rotator::new(OUTPUT_ROTATOR_HZ, sample_rate),
        }
    }

    fn restart(&mut self, settings: &ReverbSettings) {
        self.pre_delay.restart(self.pre_delays(settings));
        self.diffuser.restart();
        self.tank.restart(settings);
        for rotator in [&mut self.input_rotator, &mut self.output_rotator] {
            rotator.restart();
            rotator.begin_block(1.0);
        }
    }

    fn begin_block(&mut self, settings: &ReverbSettings) {
        self.pre_delay.set_target(self.pre_delays(settings));
        self.tank.begin_block(settings);
        self.input_rotator.begin_block(1.0);
        self.output_rotator.begin_block(1.0);
    }

    fn process(&mut self, sound: &mut [Block; 2], run: Run) {
        dispatch!(self.instruction_set, _simd => self.reverberate(sound, run));
    }

    fn memory_samples(&self) -> usize {
        self.pre_delay.longest_delay() + self.diffuser.memory_samples() + self.tank.memory_samples()
    }
}
