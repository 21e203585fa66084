//! Three delayed copies of the sound, modulated a third of a cycle apart, as in a string machine.

use std::f64::consts::TAU;

use super::line::Line;
use super::ramp::Ramp;
use super::{Effect, Run, whole_samples};
use crate::dsp::{BLOCK, Block, Smoother};

/// The copies' mean delays. They differ, so that left and right never cancel the same partial.
const CENTRE_SECONDS: [f64; 3] = [0.0083, 0.0127, 0.0191];

/// The first copy goes left, the second right, and the third to both in opposite phase. The
/// squares of the two gains add up to 1.
const OWN_GAIN: f32 = 0.923_88;
const SHARED_GAIN: f32 = 0.382_68;

/// The delay's excursion at full depth. It narrows above `KNEE_HZ`, so the detuning never passes 40
/// cents.
const WIDEST_EXCURSION_SECONDS: f64 = 0.005;
const KNEE_HZ: f64 = 0.7;

/// The excursion is smoothed more slowly than other controls, since a fast change of delay chirps.
const EXCURSION_POLE_SECONDS: f64 = 0.04;

/// Samples that a copy is interpolated from. At 48 kHz the error is about −60 dB at 6 kHz.
const POINTS: usize = 6;

#[derive(Clone, Copy, Default)]
pub struct ChorusSettings {
    pub rate_hz: f64,
    /// From 0 to 1.
    pub depth: f64,
}

impl ChorusSettings {
    /// As a share of the widest.
    fn excursion(&self) -> f64 {
        self.depth / (self.rate_hz / KNEE_HZ).hypot(1.0)
    }
}

pub struct Chorus {
    sample_rate: f64,
    lines: [Line; 2],
    longest_delay: usize,
    cycles: f64,
    excursion: Smoother,
    swing_speed: f64,
    /// In samples.
    delays: [Ramp; 3],
}

impl Chorus {
    fn set_delays(&mut self) {
        let swing_seconds = WIDEST_EXCURSION_SECONDS * self.excursion.value();
        for (copy, (delay, centre)) in self.delays.iter_mut().zip(CENTRE_SECONDS).enumerate() {
            let seconds = centre + swing_seconds * (TAU * (self.cycles + copy as f64 / 3.0)).sin();
            delay.set_target((seconds * self.sample_rate).max(POINTS as f64 / 2.0));
        }
    }
}

impl Effect for Chorus {
    type Settings = ChorusSettings;

    fn new(sample_rate: f64) -> Self {
        let longest_seconds = CENTRE_SECONDS[2] + WIDEST_EXCURSION_SECONDS;
        let longest_delay = whole_samples(longest_seconds, sample_rate) + POINTS;
        Self {
            sample_rate,
            lines: [longest_delay; 2].map(Line::new),
            longest_delay,
            cycles: 0.0,
            excursion: Smoother::default(),
            swing_speed: Smoother::speed(EXCURSION_POLE_SECONDS, sample_rate / BLOCK as f64),
            delays: Default::default(),
        }
    }

    fn restart(&mut self, settings: &ChorusSettings) {
        self.lines.iter_mut().for_each(Line::clear);
        (self.cycles, self.excursion) = (0.0, Smoother::at(settings.excursion()));
        self.set_delays();
        self.begin_block(settings);
    }

    fn begin_block(&mut self, settings: &ChorusSettings) {
        self.cycles = (self.cycles + settings.rate_hz * BLOCK as f64 / self.sample_rate).fract();
        self.excursion
            .approach(settings.excursion(), self.swing_speed);
        self.set_delays();
    }

    fn process(&mut self, sound: &mut [Block; 2], run: Run) {
        for (line, input) in self.lines.iter_mut().zip(&*sound) {
            line.write(&input[run.clone()]);
        }
        let [left, right] = &self.lines;
        let [first, second, third] = self.delays.map(Interpolator::new);
        for (side, (own, line, shared_gain)) in
            [(first, left, SHARED_GAIN), (second, right, -SHARED_GAIN)]
                .iter()
                .enumerate()
        {
            let [own, shared] = [own, &third].map(|taps| taps.read(line, run.clone()));
            for n in 0..BLOCK {
                sound[side][n] = OWN_GAIN * own[n] + shared_gain * shared[n];
            }
        }
    }

    fn memory_samples(&self) -> usize {
        self.longest_delay
    }
}

/// Lagrange interpolation at a moving delay. The delay moves by under two samples in a block, so
/// its whole part is constant over the block, and the sums can be vectorized.
struct Interpolator {
    whole_delay: usize,
    /// Oldest point first.
    weights: [Block; POINTS],
}

impl Interpolator {
    fn new(delay: Ramp) -> Self {
        /// For each point, 1 over the product of its distances from the others.
        const SCALES: [f32; POINTS] = [
            -1.0 / 120.0,
            1.0 / 24.0,
            -1.0 / 12.0,
            1.0 / 12.0,
            -1.0 / 24.0,
            1.0 / 120.0,
        ];
        let whole_delay = delay.at(BLOCK / 2) as usize;
        let oldest_delay = (whole_delay + POINTS / 2) as f32;
        let mut weights = [[0.0; BLOCK]; POINTS];
        for (n, delay) in delay.values().into_iter().enumerate() {
            let place = oldest_delay - delay;
            let (a, b, c) = (place, place - 1.0, place - 2.0);
            let (d, e, f) = (place - 3.0, place - 4.0, place - 5.0);
            let (ab, cd, ef) = (a * b, c * d, e * f);
            weights[0][n] = SCALES[0] * b * (cd * ef);
            weights[1][n] = SCALES[1] * a * (cd * ef);
            weights[2][n] = SCALES[2] * d * (ab * ef);
            weights[3][n] = SCALES[3] * c * (ab * ef);
            weights[4][n] = SCALES[4] * f * (ab * cd);
            weights[5][n] = SCALES[5] * e * (ab * cd);
        }
        Self {
            whole_delay,
            weights,
        }
    }

    /// The delayed sound of the run that has just been written to the line.
    fn read(&self, line: &Line, run: Run) -> Block {
        let mut points = [0.0; BLOCK + POINTS];
        let oldest = run.len() + self.whole_delay + POINTS / 2;
        line.read(oldest, &mut points[run.start..run.end + POINTS - 1]);
        let mut sum = [0.0; BLOCK];
        for (point, weights) in self.weights.iter().enumerate() {
            for n in 0..BLOCK {
                sum[n] += weights[n] * points[n + point];
            }
        }
        sum
    }
}
