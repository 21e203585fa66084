//! When the arpeggio's steps begin.
//!
//! Times are in beats since the last reset, which follow the tempo and never jump. A jump of the
//! song moves `origin` instead.

use crate::engine::clock::{Counter, DEFAULT_BEATS_PER_MINUTE, beats_per_sample};

/// A smaller difference from the host's position comes from a change of tempo within a buffer. It
/// is corrected, but plays no step again.
const JUMP_BEATS: f64 = 0.06;

/// A chord that is late by up to this part of a step still plays that step.
const LATE_STEPS: f64 = 0.25;

#[derive(PartialEq)]
pub enum Move {
    Steady,
    /// The song has started, looped or been moved.
    Jumped,
    Stopped,
}

pub struct Grid {
    /// At 1, every second step is late by half a step.
    pub swing: f64,
    sample_rate: f64,
    beats: Counter,
    /// When step 0 begins: at the start of the song, or else with the first key.
    origin: f64,
    follows_song: bool,
    step_beats: f64,
    /// The number of the next step, and when the last one began.
    next: i64,
    last_start: f64,
}

impl Grid {
    pub fn new(sample_rate: f64) -> Self {
        let mut grid = Self {
            swing: 0.0,
            sample_rate,
            beats: Counter::default(),
            origin: 0.0,
            follows_song: false,
            step_beats: 1.0,
            next: 0,
            last_start: f64::NEG_INFINITY,
        };
        grid.set_transport(0, DEFAULT_BEATS_PER_MINUTE, None);
        grid
    }

    pub fn set_transport(&mut self, now: u64, tempo: f64, song_beats: Option<f64>) -> Move {
        if let Some(slope) = beats_per_sample(tempo, self.sample_rate) {
            self.beats.set_slope(now, slope);
        }
        let song_beats = song_beats.filter(|beats| beats.abs() < 1e12);
        let followed = std::mem::replace(&mut self.follows_song, song_beats.is_some());
        let Some(song_beats) = song_beats else {
            return if followed {
                Move::Stopped
            } else {
                Move::Steady
            };
        };
        let origin = self.beats.at(now) - song_beats;
        let error = (origin - self.origin).abs();
        // Less than half a sample is rounding, which depends on the buffer size.
        if !followed || error > 0.5 * self.beats.per_sample() {
            self.origin = origin;
        }
        match followed && error <= JUMP_BEATS {
            true => Move::Steady,
            false => Move::Jumped,
        }
    }

    /// Tells whether that is a change.
    pub fn set_step_beats(&mut self, beats: f64) -> bool {
        std::mem::replace(&mut self.step_beats, beats) != beats
    }

    pub fn start(&mut self, now: u64, swing: f64) {
        self.swing = swing;
        if !self.follows_song {
            self.origin = self.beats.at(now);
        }
    }

    /// Finds the next step, and tells whether it is due.
    pub fn locate(&mut self, now: u64, may_be_late: bool) -> bool {
        self.next = self.first_step_from(now, if may_be_late { LATE_STEPS } else { 0.0 });
        self.is_due(now)
    }

    pub fn has_just_stepped(&self, now: u64) -> bool {
        self.beats.at(now) - self.last_start < LATE_STEPS * self.step_beats
    }

    /// The number of the step that begins now. Of several that are due, it is the last.
    pub fn take_step(&mut self, now: u64) -> Option<i64> {
        if !self.is_due(now) {
            return None;
        }
        let number = self.next.max(self.first_step_from(now + 1, 0.0) - 1);
        let start = self.start_of(number);
        let is_late = self.sample_at(start) < now as f64;
        self.last_start = if is_late { self.beats.at(now) } else { start };
        self.next = number + 1;
        Some(number)
    }

    pub fn next_start(&self) -> f64 {
        self.start_of(self.next)
    }

    /// The time at which this part of the last step has passed.
    pub fn through_step(&self, part: f64) -> f64 {
        self.last_start + part * (self.next_start() - self.last_start)
    }

    /// The nearest sample. Halfway goes to the later one, as it does for the notes of a song.
    pub fn sample_at(&self, beats: f64) -> f64 {
        (self.beats.sample_at(beats) + 0.501).floor()
    }

    /// One for each place in the song, so that a loop repeats. With no song, each start has its own.
    pub fn seed(&self, number: i64) -> u64 {
        let start = if self.follows_song { 0.0 } else { self.origin };
        number.cast_unsigned() ^ start.to_bits().rotate_left(16)
    }

    fn is_due(&self, now: u64) -> bool {
        self.sample_at(self.next_start()) <= now as f64
    }

    fn start_of(&self, number: i64) -> f64 {
        let delay = 0.5 * self.swing * (number & 1) as f64;
        self.origin + (number as f64 + delay) * self.step_beats
    }

    /// The first step that begins no more than `late_steps` before `sample`.
    fn first_step_from(&self, sample: u64, late_steps: f64) -> i64 {
        let near = ((self.beats.at(sample) - self.origin) / self.step_beats).floor() as i64;
        let is_ahead = |&number: &i64| {
            self.sample_at(self.start_of(number) + late_steps * self.step_beats) >= sample as f64
        };
        (near - 1..=near).find(is_ahead).unwrap_or(near + 1)
    }
}
