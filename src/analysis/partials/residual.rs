//! The samples, less the partials that have been fitted so far.

use fearless_simd::Level;

use super::carrier::Carrier;
use super::smoother::smooth;
use super::{Floor, Partial};
use crate::analysis::grid::{Grid, HOP_SAMPLES};
use crate::analysis::progress::{Cancelled, Progress};
use crate::dsp::chosen_instruction_set;

/// The cutoff of `remove_subsonics`. A fundamental at 27.5 Hz loses 0.15 dB.
const SUBSONIC_HERTZ: f32 = 10.0;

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

    /// Subtracts what lies below hearing. The subtraction fades in, because the first cycle of a
    /// low note looks like an offset.
    pub fn remove_subsonics(&mut self, fade_in_seconds: f32) {
        let still = vec![0.0; self.grid.frames()];
        let carrier = self.carrier(0, &still);
        let mut drift = smooth(
            self.grid,
            0,
            &carrier.project(&self.channels),
            SUBSONIC_HERTZ,
        );
        for (frame, drift) in drift.iter_mut().enumerate() {
            // At 0 Hz a partial is its own mirror image, so it was projected twice.
            *drift = *drift * (0.5 * (self.grid.seconds(frame) / fade_in_seconds).min(1.0));
        }
        carrier.subtract(&drift, &mut self.channels);
    }

    /// Envelopes are 0 at the last frame. If the sound is cut off there, that leaves a click in the
    /// residual, which this fades out.
    pub fn fade_out_end(&mut self) {
        let hop = (self.grid.length() / 24).min(HOP_SAMPLES);
        for channel in &mut self.channels {
            for (n, sample) in channel.iter_mut().rev().take(3 * hop).enumerate() {
                *sample *= (n as f32 / hop as f32 - 2.0).max(0.0);
            }
        }
    }

    pub fn fit_narrowband(
        &mut self,
        partials: &mut [Partial<N>],
        hertz: f32,
        mut progress: Progress,
    ) -> Result<(), Cancelled> {
        let count = partials.len();
        for (index, partial) in partials.iter_mut().enumerate() {
            progress.reach(index, count)?;
            partial.fit_narrowband(self, hertz.min(partial.bandwidth_hertz));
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
