//! What is left of the samples while the partials are taken out.

use fearless_simd::Level;

use super::carrier::Carrier;
use super::smoother::smooth;
use super::{Floor, Partial};
use crate::analysis::grid::{Grid, HOP_SAMPLES};
use crate::analysis::progress::{Cancelled, Progress};
use crate::dsp::chosen_instruction_set;

/// A fundamental at 27.5 Hz loses 0.15 dB with what is taken out below this.
const DRIFT_HERTZ: f32 = 10.0;

pub struct Residual<'a, const N: usize> {
    pub channels: [Vec<f32>; N],
    pub grid: &'a Grid,
    instruction_set: Level,
}

impl<'a, const N: usize> Residual<'a, N> {
    pub fn new(mut channels: [Vec<f32>; N], grid: &'a Grid) -> Self {
        channels
            .iter_mut()
            .for_each(|it| it.resize(grid.length(), 0.0));
        Self {
            channels,
            grid,
            instruction_set: chosen_instruction_set(),
        }
    }

    pub fn carrier<'b>(&self, first: usize, hertz: &'b [f32]) -> Carrier<'b>
    where
        'a: 'b,
    {
        Carrier {
            instruction_set: self.instruction_set,
            ticks: &self.grid.ticks[first..first + hertz.len()],
            hertz,
        }
    }

    /// Takes out what lies below hearing. The start is spared: there a low note's first cycle
    /// would pass for drift.
    pub fn remove_drift(&mut self, spared_seconds: f32) {
        let still = vec![0.0; self.grid.frames()];
        let carrier = self.carrier(0, &still);
        let mut drift = smooth(self.grid, 0, &carrier.project(&self.channels), DRIFT_HERTZ);
        for (frame, drift) in drift.iter_mut().enumerate() {
            // At 0 Hz a partial is its own mirror image, so it was projected twice.
            *drift = *drift * (0.5 * (self.grid.seconds(frame) / spared_seconds).min(1.0));
        }
        carrier.subtract(&drift, &mut self.channels);
    }

    /// Partials fall to nothing in the last frame. Of a sound that is cut off, that leaves a click.
    pub fn mute_the_end(&mut self) {
        let hop = (self.grid.length() / 24).min(HOP_SAMPLES);
        for channel in &mut self.channels {
            for (n, sample) in channel.iter_mut().rev().take(3 * hop).enumerate() {
                *sample *= (n as f32 / hop as f32 - 2.0).max(0.0);
            }
        }
    }

    pub fn fit_slowly(
        &mut self,
        partials: &mut [Partial<N>],
        hertz: f32,
        mut progress: Progress,
    ) -> Result<(), Cancelled> {
        let count = partials.len();
        for (index, partial) in partials.iter_mut().enumerate() {
            progress.reach(index, count)?;
            partial.fit_slowly(self, hertz.min(partial.reach_hertz));
        }
        Ok(())
    }

    pub fn fit(
        &mut self,
        partials: &mut Vec<Partial<N>>,
        mut progress: Progress,
    ) -> Result<(), Cancelled> {
        let (floor, count) = (Floor::new(&self.channels), partials.len());
        partials.sort_by_cached_key(|it| std::cmp::Reverse(it.energy(self.grid).to_bits()));
        for (index, partial) in partials.iter_mut().enumerate() {
            progress.reach(index, count)?;
            partial.fit(self, &floor);
        }
        partials.retain_mut(|it| it.trim(self.grid));
        Ok(())
    }
}
