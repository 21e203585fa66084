//! Harmonics: partials whose carriers are multiples of the path of the pitch.

use std::f32::consts::TAU;

use super::smoother::smooth;
use super::{Partial, Residual};
use crate::analysis::pitch::{Harmonics, TOP_HERTZ};

/// How many harmonics each round of refining uses. A better path brings higher harmonics within the
/// bandwidth of their carriers.
const ROUNDS: [usize; 3] = [4, 8, 16];

/// The fastest modulation of pitch that the path follows.
const FASTEST_MODULATION_HERTZ: f32 = 40.0;
const BLUR_SECONDS: f32 = 0.004;

/// A harmonic's bandwidth over the fundamental: just past halfway to the next, so no gap is left.
const BANDWIDTH: f32 = 0.6;

/// Corrects the path by how fast the harmonics' phases drift from it. Returns the amplitude at
/// each frame.
pub fn refine<const N: usize>(
    harmonics: &mut Harmonics,
    hertz: f32,
    residual: &Residual<N>,
) -> Vec<f32> {
    let (grid, path) = (residual.grid, &mut harmonics.path);
    let mut powers = Vec::new();
    for count in ROUNDS {
        let [mut drifts, mut weights] = [0; 2].map(|_| vec![0.0; grid.frames()]);
        powers = vec![0.0; grid.frames()];
        for &ratio in harmonics.ratios.iter().take(count) {
            let carrier: Vec<f32> = path.iter().map(|it| it * ratio).collect();
            let projections = residual.carrier(0, &carrier).project(&residual.channels);
            let envelope = smooth(
                grid,
                0,
                &projections,
                (hertz / 4.0).min(FASTEST_MODULATION_HERTZ),
            );
            for frame in (1..grid.frames() - 1).filter(|&it| carrier[it] < TOP_HERTZ) {
                let turn = envelope[frame + 1].dot(&envelope[frame - 1]);
                let (power, seconds) = (turn.norm(), 2.0 * grid.widths[frame]);
                drifts[frame] += power * ratio * turn.arg() / (TAU * seconds);
                weights[frame] += power * ratio * ratio;
                powers[frame] += power;
            }
        }
        grid.blur(0, &mut drifts, BLUR_SECONDS);
        grid.blur(0, &mut weights, BLUR_SECONDS);
        // The path is not corrected where the harmonics are 50 dB below their peak.
        let least = 1e-5 * weights.iter().fold(1e-20, |most, it| it.max(most));
        for ((hertz, drift), weight) in path.iter_mut().zip(drifts).zip(weights) {
            *hertz += (drift / (weight + least)).clamp(-0.1 * *hertz, 0.1 * *hertz);
        }
    }
    powers.into_iter().map(f32::sqrt).collect()
}

pub fn partials<const N: usize>(harmonics: &Harmonics, hertz: f32) -> Vec<Partial<N>> {
    let partial = |(index, ratio): (usize, &f32)| Partial {
        harmonic: Some(index),
        ..Partial::new(
            0,
            harmonics.path.iter().map(|it| it * ratio).collect(),
            (BANDWIDTH * hertz).min(0.5 * ratio * hertz),
        )
    };
    harmonics.ratios.iter().enumerate().map(partial).collect()
}
