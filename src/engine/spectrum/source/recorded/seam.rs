//! A *seam* is the crossfade after a playhead has jumped, from the place that it left to the new
//! one.

use super::cursor::Cursor;
use crate::dsp::smoothstep;

/// After a restrike: the fade-in of the new sound, and the fade-out of the old.
const STRIKE_RISE_SECONDS: f64 = 0.002;
const STRIKE_FALL_SECONDS: f64 = 0.15;

/// A seam that delays the next jump is shortened to this time.
const HURRIED_SECONDS: f64 = 0.01;

#[derive(Clone, Copy, PartialEq)]
pub enum Cause {
    /// Its length is in the recording's time, so that it sounds alike at any `Speed`.
    Loop,
    /// Its length is in real time.
    Jump,
    /// Through the new attack, each partial keeps the louder of its old and its new level.
    Strike,
}

#[derive(Clone, Copy)]
pub struct Seam {
    pub leaving: Cursor,
    pub cause: Cause,
    /// `leaving` goes no further than this.
    last_seconds: f64,
    seconds: f64,
    elapsed_seconds: f64,
}

impl Seam {
    pub fn crossfade(cause: Cause, leaving: Cursor, last_seconds: f64, seconds: f64) -> Self {
        Self {
            leaving,
            cause,
            last_seconds,
            seconds,
            elapsed_seconds: 0.0,
        }
    }

    pub fn strike(leaving: Cursor, last_seconds: f64, attack_seconds: f64) -> Self {
        Self::crossfade(
            Cause::Strike,
            leaving,
            last_seconds,
            attack_seconds + STRIKE_FALL_SECONDS,
        )
    }

    /// Moves on by a block, in which the playhead travels `step_seconds`. `None` once it is over.
    pub fn advanced(mut self, step_seconds: f64, block_seconds: f64) -> Option<Self> {
        self.leaving
            .travel_to((self.leaving.seconds + step_seconds).min(self.last_seconds));
        self.elapsed_seconds += match self.cause {
            Cause::Loop => step_seconds,
            Cause::Jump | Cause::Strike => block_seconds,
        };
        (self.elapsed_seconds < self.seconds).then_some(self)
    }

    pub fn hurry(&mut self, block_seconds: f64) {
        self.elapsed_seconds += self.seconds * block_seconds / HURRIED_SECONDS;
    }

    /// The `powers`, and whether each partial keeps the louder of its two levels.
    pub fn mix(&self) -> ([f32; 2], bool) {
        (self.powers(), self.cause == Cause::Strike)
    }

    /// The parts of their power that the old place and the new keep.
    fn powers(&self) -> [f32; 2] {
        let eased = |part: f64| smoothstep(part.clamp(0.0, 1.0)) as f32;
        let left_seconds = self.seconds - self.elapsed_seconds;
        match self.cause {
            Cause::Loop | Cause::Jump => {
                [left_seconds, self.elapsed_seconds].map(|seconds| eased(seconds / self.seconds))
            }
            Cause::Strike => [
                left_seconds / STRIKE_FALL_SECONDS,
                self.elapsed_seconds / STRIKE_RISE_SECONDS,
            ]
            .map(|part| eased(part).powi(2)),
        }
    }
}
