//! The level of each band of noise at each frame.
//!
//! A long window resolves the bands but smears them in time, so its levels are a first estimate.
//! Each shorter window then scales them by the power that it measures in the residual, over the
//! power that it would measure in noise of the estimated levels.

use super::grid::Grid;
use super::progress::{Cancelled, Progress};
use super::signal::RATE_HERTZ;
use super::spectrum::{NOISE_BINS, Periodogram, TINY};
use crate::model::NOISE_BANDS;
use crate::model::noise::{centre_hertz, hertz_at};

const WINDOW_SAMPLES: [usize; 3] = [2048, 512, 128];

/// A Hann window's main lobe reaches this far each way.
const LOBE_BINS: f32 = 2.0;
const HANN_MEAN_SQUARE: f32 = 0.375;

/// The square of each band's level.
pub type Powers = [f32; NOISE_BANDS];

pub struct Noise {
    /// At each frame. In stereo, the mean of the channels'.
    pub powers: Vec<Powers>,
    /// In stereo, the powers of the left channel and of (left − right)/2.
    pub left_and_side: Option<[Vec<Powers>; 2]>,
}

pub fn measure(
    channels: &[Vec<f32>],
    grid: &Grid,
    mut progress: Progress,
) -> Result<Noise, Cancelled> {
    let [left, right] = channels else {
        return Ok(Noise {
            powers: measure_channel(&channels[0], grid, progress)?,
            left_and_side: None,
        });
    };
    let side = Vec::from_iter(
        left.iter()
            .zip(right)
            .map(|(left, right)| 0.5 * (left - right)),
    );
    let left = measure_channel(left, grid, progress.share(0, 3))?;
    let mut powers = measure_channel(right, grid, progress.share(1, 3))?;
    for (power, left) in powers
        .as_flattened_mut()
        .iter_mut()
        .zip(left.as_flattened())
    {
        *power = 0.5 * (*power + left);
    }
    let side = measure_channel(&side, grid, progress.share(2, 3))?;
    Ok(Noise {
        powers,
        left_and_side: Some([left, side]),
    })
}

fn measure_channel(
    residual: &[f32],
    grid: &Grid,
    mut progress: Progress,
) -> Result<Vec<Powers>, Cancelled> {
    let mut powers = Resolution::new(WINDOW_SAMPLES[0]).observe(residual, grid, grid.frames());
    for (index, window) in WINDOW_SAMPLES.into_iter().enumerate().skip(1) {
        progress.reach(index, WINDOW_SAMPLES.len())?;
        // A window that is shorter than the hop between frames would miss some of the sound.
        let frames = grid
            .widths
            .iter()
            .take_while(|&&it| it * RATE_HERTZ <= window as f32 / 2.0)
            .count();
        let mut resolution = Resolution::new(window);
        let seen = resolution.observe(residual, grid, frames);
        let expected = resolution.blur_in_time(&powers, grid, frames);
        let spread = resolution.spread();
        for ((powers, seen), expected) in powers.iter_mut().zip(&seen).zip(&expected) {
            let (seen, expected) = (apply(&spread, seen), apply(&spread, expected));
            for band in 0..NOISE_BANDS {
                powers[band] *= (seen[band] + TINY) / (expected[band] + TINY);
            }
        }
    }
    let last = powers.len() - 1;
    (powers[0], powers[last]) = ([0.0; NOISE_BANDS], [0.0; NOISE_BANDS]);
    Ok(powers)
}

/// A banded matrix: for each output, the index of its first input, and the weights from there on.
type Matrix = Vec<(usize, Vec<f32>)>;

fn apply(matrix: &Matrix, inputs: &[f32]) -> Powers {
    std::array::from_fn(|band| {
        let (first, weights) = &matrix[band];
        weights
            .iter()
            .zip(&inputs[*first..])
            .map(|(a, b)| a * b)
            .sum()
    })
}

/// The analysis at one length of window.
struct Resolution {
    spectrum: Periodogram,
    /// From bins to bands.
    bands: Matrix,
}

impl Resolution {
    fn new(window: usize) -> Self {
        let spectrum = Periodogram::new(window);
        let band = |band: usize| {
            let [low, high] =
                [band, band + 1].map(|it| hertz_at(it as f32) / spectrum.bin_hertz() + 0.5);
            let overlap =
                |bin: usize| (high.min(bin as f32 + 1.0) - low.max(bin as f32)) / NOISE_BINS;
            (
                low as usize,
                (low as usize..=high as usize).map(overlap).collect(),
            )
        };
        Self {
            bands: (0..NOISE_BANDS).map(band).collect(),
            spectrum,
        }
    }

    fn observe(&mut self, residual: &[f32], grid: &Grid, frames: usize) -> Vec<Powers> {
        let observe = |&tick: &usize| apply(&self.bands, self.spectrum.measure(residual, tick));
        grid.ticks[..frames].iter().map(observe).collect()
    }

    /// What this window would measure in noise of these powers.
    fn blur_in_time(&self, powers: &[Powers], grid: &Grid, frames: usize) -> Vec<Powers> {
        let (taper, half) = (&self.spectrum.taper, self.spectrum.size() / 2);
        let blur = |&centre: &usize| {
            let (mut sums, mut all) = ([0.0; NOISE_BANDS], 0.0);
            let near = (grid.frame_at(centre.saturating_sub(half))..grid.frames())
                .take_while(|&it| grid.ticks[it] < centre + half);
            for frame in near {
                let weight = taper[grid.ticks[frame] + half - centre].powi(2) * grid.widths[frame];
                all += weight;
                sums.iter_mut()
                    .zip(&powers[frame])
                    .for_each(|(sum, it)| *sum += weight * it);
            }
            // Before the start there is silence.
            let whole = HANN_MEAN_SQUARE * taper.len() as f32 / RATE_HERTZ;
            let all = if centre < half { whole } else { all };
            sums.map(|it| it / all)
        };
        grid.ticks[..frames].iter().map(blur).collect()
    }

    /// Sums each band with those that this window cannot resolve from it.
    fn spread(&self) -> Matrix {
        let centres: Powers = std::array::from_fn(centre_hertz);
        let reach = LOBE_BINS * self.spectrum.bin_hertz();
        let row = |centre: &f32| {
            let first = centres.partition_point(|it| *it < centre - reach);
            let near = centres[first..]
                .iter()
                .take_while(|&&it| it < centre + reach);
            (
                first,
                near.map(|it| 1.0 - (it - centre).abs() / reach).collect(),
            )
        };
        centres.iter().map(row).collect()
    }
}
