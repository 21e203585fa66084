//! A kick drum: nearly a sine, which drops fast to a low pitch and dies at once. The drop is over in
//! a few cycles, too soon for a spectrum to show it, so it is read from the zero crossings.

use super::loudness::Loudness;
use super::signal::RATE_HERTZ;

/// Two moving averages of this many samples take out the beater's click, and keep what is below 200 Hz.
const SMOOTHING_SAMPLES: usize = 64;

/// The pitch has settled by this sample (0.2 s), and its drop is followed backwards from there.
const SETTLED_SAMPLES: usize = 8820;

const HIGHEST_HERTZ: f32 = 100.0;
const LONGEST_LOUD_SECONDS: f32 = 0.5;

/// The pitch falls by more than a fourth, and takes at least this many half cycles to settle.
const LEAST_DROP: f32 = 1.4;
const FEWEST_FALLING: usize = 3;

pub fn is_kick(samples: &[f32], loudness: &Loudness) -> bool {
    let head = &samples[..samples.len().min(SETTLED_SAMPLES)];
    let low = smoothed(&smoothed(head));
    let runs = low.chunk_by(|a, b| (*a < 0.0) == (*b < 0.0));
    let half_cycles: Vec<f32> = runs.map(|it| it.len() as f32).collect();
    // The first and last half cycles are incomplete.
    let [_, half_cycles @ .., settled, _] = &half_cycles[..] else {
        return false;
    };
    // Strong harmonics, as a bass string has, make half cycles uneven, which ends the search.
    let (mut shortest, mut falling) = (*settled, 0);
    for &half in half_cycles.iter().rev() {
        if !(0.65..1.15).contains(&(half / shortest)) {
            break;
        }
        shortest = shortest.min(half);
        falling += usize::from(half < 0.9 * settled);
    }
    let energy = |samples: &[f32]| samples.iter().map(|it| it * it).sum::<f32>();
    // The thump under a high note may look the same, but it is faint.
    energy(&low) > 0.4 * energy(head)
        && RATE_HERTZ / (2.0 * settled) < HIGHEST_HERTZ
        && settled / shortest > LEAST_DROP
        && falling >= FEWEST_FALLING
        && loudness.seconds_within(6.0) < LONGEST_LOUD_SECONDS
}

fn smoothed(samples: &[f32]) -> Vec<f32> {
    let mean = |window: &[f32]| window.iter().sum::<f32>() / SMOOTHING_SAMPLES as f32;
    samples.windows(SMOOTHING_SAMPLES).map(mean).collect()
}
