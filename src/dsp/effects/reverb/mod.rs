//! A feedback delay network that never stands still.
//!
//! ```text
//! pre-delay → diffuser → rotor → tank of 16 lines → rotor
//! ```
//!
//! In a fixed room a sine meets the sum of many echoes with chance phases, so one key booms and the
//! next all but vanishes. Here the ways in and out turn slowly, so a held sine passes through all
//! those sums, and is heard at their mean.

mod diffuser;
mod rows;
mod tank;

use fearless_simd::{Level, dispatch};

use super::line::Lines;
use super::{Effect, Run, whole_samples};
use crate::dsp::{BLOCK, Block, chosen_instruction_set};
use diffuser::Diffuser;
use rows::{PAIRS, Rotor};
use tank::Tank;

const LONGEST_PRE_DELAY_SECONDS: f64 = 0.25;

/// The rates of the two rotors. They are spread evenly, but share no period.
const INLET_HZ: [f64; PAIRS] = [-0.59, 0.97, 0.23, -1.31, 0.79, -0.11, 1.13, -0.41];
const OUTLET_HZ: [f64; PAIRS] = [1.27, -0.17, 2.03, -0.89, 0.43, -1.79, 0.67, -1.49];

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
    inlet: Rotor,
    outlet: Rotor,
}

impl Reverb {
    /// Every instruction set gives the same samples, as nothing here is fused.
    #[inline(always)]
    fn reverberate(&mut self, sound: &mut [Block; 2], run: Run) {
        self.pre_delay.delay(sound, run.clone());
        let mut diffused = self.diffuser.process(sound, run.clone());
        self.inlet.rotate(&mut diffused);
        let mut echoes = self.tank.process(&diffused, run);
        self.outlet.rotate(&mut echoes);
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
            inlet: Rotor::new(INLET_HZ, sample_rate),
            outlet: Rotor::new(OUTLET_HZ, sample_rate),
        }
    }

    fn restart(&mut self, settings: &ReverbSettings) {
        self.pre_delay.restart(self.pre_delays(settings));
        self.diffuser.restart();
        self.tank.restart(settings);
        for rotor in [&mut self.inlet, &mut self.outlet] {
            rotor.restart();
            rotor.begin_block(1.0);
        }
    }

    fn begin_block(&mut self, settings: &ReverbSettings) {
        self.pre_delay.aim(self.pre_delays(settings));
        self.tank.begin_block(settings);
        self.inlet.begin_block(1.0);
        self.outlet.begin_block(1.0);
    }

    fn process(&mut self, sound: &mut [Block; 2], run: Run) {
        dispatch!(self.instruction_set, _simd => self.reverberate(sound, run));
    }

    fn memory_samples(&self) -> usize {
        self.pre_delay.longest_delay() + self.diffuser.memory_samples() + self.tank.memory_samples()
    }
}
