//! The pitch from moment to moment: the peaks of a normalised autocorrelation, joined by the
//! cheapest path. Each period is sought in a window of four to eight times its length.

use crate::analysis::progress::{Cancelled, Progress};
use crate::analysis::signal::RATE_HERTZ;
use crate::analysis::spectrum::Periodogram;

/// Samples from one estimate to the next.
pub const STEP_SAMPLES: usize = 512;

const WINDOW_SAMPLES: [usize; 4] = [1024, 2048, 4096, 8192];
const SHORTEST_PERIOD_SAMPLES: usize = 8;
const MOST_CANDIDATES: usize = 6;

/// Partials above this count for less, since they are the first to become aperiodic.
const CORNER_HERTZ: f32 = 3000.0;

/// Costs in units of `strength`. Every multiple of a period is a period too, so a lower octave costs more.
const OCTAVE_COST: f32 = 0.04;
const JUMP_COST_PER_OCTAVE: f32 = 0.8;
const VOICING_COST: f32 = 0.2;
const UNVOICED_STRENGTH: f32 = 0.45;

#[derive(Clone, Copy)]
pub struct Estimate {
    /// log₂ of the frequency, or `None` where there is no pitch.
    pub octaves: Option<f32>,
    /// 1 for a sound that repeats exactly.
    pub strength: f32,
    /// The amplitude.
    pub weight: f32,
}

pub fn follow(samples: &[f32], mut progress: Progress) -> Result<Vec<Estimate>, Cancelled> {
    let mut spectra = WINDOW_SAMPLES.map(Periodogram::new);
    let count = samples.len().div_ceil(STEP_SAMPLES);
    let mut lattice = Vec::with_capacity(count);
    for step in 0..count {
        progress.reach(step, count)?;
        lattice.push(candidates(samples, step * STEP_SAMPLES, &mut spectra));
    }
    Ok(cheapest_path(&lattice))
}

fn score(estimate: &Estimate) -> f32 {
    let octaves_down = estimate.octaves.map_or(0.0, |octaves| 8.0 - octaves);
    estimate.strength - OCTAVE_COST * octaves_down
}

fn candidates(samples: &[f32], centre: usize, spectra: &mut [Periodogram]) -> Vec<Estimate> {
    let weight = spectra[0]
        .measure(samples, centre)
        .iter()
        .sum::<f32>()
        .sqrt();
    let (mut found, mut shortest) = (Vec::new(), SHORTEST_PERIOD_SAMPLES);
    for spectrum in spectra {
        let (size, bin_hertz) = (spectrum.size(), spectrum.bin_hertz());
        spectrum.measure(samples, centre);
        // Amplitudes, not powers, so that one strong harmonic does not pass for the fundamental.
        let weigh = |bin: usize, power: f32| {
            power.sqrt() / (1.0 + (bin as f32 * bin_hertz / CORNER_HERTZ).powi(2))
        };
        let mut correlation: Vec<f32> = spectrum.correlate(weigh).take(size / 4 + 2).collect();
        let whole = correlation[0];
        for (value, taper) in correlation.iter_mut().zip(&spectrum.taper[size / 2..]) {
            *value /= whole * taper;
        }
        // Rumble correlates at every short lag, so a peak counts only after the first trough.
        let trough = correlation.iter().position(|&it| it < 0.2).unwrap_or(size);
        for lag in shortest.max(trough)..=size / 4 {
            let [before, top, after] = [lag - 1, lag, lag + 1].map(|it| correlation[it]);
            if top > UNVOICED_STRENGTH / 2.0 && top > before && top >= after {
                let offset = 0.5 * (after - before) / (2.0 * top - before - after);
                found.push(Estimate {
                    octaves: Some((RATE_HERTZ / (lag as f32 + offset)).log2()),
                    strength: (top + 0.25 * (after - before) * offset).min(1.0),
                    weight,
                });
            }
        }
        shortest = size / 4 - 2;
    }
    found.sort_by(|a, b| score(b).total_cmp(&score(a)));
    found.truncate(MOST_CANDIDATES);
    found.push(Estimate {
        octaves: None,
        strength: UNVOICED_STRENGTH,
        weight,
    });
    found
}

/// Viterbi's algorithm.
fn cheapest_path(lattice: &[Vec<Estimate>]) -> Vec<Estimate> {
    let change = |from: &Estimate, to: &Estimate| match (from.octaves, to.octaves) {
        (Some(from), Some(to)) => JUMP_COST_PER_OCTAVE * (to - from).abs(),
        (None, None) => 0.0,
        _ => VOICING_COST,
    };
    let cheapest = |costs: &mut dyn Iterator<Item = f32>| {
        let cheapest = costs.enumerate().min_by(|a, b| a.1.total_cmp(&b.1));
        cheapest.unwrap_or((0, 0.0))
    };
    let (mut earlier, mut costs, mut back_pointers) = (&[][..], Vec::<f32>::new(), Vec::new());
    for estimates in lattice {
        let arrive = |to: &Estimate| {
            let mut arrivals = (earlier.iter().zip(&costs)).map(|(from, it)| it + change(from, to));
            let (previous, cost) = cheapest(&mut arrivals);
            (previous, cost - score(to))
        };
        let (previous, next): (Vec<usize>, Vec<f32>) = estimates.iter().map(arrive).unzip();
        back_pointers.push(previous);
        (earlier, costs) = (estimates, next);
    }
    let mut chosen = cheapest(&mut costs.into_iter()).0;
    let mut path = Vec::with_capacity(lattice.len());
    for (estimates, previous) in lattice.iter().zip(&back_pointers).rev() {
        path.push(estimates[chosen]);
        chosen = previous[chosen];
    }
    path.reverse();
    path
}
