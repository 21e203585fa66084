//! Where a playhead jumps or turns: at the ends of a loop, and for the recorded ending.

use super::super::cursor::Cursor;
use super::super::seam::{Cause, Seam};
use super::{Head, Motion};
use crate::dsp::Smoother;
use crate::model::{LoopSpan, Zone};

const JUMP_CROSSFADE_SECONDS: f64 = 0.05;

/// The levels on either side of the jump to the ending are matched over this time.
const MATCH_SECONDS: f64 = 0.03;

/// A loop that has died away this far (−140 dB) is silent.
const DECAYED: f64 = 1e-7;

impl Head {
    pub(super) fn hold_level(&mut self, zone: &Zone, span: LoopSpan, speed: f64) {
        let follow = |cursor: &mut Cursor| {
            (cursor.steadying).approach(span.steadying_gain(zone, cursor.seconds), speed)
        };
        if let Some(seam) = self.seam.as_mut().filter(|seam| seam.cause == Cause::Loop) {
            follow(&mut seam.leaving);
            follow(&mut self.cursor);
        } else if self.cursor.seconds > span.start {
            follow(&mut self.cursor);
        } else {
            self.cursor.steadying.approach(1.0, speed);
        }
    }

    /// The loop holds the level of its start, so the decay takes over from there.
    pub(super) fn decay(&mut self, zone: &Zone, span: LoopSpan, step_seconds: f64) {
        let has_begun = self.cursor.seconds > span.start || self.cursor.loop_decay < 1.0;
        if zone.loop_decibels_per_second > 0.0 && has_begun {
            let decibels = f64::from(zone.loop_decibels_per_second) * step_seconds;
            let gain = self.cursor.loop_decay * 10f64.powf(decibels / -20.0);
            self.cursor.loop_decay = if gain < DECAYED { 0.0 } else { gain };
            if let Some(seam) = self.seam.as_mut().filter(|it| it.cause != Cause::Strike) {
                seam.leaving.loop_decay = self.cursor.loop_decay;
            }
        }
    }

    /// The ending begins no louder than the sound was, so that a short note does not swell.
    pub(super) fn go_to_ending(&mut self, zone: &Zone, block_seconds: f64) {
        let (ending, here) = (f64::from(zone.recording.ending_seconds), self.cursor);
        let power = |at: f64| zone.recording.mean_power(at - MATCH_SECONDS, at) + 1e-20;
        let gain = here.steadying.value() * (power(here.seconds) / power(ending)).sqrt();
        let seam = Seam::crossfade(Cause::Jump, here, ending, JUMP_CROSSFADE_SECONDS);
        if here.seconds >= ending || self.jump(ending, gain.min(1.0), seam, block_seconds) {
            self.motion = Motion::Ending;
        }
    }

    /// Goes back by exactly the loop's length, so that a vibrato keeps its time.
    pub(super) fn wrap(&mut self, zone: &Zone, span: LoopSpan, before: f64, block_seconds: f64) {
        let (seconds, first) = (self.cursor.seconds, span.start - span.early);
        if seconds >= span.end - span.early {
            let last = span.end.max(before);
            self.cursor.seconds = seconds.min(last);
            let seam = Seam::crossfade(Cause::Loop, self.cursor, last, span.crossfade);
            let back = first + (seconds - first) % (span.end - span.start);
            self.jump(back, span.steadying_gain(zone, back), seam, block_seconds);
        }
    }

    pub(super) fn turn_at_ends(
        &mut self,
        zone: &Zone,
        span: LoopSpan,
        before: f64,
        block_seconds: f64,
    ) {
        if before > span.end {
            let seam = Seam::crossfade(Cause::Jump, self.cursor, before, JUMP_CROSSFADE_SECONDS);
            if self.jump(
                span.end,
                span.steadying_gain(zone, span.end),
                seam,
                block_seconds,
            ) {
                self.motion = Motion::Backwards;
            }
        } else if self.cursor.seconds >= span.end {
            (self.cursor.seconds, self.motion) = (span.end, Motion::Backwards);
        } else if self.cursor.seconds <= span.start {
            self.motion = Motion::Forwards;
        }
    }

    /// Only two places can be read at once. So if a crossfade is under way, this shortens it and
    /// returns false, and the caller tries again in the next block.
    fn jump(&mut self, seconds: f64, gain: f64, seam: Seam, block_seconds: f64) -> bool {
        match &mut self.seam {
            Some(earlier) => earlier.hurry(block_seconds),
            None => {
                (self.cursor.seconds, self.seam) = (seconds, Some(seam));
                self.cursor.steadying = Smoother::at(gain);
                return true;
            }
        }
        false
    }
}
