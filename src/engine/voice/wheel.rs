//! Joins the messages of a moving pitch wheel with straight lines.
//!
//! The messages form a staircase, whose sidebands a smoother alone leaves audible on a high note.
//! So each step is spread over the time since the step before, which hardly delays a fast stream.

use crate::dsp::{BLOCK, Smoother};
use crate::engine::setup::Setup;

/// A message that comes later than this begins a new gesture, and is followed at once.
const LONGEST_GAP_SECONDS: f64 = 0.025;

/// The lines' corners are rounded by poles whose time constant is this part of the gap.
const ROUNDING: f64 = 0.125;

#[derive(Clone, Copy, Default)]
pub struct Wheel {
    from: f64,
    to: f64,
    /// The sample at which `to` last changed, and how many samples after the change before.
    moved_at: Option<u64>,
    gap: f64,
    rounded: Smoother,
}

impl Wheel {
    /// Moves on by a block, which ends before `end_sample`.
    pub fn follow(&mut self, target: f64, end_sample: u64, setup: &Setup) -> f64 {
        let start = end_sample - BLOCK as u64;
        if target != self.to {
            // The time of the event itself. Rounding it to the start of the block would leave spurs
            // at −80 dB.
            let arrival = (setup.clock.last_event).max(start.saturating_sub(BLOCK as u64 - 1));
            let gap = self.moved_at.map(|before| (arrival - before) as f64);
            let gap = gap.filter(|&gap| gap <= LONGEST_GAP_SECONDS * setup.sample_rate);
            (self.from, self.to) = (self.line(arrival), target);
            (self.moved_at, self.gap) = (Some(arrival), gap.unwrap_or(0.0));
        }
        let speed = 1.0 / (1.0 + ROUNDING * self.gap / BLOCK as f64);
        self.rounded.approach(self.line(start + 1), speed);
        self.rounded.value()
    }

    fn line(&self, sample: u64) -> f64 {
        match self.moved_at.map(|moved_at| (sample - moved_at) as f64) {
            Some(since) if since < self.gap => self.from + (self.to - self.from) * since / self.gap,
            _ => self.to,
        }
    }
}
