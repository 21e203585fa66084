//! The lines of a sound's long-term spectrum.

use crate::analysis::spectrum::{NOISE_BINS, Peak, Periodogram, peaks};

const WINDOW_SAMPLES: usize = 16_384;
const REACH_BINS: usize = 40;
const LEAST_PROMINENCE_DB: f32 = 8.0;

/// The pitch is judged from this many lines, within 40 dB of the strongest.
const MOST_LINES: usize = 30;
const FAINTEST_POWER: f32 = 1e-4;

pub struct Lines {
    /// The power in each bin of the spectrum.
    pub bins: Vec<f32>,
    /// The peaks that stand out from their surroundings, by rising frequency.
    pub all: Vec<Peak>,
    /// The strongest of them, by falling power. Here that is a line's total, however wide it is.
    pub strongest: Vec<Peak>,
    /// The power of the whole sound.
    pub power: f32,
    /// Whether the strongest line is as narrow as a steady sine's.
    pub is_sharp: bool,
}

impl Lines {
    pub fn new(samples: &[f32]) -> Self {
        let mut spectrum = Periodogram::new(WINDOW_SAMPLES);
        let centres =
            (WINDOW_SAMPLES / 4..samples.len().max(WINDOW_SAMPLES / 2)).step_by(WINDOW_SAMPLES / 4);
        let power = spectrum.sum(samples, centres);
        let mut all = peaks(&power, 0.0, REACH_BINS);
        all.retain(|it| it.prominence_db > LEAST_PROMINENCE_DB);

        let bin_of = |line: &Peak| (line.hertz / spectrum.bin_hertz()).round() as usize;
        let around = |line: &Peak, reach_bins: usize| {
            let bins = power.iter().skip(bin_of(line).saturating_sub(reach_bins));
            bins.take(2 * reach_bins + 1).sum::<f32>()
        };

        // A line's power is all that lies within 1 % of it, since vibrato and decay widen it.
        let mut strongest = all.clone();
        strongest.sort_by(|a, b| b.power.total_cmp(&a.power));
        let least = strongest
            .first()
            .map_or(0.0, |it| it.power * FAINTEST_POWER);
        let mut apart = Vec::<Peak>::new();
        for mut line in strongest.into_iter().filter(|it| it.power > least) {
            let is_apart = |it: &Peak| (it.hertz / line.hertz - 1.0).abs() > 0.025;
            if apart.len() < MOST_LINES && apart.iter().all(is_apart) {
                line.power = around(&line, 2 + bin_of(&line) / 100) / NOISE_BINS;
                apart.push(line);
            }
        }
        let is_sharp = |it: &Peak| around(it, 2) > 0.9 * around(it, 4 + (it.hertz / 50.0) as usize);
        Self {
            is_sharp: apart.first().is_some_and(is_sharp),
            all,
            strongest: apart,
            power: power.iter().sum::<f32>() / NOISE_BINS,
            bins: power,
        }
    }

    /// The part of the sound's power that the strongest line has.
    pub fn top_share(&self) -> f32 {
        self.strongest
            .first()
            .map_or(0.0, |it| it.power / self.power)
    }
}
