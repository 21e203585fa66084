//! How well the lines of a spectrum fit the first harmonics of one pitch.

use super::lines::Lines;
use super::stretch::Regression;
use crate::analysis::spectrum::Peak;

const PITCH_HERTZ: std::ops::Range<f32> = 20.0..9000.0;

/// Higher harmonics lie so close that anything would match them.
const HIGHEST_NUMBER: usize = 14;

/// The ear hears a missing fundamental from three partials only above about this pitch.
const LOWEST_STRIKE_NOTE_HERTZ: f32 = 150.0;

pub struct Fit {
    pub hertz: f32,
    /// The weight of the line at each harmonic, or 0.
    weights: [f32; HIGHEST_NUMBER],
    /// The part of the sound's power that those lines have.
    pub share: f32,
}

impl Lines {
    /// The best of the pitches of which a strong line might be a harmonic.
    pub fn best_fit(&self, is_allowed: impl Fn(f32) -> bool) -> Option<Fit> {
        let parts = |line: &Peak| [1.0, 2.0, 3.0, 4.0, 5.0, 6.0].map(|it| line.hertz / it);
        (self.strongest.iter().take(10).flat_map(parts))
            .filter(|hertz| PITCH_HERTZ.contains(hertz) && is_allowed(*hertz))
            .map(|hertz| self.fit(hertz))
            .filter(Fit::is_audible_pitch)
            .max_by(|a, b| a.score().total_cmp(&b.score()))
    }

    fn fit(&self, hertz: f32) -> Fit {
        let (mut weights, mut pitches) = ([0.0; HIGHEST_NUMBER], [hertz; HIGHEST_NUMBER]);
        let mut share = 0.0;
        for line in &self.strongest {
            let number = (line.hertz / hertz).round();
            let is_near = (line.hertz / hertz - number).abs() < (0.03 * number).min(0.12);
            let index = (number as usize).wrapping_sub(1);
            if is_near && weights.get(index) == Some(&0.0) {
                weights[index] = (line.power / self.power).powf(0.3);
                pitches[index] = line.hertz / number;
                share += line.power / self.power;
            }
        }
        // Upper partials may be out of tune, so the lowest strong one sets the pitch.
        let most = weights.iter().fold(0.0, |most, it| it.max(most));
        let lowest = weights.iter().position(|&it| it >= 0.3 * most);
        let mut fit = Fit {
            hertz: pitches[lowest.unwrap_or(0)],
            weights,
            share,
        };
        // A body's resonance can pull one partial aside, so a full series is fitted by regression.
        if fit.neighbours() >= 5 {
            let mut line = Regression::default();
            for ((number, weight), pitch) in (1..=8).map(f64::from).zip(weights).zip(pitches) {
                line.add(
                    number * number,
                    f64::from(pitch).powi(2),
                    f64::from(weight) + 1e-9,
                );
            }
            fit.hertz = line.at(1.0).sqrt() as f32;
        }
        fit
    }
}

impl Fit {
    /// Low harmonics count for most, and adjacent harmonics for more than isolated ones.
    fn score(&self) -> f32 {
        let single = (1..)
            .zip(self.weights)
            .map(|(k, it)| it * (k as f32).powf(-0.25));
        let pairs = self.weights.windows(2).map(|it| (it[0] * it[1]).sqrt());
        single.sum::<f32>() + 0.7 * pairs.sum::<f32>()
    }

    /// The number of pairs of adjacent harmonics that are both present.
    fn neighbours(&self) -> usize {
        self.weights
            .windows(2)
            .filter(|it| it[0] * it[1] > 0.0)
            .count()
    }

    /// Whether the fundamental is strong, or else enough harmonics are there to stand for it.
    fn is_audible_pitch(&self) -> bool {
        let most = self.weights.iter().fold(0.0, |most, it| it.max(most));
        let has_strike_note = self.weights[1..4].iter().all(|&it| it > 0.25 * most);
        self.weights[0] > 0.25 * most
            || self.hertz > LOWEST_STRIKE_NOTE_HERTZ && has_strike_note
            || self.neighbours() >= 4 && self.share > 0.7
    }

    /// Whether the sound is a series of harmonics, and not just a few modes that fall near some.
    pub fn is_harmonic(&self) -> bool {
        let count = self.weights.iter().filter(|&&it| it > 0.0).count();
        let has_octave = self.weights[0] * self.weights[1] > 0.0;
        self.share > 0.75 && (has_octave || count >= 5 && self.share > 0.85)
            || self.neighbours() >= 7
    }

    /// Whether one partial, at the pitch, has most of the power.
    pub fn is_pure(&self) -> bool {
        self.weights[0] > 0.7_f32.powf(0.3)
    }
}
