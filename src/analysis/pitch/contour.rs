//! The pitch over time, with octave errors and spurious estimates removed.

use super::periods::{Estimate, STEP_SAMPLES};
use crate::analysis::grid::{Grid, interpolate};

const OCTAVES_PER_CENT: f32 = 1.0 / 1200.0;

/// A step of more than this from one estimate to the next is a new note, or an error.
const LEAP_OCTAVES: f32 = 100.0 * OCTAVES_PER_CENT;

/// A run that lies far from the median is believed only if it lasts this long: 0.15 s.
const SHORTEST_FAR_NOTE_STEPS: usize = 13;

pub struct Contour {
    estimates: Vec<Estimate>,
    /// log₂ of the frequency, as are all pitches in this file.
    pub median: f32,
}

impl Contour {
    /// `None` unless most of the sound has a pitch.
    pub fn new(mut estimates: Vec<Estimate>) -> Option<Self> {
        let pitches: Vec<_> = voiced(&estimates).collect();
        let weight: f32 = pitches.iter().map(|it| it.1).sum();
        if weight <= 0.5 * estimates.iter().map(|it| it.weight).sum::<f32>() {
            return None;
        }
        let median = median(pitches.clone())?;

        // Within one note, a stretch that leaps to a whole multiple or part of the pitch is an error.
        let near = pitches
            .iter()
            .filter(|it| (it.0 - median).abs() < LEAP_OCTAVES);
        if near.map(|it| it.1).sum::<f32>() > 0.7 * weight {
            for run in estimates.chunk_by_mut(is_joined) {
                let Some((mean, _)) = mean(voiced(run)) else {
                    continue;
                };
                let times = (mean - median).abs().exp2();
                let shift = times.round().log2().copysign(mean - median);
                if (mean - shift - median).abs() < LEAP_OCTAVES {
                    run.iter_mut()
                        .for_each(|it| it.octaves = it.octaves.map(|it| it - shift));
                }
            }
        }
        // A hiss or a creak can seem to have a pitch for a moment, far from that of the voice.
        for run in estimates
            .chunk_by_mut(is_joined)
            .filter(|it| it.len() < SHORTEST_FAR_NOTE_STEPS)
        {
            if mean(voiced(run)).is_some_and(|it| (it.0 - median).abs() > 0.8) {
                run.iter_mut().for_each(|it| it.octaves = None);
            }
        }
        Some(Self { estimates, median })
    }

    /// Whether the sound repeats well enough to leave no doubt of its period.
    pub fn is_strong(&self) -> bool {
        mean(self.estimates.iter().map(|it| (it.strength, it.weight))).is_some_and(|it| it.0 > 0.75)
    }

    /// The root mean square of the distance from the median, in cents.
    pub fn spread_cents(&self) -> f32 {
        let squares =
            voiced(&self.estimates).map(|(it, weight)| ((it - self.median).powi(2), weight));
        mean(squares).map_or(0.0, |it| it.0.sqrt() / OCTAVES_PER_CENT)
    }

    /// As `spread_cents`, but leaps do not count: each unbroken run is measured from its own mean.
    pub fn glide_cents(&self) -> f32 {
        let runs = self.estimates.chunk_by(is_joined).filter_map(|run| {
            let (centre, _) = mean(voiced(run))?;
            mean(voiced(run).map(|(it, weight)| ((it - centre).powi(2), weight)))
        });
        mean(runs).map_or(0.0, |it| it.0.sqrt() / OCTAVES_PER_CENT)
    }

    /// The frequency at each frame. A stretch with no pitch takes that of the nearer neighbour.
    pub fn hertz(&self, grid: &Grid) -> Vec<f32> {
        let known: Vec<(usize, f32)> = (self.estimates.iter().enumerate())
            .filter_map(|(step, it)| Some((step, it.octaves?)))
            .collect();
        let nearest = |step: usize| {
            let after = known.partition_point(|it| it.0 < step).min(known.len() - 1);
            let pair = [known[after.saturating_sub(1)], known[after]];
            pair[usize::from(pair[1].0.abs_diff(step) < pair[0].0.abs_diff(step))].1
        };
        let filled: Vec<f32> = (0..self.estimates.len()).map(nearest).collect();
        let hertz = |&tick: &usize| interpolate(&filled, tick as f32 / STEP_SAMPLES as f32).exp2();
        grid.ticks.iter().map(hertz).collect()
    }
}

fn is_joined(a: &Estimate, b: &Estimate) -> bool {
    (a.octaves.zip(b.octaves)).is_some_and(|(a, b)| (a - b).abs() < LEAP_OCTAVES)
}

/// Pitches and their weights.
fn voiced(estimates: &[Estimate]) -> impl Iterator<Item = (f32, f32)> {
    estimates
        .iter()
        .filter_map(|it| Some((it.octaves?, it.weight)))
}

/// The weighted mean, and the whole weight.
fn mean(items: impl Iterator<Item = (f32, f32)>) -> Option<(f32, f32)> {
    let (sum, weight) = items.fold((0.0, 0.0), |(sum, all), (value, weight)| {
        (
            sum + f64::from(value) * f64::from(weight),
            all + f64::from(weight),
        )
    });
    (weight > 0.0).then(|| ((sum / weight) as f32, weight as f32))
}

/// Of values with weights.
pub fn median(mut items: Vec<(f32, f32)>) -> Option<f32> {
    items.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut left = items.iter().map(|it| it.1).sum::<f32>() / 2.0;
    let middle = items.into_iter().find(|(_, weight)| {
        left -= weight;
        left <= 0.0
    });
    middle.map(|it| it.0)
}
