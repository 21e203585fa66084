//! The gain of an articulated zone over time: its envelope, and the fall after it is choked.

use crate::dsp::{FADE_SECONDS, smoothstep};
use crate::engine::zones::{EnvelopeTimes, ZonePlay};
use crate::model::LoopMode;

/// An envelope that has fallen this far (−90 dB) is over.
const OVER: f64 = 3e-5;

#[derive(Clone, Copy)]
pub struct ZoneLevel {
    pub play: ZonePlay,
    /// The gain that does not change, less what the voice's envelope carries.
    static_gain: f64,
    seconds: f64,
    envelope: f64,
    is_key_up: bool,
    seconds_since_choke: Option<f64>,
    is_over: bool,
    /// Whether the playhead has left the recording, and whether it is frozen.
    pub has_run_out: bool,
    pub stands_still: bool,
}

/// The gain after `seconds` of a fall that takes `fall_seconds` for 60 dB.
fn fallen(seconds: f64, fall_seconds: f32) -> f64 {
    // A faster fall would click.
    10f64.powf(-3.0 * seconds / f64::from(fall_seconds).max(FADE_SECONDS))
}

impl ZoneLevel {
    /// `strength` is the voice's: see `VoiceZones::strength`.
    pub fn new(play: ZonePlay, strength: f32) -> Self {
        Self {
            play,
            static_gain: f64::from(play.velocity_gain * play.other_gain / strength),
            seconds: 0.0,
            envelope: 1.0,
            is_key_up: false,
            seconds_since_choke: None,
            is_over: false,
            has_run_out: false,
            stands_still: false,
        }
    }

    pub fn release(&mut self) {
        self.is_key_up = true;
    }

    pub fn choke(&mut self, group: u32) {
        if self.play.choke.stopped_by == group {
            self.seconds_since_choke.get_or_insert(0.0);
        }
    }

    /// The zone's own loop mode, in which a loop that lasts until the release has then ended.
    pub fn loop_mode(&self) -> Option<LoopMode> {
        self.play.loop_mode.map(|mode| match mode {
            LoopMode::UntilRelease if self.is_key_up => LoopMode::Off,
            _ => mode,
        })
    }

    /// The recording starts only after the envelope's delay.
    pub fn is_delayed(&self) -> bool {
        (self.play.envelope).is_some_and(|it| self.seconds <= it.delay.into())
    }

    /// Whether the key is up, and the zone is on its way to an end of its own. A frozen playhead
    /// would never reach the end of the recording.
    pub fn rings_out(&self) -> bool {
        let ends_itself = match (self.play.loop_mode, self.play.envelope) {
            (Some(LoopMode::OneShot), _) | (Some(LoopMode::UntilRelease), None) => {
                !self.stands_still
            }
            (_, envelope) => envelope.is_some(),
        };
        self.is_key_up && ends_itself && !self.is_over && !self.has_run_out
    }

    /// Moves on by a block, and returns the gain at its end. A half pedal slows the release to
    /// `release_speed`.
    pub fn advance(&mut self, block_seconds: f64, release_speed: f64) -> f32 {
        let is_first = self.seconds == 0.0;
        self.seconds += block_seconds;
        if let Some(times) = &self.play.envelope {
            // Even the shortest note takes one step of its attack, to be released from.
            let is_one_shot = self.play.loop_mode == Some(LoopMode::OneShot);
            let is_falling = if self.is_key_up && !is_one_shot && !is_first {
                self.envelope *= fallen(block_seconds * release_speed, times.release);
                true
            } else {
                let past_hold;
                (self.envelope, past_hold) = held_level(times, self.seconds);
                past_hold
            };
            self.is_over |= is_falling && self.envelope < OVER;
        }
        let mut gain = self.static_gain * self.envelope;
        if let Some(seconds) = &mut self.seconds_since_choke {
            *seconds += block_seconds;
            let left = match self.play.choke.seconds {
                0.0 => smoothstep((1.0 - *seconds / FADE_SECONDS).max(0.0)),
                fall_seconds => fallen(*seconds, fall_seconds),
            };
            (gain, self.is_over) = (gain * left, self.is_over || left < OVER);
        }
        if self.is_over {
            (self.envelope, gain) = (0.0, 0.0);
        }
        gain as f32
    }
}

/// The envelope while the key is down, and whether its decay has begun.
fn held_level(times: &EnvelopeTimes, seconds: f64) -> (f64, bool) {
    let (seconds, attack) = (seconds - f64::from(times.delay), f64::from(times.attack));
    let decayed_seconds = seconds - attack - f64::from(times.hold);
    if seconds <= 0.0 {
        (0.0, false)
    } else if decayed_seconds <= 0.0 {
        ((seconds / attack).min(1.0), false)
    } else if times.sustain == 1.0 {
        (1.0, true)
    } else {
        let level = fallen(decayed_seconds, times.decay);
        (level.max(times.sustain.into()), true)
    }
}
