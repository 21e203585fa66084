//! How far a resynthesis lies from its original: the mean difference of their mel spectrograms.

use std::f64::consts::TAU;

use rustfft::Fft;
use rustfft::num_complex::Complex64;

use super::Signal;

/// The samples in each window, and the number of its bands.
const VIEWS: [(usize, usize); 3] = [(256, 24), (1024, 64), (4096, 128)];
const BAND_HERTZ: [f64; 2] = [20.0, 20_000.0];
const FLOOR_DB: f64 = 70.0;
const ATTACK_SECONDS: f64 = 0.05;

/// Two draws of white noise are about 2.7 dB apart.
#[derive(Clone, Copy, Debug, Default)]
pub struct Distance {
    /// Over the original's length.
    pub whole_db: f64,
    /// Over the 50 ms after its onset.
    pub attack_db: f64,
}

impl Signal {
    /// The two are first aligned and scaled to equal energy. If there is a pitch, levels are averaged
    /// over its period, so that the phases of the harmonics do not count.
    pub fn distance_from(&self, original: &Self, pitch_hz: Option<f64>) -> Distance {
        let lead = (ATTACK_SECONDS * self.sample_rate) as isize;
        let start = original.onset() - lead;
        let length = original.len() as isize - start;
        let beginning = original.padded(start, 3 * lead);
        let likeness = |start: isize| {
            let own = self.padded(start, 3 * lead);
            let dot = |other: &[f64]| own.iter().zip(other).map(|(a, b)| a * b).sum::<f64>();
            dot(&beginning) / (dot(&own) + f64::MIN_POSITIVE).sqrt()
        };
        let near = self.onset() - lead;
        let likenesses = (near - lead / 2..near + lead / 2).map(|it| (it, likeness(it)));
        let own_start = likenesses
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .map_or(near, |it| it.0);
        let pair = [
            original.padded(start, length),
            self.padded(own_start, length),
        ];

        let mut distance = Distance::default();
        for (window, bands) in VIEWS {
            let hop = (window / 8).min(256);
            let period_hops = pitch_hz.map_or(1.0, |hz| self.sample_rate / hz / hop as f64);
            let [a, b] = (pair.each_ref()).map(|it| {
                averaged_db(
                    &mel_powers(it, self.sample_rate, window, bands, hop),
                    period_hops,
                )
            });
            let floor = a.iter().flatten().fold(f64::MIN, |most, it| it.max(most)) - FLOOR_DB;
            let mean = |frames: std::ops::Range<usize>| {
                let cells = a[frames.clone()]
                    .iter()
                    .flatten()
                    .zip(b[frames].iter().flatten());
                let errors = cells
                    .clone()
                    .map(|(a, b)| (a.max(floor) - b.max(floor)).abs());
                errors.sum::<f64>() / cells.filter(|it| *it.0 > floor).count() as f64
            };
            let [onset, end] = [1, 2].map(|it| (it * lead as usize).div_ceil(hop));
            distance.whole_db += mean(0..a.len()) / VIEWS.len() as f64;
            distance.attack_db += mean(onset..end) / VIEWS.len() as f64;
        }
        distance
    }

    /// Where the level over 2 ms first comes within 30 dB of its peak.
    fn onset(&self) -> isize {
        let reach = (0.001 * self.sample_rate) as usize;
        let mut sums = vec![0.0];
        self.iter()
            .for_each(|it| sums.push(sums[sums.len() - 1] + f64::from(*it).powi(2)));
        let power = |at: usize| sums[(at + reach).min(self.len())] - sums[at.saturating_sub(reach)];
        let most = (0..self.len()).map(power).fold(0.0, f64::max);
        (0..self.len())
            .position(|it| power(it) >= most / 1000.0)
            .unwrap_or(0) as isize
    }

    /// Samples outside the signal count as zero.
    fn padded(&self, start: isize, length: isize) -> Vec<f64> {
        let sample = |at: isize| self.get(at as usize).map_or(0.0, |&it| it.into());
        (start..start + length).map(sample).collect()
    }
}

/// The power in each frame and triangular mel band, as a fraction of the signal's energy.
fn mel_powers(
    samples: &[f64],
    rate: f64,
    window: usize,
    bands: usize,
    hop: usize,
) -> Vec<Vec<f64>> {
    let [low, high] = BAND_HERTZ.map(|hz| (hz / 700.0).ln_1p());
    let edge_bin = |edge: usize| {
        700.0 * (low + (high - low) * edge as f64 / (bands + 1) as f64).exp_m1() * window as f64
            / rate
    };
    let edges: Vec<f64> = (0..bands + 2).map(edge_bin).collect();
    let transform = super::spectrum::transform(window);
    let hann: Vec<f64> = (0..window)
        .map(|n| 1.0 - (TAU * n as f64 / window as f64).cos())
        .collect();
    let energy: f64 = samples.iter().map(|it| it * it).sum();
    let frame = |centre: usize| {
        let sample = |n: usize| {
            samples
                .get((centre + n).wrapping_sub(window / 2))
                .unwrap_or(&0.0)
        };
        let mut bins: Vec<Complex64> = (0..window).map(|n| (sample(n) * hann[n]).into()).collect();
        transform.process(&mut bins);
        let band = |edges: &[f64]| {
            let weight = |bin: f64| {
                ((bin - edges[0]) / (edges[1] - edges[0]))
                    .min((edges[2] - bin) / (edges[2] - edges[1]))
            };
            let inside = edges[0].ceil() as usize..=edges[2] as usize;
            inside
                .map(|bin| weight(bin as f64) * bins[bin].norm_sqr())
                .sum::<f64>()
                / energy
        };
        edges.windows(3).map(band).collect()
    };
    (0..=samples.len()).step_by(hop).map(frame).collect()
}

/// The mean of the powers over `span` frames, which may be a fraction, in decibels.
fn averaged_db(powers: &[Vec<f64>], span: f64) -> Vec<Vec<f64>> {
    let reach = (span / 2.0).ceil() as usize;
    let level = |frame: usize, band: usize| {
        let near = frame.saturating_sub(reach)..powers.len().min(frame + reach + 1);
        let weight =
            |other: usize| (span / 2.0 + 0.5 - other.abs_diff(frame) as f64).clamp(0.0, 1.0);
        10.0 * (near.map(|it| weight(it) * powers[it][band]).sum::<f64>() + 1e-30).log10()
    };
    (0..powers.len())
        .map(|frame| {
            (0..powers[0].len())
                .map(|band| level(frame, band))
                .collect()
        })
        .collect()
}
