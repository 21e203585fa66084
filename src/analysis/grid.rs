//! The times of the frames: close together in the attack, and further apart after it.

use super::signal::{LEAD_SAMPLES, RATE_HERTZ};

/// Samples from one frame to the next. Each is a whole number of vectors.
const ATTACK_HOP_SAMPLES: usize = 64;
pub const HOP_SAMPLES: usize = 256;

/// The first 58 ms are never slowed, so within them partials may model noise as well.
pub const UNSLOWED_SAMPLES: usize = 2560;

/// A shorter recording is padded to this.
const SHORTEST_SAMPLES: usize = 1024;

pub struct Grid {
    /// The sample at each frame. The last is the length of the signal.
    pub ticks: Vec<usize>,
    /// Each frame's share of the time in seconds: half of the hop to each neighbour.
    pub widths: Vec<f32>,
    /// The last sample of the attack.
    pub attack_end: usize,
}

impl Grid {
    pub fn new(length: usize, attack_end: usize) -> Self {
        let (mut ticks, mut tick) = (vec![0], 0);
        while tick < length.max(SHORTEST_SAMPLES) {
            tick += match tick {
                _ if tick < 3 * LEAD_SAMPLES => LEAD_SAMPLES,
                _ if tick < attack_end => ATTACK_HOP_SAMPLES,
                _ if tick < 2 * attack_end => 2 * ATTACK_HOP_SAMPLES,
                _ => HOP_SAMPLES,
            };
            ticks.push(tick);
        }
        Self::of_ticks(ticks, attack_end.min(tick))
    }

    /// Some of the frames, among which are the first and the last.
    pub fn at(&self, frames: &[usize]) -> Self {
        let ticks = frames.iter().map(|&frame| self.ticks[frame]).collect();
        Self::of_ticks(ticks, self.attack_end)
    }

    pub fn of_ticks(ticks: Vec<usize>, attack_end: usize) -> Self {
        let last = ticks.len() - 1;
        let width = |at: usize| ticks[(at + 1).min(last)] - ticks[at.saturating_sub(1)];
        Self {
            widths: (0..=last)
                .map(|at| width(at) as f32 / (2.0 * RATE_HERTZ))
                .collect(),
            attack_end,
            ticks,
        }
    }

    pub fn frames(&self) -> usize {
        self.ticks.len()
    }

    pub fn length(&self) -> usize {
        self.ticks[self.frames() - 1]
    }

    pub fn seconds(&self, frame: usize) -> f32 {
        self.ticks[frame] as f32 / RATE_HERTZ
    }

    /// The seconds from a frame to the next.
    pub fn gap(&self, frame: usize) -> f64 {
        (self.ticks[frame + 1] - self.ticks[frame]) as f64 / f64::from(RATE_HERTZ)
    }

    /// The first frame at or after a sample, or else the last frame.
    pub fn frame_at(&self, sample: usize) -> usize {
        (self.ticks.partition_point(|&tick| tick < sample)).min(self.frames() - 1)
    }

    /// How far a frame counts as attack: 1 at first, falling to 0 at `UNSLOWED_SAMPLES`.
    pub fn attack_share(&self, frame: usize) -> f32 {
        (3.0 - 3.0 * self.ticks[frame] as f32 / UNSLOWED_SAMPLES as f32).clamp(0.0, 1.0)
    }

    /// Smooths values at the frames from `first` on, forwards and then backwards.
    pub fn blur(&self, first: usize, values: &mut [f32], seconds: f32) {
        let widths = &self.widths[first..first + values.len()];
        let run = |items: &mut dyn Iterator<Item = (&mut f32, &f32)>| {
            let (mut sum, mut weight) = (0.0, 0.0);
            for (value, width) in items {
                let kept = seconds / (seconds + width);
                (sum, weight) = (sum * kept + *value * width, weight * kept + width);
                *value = sum / weight;
                // Keeps a long silence from turning the sum denormal.
                sum += 1e-30;
            }
        };
        run(&mut values.iter_mut().zip(widths));
        run(&mut values.iter_mut().zip(widths).rev());
    }
}

/// The value at a place between entries. Beyond an end, it is the value there.
pub fn interpolate(values: &[f32], place: f32) -> f32 {
    let place = place.clamp(0.0, (values.len() - 1) as f32);
    let below = place as usize;
    let above = (below + 1).min(values.len() - 1);
    values[below] + (values[above] - values[below]) * (place - below as f32)
}
