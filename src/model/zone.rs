//! A recording's place in an instrument: all that can be corrected without analysing it again.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::ranges::within;
use super::{Articulation, Recording, Trigger};
use crate::file::one_line;

const MAX_NAME_CHARACTERS: usize = 100;
const LEAST_GAIN: f32 = 1e-6;
const MOST_GAIN: f32 = 100.0;
const MOST_DECIBELS_PER_SECOND: f32 = 1000.0;

/// In equal temperament, with A4 (key 69) at 440 Hz.
pub fn hertz_of_key(key: f32) -> f32 {
    440.0 * libm::exp2f((key - 69.0) / 12.0)
}

pub fn key_of_hertz(hertz: f32) -> f32 {
    69.0 + 12.0 * libm::log2f(hertz / 440.0)
}

#[derive(Clone, Debug, PartialEq)]
pub struct Zone {
    /// For people: the name of the file.
    pub name: String,
    /// The key that plays the recording at its own pitch. A fraction puts it in tune.
    pub root: f32,
    pub keys: RangeInclusive<u8>,
    /// From 0 to 127.
    pub velocities: RangeInclusive<u8>,
    /// Multiplies all levels, as the library says or so that every zone is as loud as the next.
    pub gain: f32,
    /// The start and the end, within the recording and in that order. Every zone has a loop.
    pub loop_seconds: [f32; 2],
    /// Whether the loop should be on at first: the sound does not die away, or its file had a loop.
    pub sustains: bool,
    /// How much the level falls while the sound loops, as a piano's does. At 0 it is held.
    pub loop_decibels_per_second: f32,
    /// `None` for a zone that is chosen by nearness and sounds alone.
    pub articulation: Option<Articulation>,
    pub recording: Arc<Recording>,
}

impl Zone {
    /// The recording on every key, in tune, with the whole of it for a loop.
    pub fn new(recording: Arc<Recording>) -> Self {
        Self {
            name: String::new(),
            root: key_of_hertz(recording.hertz),
            keys: 0..=127,
            velocities: 0..=127,
            gain: 1.0,
            loop_seconds: [0.0, recording.seconds()],
            sustains: false,
            loop_decibels_per_second: 0.0,
            articulation: None,
            recording,
        }
    }

    /// Whether it sounds as a note ends.
    pub fn is_release(&self) -> bool {
        (self.articulation.as_ref()).is_some_and(|it| matches!(it.trigger, Trigger::Release { .. }))
    }

    /// What its library adds to its pitch on every key.
    pub fn tune_semitones(&self) -> f32 {
        self.articulation
            .as_ref()
            .map_or(0.0, |it| it.tune_semitones)
    }

    /// Its library's gain for a velocity from 0 to 1.
    pub fn velocity_gain(&self, velocity: f32) -> f32 {
        let points = self
            .articulation
            .as_ref()
            .map_or(&[][..], |it| &it.velocity_gains);
        let velocity = 127.0 * velocity;
        let (below, above) =
            points.split_at(points.partition_point(|it| f32::from(it.0) <= velocity));
        match (below.last(), above.first()) {
            (Some(&(low, from)), Some(&(high, to))) => {
                from + (to - from) * (velocity - f32::from(low)) / f32::from(high - low)
            }
            (Some(only), None) | (None, Some(only)) => only.1,
            (None, None) => 1.0,
        }
    }

    /// A frame's ratios times this are ratios to the frequency of the note that is played.
    pub fn ratio_scale(&self) -> f32 {
        self.recording.hertz / hertz_of_key(self.root)
    }

    /// Brings every field into its range, whatever it held.
    pub(super) fn tidy(&mut self) {
        let ordered = |range: &RangeInclusive<u8>| {
            let [a, b] = [*range.start(), *range.end()].map(|end| end.min(127));
            a.min(b)..=a.max(b)
        };
        let name: String = self.name.chars().take(MAX_NAME_CHARACTERS).collect();
        self.name = one_line(&name);
        self.root = within(self.root, 0.0, 140.0);
        (self.keys, self.velocities) = (ordered(&self.keys), ordered(&self.velocities));
        self.gain = within(self.gain, LEAST_GAIN, MOST_GAIN);
        let [a, b] = (self.loop_seconds).map(|end| within(end, 0.0, self.recording.seconds()));
        self.loop_seconds = [a.min(b), a.max(b)];
        self.loop_decibels_per_second =
            within(self.loop_decibels_per_second, 0.0, MOST_DECIBELS_PER_SECOND);
        self.articulation.iter_mut().for_each(Articulation::tidy);
    }
}
