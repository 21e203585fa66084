//! A sound's levels by band and time, in each channel.

use std::f64::consts::PI;
use std::fmt;

use realfft::RealFftPlanner;
use testkit::{Audio, Signal};

use crate::phrase::RATE;

/// Frames overlap by half, so every sample counts alike.
const HOP_SAMPLES: usize = 6000;
const BANDS: usize = 14;
const BANDS_PER_OCTAVE: f64 = 1.5;
/// The first band also takes what lies below this, and the last what lies above it.
const LOWEST_HZ: f64 = 37.5;

/// Further than this below the loudest cell, rounding in the oscillators decides the level.
const DEPTH_DB: f64 = 80.0;
const SILENCE_DB: f64 = -160.0;

/// For each frame, the left channel's bands and then the right's, in dB below a full sine.
pub struct Portrait(Vec<Vec<f64>>);

impl Portrait {
    pub fn of(audio: &Audio) -> Self {
        let size = 2 * HOP_SAMPLES;
        let fft = RealFftPlanner::new().plan_fft_forward(size);
        let bands = |signal: &Signal, frame: usize| {
            let windowed = |n: usize| {
                let at = (frame * HOP_SAMPLES + n).checked_sub(HOP_SAMPLES);
                let sample = at.and_then(|at| signal.get(at)).copied().unwrap_or(0.0);
                f64::from(sample) * (PI * n as f64 / size as f64).sin().powi(2)
            };
            let (mut samples, mut bins) = (
                Vec::from_iter((0..size).map(windowed)),
                fft.make_output_vec(),
            );
            fft.process(&mut samples, &mut bins).unwrap();
            let mut powers = [10f64.powf(SILENCE_DB / 10.0); BANDS];
            for (index, bin) in bins.iter().enumerate() {
                let hertz = index as f64 * RATE / size as f64;
                let band = ((hertz / LOWEST_HZ).log2() * BANDS_PER_OCTAVE) as usize;
                // A full sine under a Hann window has a power of 3/32 of the size squared.
                powers[band.min(BANDS - 1)] += bin.norm_sqr() * 32.0 / 3.0 / (size * size) as f64;
            }
            powers.map(|power| 10.0 * power.log10())
        };
        let frame = |frame| {
            [&audio.left, &audio.right]
                .map(|it| bands(it, frame))
                .concat()
        };
        Self((0..audio.left.len() / HOP_SAMPLES).map(frame).collect())
    }

    pub fn parse(text: &str) -> Self {
        let level = |word: &str| word.parse::<f64>().unwrap() / -100.0;
        Self(
            text.lines()
                .map(|line| line.split(' ').map(level).collect())
                .collect(),
        )
    }

    /// One frame, with the mean power of each band over all frames and both channels.
    pub fn over_all_time(&self) -> Self {
        let cells = self.0.concat();
        let mean_db = |band: usize| {
            let powers = cells[band..]
                .iter()
                .step_by(BANDS)
                .map(|db| 10f64.powf(db / 10.0));
            10.0 * (powers.sum::<f64>() / (cells.len() / BANDS) as f64).log10()
        };
        Self(vec![(0..BANDS).map(mean_db).collect()])
    }

    pub fn loudest_db(&self) -> f64 {
        self.0.iter().flatten().copied().fold(SILENCE_DB, f64::max)
    }

    /// Names the first cell that differs by more than `most_db`, or is NaN.
    pub fn first_change_from(&self, frozen: &Self, most_db: f64) -> Option<String> {
        let [now, then] = [self, frozen].map(|portrait| portrait.0.concat());
        assert_eq!(now.len(), then.len());
        let floor_db = frozen.loudest_db() - DEPTH_DB;
        let is_kept = |cell: usize| {
            let change_db = now[cell].max(floor_db) - then[cell].max(floor_db);
            now[cell].is_finite() && change_db.abs() <= most_db
        };
        let cell = (0..now.len()).find(|&cell| !is_kept(cell))?;
        Some(format!(
            "at {} s, band {} of the {} channel went from {:.2} to {:.2} dB",
            (cell / (2 * BANDS) * HOP_SAMPLES) as f64 / RATE,
            cell % BANDS,
            ["left", "right"][cell / BANDS % 2],
            then[cell],
            now[cell],
        ))
    }
}

/// A line for each frame, in hundredths of a decibel below full scale.
impl fmt::Display for Portrait {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.0.iter().try_for_each(|frame| {
            let words = frame.iter().map(|db| format!("{:.0}", db * -100.0));
            writeln!(out, "{}", Vec::from_iter(words).join(" "))
        })
    }
}
