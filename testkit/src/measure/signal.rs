//! One channel of samples, and the measurements in the time domain.

use std::fmt;
use std::ops::{Deref, Range};

use super::largest;

/// Samples with their rate. It dereferences to `[f32]`.
#[derive(Clone, PartialEq)]
pub struct Signal {
    samples: Vec<f32>,
    /// In hertz.
    pub sample_rate: f64,
}

impl Signal {
    /// Wraps samples from anywhere.
    pub fn new(samples: Vec<f32>, sample_rate: f64) -> Self {
        Self {
            samples,
            sample_rate,
        }
    }

    /// Samples a function of time in seconds.
    pub fn from_fn(sample_rate: f64, seconds: f64, wave: impl Fn(f64) -> f64) -> Self {
        let indices = 0..(seconds * sample_rate).round() as usize;
        Self::new(
            indices
                .map(|n| wave(n as f64 / sample_rate) as f32)
                .collect(),
            sample_rate,
        )
    }

    /// The length in seconds.
    pub fn seconds(&self) -> f64 {
        self.len() as f64 / self.sample_rate
    }

    /// The part between two sample indices.
    pub fn slice(&self, range: Range<usize>) -> Self {
        Self::new(self.samples[range].into(), self.sample_rate)
    }

    /// The part between two times.
    pub fn between(&self, from_seconds: f64, to_seconds: f64) -> Self {
        let index = |seconds: f64| (seconds * self.sample_rate).round() as usize;
        self.slice(index(from_seconds)..index(to_seconds))
    }

    /// The part from a time to the end.
    pub fn after(&self, seconds: f64) -> Self {
        self.between(seconds, self.seconds())
    }

    /// The difference, sample by sample.
    pub fn minus(&self, other: &Self) -> Self {
        assert_eq!(self.len(), other.len(), "the lengths differ");
        Self::new(
            self.iter().zip(other.iter()).map(|(a, b)| a - b).collect(),
            self.sample_rate,
        )
    }

    /// The largest magnitude, or NaN if there is one.
    pub fn peak(&self) -> f64 {
        largest(self.values())
    }

    /// The root of the mean square.
    pub fn rms(&self) -> f64 {
        (self.values().map(|x| x * x).sum::<f64>() / self.len() as f64).sqrt()
    }

    /// The largest change from one sample to the next.
    pub fn largest_step(&self) -> f64 {
        largest(
            self.windows(2)
                .map(|pair| f64::from(pair[1]) - f64::from(pair[0])),
        )
    }

    /// The first sample that is not exactly zero.
    pub fn first_sound(&self) -> Option<usize> {
        self.iter().position(|&x| x != 0.0)
    }

    /// The last sample that is not exactly zero.
    pub fn last_sound(&self) -> Option<usize> {
        self.iter().rposition(|&x| x != 0.0)
    }

    /// Whether no sample is NaN, infinite or denormal.
    pub fn is_clean(&self) -> bool {
        self.iter().all(|&x| x == 0.0 || x.is_normal())
    }

    pub(super) fn values(&self) -> impl Iterator<Item = f64> {
        self.iter().copied().map(f64::from)
    }
}

impl Deref for Signal {
    type Target = [f32];

    fn deref(&self) -> &[f32] {
        &self.samples
    }
}

/// Brief, so that a failed assertion does not print every sample.
impl fmt::Debug for Signal {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(
            f,
            "{} samples at {} Hz, RMS {}",
            self.len(),
            self.sample_rate,
            self.rms()
        )
    }
}
