//! The level over time, and what it tells: where the attack ends, and whether the sound dies away.

use super::signal::RATE_HERTZ;

/// The level is measured in steps of this many samples.
const STEP_SAMPLES: usize = 256;

/// Steps over which a level is measured: 70 ms, which is two periods of the lowest note.
const SPAN_STEPS: usize = 12;

/// An attack lasts from 30 to 80 ms. A slower rise is part of the note.
const ATTACK_SAMPLES: [usize; 2] = [1344, 3520];

/// The audible part of a note ends where it last lies within 30 dB of its peak.
const AUDIBLE_POWER: f32 = 1e-3;

/// A struck note peaks within 150 ms, and a held one lasts at least 230 ms.
const LATEST_STRIKE_STEPS: usize = 26;
const SHORTEST_HELD_STEPS: usize = 40;

pub struct Loudness {
    /// The mean square of each step.
    steps: Vec<f32>,
    /// The mean square of the `SPAN_STEPS` that begin with each step.
    spans: Vec<f32>,
}

impl Loudness {
    pub fn new(samples: &[f32]) -> Self {
        let mean_square =
            |step: &[f32]| step.iter().map(|it| it * it).sum::<f32>() / STEP_SAMPLES as f32;
        let steps: Vec<f32> = samples.chunks(STEP_SAMPLES).map(mean_square).collect();
        Self {
            spans: means(&steps, SPAN_STEPS),
            steps,
        }
    }

    /// The amplitude of a sine as strong as the loudest 300 ms.
    pub fn level(&self) -> f32 {
        let span_steps = (0.3 * RATE_HERTZ) as usize / STEP_SAMPLES;
        (2.0 * maximum(&means(&self.steps, span_steps))).sqrt()
    }

    /// The sample at which the attack ends: 30 ms after the sound comes within 6 dB of its early peak.
    pub fn attack_end(&self) -> usize {
        let early = &self.steps[..self.steps.len().min(2 * ATTACK_SAMPLES[1] / STEP_SAMPLES)];
        let peak = maximum(early);
        let risen = early.iter().position(|&it| it >= peak / 4.0).unwrap_or(0);
        (risen * STEP_SAMPLES + ATTACK_SAMPLES[0]).min(ATTACK_SAMPLES[1])
    }

    /// Whether the sound peaks early and falls ever after, as a struck or plucked one does.
    pub fn dies_away(&self) -> bool {
        let (peak, length) = (maximum(&self.spans), self.audible_steps());
        let peak_step = self.spans.iter().position(|&it| it == peak).unwrap_or(0);
        let sixths_db = self.sixths_db();
        let [first, second, third, fourth, fifth] = sixths_db;
        let falls_evenly = sixths_db.is_sorted_by(|a, b| a - b > 0.8);
        // Beating strings fall unevenly but go on falling. A note held after an accent levels off.
        let middle = third.max(fourth);
        let falls_far = middle < -10.0 || middle < -5.0 && fifth < second - 1.0;
        let starts_loud = maximum(&self.spans[..3.min(length)]) > peak / 3.0;
        let is_struck = starts_loud || peak_step <= LATEST_STRIKE_STEPS.max(length / 10);
        length < SHORTEST_HELD_STEPS
            || is_struck && (falls_evenly || falls_far && first > second + 2.0)
    }

    /// Whether the sound is a call, a thud or a whoosh, which is over without having been held.
    /// One with harmonics is judged less strictly: it may be a held note that was cut short, or
    /// whose reverberation fades.
    pub fn is_one_shot(&self, has_harmonics: bool) -> bool {
        let (loud, heard) = (self.seconds_within(6.0), self.seconds_within(15.0));
        let is_brief = loud < 0.5 && heard < 1.0;
        let [earlier @ .., fifth] = self.sixths_db();
        match has_harmonics {
            true => is_brief && loud < 0.75 * self.audible_seconds(),
            false => is_brief || earlier.iter().any(|it| it - fifth > 6.0),
        }
    }

    /// The mean levels of the first five sixths of the audible part, relative to the peak.
    fn sixths_db(&self) -> [f32; 5] {
        let (peak, length) = (maximum(&self.spans), self.audible_steps());
        [0, 1, 2, 3, 4].map(|n| {
            let part = &self.spans[n * length / 6..=((n + 1) * length / 6).min(length - 1)];
            10.0 * (part.iter().sum::<f32>() / part.len() as f32 / peak).log10()
        })
    }

    /// For how long in all the sound is within so many decibels of its peak.
    pub fn seconds_within(&self, decibels: f32) -> f32 {
        let least = maximum(&self.spans) * 10_f32.powf(-decibels / 10.0);
        (self.spans.iter().filter(|&&it| it > least).count() * STEP_SAMPLES) as f32 / RATE_HERTZ
    }

    /// The length of the audible part.
    pub fn audible_seconds(&self) -> f32 {
        (self.audible_steps() * STEP_SAMPLES) as f32 / RATE_HERTZ
    }

    fn audible_steps(&self) -> usize {
        let least = maximum(&self.spans) * AUDIBLE_POWER;
        1 + self.spans.iter().rposition(|&it| it > least).unwrap_or(0)
    }

    /// The last time at which the sound is within 3 dB of its usual level, in seconds.
    pub fn ending_seconds(&self) -> f32 {
        let peak = maximum(&self.spans);
        let mut loud: Vec<f32> = (self.spans.iter().copied())
            .filter(|&it| it >= peak / 30.0)
            .collect();
        loud.sort_by(f32::total_cmp);
        let usual = loud[loud.len() / 2];
        let last = self.spans.iter().rposition(|&it| it >= usual / 2.0);
        (last.unwrap_or(0) * STEP_SAMPLES) as f32 / RATE_HERTZ
    }
}

fn maximum(values: &[f32]) -> f32 {
    values.iter().fold(0.0, |most, it| it.max(most))
}

/// The mean of `count` values from each one on, with silence after the last.
fn means(values: &[f32], count: usize) -> Vec<f32> {
    let mean = |at: usize| values[at..].iter().take(count).sum::<f32>() / count as f32;
    (0..values.len()).map(mean).collect()
}
