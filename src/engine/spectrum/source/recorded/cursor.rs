//! A place in an instrument, and the gain with which it is read.

use crate::dsp::{Smoother, smoothstep};
use crate::model::Zone;

/// A recording that is cut off while it sounds fades over this time.
const LAST_FADE_SECONDS: f64 = 0.005;

/// How long before its end a recording may begin to fade out, and the part of its power above
/// which it has not. A step that ends in silence has half.
const FADE_OUT_SECONDS: f64 = 0.05;
const UNFADED_POWER: f64 = 0.6;

/// As it stands at the end of a block.
#[derive(Clone, Copy)]
pub struct Cursor {
    pub zone: usize,
    pub seconds: f64,
    /// How far it has travelled in the block.
    pub step_seconds: f64,
    /// Holds the level through a loop.
    pub steadying: Smoother,
    /// The gain of a loop that dies away.
    pub loop_decay: f64,
    /// The gain of the zone's articulation.
    pub zone_level: f32,
    /// Multiplies the ratios of a zone that is blended with one of another tuning.
    pub detune: f32,
    /// How far `Keep Vibrato Rate` has put the vibrato ahead of the cursor.
    pub vibrato_lead_seconds: f64,
}

/// The start and the end of the part of a zone's recording that plays, in seconds.
pub fn played_span(zone: &Zone) -> [f64; 2] {
    let length = zone.recording.seconds();
    (zone.articulation.as_ref())
        .map_or([0.0, length], |it| it.span_seconds.map(|it| it.min(length)))
        .map(f64::from)
}

/// `seconds`, or the zone's last frame if that is earlier. The analysis fades a recording out, so
/// the last frame is taken to be the latest that is about as loud as any near the end.
pub fn at_most_last_frame(zone: &Zone, seconds: f64) -> f64 {
    let (recording, end) = (&zone.recording, played_span(zone)[1]);
    if seconds <= end - FADE_OUT_SECONDS {
        return seconds;
    }
    let [first, last] = [end - FADE_OUT_SECONDS, end].map(|it| recording.place(it).frame);
    let steps = recording.times()[first..=last + 1].windows(2);
    let power = |step: &[f64]| recording.mean_power(step[0], step[1]);
    let least = UNFADED_POWER * steps.clone().map(power).fold(0.0, f64::max);
    let unfaded = steps.rev().find(|step| power(step) >= least);
    seconds.min(unfaded.map_or(end, |step| step[1].min(end)))
}

impl Cursor {
    pub fn travel_to(&mut self, seconds: f64) {
        (self.step_seconds, self.seconds) = (seconds - self.seconds, seconds);
    }

    /// Call it after each block's travel. A difference that is only rounding starts no second reading.
    pub fn keep_vibrato_rate(&mut self, block_seconds: f64) {
        let lost_seconds = block_seconds - self.step_seconds;
        if lost_seconds.abs() > 1e-9 {
            self.vibrato_lead_seconds += lost_seconds;
        }
    }

    /// Falls from 1 to 0 once the cursor is past the end.
    pub fn end_fade(&self, zone: &Zone) -> f64 {
        let overrun = (self.seconds - played_span(zone)[1]).max(0.0);
        smoothstep((1.0 - overrun / LAST_FADE_SECONDS).max(0.0))
    }

    /// Multiplies the recorded levels. It is zero once the recording is over.
    pub fn gain(&self, zone: &Zone) -> f32 {
        let gain = zone.gain * (self.end_fade(zone) * self.steadying.value()) as f32;
        gain * self.loop_decay as f32 * self.zone_level
    }
}
