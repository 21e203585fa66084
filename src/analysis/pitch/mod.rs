//! The pitch of a recording. One that moves is followed by its period; a steady one is read from
//! its spectrum, which also serves for stiff strings, bars and bells.

mod comb;
mod contour;
mod fit;
mod heard;
mod hint;
mod lines;
mod modal;
mod periods;
mod stretch;
mod strike;
mod strings;

use super::grid::Grid;
use super::loudness::Loudness;
use super::progress::{Cancelled, Progress};
use crate::model::{hertz_of_key, key_of_hertz};
use contour::{Contour, median};
use heard::{Heard, LEAST_SHARE, Spectra};
pub use hint::Hint;
use lines::Lines;

/// No partial is sought above this.
pub const TOP_HERTZ: f32 = 20_500.0;

const MOST_HARMONICS: usize = 400;

/// Smoothing over this long leaves a fifteenth of a vibrato at 5 Hz.
const VIBRATO_SECONDS: f32 = 0.12;

pub struct Pitch {
    /// `None` for an unpitched sound.
    pub hertz: Option<f32>,
    /// Whether the sound leaves no doubt.
    pub is_clear: bool,
    pub harmonics: Option<Harmonics>,
}

/// Harmonic k lies near `ratios[k − 1]` times `path`.
pub struct Harmonics {
    /// The fundamental at each frame, in hertz.
    pub path: Vec<f32>,
    pub ratios: Vec<f32>,
    /// Whether the harmonics move together, so that `path` is worth refining.
    pub move_together: bool,
}

pub fn find(
    samples: &[f32],
    grid: &Grid,
    loudness: &Loudness,
    hint: Hint,
    progress: Progress,
) -> Result<Pitch, Cancelled> {
    let contour = Contour::new(periods::follow(samples, progress)?);
    let spectra = Spectra::new(samples);
    let heard = Heard::new(samples, &spectra, contour, loudness);
    let modal = |hertz: Option<f32>, is_clear: bool| Pitch {
        hertz,
        is_clear,
        harmonics: None,
    };
    Ok(match (hint.better_pitch(&heard, &spectra), heard) {
        (Some(Heard::Steady(hertz)), _) | (None, Heard::Steady(hertz)) => {
            steady(&spectra.lines, hertz, grid, !loudness.dies_away())
        }
        (Some(hinted), _) => modal(hinted.hertz(), false),
        (None, Heard::Moving(contour)) => moving(&contour, grid),
        (None, heard @ Heard::Mode { is_clear: true, .. }) => modal(heard.hertz(), true),
        // The sound leaves doubt, so a root that was set on purpose decides.
        (None, heard) => {
            let stated = hint.deliberate_root().map(|root| {
                let is_near = |hertz: f32| (key_of_hertz(hertz) - root).abs() < 0.5;
                let fit = (spectra.lines.best_fit(is_near)).filter(|it| it.share > LEAST_SHARE);
                let hertz = fit
                    .map(|it| it.hertz)
                    .or(heard.hertz().filter(|&it| is_near(it)));
                hertz.unwrap_or(hertz_of_key(root))
            });
            modal(stated.or(heard.hertz()), false)
        }
    })
}

fn moving(contour: &Contour, grid: &Grid) -> Pitch {
    let path = contour.hertz(grid);
    let lowest = path.iter().fold(f32::MAX, |lowest, it| it.min(lowest));
    Pitch {
        hertz: Some(contour.median.exp2()),
        is_clear: true,
        harmonics: Some(Harmonics {
            ratios: whole_ratios(lowest),
            path,
            move_together: true,
        }),
    }
}

fn steady(lines: &Lines, hertz: f32, grid: &Grid, move_together: bool) -> Pitch {
    let ratios = match stretch::stretched_series(&lines.all, hertz, TOP_HERTZ) {
        Some(series) => (series.iter().take(MOST_HARMONICS))
            .map(|it| it / hertz)
            .collect(),
        None => whole_ratios(hertz),
    };
    Pitch {
        hertz: Some(hertz),
        is_clear: true,
        harmonics: Some(Harmonics {
            path: vec![hertz; grid.frames()],
            ratios,
            move_together,
        }),
    }
}

fn whole_ratios(hertz: f32) -> Vec<f32> {
    let count = ((TOP_HERTZ / hertz) as usize).clamp(1, MOST_HARMONICS);
    (1..=count).map(|number| number as f32).collect()
}

/// The pitch that a note is heard to have: the median, by loudness, of its path with the vibrato
/// smoothed away. A scoop or a drift at one end does not count, nor what is far from `hertz`.
pub fn centre(grid: &Grid, path: &[f32], amplitudes: &[f32], hertz: f32) -> f32 {
    let mut octaves: Vec<f32> = path.iter().map(|it| (it / hertz).log2()).collect();
    let weight = |(octaves, amplitude): (&f32, &f32)| {
        if octaves.abs() < 0.15 {
            amplitude.sqrt() + 1e-12
        } else {
            1e-12
        }
    };
    let weights: Vec<f32> = octaves.iter().zip(amplitudes).map(weight).collect();
    octaves
        .iter_mut()
        .zip(&weights)
        .for_each(|(it, weight)| *it *= weight);
    let mut sums = weights.clone();
    grid.blur(0, &mut octaves, VIBRATO_SECONDS);
    grid.blur(0, &mut sums, VIBRATO_SECONDS);
    let smoothed =
        (0..path.len()).map(|at| (octaves[at] / sums[at], weights[at] * grid.widths[at]));
    hertz * median(smoothed.collect()).unwrap_or(0.0).exp2()
}
