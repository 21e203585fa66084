//! The loop in which the sound dies away. Its mixing loses nothing, and each line loses in
//! proportion to its length, so every path through it decays at one rate.

use std::f64::consts::{LN_10, PI};

use super::ReverbSettings;
use super::rows::{LINES, PAIRS, Rotator, Rows, SILENCE, hadamard};
use crate::dsp::BLOCK;
use crate::dsp::effects::line::Lines;
use crate::dsp::effects::ramp::Ramp;
use crate::dsp::effects::{Run, flush, whole_samples};

/// Each line's length over the longest's. No two are in a simple ratio, and those of a pair are
/// alike, so that left and right get the same power.
const LENGTHS: [f64; LINES] = [
    0.1471, 0.1789, 0.2971, 0.2377, 0.3671, 0.4297, 0.5443, 0.5087, 0.5879, 0.6421, 0.7307, 0.6917,
    0.7817, 0.8861, 1.0, 0.9419,
];

/// The longest line, at the least and the greatest size.
const SMALLEST_SECONDS: f64 = 0.07;
const LARGEST_SECONDS: f64 = 0.25;

/// The longest line is at most this fraction of the decay time, or a short decay would be only a
/// few echoes.
const LONGEST_LINE_PER_DECAY: f64 = 0.125;

/// The decay is as set at this frequency. At full damping, the filters cause this share of the
/// loss there, and their part grows with the square of the frequency, as that of air does.
const REFERENCE_HZ: f64 = 1000.0;
const MOST_DAMPING: f64 = 0.2;

/// A rotator in the feedback loop keeps resonances from ringing. These are its rates for a sound
/// that passes once. With more passes they are lowered, so that every tail is detuned by about as
/// much.
const FEEDBACK_ROTATOR_HZ: [f64; PAIRS] = [1.13, -2.71, 1.87, -0.79, 3.07, -1.51, 2.33, -2.09];

/// Some input bypasses the lines, to fill the time until the first echo.
const EARLY_GAIN: f32 = 0.5;

/// A gain and a one-pole low-pass: y ← feed·x + pole·y.
#[derive(Clone, Copy, Default)]
struct Loss {
    feed: f64,
    pole: f64,
}

pub struct Tank {
    sample_rate: f64,
    lines: Lines<LINES>,
    /// What the next three were worked out for: the decay, the damping and the lines' delays.
    tuned_for: (f64, f64, [f64; LINES]),
    losses: [Loss; LINES],
    input_gain: f64,
    rotator_speed: f64,
    feeds: [Ramp; LINES],
    poles: [Ramp; LINES],
    input: Ramp,
    filtered: [f32; LINES],
    rotator: Rotator,
}

fn delays(longest_seconds: f64, sample_rate: f64) -> [usize; LINES] {
    LENGTHS.map(|length| whole_samples(length * longest_seconds, sample_rate).max(BLOCK))
}

fn longest_seconds(settings: &ReverbSettings) -> f64 {
    let seconds = SMALLEST_SECONDS + settings.size * (LARGEST_SECONDS - SMALLEST_SECONDS);
    (seconds.min(LONGEST_LINE_PER_DECAY * settings.decay_seconds)).min(LARGEST_SECONDS)
}

impl Tank {
    pub fn new(sample_rate: f64) -> Self {
        Self {
            sample_rate,
            lines: Lines::new(delays(LARGEST_SECONDS, sample_rate), sample_rate),
            tuned_for: Default::default(),
            losses: Default::default(),
            input_gain: 0.0,
            rotator_speed: 0.0,
            feeds: Default::default(),
            poles: Default::default(),
            input: Ramp::default(),
            filtered: [0.0; LINES],
            rotator: Rotator::new(FEEDBACK_ROTATOR_HZ, sample_rate),
        }
    }

    pub fn restart(&mut self, settings: &ReverbSettings) {
        (self.lines).restart(delays(longest_seconds(settings), self.sample_rate));
        self.filtered = [0.0; LINES];
        self.rotator.restart();
        self.begin_block(settings);
        let ramps = self.feeds.iter_mut().chain(&mut self.poles);
        ramps.chain([&mut self.input]).for_each(Ramp::finish);
    }

    pub fn begin_block(&mut self, settings: &ReverbSettings) {
        (self.lines).set_target(delays(longest_seconds(settings), self.sample_rate));
        let wanted = (
            settings.decay_seconds,
            settings.damping,
            self.lines.delays(),
        );
        if wanted != self.tuned_for {
            self.tuned_for = wanted;
            self.tune();
        }
        for ((feed, pole), loss) in self.feeds.iter_mut().zip(&mut self.poles).zip(self.losses) {
            feed.set_target(loss.feed);
            pole.set_target(loss.pole);
        }
        self.input.set_target(self.input_gain);
        self.rotator.begin_block(self.rotator_speed);
    }

    fn tune(&mut self) {
        let (decay_seconds, damping, delays) = self.tuned_for;
        let decay_samples = decay_seconds * self.sample_rate;
        let filters_share = MOST_DAMPING * damping * damping;
        let half_angle = PI * (REFERENCE_HZ / self.sample_rate).min(0.5);
        let half_angle_sine = half_angle.sin();
        let mut mean_power_gain = 0.0;
        for (loss, delay) in self.losses.iter_mut().zip(delays) {
            // The line divides the power by e to this power: 10⁶ over a whole decay.
            let exponent = 6.0 * LN_10 * delay / decay_samples;
            // The low-pass divides it by 1 + k·sin²(ω/2), where k = 4·pole/(1 − pole)².
            let k = (filters_share * exponent).exp_m1() / half_angle_sine.powi(2);
            let pole = 1.0 - 2.0 / (1.0 + (1.0 + k).sqrt());
            let gain = (-0.5 * (1.0 - filters_share) * exponent).exp();
            let feed = gain * (1.0 - pole);
            *loss = Loss { feed, pole };
            mean_power_gain += gain * gain / LINES as f64;
        }
        // A steady sound then comes out as loud as it went in: each side takes half of the
        // lines, and the passes add up as a geometric series.
        let late_power = mean_power_gain / (1.0 - mean_power_gain);
        let power_gain = PAIRS as f64 * (f64::from(EARLY_GAIN).powi(2) + late_power);
        self.input_gain = power_gain.sqrt().recip();
        let passes = decay_samples * LINES as f64 / delays.iter().sum::<f64>();
        self.rotator_speed = passes.sqrt().recip();
    }

    /// Takes a run in, and returns what leaves the lines meanwhile.
    #[inline(always)]
    pub fn process(&mut self, input: &Rows, run: Run) -> Rows {
        let mut echoes = SILENCE;
        self.lines.read(&mut echoes, run.clone());
        self.apply_losses(&mut echoes, run.clone());
        let (mut rows, input_gains) = (echoes, self.input.values());
        self.rotator.rotate(&mut rows);
        hadamard(&mut rows);
        for ((row, echo), input) in rows.iter_mut().zip(&mut echoes).zip(input) {
            for n in 0..BLOCK {
                let input = input_gains[n] * input[n];
                row[n] = flush(row[n] + input);
                echo[n] += EARLY_GAIN * input;
            }
        }
        self.lines.write(&rows, run);
        echoes
    }

    #[inline(always)]
    fn apply_losses(&mut self, echoes: &mut Rows, run: Run) {
        let poles = self.poles.map(Ramp::values);
        for (echo, feed) in echoes.iter_mut().zip(self.feeds) {
            for (sample, feed) in echo.iter_mut().zip(feed.values()) {
                *sample *= feed;
            }
        }
        // Each filter depends on its last sample, so the vector runs across the lines and not along
        // time.
        let mut filtered = self.filtered;
        for n in run.start..run.end.min(BLOCK) {
            for line in 0..LINES {
                filtered[line] = echoes[line][n] + poles[line][n] * filtered[line];
                echoes[line][n] = filtered[line];
            }
        }
        self.filtered = filtered;
    }

    pub fn memory_samples(&self) -> usize {
        self.lines.longest_delay()
    }
}
