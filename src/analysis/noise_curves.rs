//! Measured noise as the curves of a model.

use super::grid::Grid;
use super::noise::{Noise, Powers};
use super::thin;
use crate::model::{Curve, NOISE_BANDS, NoiseImage};

/// Noise below this level in a band (−100 dB) is left out.
const FAINTEST_NOISE: f32 = 1e-5;

/// A band's level is kept to within this part (0.8 dB).
const TOLERANCE: f32 = 0.1;

/// Added to the tolerances of an image, which would be 0 for a band in one channel or in the centre.
const LEAST_IMAGE_TOLERANCE: f32 = 0.01;

/// Multiply the tolerances of an image. A channel's level errs by half as much as its power.
const BALANCE_SLACK: f32 = 3.0;
const SIDE_SLACK: f32 = 2.0;

/// The largest steps of an image, over the level's tolerance. Rounding errs alike in all bands, so
/// larger steps would shift the balance and the width of the whole noise.
const BALANCE_STEP: f32 = 0.7;
const SIDE_STEP: f32 = 0.35;

/// The side level is averaged over this time. Its fluctuations cost bytes and change little.
const SIDE_BLUR_SECONDS: f32 = 0.02;

pub fn levels(grid: &Grid, powers: &[Powers], coarseness: f32) -> Vec<Curve> {
    let faintest = FAINTEST_NOISE * coarseness.sqrt();
    let curve = |band: usize| {
        let level = |it: &Powers| {
            Some(it[band].sqrt())
                .filter(|&it| it > faintest)
                .unwrap_or(0.0)
        };
        let levels: Vec<f32> = powers.iter().map(level).collect();
        let tolerance = |level: &f32| (TOLERANCE * coarseness.sqrt()).min(0.6) * level + faintest;
        let tolerances: Vec<f32> = levels.iter().map(tolerance).collect();
        thin::levels(grid, 0, &levels, &tolerances)
    };
    (0..NOISE_BANDS).map(curve).collect()
}

/// None for mono noise.
pub fn images(grid: &Grid, noise: &Noise, coarseness: f32) -> Vec<NoiseImage> {
    let Some([left, side]) = &noise.left_and_side else {
        return Vec::new();
    };
    let faintest = FAINTEST_NOISE * coarseness.sqrt();
    let part = (TOLERANCE * coarseness.sqrt()).min(0.6);
    let image = |band: usize| {
        // A band's share of the mean power, over some time.
        let shares = |powers: &[Powers], seconds: f32| {
            let [mut own, mut all] =
                [powers, &noise.powers].map(|it| Vec::from_iter(it.iter().map(|it| it[band])));
            if seconds > 0.0 {
                grid.blur(0, &mut own, seconds);
                grid.blur(0, &mut all, seconds);
            }
            (own.into_iter().zip(all)).map(|(own, all)| own / (all + 1e-30))
        };
        // What the faintest level amounts to, as a part of the band's.
        let slack = |frame: usize| {
            LEAST_IMAGE_TOLERANCE + (faintest / (noise.powers[frame][band].sqrt() + 1e-15)).min(2.0)
        };
        let curve = |values: Vec<f32>, step: f32, tolerance: &dyn Fn(f32, f32) -> f32| {
            let tolerances = values
                .iter()
                .enumerate()
                .map(|(at, &it)| tolerance(it, slack(at)));
            thin::values_in_steps(grid, 0, &values, &Vec::from_iter(tolerances), step * part)
        };
        let left_powers = shares(left, 0.0).map(|it| it.min(2.0)).collect();
        let side_levels = shares(side, SIDE_BLUR_SECONDS)
            .map(|it| it.min(1.0).sqrt())
            .collect();
        NoiseImage {
            left_power: curve(left_powers, BALANCE_STEP, &|it, slack| {
                BALANCE_SLACK * (part * it.min(2.0 - it) + slack)
            }),
            side_level: curve(side_levels, SIDE_STEP, &|it, slack| {
                // Near 1, it is the mid's level that must stay within the tolerance.
                SIDE_SLACK * part * it.min((1.0 - it * it) / it) + slack
            }),
        }
    };
    (0..NOISE_BANDS).map(image).collect()
}
