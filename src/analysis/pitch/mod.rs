//! The pitch of a recording. One that moves is followed by its period; a steady one is read from
//! its spectrum, which also serves for stiff strings, bars and bells.

mod contour;
mod fit;
mod hint;
mod lines;
mod modal;
mod periods;
mod stretch;
mod strings;

use super::grid::Grid;
use super::loudness::Loudness;
use super::progress::{Cancelled, Progress};
use crate::model::{hertz_of_key, key_of_hertz};
use contour::{Contour, median};
use fit::Fit;
pub use hint::Hint;
use lines::Lines;

/// No partial is sought above this.
pub const TOP_HERTZ: f32 = 20_500.0;

const MOST_HARMONICS: usize = 400;

/// A pitch that wanders further than this would smear the lines of the spectrum.
const STEADY_CENTS: f32 = 12.0;

/// A sound has a pitch if the lines that fit it have this part of its power.
const LEAST_SHARE: f32 = 0.3;

/// A drum's thud may be one line too, but it is over in fewer cycles than this. A pure
/// tone needs a quarter as many.
const LEAST_CYCLES: f32 = 80.0;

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

/// `header_root` is a key, which decides only where the sound does not.
pub fn find(
    samples: &[f32],
    grid: &Grid,
    loudness: &Loudness,
    hint: Hint,
    progress: Progress,
) -> Result<Pitch, Cancelled> {
    let contour = Contour::new(periods::follow(samples, progress)?);
    let (lines, dies_away) = (Lines::new(samples), loudness.dies_away());
    let fit = lines.best_fit(|_| true).filter(|it| it.share > LEAST_SHARE);
    let moves = |it: &&Contour| match dies_away {
        // The period of a bell or a drum leaps from one mode to another, which is no movement.
        true => it.glide_cents() > 2.0 * STEADY_CENTS && it.is_strong() && !lines.is_sharp,
        // In noise the period can be octaves out, and then clear lines know better.
        false => {
            let is_belied =
                |fit: &Fit| fit.share > 0.85 && (fit.hertz.log2() - it.median).abs() > 0.5;
            it.spread_cents() > STEADY_CENTS
                && (it.is_strong() || !fit.as_ref().is_some_and(is_belied))
        }
    };
    if let Some(contour) = contour.as_ref().filter(moves) {
        return Ok(moving(contour, grid));
    }

    let is_plain = fit.as_ref().is_some_and(Fit::is_plain);
    let harmonic = fit
        .as_ref()
        .filter(|it| it.is_harmonic() || is_plain && !dies_away);
    let high = || strings::high(samples).filter(|_| dies_away && !is_plain);
    let hertz = match (harmonic.map(|it| it.hertz), strings::low(&lines)) {
        // A fit of the first harmonics is the finer, unless it has taken a later one for the first.
        (Some(hertz), Some(low)) if hertz > 1.5 * low => Some(low),
        (hertz, low) => hertz.or(low).or_else(high),
    };
    if let Some(hertz) = hertz {
        return Ok(steady(&lines, hertz, grid, !dies_away));
    }
    if let Some(contour) = contour.filter(|it| fit.is_none() && it.is_strong()) {
        return Ok(moving(&contour, grid));
    }

    let mut heard = fit.map(|it| it.hertz);
    if dies_away && !is_plain {
        heard = modal::strike_note(&lines).or_else(|| modal::main_mode(samples, heard));
    }
    let least_cycles = LEAST_CYCLES / if lines.top_share() > 0.9 { 4.0 } else { 1.0 };
    let heard = heard.filter(|hertz| hertz * loudness.audible_seconds() > least_cycles);
    let is_clear = heard.is_some() && is_plain;
    let named = hint.deliberate_root().filter(|_| !is_clear).map(|root| {
        let near = lines.best_fit(|hertz| (key_of_hertz(hertz) - root).abs() < 0.5);
        near.filter(|it| it.share > LEAST_SHARE)
            .map_or(hertz_of_key(root), |it| it.hertz)
    });
    Ok(Pitch {
        hertz: named.or(heard),
        is_clear,
        harmonics: None,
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
