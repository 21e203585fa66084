//! Finds clicks: a smooth sound has no energy far above its highest partial; a step does.

use std::f64::consts::TAU;

use super::window::{LOBE_BINS, window};
use super::{Signal, db};

/// The width of the high-pass filter's transition band, above the highest partial.
const TRANSITION_HZ: f64 = 2000.0;

/// The largest discontinuity in a signal.
#[derive(Clone, Copy, Debug)]
pub struct Click {
    /// Its time in the signal.
    pub seconds: f64,
    /// Its height relative to the signal's peak. For a sine of 440 Hz, a cut at its crest gives
    /// about −7 dB, a jump of 1 % −47 dB, and a linear fade of 5 ms at most −40 dB.
    pub db: f64,
}

impl Signal {
    /// The highest peak left once everything up to `highest_partial_hz` is filtered out.
    /// The first and last 4 ms are not examined.
    pub fn worst_click(&self, highest_partial_hz: f64) -> Click {
        let taps = high_pass(highest_partial_hz, self.sample_rate);
        let samples: Vec<f64> = self.values().collect();
        let filter = |span: &[f64]| {
            span.iter()
                .zip(&taps)
                .map(|(x, tap)| x * tap)
                .sum::<f64>()
                .abs()
        };
        let residue = samples.windows(taps.len()).map(filter).enumerate();
        let (start, height) = residue
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .expect("the signal lasts over 8 ms");
        Click {
            seconds: (start + taps.len() / 2) as f64 / self.sample_rate,
            db: db(height / self.peak()),
        }
    }
}

/// A unit impulse minus a windowed sinc.
fn high_pass(stop_hz: f64, sample_rate: f64) -> Vec<f64> {
    assert!(
        stop_hz + TRANSITION_HZ < sample_rate / 2.0,
        "no band is left above {stop_hz} Hz in which to hear a click"
    );
    let half = (LOBE_BINS * sample_rate / TRANSITION_HZ).ceil() as usize;
    let cutoff = TAU * (stop_hz + TRANSITION_HZ / 2.0) / sample_rate;
    let mut taps = window(2 * half + 1);
    for (n, tap) in taps.iter_mut().enumerate().filter(|&(n, _)| n != half) {
        let angle = cutoff * (n as f64 - half as f64);
        *tap *= angle.sin() / angle;
    }
    let sum: f64 = taps.iter().sum();
    taps.iter_mut().for_each(|tap| *tap /= -sum);
    taps[half] += 1.0;
    taps
}
