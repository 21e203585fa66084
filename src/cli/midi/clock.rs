//! Converts ticks to seconds.

use super::Action;

/// 120 beats per minute, until a file says otherwise.
const DEFAULT_MICROSECONDS_PER_BEAT: u32 = 500_000;

/// The length of a tick, from the file's header.
#[derive(Clone, Copy)]
pub enum Division {
    PerBeat(f64),
    /// SMPTE time, which tempo does not change.
    PerSecond(f64),
}

impl Division {
    pub fn new(word: u16) -> Result<Self, String> {
        let [high, ticks_per_frame] = word.to_be_bytes();
        let frames_per_second = match high.cast_signed() {
            0.. if word > 0 => return Ok(Self::PerBeat(word.into())),
            _ if ticks_per_frame == 0 => return Err("the time division is 0 ticks".to_owned()),
            -29 => 30_000.0 / 1001.0,
            frames @ (-24 | -25 | -30) => -f64::from(frames),
            frames => {
                return Err(format!(
                    "SMPTE time has no rate of {} frames",
                    frames.unsigned_abs()
                ));
            }
        };
        Ok(Self::PerSecond(
            frames_per_second * f64::from(ticks_per_frame),
        ))
    }
}

/// Counts from the last change of tempo, so that no rounding error accumulates from event to event.
pub struct Clock {
    division: Division,
    tick: u64,
    seconds_per_beat: f64,
    change_tick: u64,
    change_seconds: f64,
    change_beats: f64,
}

impl Clock {
    pub fn new(division: Division) -> Self {
        Self {
            division,
            tick: 0,
            seconds_per_beat: f64::from(DEFAULT_MICROSECONDS_PER_BEAT) / 1e6,
            change_tick: 0,
            change_seconds: 0.0,
            change_beats: 0.0,
        }
    }

    pub fn advance_to(&mut self, tick: u64) {
        self.tick = tick;
    }

    pub fn seconds(&self) -> f64 {
        self.change_seconds + self.seconds_since_change()
    }

    pub fn set_tempo(&mut self, microseconds_per_beat: u32) -> Action {
        self.change_beats += self.seconds_since_change() / self.seconds_per_beat;
        self.change_seconds = self.seconds();
        self.change_tick = self.tick;
        self.seconds_per_beat = f64::from(microseconds_per_beat) / 1e6;
        Action::Tempo {
            beats_per_minute: 6e7 / f64::from(microseconds_per_beat),
            song_beats: self.change_beats,
        }
    }

    /// Begins a sequence now: at its tick 0 and beat 0, and at the default tempo.
    pub fn restart(&mut self) -> Action {
        *self = Self {
            change_seconds: self.seconds(),
            ..Self::new(self.division)
        };
        self.set_tempo(DEFAULT_MICROSECONDS_PER_BEAT)
    }

    fn seconds_since_change(&self) -> f64 {
        let ticks = (self.tick - self.change_tick) as f64;
        match self.division {
            Division::PerBeat(per_beat) => ticks * self.seconds_per_beat / per_beat,
            Division::PerSecond(per_second) => ticks / per_second,
        }
    }
}
