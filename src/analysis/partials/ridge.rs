//! A peak of the spectrum, tracked over time to decide whether it is a partial or noise.

use super::Partial;
use crate::analysis::grid::{Grid, interpolate};
use crate::analysis::spectrum::Peak;

pub const STEPS_PER_WINDOW: usize = 4;

/// Few peaks of noise are more prominent than this.
pub const NOISE_DB: f32 = 8.0;

/// A ridge ends after this many steps with no peak.
const LONGEST_GAP_STEPS: usize = 3;

/// The widest bandwidth of the partial's envelope.
const BANDWIDTH_HERTZ: f32 = 125.0;

#[derive(Default)]
pub struct Ridge {
    first: usize,
    peaks: Vec<Peak>,
    /// The sum of each peak's prominence less `NOISE_DB`, and the highest that this sum has been.
    pub evidence: f32,
    pub best: f32,
    /// The number of peaks when the sum was highest.
    best_length: usize,
    /// Steps since the last peak.
    unseen: usize,
}

impl Ridge {
    pub fn new(step: usize, peak: Peak) -> Self {
        let mut ridge = Self {
            first: step,
            ..Self::default()
        };
        ridge.extend(Some(peak));
        ridge
    }

    /// The frequency of the last peak.
    pub fn hertz(&self) -> f32 {
        self.peaks[self.peaks.len() - 1].hertz
    }

    pub fn extend(&mut self, peak: Option<Peak>) {
        let last = self.peaks.last().map(|&last| Peak { power: 0.0, ..last });
        self.peaks.extend(peak.or(last));
        self.unseen = if peak.is_some() { 0 } else { self.unseen + 1 };
        self.evidence += peak.map_or(0.0, |it| it.prominence_db).min(25.0) - NOISE_DB;
        if self.evidence > self.best {
            (self.best, self.best_length) = (self.evidence, self.peaks.len());
        }
    }

    pub fn is_lost(&self) -> bool {
        self.unseen > LONGEST_GAP_STEPS || self.evidence < (self.best - 60.0).max(-5.0)
    }

    pub fn strength(&self) -> f32 {
        self.peaks.iter().map(|it| it.power).sum()
    }

    pub fn partial<const N: usize>(&self, grid: &Grid, window: usize) -> Option<Partial<N>> {
        let (step, peaks) = (window / STEPS_PER_WINDOW, &self.peaks[..self.best_length]);
        let steady = |at: usize| {
            let near = &peaks[at.saturating_sub(2)..(at + 3).min(peaks.len())];
            let (sum, weight) = near.iter().fold((0.0, 0.0), |(sum, weight), it| {
                (
                    sum + it.hertz * (it.power + 1e-15),
                    weight + it.power + 1e-15,
                )
            });
            sum / weight
        };
        let path: Vec<f32> = (0..peaks.len()).map(steady).collect();
        // A ridge that appears within one window of the onset is taken to begin at the onset.
        let start = self.first * step;
        let first = if start <= window {
            0
        } else {
            grid.frame_at(start - window / 2)
        };
        let last = grid.frame_at(start + peaks.len() * step + window / 2);
        let hertz = |&tick: &usize| interpolate(&path, (tick as f32 - start as f32) / step as f32);
        let lowest = path.iter().fold(f32::MAX, |lowest, it| it.min(lowest));
        let carrier = grid.ticks[first..=last].iter().map(hertz).collect();
        (last >= first + 2)
            .then(|| Partial::new(first, carrier, (lowest / 2.0).min(BANDWIDTH_HERTZ)))
    }
}
