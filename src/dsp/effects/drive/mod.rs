//! Distortion at four times the sample rate, whose output has the power of its input.

mod channel;
mod halfband;
mod lowpass;

use super::ramp::Ramp;
use super::whole_samples;
use crate::dsp::{BLOCK, FADE_SECONDS, smoothstep};
use channel::Channel;

/// Switching on or off, and a change of character, take this long.
const CROSSFADE_SECONDS: f64 = 0.03;

/// After this much silence, the filters against an offset have fallen by 136 dB.
const TAIL_SECONDS: f64 = 0.5;

/// How far off its centre the `Tube` curve is driven.
const TUBE_BIAS: f64 = 0.6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DriveCharacter {
    Soft,
    Tube,
    Hard,
    Fold,
}

impl DriveCharacter {
    const EACH: [Self; 4] = [Self::Soft, Self::Tube, Self::Hard, Self::Fold];

    /// Each passes through zero, and spans a range of 2.
    #[inline(always)]
    fn curve(self, x: [f64; 4]) -> [f64; 4] {
        let soft = |x: f64| x / (1.0 + x * x).sqrt();
        match self {
            Self::Soft => x.map(soft),
            Self::Tube => x.map(|x| soft(x + TUBE_BIAS) - soft(TUBE_BIAS)),
            Self::Hard => x.map(|x| x / (1.0 + x.powi(8)).sqrt().sqrt().sqrt()),
            Self::Fold => x.map(f64::sin),
        }
    }
}

/// A weight from 0 to 1 that moves once per block, with no corner.
#[derive(Clone, Copy, Default)]
struct Weight {
    progress: f64,
    ramp: Ramp,
}

impl Weight {
    fn approach(&mut self, is_on: bool, step: f64) {
        self.progress = (self.progress + if is_on { step } else { -step }).clamp(0.0, 1.0);
        self.ramp.set_target(smoothstep(self.progress));
        if step >= 1.0 {
            self.ramp.finish();
        }
    }
}

pub struct Drive {
    channels: [Channel; 2],
    fresh: Channel,
    gain: Ramp,
    wet: Weight,
    characters: [Weight; 4],
    crossfade_step: f64,
    tail_samples: usize,
    /// Until it holds no sound, if the input stays silent. It then starts afresh.
    samples_left: usize,
    /// The tail fades out over this many samples.
    fade_samples: usize,
    is_clearing: bool,
    was_input_silent: bool,
}

impl Drive {
    pub fn new(sample_rate: f64) -> Self {
        let fresh = Channel::new(sample_rate);
        Self {
            channels: [fresh; 2],
            fresh,
            gain: Ramp::default(),
            wet: Weight::default(),
            characters: Default::default(),
            crossfade_step: (BLOCK as f64 / (CROSSFADE_SECONDS * sample_rate)).min(0.5),
            tail_samples: whole_samples(TAIL_SECONDS, sample_rate),
            samples_left: 0,
            fade_samples: whole_samples(FADE_SECONDS / 2.0, sample_rate).max(1),
            is_clearing: false,
            was_input_silent: true,
        }
    }

    /// Forgets all sound at once.
    pub fn reset(&mut self) {
        (self.wet, self.samples_left) = (Weight::default(), 0);
        (self.is_clearing, self.was_input_silent) = (false, true);
    }

    /// Cuts the next tail short.
    pub fn clear(&mut self) {
        self.is_clearing = !self.is_silent();
    }

    pub fn is_silent(&self) -> bool {
        self.samples_left == 0
    }

    /// Whether it changes no sample, and needs no `begin_block` while its amount stays at 0.
    pub fn is_off(&self) -> bool {
        self.wet.ramp.is_zero()
    }

    /// An `amount` of 0.5 drives the curve by 13 dB, and 1 by 24 dB.
    pub fn begin_block(&mut self, amount: f64, character: DriveCharacter) {
        let (is_at_rest, step) = (self.is_silent(), self.crossfade_step);
        let is_unheard = is_at_rest && self.was_input_silent;
        (self.wet).approach(amount > 0.0, if is_unheard { 1.0 } else { step });
        for (weight, it) in self.characters.iter_mut().zip(DriveCharacter::EACH) {
            weight.approach(it == character, if is_at_rest { 1.0 } else { step });
        }
        (self.gain).set_target((amount * (2.0 + 14.0 * amount)).max(1e-3));
        if is_at_rest {
            self.gain.finish();
        }
        if self.is_off() {
            (self.samples_left, self.is_clearing) = (0, false);
        }
    }

    /// Changes the samples that begin `offset` into the block. Unless it is off, they must end
    /// within the block.
    pub fn process(&mut self, left: &mut [f32], right: &mut [f32], offset: usize) {
        self.was_input_silent = left
            .last()
            .into_iter()
            .chain(right.last())
            .all(|it| *it == 0.0);
        if self.is_off() {
            return;
        }
        for (n, (left, right)) in (offset..).zip(left.iter_mut().zip(right)) {
            if *left != 0.0 || *right != 0.0 {
                if self.is_silent() {
                    self.channels = [self.fresh; 2];
                }
                self.samples_left = self.tail_samples;
            } else {
                if std::mem::take(&mut self.is_clearing) {
                    self.samples_left = self.samples_left.min(self.fade_samples);
                }
                self.samples_left = self.samples_left.saturating_sub(1);
            }
            if !self.is_silent() {
                self.distort([left, right], n);
            }
        }
    }

    #[inline(always)]
    fn distort(&mut self, samples: [&mut f32; 2], n: usize) {
        let gain = f64::from(self.gain.at(n));
        // This keeps the level within a few decibels while the gain moves too fast to be measured.
        let trim = (1.0 + gain * gain).sqrt() / gain;
        let weights = self.characters.map(|it| trim * f64::from(it.ramp.at(n)));
        let curve = |input: [f64; 4]| {
            let mut sums = [0.0; 4];
            for (character, weight) in DriveCharacter::EACH.into_iter().zip(weights) {
                if weight > 0.0 {
                    let shaped = character.curve(input.map(|it| gain * it));
                    sums = std::array::from_fn(|n| sums[n] + weight * shaped[n]);
                }
            }
            sums
        };
        let tail = (self.samples_left as f64 / self.fade_samples as f64).min(1.0);
        let wet = tail * f64::from(self.wet.ramp.at(n));
        for (sample, channel) in samples.into_iter().zip(&mut self.channels) {
            *sample += super::flush((wet * channel.change((*sample).into(), curve)) as f32);
        }
    }
}
