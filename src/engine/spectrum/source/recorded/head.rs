//! One playhead: `Speed`, `Position` and `Loop`.

use std::ops::RangeInclusive;

use super::cursor::Cursor;
use super::seam::{Cause, Seam};
use super::transport::Transport;
use crate::dsp::Smoother;
use crate::engine::setup::Setup;
use crate::model::{LoopSpan, Recording, Zone};
use crate::patch::Loop;

/// How much of a start is never slowed. A hammer's knock outlasts its rise, and the rest of a long
/// attack is a swell.
const SHARP_SECONDS: RangeInclusive<f64> = 0.03..=0.06;

/// After that, the playhead gives up this part of its speed until it is back in time.
const LINGERING: f64 = 0.25;

const JUMP_CROSSFADE_SECONDS: f64 = 0.05;

/// The levels on either side of the jump to the ending are matched over this time.
const MATCH_SECONDS: f64 = 0.03;

/// The recorded ending plays no slower than this, so that a frozen note ends too.
const SLOWEST_ENDING: f64 = 0.25;

#[derive(Clone, Copy, PartialEq)]
enum Course {
    Forwards,
    Backwards,
    /// The key is up, and the jump to the recorded ending is due.
    Released,
    Ending,
    Ended,
}

#[derive(Clone, Copy)]
pub struct Head {
    pub cursor: Cursor,
    pub seam: Option<Seam>,
    course: Course,
    /// `Position` as of the last block. Its changes push the cursor along.
    position: f64,
    /// What is left of the attack that plays at full speed.
    sharp_seconds: f64,
    /// How far that has put the cursor ahead of where `Speed` would have it.
    ahead_seconds: f64,
}

/// Leaves enough of a very short recording in which to make up the time.
fn sharp_seconds(recording: &Recording) -> f64 {
    match f64::from(recording.attack_seconds) {
        0.0 => 0.0,
        attack => (attack.clamp(*SHARP_SECONDS.start(), *SHARP_SECONDS.end()))
            .min(f64::from(recording.seconds()) * LINGERING),
    }
}

impl Head {
    /// `ringing` is the head of the strike before, if that still sounds, and its zone.
    pub fn strike(
        index: usize,
        zone: &Zone,
        transport: Transport,
        ringing: Option<(Self, &Zone)>,
    ) -> Self {
        let mut seconds = transport.position * f64::from(zone.recording.seconds());
        let (span, is_looped) = (LoopSpan::of(zone), transport.looping != Loop::Off);
        let mut gain = 1.0;
        if is_looped && transport.speed > 0.0 && seconds > span.start {
            seconds = span.start + (seconds - span.start) % (span.end - span.start);
            gain = span.steadying_gain(zone, seconds);
        }
        let attack_seconds = f64::from(zone.recording.attack_seconds);
        Self {
            cursor: Cursor {
                zone: index,
                seconds,
                step_seconds: 0.0,
                steadying: Smoother::at(gain),
            },
            seam: ringing.map(|(Self { cursor, .. }, zone)| {
                let last_seconds = if is_looped {
                    LoopSpan::of(zone).end
                } else {
                    f64::MAX
                };
                Seam::strike(cursor, last_seconds.max(cursor.seconds), attack_seconds)
            }),
            course: Course::Forwards,
            position: transport.position,
            sharp_seconds: (sharp_seconds(&zone.recording) - seconds).max(0.0),
            ahead_seconds: 0.0,
        }
    }

    /// For a key that lifts under `Until Release`.
    pub fn release(&mut self) {
        if !self.is_released() {
            (self.course, self.ahead_seconds) = (Course::Released, 0.0);
        }
    }

    pub fn plays_ending(&self) -> bool {
        matches!(self.course, Course::Released | Course::Ending)
    }

    fn is_released(&self) -> bool {
        self.plays_ending() || self.course == Course::Ended
    }

    pub fn advance(&mut self, zone: &Zone, transport: Transport, setup: &Setup) {
        let block_seconds = setup.blocks_per_second.recip();
        let speed = match self.is_released() {
            true => transport.speed.max(SLOWEST_ENDING),
            false => transport.speed,
        };
        let mut step = self.step_seconds(speed, block_seconds);
        self.seam = self
            .seam
            .and_then(|seam| seam.advanced(step, block_seconds));
        match (self.course, transport.looping) {
            (Course::Backwards, Loop::BackAndForth) => step = -step,
            (Course::Backwards, _) => self.course = Course::Forwards,
            _ => {}
        }
        let push = transport.position - std::mem::replace(&mut self.position, transport.position);
        let (before, length) = (self.cursor.seconds, f64::from(zone.recording.seconds()));
        self.cursor
            .travel_to((before + push * length + step).max(0.0));

        match (self.course, transport.looping) {
            (Course::Released, _) => self.go_to_ending(zone, block_seconds),
            (Course::Ending, _) if before >= length => self.course = Course::Ended,
            (Course::Ending | Course::Ended, _) | (_, Loop::Off) => {}
            // A frozen playhead goes wherever `Position` says.
            _ if speed == 0.0 => {}
            (_, looping) => {
                let span = LoopSpan::of(zone);
                if looping == Loop::BackAndForth {
                    self.turn_at_ends(zone, span, before, block_seconds);
                } else {
                    self.wrap(zone, span, before, block_seconds);
                }
                self.hold_level(zone, span, setup.speeds.slow);
            }
        }
    }

    /// The attack is never slowed. What follows it lingers until the time is made up, so that the
    /// whole lasts as long as `speed` says.
    fn step_seconds(&mut self, speed: f64, block_seconds: f64) -> f64 {
        let (even, sharp) = (speed * block_seconds, self.sharp_seconds.min(block_seconds));
        let step = match sharp {
            0.0 => even - self.ahead_seconds.min(even * LINGERING),
            _ => even.max(sharp + speed * (block_seconds - sharp)),
        };
        self.sharp_seconds = (self.sharp_seconds - step).max(0.0);
        self.ahead_seconds = (self.ahead_seconds + step - even).max(0.0);
        step
    }

    fn hold_level(&mut self, zone: &Zone, span: LoopSpan, speed: f64) {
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

    /// The ending begins no louder than the sound was, so that a short note does not swell.
    fn go_to_ending(&mut self, zone: &Zone, block_seconds: f64) {
        let (ending, here) = (f64::from(zone.recording.ending_seconds), self.cursor);
        let power = |at: f64| zone.recording.mean_power(at - MATCH_SECONDS, at) + 1e-20;
        let gain = here.steadying.value() * (power(here.seconds) / power(ending)).sqrt();
        let seam = Seam::crossfade(Cause::Jump, here, ending, JUMP_CROSSFADE_SECONDS);
        if here.seconds >= ending || self.jump(ending, gain.min(1.0), seam, block_seconds) {
            self.course = Course::Ending;
        }
    }

    /// Goes back by exactly the loop's length, so that a vibrato keeps its time.
    fn wrap(&mut self, zone: &Zone, span: LoopSpan, before: f64, block_seconds: f64) {
        let (seconds, first) = (self.cursor.seconds, span.start - span.early);
        if seconds >= span.end - span.early {
            let last = span.end.max(before);
            self.cursor.seconds = seconds.min(last);
            let seam = Seam::crossfade(Cause::Loop, self.cursor, last, span.crossfade);
            let back = first + (seconds - first) % (span.end - span.start);
            self.jump(back, span.steadying_gain(zone, back), seam, block_seconds);
        }
    }

    fn turn_at_ends(&mut self, zone: &Zone, span: LoopSpan, before: f64, block_seconds: f64) {
        if before > span.end {
            let seam = Seam::crossfade(Cause::Jump, self.cursor, before, JUMP_CROSSFADE_SECONDS);
            if self.jump(
                span.end,
                span.steadying_gain(zone, span.end),
                seam,
                block_seconds,
            ) {
                self.course = Course::Backwards;
            }
        } else if self.cursor.seconds >= span.end {
            (self.cursor.seconds, self.course) = (span.end, Course::Backwards);
        } else if self.cursor.seconds <= span.start {
            self.course = Course::Forwards;
        }
    }

    /// Only two places can be heard at once. So if a seam is under way, this hurries it and fails.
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
