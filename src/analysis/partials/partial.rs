//! One partial, and how it is fitted to the residual.

use std::f32::consts::TAU;

use realfft::num_complex::Complex32;

use super::Residual;
use super::floor::Floor;
use super::smoother::{add_projections, smooth};
use crate::analysis::grid::{Grid, HOP_SAMPLES, UNSLOWED_SAMPLES};
use crate::analysis::phasors::Phasors;
use crate::analysis::pitch::TOP_HERTZ;
use crate::analysis::signal::RATE_HERTZ;

/// An envelope is fitted at each of these bandwidths, which are called scales.
const SCALES_HERTZ: [f32; 5] = [8.0, 20.0, 50.0, 125.0, 300.0];

/// Wider scales are used only in the attack, since they include the noise between the partials.
const ATTACK_ONLY_HERTZ: f32 = 200.0;

/// Signal-to-noise ratios, in power: the least at which a partial is kept, and the least at which
/// the detail that a scale adds is kept.
/// Each is for mono and for stereo, where noise fluctuates less, being a mean of two channels.
const LEAST_PRESENCE: [f32; 2] = [4.0, 3.0];
const LEAST_DETAIL: [f32; 2] = [2.0, 1.6];

/// The signal-to-noise ratio is averaged over this many cycles of its scale, and over at least 30 ms.
const AVERAGING_CYCLES: f32 = 0.6;

/// About how far, in time, the slowest scale spreads a burst's power.
const SPREAD_SECONDS: f32 = 0.008;

/// Nothing below this (−94 dB) is a partial.
pub const FAINTEST_LEVEL: f32 = 2e-5;

/// Has `N` channels.
pub struct Partial<const N: usize> {
    /// For a harmonic, its number less one.
    pub harmonic: Option<usize>,
    /// The frame of the first entry of `hertz` and `envelope`. There are at least three.
    pub first: usize,
    /// The carrier.
    pub hertz: Vec<f32>,
    /// It is 0 at both ends.
    pub envelope: Vec<Phasors<N>>,
    /// The envelope's widest bandwidth, on each side of the carrier.
    pub bandwidth_hertz: f32,
}

impl<const N: usize> Partial<N> {
    pub fn new(first: usize, hertz: Vec<f32>, bandwidth_hertz: f32) -> Self {
        Self {
            harmonic: None,
            first,
            envelope: vec![Phasors::ZERO; hertz.len()],
            hertz,
            bandwidth_hertz,
        }
    }

    pub fn frames(&self) -> std::ops::Range<usize> {
        self.first..self.first + self.hertz.len()
    }

    pub fn energy(&self, grid: &Grid) -> f32 {
        let powers = self.envelope.iter().map(Phasors::power);
        powers
            .zip(&grid.widths[self.frames()])
            .map(|(a, b)| a * b)
            .sum()
    }

    /// The mean frequency after the attack, by power, and the amplitude to weigh it by.
    pub fn sustained_hertz(&self, grid: &Grid) -> (f32, f32) {
        let (mut turn, mut sum, mut all) = (Complex32::ZERO, 0.0, f64::MIN_POSITIVE);
        for (at, pair) in self.envelope.windows(2).enumerate() {
            let frame = self.first + at;
            if grid.ticks[frame] > UNSLOWED_SAMPLES
                && grid.ticks[frame + 1] - grid.ticks[frame] == HOP_SAMPLES
            {
                let step = pair[1].dot(&pair[0]);
                turn += step;
                sum += f64::from(step.norm()) * f64::from(self.hertz[at]);
                all += f64::from(step.norm());
            }
        }
        let offset = turn.arg() * RATE_HERTZ / (TAU * HOP_SAMPLES as f32);
        ((sum / all) as f32 + offset, all.sqrt() as f32)
    }

    /// Fits the envelope to everything within `hertz` of the carrier, noise included.
    pub fn fit_narrowband(&mut self, residual: &mut Residual<N>, hertz: f32) {
        let envelope = smooth(residual.grid, self.first, &self.project(residual), hertz);
        self.replace(envelope, residual);
    }

    /// Keeps each scale's detail only where it exceeds the noise floor, so that the envelope has the
    /// partial's modulation and not the noise around it. In the attack it keeps all scales.
    pub fn fit(&mut self, residual: &mut Residual<N>, floor: &Floor) {
        let (grid, first, count) = (residual.grid, self.first, self.hertz.len());
        let projections = self.project(residual);
        let mut densities: Vec<f32> = (self.frames().zip(&self.hertz))
            .map(|(frame, &hertz)| floor.density(grid.ticks[frame], hertz))
            .collect();
        // A narrowband envelope spreads a burst of noise in time, so the floor is spread as well.
        // Otherwise the burst would pass for a partial in the quiet around it.
        let mut spread = densities.clone();
        grid.blur(first, &mut spread, SPREAD_SECONDS);
        densities
            .iter_mut()
            .zip(spread)
            .for_each(|(it, spread)| *it = it.max(spread));
        let mut envelope = vec![Phasors::<N>::ZERO; count];
        let (mut coarser, mut presence) = (envelope.clone(), vec![0.0_f32; count]);
        let mut narrower = 0.0;
        for (scale, hertz) in SCALES_HERTZ.into_iter().enumerate() {
            let hertz = hertz.min(self.bandwidth_hertz);
            if hertz < 1.2 * narrower
                || hertz > ATTACK_ONLY_HERTZ && grid.attack_share(first) == 0.0
            {
                break;
            }
            let finer = smooth(grid, first, &projections, hertz);
            // How much of a white noise lies between the two scales, to within a few per cent.
            let noise_hertz = 1.67 * hertz * (1.0 - narrower / hertz).powf(1.35);
            let mut excess: Vec<f32> = (finer.iter().zip(&coarser).zip(&densities))
                .map(|((a, b), density)| ((*a - *b).power() / (density * noise_hertz)).min(20.0))
                .collect();
            grid.blur(first, &mut excess, AVERAGING_CYCLES / hertz.min(20.0));
            for at in 0..count {
                let attack = grid.attack_share(first + at);
                let gain = match scale {
                    0 => 1.0,
                    _ if hertz > ATTACK_ONLY_HERTZ => attack,
                    _ => (1.0 - LEAST_DETAIL[N - 1] / excess[at]).max(attack),
                };
                envelope[at] += (finer[at] - coarser[at]) * gain;
                if scale < 2 {
                    presence[at] = presence[at]
                        .max(excess[at] / LEAST_PRESENCE[N - 1] - 1.0)
                        .max(attack);
                }
            }
            (coarser, narrower) = (finer, hertz);
        }
        let mut powers: Vec<f32> = (envelope.iter())
            .map(|it| (it.power() / FAINTEST_LEVEL.powi(2)).min(20.0))
            .collect();
        grid.blur(first, &mut powers, 0.02);
        for at in 0..count {
            envelope[at] =
                envelope[at] * (2.0 * presence[at]).min(powers[at] - 1.0).clamp(0.0, 1.0);
        }
        self.replace(envelope, residual);
    }

    /// Drops the silent frames at both ends, and tells whether any sound is left.
    pub fn trim(&mut self, grid: &Grid) -> bool {
        let sounds = |it: &Phasors<N>| *it != Phasors::ZERO;
        let (Some(start), Some(end)) = (
            self.envelope.iter().position(sounds),
            self.envelope.iter().rposition(sounds),
        ) else {
            return false;
        };
        // The carrier's phase is counted from the first frame, so the envelope takes up the change.
        let turns: f64 = (self.hertz[..start].windows(2).zip(self.first..))
            .map(|(it, frame)| (f64::from(it[0]) + f64::from(it[1])) / 2.0 * grid.gap(frame))
            .sum();
        let turn = Complex32::cis(TAU * turns.fract() as f32);
        self.envelope = (self.envelope[start - 1..=end + 1]
            .iter()
            .map(|&it| it * turn))
        .collect();
        self.hertz = self.hertz[start - 1..=end + 1].to_vec();
        self.first += start - 1;
        true
    }

    /// The projections of the residual plus this partial.
    fn project(&self, residual: &Residual<N>) -> Vec<Phasors<N>> {
        let carrier = residual.carrier(self.first, &self.hertz);
        let mut projections = carrier.project(&residual.channels);
        add_projections(residual.grid, self.first, &self.envelope, &mut projections);
        self.zero_above_top_hertz(&mut projections);
        projections
    }

    fn replace(&mut self, mut envelope: Vec<Phasors<N>>, residual: &mut Residual<N>) {
        self.zero_above_top_hertz(&mut envelope);
        let change: Vec<_> = (envelope.iter().zip(&self.envelope).map(|(&a, &b)| a - b)).collect();
        (residual.carrier(self.first, &self.hertz)).subtract(&change, &mut residual.channels);
        self.envelope = envelope;
    }

    fn zero_above_top_hertz(&self, values: &mut [Phasors<N>]) {
        for (value, _) in (values.iter_mut().zip(&self.hertz)).filter(|it| *it.1 > TOP_HERTZ) {
            *value = Phasors::ZERO;
        }
    }
}
