//! The magnitude spectrum, with a floor below −150 dB.

use rustfft::algorithm::Radix4;
use rustfft::num_complex::Complex64;
use rustfft::{Fft, FftDirection};

use super::{Signal, db};

/// A point of a spectrum.
#[derive(Clone, Copy, Debug)]
pub struct Peak {
    /// To within a quarter of 1/length.
    pub hz: f64,
    /// Relative to a sine of amplitude 1, and at most 0.12 dB low.
    pub db: f64,
}

/// Levels from 0 Hz to the Nyquist frequency.
pub struct Spectrum {
    amplitudes: Vec<f64>,
    bin_hz: f64,
    resolution_hz: f64,
}

/// For a power of two. A planner would compile every other algorithm too, which takes longer than
/// all the rest of this crate.
pub(super) fn transform(size: usize) -> Radix4<f64> {
    Radix4::new(size, FftDirection::Forward)
}

impl Signal {
    /// The spectrum of the whole signal.
    pub fn spectrum(&self) -> Spectrum {
        let size = (2 * self.len()).next_power_of_two();
        let mut bins: Vec<Complex64> = self.windowed().into_iter().map(Complex64::from).collect();
        bins.resize(size, Complex64::ZERO);
        transform(size).process(&mut bins);
        Spectrum {
            amplitudes: bins[..=size / 2]
                .iter()
                .map(|bin| bin.norm_sqr().sqrt())
                .collect(),
            bin_hz: self.sample_rate / size as f64,
            resolution_hz: self.resolution_hz(),
        }
    }
}

impl Spectrum {
    /// Every point, from low to high.
    pub fn points(&self) -> impl Iterator<Item = Peak> {
        (0..self.amplitudes.len()).map(|bin| self.point(bin))
    }

    /// The local maxima above a level, from low to high: the partials that sound.
    pub fn peaks_above(&self, floor_db: f64) -> Vec<Peak> {
        let is_maximum = |&bin: &usize| {
            let level = self.amplitudes[bin];
            level > self.amplitudes[bin - 1] && level >= self.amplitudes[bin + 1]
        };
        let maxima = (1..self.amplitudes.len() - 1).filter(is_maximum);
        maxima
            .map(|bin| self.point(bin))
            .filter(|peak| peak.db > floor_db)
            .collect()
    }

    /// The highest point in a band.
    pub fn strongest_between(&self, low_hz: f64, high_hz: f64) -> Peak {
        self.strongest_where(|hz| (low_hz..=high_hz).contains(&hz))
    }

    /// The highest point further than [`Signal::resolution_hz`] from every expected frequency.
    pub fn worst_spur(&self, expected_hz: &[f64]) -> Peak {
        let mut expected_hz = expected_hz.to_vec();
        expected_hz.sort_by(f64::total_cmp);
        self.strongest_where(|hz| {
            let next = expected_hz.partition_point(|&it| it < hz - self.resolution_hz);
            expected_hz
                .get(next)
                .is_none_or(|&it| it > hz + self.resolution_hz)
        })
    }

    /// The highest point among the frequencies that `counts` accepts.
    pub fn strongest_where(&self, counts: impl Fn(f64) -> bool) -> Peak {
        let bins = (0..self.amplitudes.len()).filter(|&bin| counts(bin as f64 * self.bin_hz));
        let level = |bin: &usize| self.amplitudes[*bin].abs();
        let strongest = bins.max_by(|a, b| level(a).total_cmp(&level(b)));
        self.point(strongest.expect("some frequency is left to measure"))
    }

    fn point(&self, bin: usize) -> Peak {
        Peak {
            hz: bin as f64 * self.bin_hz,
            db: db(self.amplitudes[bin]),
        }
    }
}
