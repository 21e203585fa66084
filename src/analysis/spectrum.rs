//! Short-time power spectra, under a Hann window.

use std::f32::consts::TAU;
use std::sync::Arc;

use realfft::num_complex::Complex32;
use realfft::{RealFftPlanner, RealToComplex};

use super::signal::RATE_HERTZ;

/// A Hann window passes as much noise as this many bins.
pub const NOISE_BINS: f32 = 1.5;

/// Keeps logarithms finite (−200 dB).
pub const TINY: f32 = 1e-20;

pub struct Periodogram {
    /// The square of the amplitude of a sine that lies on each bin.
    pub power: Vec<f32>,
    pub taper: Vec<f32>,
    transform: Arc<dyn RealToComplex<f32>>,
    frame: Vec<f32>,
    bins: Vec<Complex32>,
    scratch: Vec<Complex32>,
}

impl Periodogram {
    pub fn new(size: usize) -> Self {
        let transform = RealFftPlanner::new().plan_fft_forward(size);
        let hann = |n: usize| 0.5 - 0.5 * (TAU * n as f32 / size as f32).cos();
        Self {
            power: vec![0.0; size / 2 + 1],
            taper: (0..size).map(hann).collect(),
            frame: transform.make_input_vec(),
            bins: transform.make_output_vec(),
            scratch: transform.make_scratch_vec(),
            transform,
        }
    }

    pub fn size(&self) -> usize {
        self.taper.len()
    }

    pub fn bin_hertz(&self) -> f32 {
        RATE_HERTZ / self.size() as f32
    }

    /// There is silence beyond the ends of `samples`.
    pub fn measure(&mut self, samples: &[f32], centre: usize) -> &[f32] {
        let half = self.size() / 2;
        let (skipped, start) = (half.saturating_sub(centre), centre.saturating_sub(half));
        self.frame.fill(0.0);
        let inside = self.frame[skipped..].iter_mut().zip(&self.taper[skipped..]);
        for ((value, taper), sample) in inside.zip(samples.get(start..).unwrap_or_default()) {
            *value = taper * sample;
        }
        self.transform();
        let scale = (2.0 / half as f32).powi(2);
        for (power, bin) in self.power.iter_mut().zip(&self.bins) {
            *power = bin.norm_sqr() * scale + TINY;
        }
        &self.power
    }

    /// The mean of the channels' spectra.
    pub fn measure_channels(&mut self, channels: &[Vec<f32>], centre: usize) -> &[f32] {
        self.measure(&channels[0], centre);
        if let Some(right) = channels.get(1) {
            let left = self.power.clone();
            self.measure(right, centre);
            (self.power.iter_mut().zip(left)).for_each(|(it, left)| *it = 0.5 * (*it + left));
        }
        &self.power
    }

    /// The sum of the spectra at several places.
    pub fn sum(&mut self, samples: &[f32], centres: impl Iterator<Item = usize>) -> Vec<f32> {
        let mut sums = vec![0.0; self.power.len()];
        for centre in centres {
            sums.iter_mut()
                .zip(self.measure(samples, centre))
                .for_each(|(sum, it)| *sum += it);
        }
        sums
    }

    /// For each lag, the sum over the bins of `weigh(bin, power)` times the cosine of that lag.
    pub fn correlate(&mut self, weigh: impl Fn(usize, f32) -> f32) -> impl Iterator<Item = f32> {
        let size = self.size();
        for (bin, &power) in self.power.iter().enumerate() {
            self.frame[bin] = weigh(bin, power);
        }
        for bin in 1..size / 2 {
            self.frame[size - bin] = self.frame[bin];
        }
        self.transform();
        self.bins.iter().map(|it| it.re)
    }

    fn transform(&mut self) {
        (self.transform)
            .process_with_scratch(&mut self.frame, &mut self.bins, &mut self.scratch)
            .expect("the transform made these buffers itself");
    }
}

/// A peak of a spectrum.
#[derive(Clone, Copy, Debug)]
pub struct Peak {
    pub hertz: f32,
    pub power: f32,
    /// The peak's level above the mean, in decibels, of the bins around it. In noise, peaks average 5 dB.
    pub prominence_db: f32,
}

/// The peaks above `least_power`, rising in pitch. Prominence is judged over ±`reach` bins.
pub fn peaks(power: &[f32], least_power: f32, reach: usize) -> Vec<Peak> {
    let bin_hertz = RATE_HERTZ / 2.0 / (power.len() - 1) as f32;
    let decibels: Vec<f32> = power.iter().map(|&it| rough_decibels(it)).collect();
    let sums = running_sums(&decibels);
    let is_peak = |&bin: &usize| {
        power[bin] > least_power && power[bin] > power[bin - 1] && power[bin] >= power[bin + 1]
    };
    let describe = |bin: usize| {
        // Exact for a steady sine under a Hann window.
        let [below, top, above] = [bin - 1, bin, bin + 1].map(|it| power[it].sqrt());
        let offset = 2.0 * (above - below) / (below + 2.0 * top + above);
        let (low, high) = (
            bin.saturating_sub(reach),
            (bin + reach + 1).min(power.len()),
        );
        Peak {
            hertz: (bin as f32 + offset) * bin_hertz,
            power: power[bin],
            prominence_db: decibels[bin] - (sums[high] - sums[low]) / (high - low) as f32,
        }
    };
    (2..power.len() - 1).filter(is_peak).map(describe).collect()
}

/// Entry n is the sum of the first n values.
pub fn running_sums(values: &[f32]) -> Vec<f32> {
    let mut sum = 0.0;
    let sums = values.iter().map(|value| {
        sum += value;
        sum
    });
    [0.0].into_iter().chain(sums).collect()
}

/// 10·log₁₀ to within 0.14 dB: a number's bits, read as a whole number, are nearly its logarithm.
pub fn rough_decibels(power: f32) -> f32 {
    (power.to_bits() as i32 as f32 / (1 << 23) as f32 - 126.957) * 3.0103
}
