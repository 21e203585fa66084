//! One playhead: `Speed`, `Position` and `Loop`.

mod copies;
mod jumps;

use std::ops::RangeInclusive;

use super::cursor::{Cursor, at_most_last_frame, played_span};
use super::interval::Interval;
use super::seam::{Cause, Seam};
use super::transport::Transport;
use crate::dsp::Smoother;
use crate::model::{LoopSpan, Recording, Zone};
use crate::patch::Loop;

/// The limits of how much of an attack is never slowed. A hammer's knock lasts longer than its rise
/// in level, and a long attack is mostly a swell, which may be slowed.
const UNSLOWED_SECONDS: RangeInclusive<f64> = 0.03..=0.06;

/// After the attack, the playhead runs slower by this fraction until it is no longer ahead.
const CATCH_UP_SLOWING: f64 = 0.25;

/// The recorded ending plays no slower than this, so that a frozen note ends too.
const SLOWEST_ENDING: f64 = 0.25;

#[derive(Clone, Copy, PartialEq)]
enum Motion {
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
    /// How much of the recording it has played, each turn of a loop included.
    pub elapsed_seconds: f64,
    motion: Motion,
    /// `Position` as of the last block. Its changes push the cursor along.
    position: f64,
    /// What is left of the attack that plays at full speed.
    unslowed_seconds: f64,
    /// How far that has put the cursor ahead of where `Speed` would have it.
    ahead_seconds: f64,
    /// While the cursor holds the last frame, how far beyond it `Position` has asked it to go.
    held_back_seconds: Option<f64>,
}

/// At most a quarter of a very short recording, so that the rest can make up for the time.
fn unslowed_seconds(recording: &Recording) -> f64 {
    match f64::from(recording.attack_seconds) {
        0.0 => 0.0,
        attack => (attack.clamp(*UNSLOWED_SECONDS.start(), *UNSLOWED_SECONDS.end()))
            .min(f64::from(recording.seconds()) * CATCH_UP_SLOWING),
    }
}

/// Where the loop takes a place, and the gain that holds the level there.
fn looped(zone: &Zone, transport: &Transport, seconds: f64) -> (f64, f64) {
    let span = LoopSpan::of(zone);
    if transport.looping == Loop::Off || transport.speed == 0.0 || seconds <= span.start {
        return (seconds, 1.0);
    }
    let seconds = span.start + (seconds - span.start) % (span.end - span.start);
    (seconds, span.steadying_gain(zone, seconds))
}

impl Head {
    /// `ringing` is the head of the strike before, if that still sounds, and its zone. It is kept
    /// through the recording's attack, and through `rise_seconds` of the zone's envelope.
    pub fn strike(
        index: usize,
        zone: &Zone,
        transport: &Transport,
        ringing: Option<(Self, &Zone)>,
        rise_seconds: f64,
    ) -> Self {
        let [start, end] = played_span(zone);
        let is_looped = transport.looping != Loop::Off;
        let (seconds, gain) = looped(zone, transport, start + transport.position * (end - start));
        let attack_seconds = f64::from(zone.recording.attack_seconds).max(rise_seconds);
        Self {
            cursor: Cursor {
                zone: index,
                seconds,
                step_seconds: 0.0,
                steadying: Smoother::at(gain),
                loop_decay: 1.0,
                zone_level: 1.0,
                detune: 1.0,
                vibrato_lead_seconds: 0.0,
            },
            elapsed_seconds: 0.0,
            seam: ringing.map(|(Self { cursor, .. }, zone)| {
                let last_seconds = if is_looped {
                    LoopSpan::of(zone).end
                } else {
                    f64::MAX
                };
                Seam::strike(cursor, last_seconds.max(cursor.seconds), attack_seconds)
            }),
            motion: Motion::Forwards,
            position: transport.position,
            unslowed_seconds: (unslowed_seconds(&zone.recording) - seconds).max(0.0),
            ahead_seconds: 0.0,
            held_back_seconds: (transport.speed == 0.0 || transport.position == 1.0 && !is_looped)
                .then_some(0.0),
        }
    }

    /// For a key that lifts under `Until Release`.
    pub fn release(&mut self) {
        if !self.is_released() {
            (self.motion, self.ahead_seconds) = (Motion::Released, 0.0);
        }
    }

    /// A place that a loop is leaving has the same envelope. An earlier strike keeps its level.
    pub fn set_zone_level(&mut self, level: f32) {
        self.cursor.zone_level = level;
        if let Some(seam) = self.seam.as_mut().filter(|it| it.cause != Cause::Strike) {
            seam.leaving.zone_level = level;
        }
    }

    pub fn plays_ending(&self) -> bool {
        matches!(self.motion, Motion::Released | Motion::Ending)
    }

    fn is_released(&self) -> bool {
        self.plays_ending() || self.motion == Motion::Ended
    }

    /// `pace` multiplies the speed, in the attack too.
    pub fn advance(&mut self, zone: &Zone, transport: &Transport, pace: f64, interval: Interval) {
        // A loop's turn loses the rest of its step, so a long one would fall behind.
        let is_straight = transport.looping == Loop::Off && self.motion == Motion::Forwards;
        if interval.blocks > 1 && is_straight && self.seam.is_none() {
            self.step(zone, transport, pace, (interval.seconds(), interval.speed));
            self.cursor.step_seconds /= interval.blocks as f64;
            return;
        }
        for _ in 0..interval.blocks {
            self.step(
                zone,
                transport,
                pace,
                (interval.block_seconds, interval.speed),
            );
        }
    }

    fn step(
        &mut self,
        zone: &Zone,
        transport: &Transport,
        pace: f64,
        (block_seconds, smoothing): (f64, f64),
    ) {
        let speed = match self.is_released() {
            true => transport.speed.max(SLOWEST_ENDING),
            false => transport.speed,
        };
        let mut step = self.step_seconds(speed, block_seconds) * pace * transport.attack_pace;
        self.elapsed_seconds += step;
        self.seam = self
            .seam
            .and_then(|seam| seam.advanced(step, block_seconds));
        match (self.motion, transport.looping) {
            (Motion::Backwards, Loop::BackAndForth) => step = -step,
            (Motion::Backwards, _) => self.motion = Motion::Forwards,
            _ => {}
        }
        let push = transport.position - std::mem::replace(&mut self.position, transport.position);
        let (before, [start, end]) = (self.cursor.seconds, played_span(zone));
        // A frozen playhead holds the last frame, and so does a note that starts there.
        let held_back = self.held_back_seconds.take();
        let stays_at_end =
            held_back.is_some() && transport.position == 1.0 && transport.looping == Loop::Off;
        if stays_at_end {
            step = 0.0;
        }
        let moved = before + push * (end - start) + step;
        if stays_at_end || speed == 0.0 && (before < end || held_back.is_some()) {
            let wanted = (moved + held_back.unwrap_or(0.0)).max(start);
            let seconds = at_most_last_frame(zone, wanted);
            self.held_back_seconds = Some(wanted - seconds);
            self.cursor.travel_to(seconds);
        } else {
            self.cursor.travel_to(moved.max(start));
        }

        if transport.keeps_vibrato_rate {
            self.cursor.keep_vibrato_rate(block_seconds);
            (self.seam.iter_mut()).for_each(|it| it.leaving.keep_vibrato_rate(block_seconds));
        }

        match (self.motion, transport.looping) {
            (Motion::Released, _) => self.go_to_ending(zone, block_seconds),
            (Motion::Ending, _) if before >= end => self.motion = Motion::Ended,
            (Motion::Ending | Motion::Ended, _) | (_, Loop::Off) => {}
            // A frozen playhead goes wherever `Position` says.
            _ if speed == 0.0 => {}
            (_, looping) => {
                let span = LoopSpan::of(zone);
                if looping == Loop::BackAndForth {
                    self.turn_at_ends(zone, span, before, block_seconds);
                } else {
                    self.wrap(zone, span, before, block_seconds);
                }
                self.hold_level(zone, span, smoothing);
                self.decay(zone, span, step.abs());
            }
        }
    }

    /// The attack is never slowed. What follows runs slower until the time is made up, so that the
    /// whole lasts as long as `speed` says.
    fn step_seconds(&mut self, speed: f64, block_seconds: f64) -> f64 {
        let (even, unslowed) = (
            speed * block_seconds,
            self.unslowed_seconds.min(block_seconds),
        );
        let step = match unslowed {
            0.0 => even - self.ahead_seconds.min(even * CATCH_UP_SLOWING),
            _ => even.max(unslowed + speed * (block_seconds - unslowed)),
        };
        self.unslowed_seconds = (self.unslowed_seconds - step).max(0.0);
        self.ahead_seconds = (self.ahead_seconds + step - even).max(0.0);
        step
    }
}
