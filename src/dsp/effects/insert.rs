//! An effect in the signal's path: its mix, and when it runs.

use std::f64::consts::FRAC_PI_2;

use super::ramp::{Fade, Ramp};
use super::{Effect, Run, flush};
use crate::dsp::{BLOCK, FADE_SECONDS};

/// A tail ends once it stays below this, which is −120 dB.
const FAINTEST_TAIL: f32 = 1e-6;

/// An effect that is switched on during a note fades its input in over this time, or it would echo
/// the step.
const INPUT_FADE_SECONDS: f64 = 0.02;

/// The effect is cleared only after this time, by which the notes that were silenced with it have
/// faded.
const CLEARING_SECONDS: f64 = 1.5 * FADE_SECONDS;

#[derive(Clone, Copy, PartialEq)]
enum State {
    /// The mix is 0.
    Off,
    /// It holds no sound, and starts on the first sample that is not zero.
    Waiting,
    Running,
    /// The wet sound fades out, and is then forgotten.
    Clearing {
        samples_left: usize,
    },
}

pub struct Insert<E: Effect> {
    effect: E,
    settings: E::Settings,
    state: State,
    dry: Ramp,
    wet: Ramp,
    input_fade: Fade,
    closing: Fade,
    clearing_samples: usize,
    was_input_silent: bool,
    /// Blocks begun since there was any input or any tail.
    quiet_blocks: usize,
}

impl<E: Effect> Insert<E> {
    pub fn new(sample_rate: f64) -> Self {
        Self {
            effect: E::new(sample_rate),
            settings: E::Settings::default(),
            state: State::Off,
            dry: Ramp::default(),
            wet: Ramp::default(),
            input_fade: Fade::new(INPUT_FADE_SECONDS, sample_rate),
            closing: Fade::new(FADE_SECONDS, sample_rate),
            clearing_samples: super::whole_samples(CLEARING_SECONDS, sample_rate),
            was_input_silent: true,
            quiet_blocks: 0,
        }
    }

    /// Forgets all sound at once.
    pub fn reset(&mut self) {
        self.state = State::Off;
        self.was_input_silent = true;
    }

    /// Fades the wet sound out as fast as a silenced note, and forgets it.
    pub fn clear(&mut self) {
        if self.state == State::Running {
            self.closing.start();
        }
        if !self.is_silent() {
            let samples_left = self.clearing_samples;
            self.state = State::Clearing { samples_left };
        }
    }

    /// Whether silent input would give silent output.
    pub fn is_silent(&self) -> bool {
        matches!(self.state, State::Off | State::Waiting)
    }

    /// Whether it changes no sample, and needs no `begin_block` while its mix stays at 0.
    pub fn is_off(&self) -> bool {
        self.state == State::Off
    }

    /// `mix` runs from 0, all dry, to 1, all wet, at constant power.
    pub fn begin_block(&mut self, mix: f64, settings: impl FnOnce() -> E::Settings) {
        if self.is_off() {
            if mix == 0.0 {
                return;
            }
            self.state = State::Waiting;
            self.set_mix(if self.was_input_silent { mix } else { 0.0 });
        }
        self.set_mix(mix);
        self.settings = settings();
        self.quiet_blocks = self.quiet_blocks.saturating_add(1);
        let has_died_away = self.quiet_blocks > self.effect.memory_samples() / BLOCK + 2;
        match self.state {
            _ if self.wet.is_zero() => self.state = State::Off,
            State::Off | State::Waiting => {}
            State::Running if has_died_away => self.state = State::Waiting,
            State::Clearing { samples_left: 0 } => self.state = State::Waiting,
            State::Running | State::Clearing { .. } => self.effect.begin_block(&self.settings),
        }
    }

    fn set_mix(&mut self, mix: f64) {
        self.dry.set_target((FRAC_PI_2 * (1.0 - mix)).sin());
        self.wet.set_target((FRAC_PI_2 * mix).sin());
    }

    /// Changes the samples that begin `offset` into the block. Unless it is off, they must end
    /// within the block.
    pub fn process(&mut self, left: &mut [f32], right: &mut [f32], offset: usize) {
        let sounds = |(left, right): (&f32, &f32)| *left != 0.0 || *right != 0.0;
        let ends_in_silence = !left.last().zip(right.last()).is_some_and(sounds);
        let first = match self.state {
            State::Off => None,
            State::Waiting => left.iter().zip(&*right).position(sounds),
            State::Running | State::Clearing { .. } => Some(0),
        };
        if let Some(first) = first {
            if self.state == State::Waiting {
                self.start(first == 0 && !self.was_input_silent);
            }
            let run = offset + first..offset + left.len();
            self.mix_in([&mut left[first..], &mut right[first..]], run);
        }
        self.was_input_silent = ends_in_silence;
    }

    fn start(&mut self, is_in_mid_note: bool) {
        self.effect.restart(&self.settings);
        (self.state, self.quiet_blocks) = (State::Running, 0);
        if is_in_mid_note {
            self.input_fade.start();
        } else {
            self.input_fade.finish();
        }
    }

    fn mix_in(&mut self, channels: [&mut [f32]; 2], run: Run) {
        let (mut opened, mut closed) = ([1.0; BLOCK], [0.0; BLOCK]);
        if !self.input_fade.is_finished() {
            self.input_fade.advance(&mut opened[run.clone()]);
        }
        if let State::Clearing { samples_left } = &mut self.state {
            *samples_left = samples_left.saturating_sub(run.len());
            self.closing.advance(&mut closed[run.clone()]);
        }
        let mut sound = [[0.0; BLOCK]; 2];
        for (channel, sound) in channels.iter().zip(&mut sound) {
            for (sample, n) in channel.iter().zip(run.clone()) {
                sound[n] = flush(sample * opened[n]);
            }
        }
        self.effect.process(&mut sound, run.clone());
        let mut is_in_use = false;
        for (channel, sound) in channels.into_iter().zip(&sound) {
            for (sample, n) in channel.iter_mut().zip(run.clone()) {
                is_in_use |= (*sample != 0.0) | (sound[n].abs() >= FAINTEST_TAIL);
                *sample = *sample * self.dry.at(n) + sound[n] * self.wet.at(n) * (1.0 - closed[n]);
            }
        }
        if is_in_use {
            self.quiet_blocks = 0;
        }
    }
}
