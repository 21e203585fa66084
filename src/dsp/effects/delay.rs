//! Echoes, which may grow darker or thinner and cross from side to side.

use std::f64::consts::PI;

use super::line::Lines;
use super::ramp::Ramp;
use super::{Effect, Run, flush, whole_samples};
use crate::dsp::{BLOCK, Block, Smoother};

/// A whole note at 40 beats per minute.
pub const LONGEST_DELAY_SECONDS: f64 = 6.0;

/// The tone control turns down what lies above or below this.
const PIVOT_HZ: f64 = 1000.0;

/// A held note in phase with its echoes would build up to twenty times its level. So a limiter
/// lowers the feedback while it peaks above full scale.
const LIMITER_ATTACK_SECONDS: f64 = 0.005;
const LIMITER_RELEASE_SECONDS: f64 = 0.3;

const SWITCH_POLE_SECONDS: f64 = 0.005;

#[derive(Clone, Copy, Default)]
pub struct DelaySettings {
    pub seconds: f64,
    /// Each echo's level over that of the one before, below 1.
    pub feedback: f64,
    /// From −1, dark, through 0, which changes nothing, to 1, thin.
    pub tone: f64,
    pub is_ping_pong: bool,
}

pub struct Delay {
    sample_rate: f64,
    lines: Lines<2>,
    feedback: Ramp,
    low_cut: Gain,
    high_cut: Gain,
    /// The state of each channel's one-pole low-pass, and the gain of its trapezoidal integrator.
    lows: [f32; 2],
    pivot_gain: f32,
    limiter: Limiter,
    /// 1 for ping-pong.
    crossing: Gain,
    switch_speed: f64,
}

/// A gain that is smoothed once more, because its target jumps (a switch) or has a corner (the tone
/// at 0).
#[derive(Default)]
struct Gain {
    smoother: Smoother,
    ramp: Ramp,
}

impl Delay {
    /// A `speed` of 1 takes the settings at once.
    fn set_gains(&mut self, settings: &DelaySettings, speed: f64) {
        self.feedback.set_target(settings.feedback);
        for (gain, target) in [
            (&mut self.low_cut, settings.tone.max(0.0)),
            (&mut self.high_cut, (-settings.tone).max(0.0)),
            (&mut self.crossing, settings.is_ping_pong.into()),
        ] {
            gain.smoother.approach(target, speed);
            gain.ramp.set_target(gain.smoother.value());
        }
    }

    fn delays(&self, settings: &DelaySettings) -> [usize; 2] {
        let seconds = settings.seconds.min(LONGEST_DELAY_SECONDS);
        [whole_samples(seconds, self.sample_rate).max(BLOCK); 2]
    }

    #[inline(always)]
    fn apply_tone(&mut self, channel: usize, sample: f32, n: usize) -> f32 {
        let step = (sample - self.lows[channel]) * self.pivot_gain;
        let low = self.lows[channel] + step;
        self.lows[channel] = flush(low + step);
        sample - self.low_cut.ramp.at(n) * low - self.high_cut.ramp.at(n) * (sample - low)
    }
}

impl Effect for Delay {
    type Settings = DelaySettings;

    fn new(sample_rate: f64) -> Self {
        let longest_delay = whole_samples(LONGEST_DELAY_SECONDS, sample_rate);
        let warped = (PI * (PIVOT_HZ / sample_rate).min(0.25)).tan();
        Self {
            sample_rate,
            lines: Lines::new([longest_delay; 2], sample_rate),
            feedback: Ramp::default(),
            low_cut: Gain::default(),
            high_cut: Gain::default(),
            lows: [0.0; 2],
            pivot_gain: (warped / (1.0 + warped)) as f32,
            limiter: Limiter::new(sample_rate),
            crossing: Gain::default(),
            switch_speed: Smoother::speed(SWITCH_POLE_SECONDS, sample_rate / BLOCK as f64),
        }
    }

    fn restart(&mut self, settings: &DelaySettings) {
        self.lines.restart(self.delays(settings));
        (self.lows, self.limiter) = ([0.0; 2], Limiter::new(self.sample_rate));
        // The second call makes each ramp start where it ends.
        self.set_gains(settings, 1.0);
        self.set_gains(settings, 1.0);
    }

    fn begin_block(&mut self, settings: &DelaySettings) {
        self.lines.set_target(self.delays(settings));
        self.set_gains(settings, self.switch_speed);
    }

    fn process(&mut self, sound: &mut [Block; 2], run: Run) {
        let mut stored = [[0.0; BLOCK]; 2];
        self.lines.read(&mut stored, run.clone());
        for n in run.clone() {
            let left = self.apply_tone(0, stored[0][n], n);
            let right = self.apply_tone(1, stored[1][n], n);
            let gain = self.feedback.at(n) * self.limiter.gain(left.abs().max(right.abs()));
            let straight = [sound[0][n] + gain * left, sound[1][n] + gain * right];
            let middle = 0.5 * (sound[0][n] + sound[1][n]);
            let crossed = [middle + gain * right, gain * left];
            let crossing = self.crossing.ramp.at(n);
            for side in 0..2 {
                stored[side][n] =
                    flush(straight[side] * (1.0 - crossing) + crossed[side] * crossing);
            }
            (sound[0][n], sound[1][n]) = (left, right);
        }
        self.lines.write(&stored, run);
    }

    fn memory_samples(&self) -> usize {
        self.lines.longest_delay()
    }
}

/// Follows the peak level, with a floor of 1, which is full scale.
struct Limiter {
    peak: f64,
    smooth_peak: f64,
    attack_speed: f64,
    release_speed: f64,
}

impl Limiter {
    fn new(sample_rate: f64) -> Self {
        Self {
            peak: 1.0,
            smooth_peak: 1.0,
            attack_speed: Smoother::speed(LIMITER_ATTACK_SECONDS, sample_rate),
            release_speed: Smoother::speed(LIMITER_RELEASE_SECONDS, sample_rate),
        }
    }

    #[inline(always)]
    fn gain(&mut self, level: f32) -> f32 {
        self.peak = (self.peak * (1.0 - self.release_speed)).max(level.max(1.0).into());
        self.smooth_peak += self.attack_speed * (self.peak - self.smooth_peak);
        1.0 / self.smooth_peak as f32
    }
}
