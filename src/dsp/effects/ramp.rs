//! Two ways for a gain to move without a step.

use crate::dsp::block::PROGRESS;
use crate::dsp::{Block, smoothstep};

/// A value that is set once per block and moves through the block in a straight line.
#[derive(Clone, Copy, Default)]
pub struct Ramp {
    start: f32,
    end: f32,
}

impl Ramp {
    /// Begins a block that ends at `value`.
    pub fn set_target(&mut self, value: f64) {
        (self.start, self.end) = (self.end, value as f32);
    }

    /// Jumps to the target.
    pub fn finish(&mut self) {
        self.start = self.end;
    }

    #[inline(always)]
    pub fn at(self, sample: usize) -> f32 {
        self.start + (self.end - self.start) * PROGRESS[sample]
    }

    #[inline(always)]
    pub fn values(self) -> Block {
        let mut values = PROGRESS;
        for value in &mut values {
            *value = self.start + (self.end - self.start) * *value;
        }
        values
    }

    pub fn is_zero(self) -> bool {
        self.start == 0.0 && self.end == 0.0
    }
}

/// Rises from 0 to 1 in a fixed time, with no corner. A new one is finished, at 1.
#[derive(Clone, Copy)]
pub struct Fade {
    samples: usize,
    samples_left: usize,
}

impl Fade {
    pub fn new(seconds: f64, sample_rate: f64) -> Self {
        Self {
            samples: super::whole_samples(seconds, sample_rate).max(1),
            samples_left: 0,
        }
    }

    pub fn start(&mut self) {
        self.samples_left = self.samples;
    }

    pub fn finish(&mut self) {
        self.samples_left = 0;
    }

    pub fn is_finished(self) -> bool {
        self.samples_left == 0
    }

    pub fn value(self) -> f64 {
        smoothstep(1.0 - self.samples_left as f64 / self.samples as f64)
    }

    /// Gives the next values.
    pub fn advance(&mut self, values: &mut [f32]) {
        for value in values {
            *value = self.value() as f32;
            self.samples_left = self.samples_left.saturating_sub(1);
        }
    }
}
