//! The effects that follow the voices, and the controls that set them.

use super::setup::Setup;
use crate::dsp::effects::{
    Chorus, ChorusSettings, Delay, DelaySettings, Drive, Insert, LONGEST_DELAY_SECONDS, Reverb,
    ReverbSettings,
};
use crate::dsp::{BLOCK, Smoother};
use crate::patch::{DelaySync, Param, Reach, Switch};

const MIXES: [Param; 4] = [Param::Drive, Param::Chorus, Param::Delay, Param::Reverb];

pub struct Effects {
    drive: Drive,
    chorus: Insert<Chorus>,
    delay: Insert<Delay>,
    reverb: Insert<Reverb>,
    /// The parameters of `Reach::Shared`, which are smoothed here.
    params: Vec<Param>,
    positions: [Smoother; Param::COUNT],
}

impl Effects {
    pub fn new(sample_rate: f64) -> Self {
        Self {
            drive: Drive::new(sample_rate),
            chorus: Insert::new(sample_rate),
            delay: Insert::new(sample_rate),
            reverb: Insert::new(sample_rate),
            params: (Param::ALL.into_iter())
                .filter(|param| param.reach() == Reach::Shared)
                .collect(),
            positions: [Smoother::default(); Param::COUNT],
        }
    }

    /// Forgets all sound at once.
    pub fn reset(&mut self) {
        self.drive.reset();
        self.chorus.reset();
        self.delay.reset();
        self.reverb.reset();
    }

    /// Fades the tails out, and forgets them.
    pub fn clear(&mut self) {
        self.drive.clear();
        self.chorus.clear();
        self.delay.clear();
        self.reverb.clear();
    }

    pub fn is_silent(&self) -> bool {
        self.drive.is_silent()
            && self.chorus.is_silent()
            && self.delay.is_silent()
            && self.reverb.is_silent()
    }

    fn is_off(&self) -> bool {
        self.drive.is_off() && self.chorus.is_off() && self.delay.is_off() && self.reverb.is_off()
    }

    /// Changes the voices' samples, which begin at the clock's `now`.
    pub fn apply(&mut self, mut left: &mut [f32], mut right: &mut [f32], setup: &Setup) {
        let mut now = setup.clock.now;
        if now > 0 && self.is_off() && MIXES.iter().all(|&mix| setup.shared.position(mix) == 0.0) {
            return self.process(left, right, 0);
        }
        while !left.is_empty() {
            let offset = (now % BLOCK as u64) as usize;
            if offset == 0 {
                self.begin_block(setup, now == 0);
            }
            let run = ..left.len().min(BLOCK - offset);
            let (Some(left), Some(right)) = (left.split_off_mut(run), right.split_off_mut(run))
            else {
                return;
            };
            self.process(left, right, offset);
            now += left.len() as u64;
        }
    }

    fn begin_block(&mut self, setup: &Setup, is_first: bool) {
        let (patch, was_off) = (&setup.shared, self.is_off());
        for param in &self.params {
            let is_at_once = is_first || was_off && !MIXES.contains(param);
            let speed = if is_at_once { 1.0 } else { setup.speeds.slow };
            self.positions[*param as usize].approach(patch.position(*param).into(), speed);
        }
        let value = |param: Param| param.value_at(self.positions[param as usize].value() as f32);
        // Lengths of delay lines need no smoothing: the effects crossfade them.
        let length = |param: Param| patch.value(param);
        (self.drive).begin_block(value(Param::Drive), patch.choice(Param::DriveCharacter));
        self.chorus
            .begin_block(value(Param::Chorus), || ChorusSettings {
                rate_hz: value(Param::ChorusRate),
                depth: value(Param::ChorusDepth),
            });
        self.delay
            .begin_block(value(Param::Delay), || DelaySettings {
                seconds: synced_seconds(setup).unwrap_or_else(|| length(Param::DelayTime)),
                feedback: value(Param::DelayFeedback),
                tone: value(Param::DelayTone),
                is_ping_pong: patch.choice::<Switch>(Param::DelayPingPong) == Switch::On,
            });
        self.reverb
            .begin_block(value(Param::Reverb), || ReverbSettings {
                decay_seconds: value(Param::ReverbTime),
                size: length(Param::ReverbSize),
                damping: value(Param::ReverbDamping),
                pre_delay_seconds: length(Param::ReverbPreDelay),
            });
    }

    fn process(&mut self, left: &mut [f32], right: &mut [f32], offset: usize) {
        self.drive.process(left, right, offset);
        self.chorus.process(left, right, offset);
        self.delay.process(left, right, offset);
        self.reverb.process(left, right, offset);
    }
}

/// The note value of `Delay Sync`, halved until it fits, so that the echoes stay on the beat.
fn synced_seconds(setup: &Setup) -> Option<f64> {
    const ROUNDING: f64 = 1e-9;
    let beats = setup
        .patch
        .choice::<DelaySync>(Param::DelaySync)
        .0
        .beats()?;
    let seconds = beats / (setup.clock.beats_per_sample() * setup.sample_rate);
    let halvings = ((seconds / LONGEST_DELAY_SECONDS).log2() - ROUNDING).ceil();
    Some((seconds / halvings.max(0.0).exp2()).min(LONGEST_DELAY_SECONDS))
}
