//! Tells a single cycle or a wavetable from a recording, where no header says which it is.

use super::Take;
use super::table::{Harmonic, harmonics_of_cycles};

/// The cycle of nearly all wavetables.
const USUAL_SAMPLES: usize = 2048;
pub const MAX_CYCLES: usize = 1024;
pub const CYCLE_SAMPLES: std::ops::RangeInclusive<usize> = 4..=65_536;

/// A file up to this long that loops as a whole is a cycle.
const MOST_LOOPED_SAMPLES: usize = 4096;

/// A longer file is never guessed to be a cycle: a step in a take's offset would pass for one.
const MOST_GUESSED_SAMPLES: usize = 16_384;

/// The samples in a cycle, if `take`, which is mono, is plainly one or several.
pub fn plain_size(take: &Take) -> Option<usize> {
    let samples = &take.channels[0];
    let (length, cycles) = (samples.len(), samples.len() / USUAL_SAMPLES);
    let loops_whole = take
        .looped
        .map(|[start, end]| end.saturating_sub(start) + 2 >= length);
    if loops_whole == Some(false) || length < *CYCLE_SAMPLES.start() {
        return None;
    }
    let is_framed = length.is_multiple_of(USUAL_SAMPLES) && (2..=MAX_CYCLES).contains(&cycles);
    let has_frames = is_framed && is_table(samples);
    let is_alone = loops_whole.is_some() && length <= MOST_LOOPED_SAMPLES
        || length <= MOST_GUESSED_SAMPLES && is_cycle(samples, has_frames);
    (is_alone.then_some(length)).or(has_frames.then_some(USUAL_SAMPLES))
}

/// A cycle's lowest harmonics are strong. In a recording they would lie below all that it holds.
/// The pieces of a long cycle can pass for frames: it outranks them if its first harmonic is the strongest.
fn is_cycle(samples: &[f32], has_frames: bool) -> bool {
    let harmonics = harmonics_of_cycles(samples, samples.len()).swap_remove(0);
    let level = |index: usize| harmonics.get(index).map_or(0.0, |it| it.level);
    let strongest = harmonics.iter().fold(0.0, |most, it| it.level.max(most));
    // The transform gives only 1024 harmonics, and a long sound may lie above them all.
    let share = |count: usize| power(&harmonics[..count.min(harmonics.len())]) / variance(samples);
    if samples.len() > USUAL_SAMPLES {
        let least = if has_frames { 1.0 } else { 0.5 };
        level(0) >= least * strongest && share(8) > 0.3 && !ends_in_silence(samples)
    } else if dies_away(samples) {
        // A narrow pulse does too.
        level(0) >= 0.9 * strongest && level(1) >= level(2) && !ends_in_silence(samples)
    } else {
        share(8) > 0.1
    }
}

/// Frames resemble their neighbours, and have a first harmonic, which at 21.5 Hz few recordings have.
/// The more there is of one sign, the less is asked of the other.
fn is_table(samples: &[f32]) -> bool {
    let frames = Vec::from_iter(samples.chunks_exact(USUAL_SAMPLES));
    let harmonics = harmonics_of_cycles(samples, USUAL_SAMPLES);
    let first_share = median(harmonics.iter().map(|it| power(&it[..1]) / power(it)));
    let likeness = median(frames.windows(2).map(|it| correlation(it[0], it[1])));
    // A last frame that is a narrow pulse ends faintly too, but is not faint as a whole.
    let last_power = mean_square(frames[frames.len() - 1]);
    let has_faint_end = frames.iter().any(|it| mean_square(it) > 20.0 * last_power);
    let bounds: &[(f32, f32)] = match has_faint_end && dies_away(samples) {
        true => &[(0.9, 0.3)],
        false => &[(-1.0, 0.3), (0.5, 0.05), (0.9, 0.002), (0.995, 0.0)],
    };
    (bounds.iter()).any(|&(alike, share)| likeness >= alike && first_share >= share)
}

/// Whether the last eighth lies 20 dB below the loudest.
fn dies_away(samples: &[f32]) -> bool {
    let powers = Vec::from_iter(samples.rchunks(samples.len().div_ceil(8)).map(mean_square));
    powers.iter().any(|&it| it > 100.0 * powers[0])
}

/// Whether the last eighth lies 30 dB below the whole. A cycle has no mean, so it rests off zero.
fn ends_in_silence(samples: &[f32]) -> bool {
    1000.0 * mean_square(&samples[samples.len() * 7 / 8..]) < mean_square(samples)
}

fn mean_square(samples: &[f32]) -> f32 {
    samples.iter().map(|it| it * it).sum::<f32>() / samples.len() as f32
}

fn variance(samples: &[f32]) -> f32 {
    mean_square(samples) - (samples.iter().sum::<f32>() / samples.len() as f32).powi(2)
}

fn power(harmonics: &[Harmonic]) -> f32 {
    harmonics.iter().map(|it| it.level * it.level / 2.0).sum()
}

fn correlation(a: &[f32], b: &[f32]) -> f32 {
    let mean = |it: &[f32]| it.iter().sum::<f32>() / it.len() as f32;
    let product = a.iter().zip(b).map(|(a, b)| a * b).sum::<f32>() / a.len() as f32;
    ((product - mean(a) * mean(b)) / (variance(a) * variance(b)).sqrt()).clamp(-1.0, 1.0)
}

/// Silent frames give NaN, and do not count. With no others it is NaN.
fn median(values: impl Iterator<Item = f32>) -> f32 {
    let mut values = Vec::from_iter(values.filter(|it| it.is_finite()));
    values.sort_by(f32::total_cmp);
    values.get(values.len() / 2).copied().unwrap_or(f32::NAN)
}
