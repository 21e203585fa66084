//! The noise floor between the partials, over time and frequency.

use crate::analysis::grid::interpolate;
use crate::analysis::signal::RATE_HERTZ;
use crate::analysis::spectrum::{NOISE_BINS, Periodogram, rough_decibels, running_sums};

const WINDOW_SAMPLES: usize = 2048;
const STEP_SAMPLES: usize = WINDOW_SAMPLES / 2;

/// Bins in a cell, and the cells on each side that are averaged with it: 600 Hz in all.
const CELL_BINS: usize = 4;
const REACH_CELLS: usize = 3;

/// In noise, the mean of the decibels lies this far below the decibels of the mean.
const BIAS_DB: f32 = 2.51;

/// The floor is never below this: −110 dB in each 100 Hz.
const LEAST_DENSITY: f32 = 1e-13;

/// By step and cell, in squared amplitude per hertz. It is averaged in decibels, so that peaks count little.
pub struct Floor(Vec<Vec<f32>>);

impl Floor {
    /// The mean of the channels' floors.
    pub fn new(channels: &[Vec<f32>]) -> Self {
        let mut floor = Self::of_channel(&channels[0]);
        if let Some(right) = channels.get(1).map(|it| Self::of_channel(it)) {
            for (density, right) in floor.0.iter_mut().flatten().zip(right.0.iter().flatten()) {
                *density = 0.5 * (*density + right);
            }
        }
        floor
    }

    fn of_channel(residual: &[f32]) -> Self {
        let mut spectrum = Periodogram::new(WINDOW_SAMPLES);
        let noise_hertz = NOISE_BINS * spectrum.bin_hertz();
        let row = |step: usize| {
            let mean = |bins: &[f32]| bins.iter().map(|&it| rough_decibels(it)).sum::<f32>();
            let power = spectrum.measure(residual, step * STEP_SAMPLES);
            let cells: Vec<f32> = power.chunks_exact(CELL_BINS).map(mean).collect();
            let sums = running_sums(&cells);
            let density = |cell: usize| {
                let (low, high) = (
                    cell.saturating_sub(REACH_CELLS),
                    (cell + REACH_CELLS + 1).min(cells.len()),
                );
                let decibels = (sums[high] - sums[low]) / (CELL_BINS * (high - low)) as f32;
                10_f32.powf((decibels + BIAS_DB) / 10.0) / noise_hertz + LEAST_DENSITY
            };
            (0..cells.len()).map(density).collect()
        };
        Self((0..residual.len() / STEP_SAMPLES + 2).map(row).collect())
    }

    pub fn density(&self, sample: usize, hertz: f32) -> f32 {
        let cell = hertz * (WINDOW_SAMPLES / CELL_BINS) as f32 / RATE_HERTZ - 0.5;
        let [before, after] =
            [0, 1].map(|it| interpolate(&self.0[sample / STEP_SAMPLES + it], cell));
        before + (after - before) * (sample % STEP_SAMPLES) as f32 / STEP_SAMPLES as f32
    }
}
