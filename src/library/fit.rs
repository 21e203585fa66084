//! Values that vary with key and velocity, fitted to the forms that an `Articulation` holds.

use std::ops::RangeInclusive;

use super::Region;
use crate::model::{LowPass, StageTime};

/// The time after the strike at which a filter's envelope is read.
pub const FILTER_SECONDS: f32 = 0.2;
/// The time after the strike at which a pitch envelope is read: a scoop is over by then.
pub const PITCH_SECONDS: f32 = 1.0;

/// A low-pass filter that stays above this is not heard.
const OPEN_HERTZ: f32 = 19_000.0;
const MAX_STAGE_SECONDS: f32 = 200.0;
/// A region whose gain is below this, −100 dB, is silent.
const SILENT_GAIN: f32 = 1e-5;
const MAX_GAIN: f32 = 1e6;
/// A region is split where its level has changed by 1 dB across its keys.
const KEY_GAIN_RATIO: f32 = 1.122;

/// Straight lines between these follow the usual square law within 0.4 dB.
const VELOCITIES: [u8; 20] = [
    1, 2, 3, 4, 6, 8, 12, 16, 20, 26, 32, 40, 48, 56, 64, 76, 88, 100, 114, 127,
];

/// A key and a velocity, each from 0 to 127.
#[derive(Clone, Copy)]
pub struct Note {
    pub key: f32,
    pub velocity: f32,
}

/// The notes that a region plays.
#[derive(Clone)]
pub struct Area {
    pub keys: RangeInclusive<u8>,
    pub velocities: RangeInclusive<u8>,
}

impl Area {
    /// The note at which a value is read if it has to be constant.
    pub fn typical(&self) -> Note {
        Note {
            key: point_in(&self.keys, 0.5),
            velocity: point_in(&self.velocities, 0.65),
        }
    }

    /// The line through `value` at two keys, as its slope for each key.
    fn key_slope(&self, value: impl Fn(Note) -> f32) -> f32 {
        let [low, high] = [0.2, 0.8].map(|it| point_in(&self.keys, it));
        let at = |key| {
            value(Note {
                key,
                ..self.typical()
            })
        };
        if high > low {
            (at(high) - at(low)) / (high - low)
        } else {
            0.0
        }
    }

    /// The line through `value` at two velocities: its value at 0, and its rise from there to 127.
    fn velocity_line(&self, value: impl Fn(Note) -> f32) -> (f32, f32) {
        let [low, high] = [0.3, 0.9].map(|it| point_in(&self.velocities, it));
        let at = |velocity| {
            value(Note {
                velocity,
                ..self.typical()
            })
        };
        let slope = if high > low {
            (at(high) - at(low)) / (high - low)
        } else {
            0.0
        };
        (at(low) - slope * low, slope * 127.0)
    }

    pub fn stage_time(&self, seconds: impl Fn(Note) -> f32) -> StageTime {
        let seconds = |note| seconds(note).clamp(0.0, MAX_STAGE_SECONDS);
        let doublings_per_key =
            (self.key_slope(|it| seconds(it).max(1e-3).log2())).clamp(-0.25, 0.25);
        let at_middle_c = (doublings_per_key * (60.0 - self.typical().key)).exp2();
        let (base, rise) = self.velocity_line(seconds);
        StageTime {
            seconds: base * at_middle_c,
            velocity_seconds: rise * at_middle_c,
            doublings_per_key,
        }
    }

    /// Returns `None` for a filter that is wide open.
    pub fn low_pass(&self, poles: u8, q: f32, hertz: impl Fn(Note) -> f32) -> Option<LowPass> {
        let octaves = |note| hertz(note).clamp(5.0, 22_000.0).log2();
        let octaves_per_key = self.key_slope(octaves).clamp(-0.25, 0.25);
        let (base, velocity_octaves) = self.velocity_line(octaves);
        let is_constant = octaves_per_key == 0.0 && velocity_octaves == 0.0;
        if is_constant && base >= OPEN_HERTZ.log2() {
            return None;
        }
        // A step within a narrow range of velocities would make the line absurdly steep.
        let limited = velocity_octaves.clamp(-16.0, 16.0);
        let Note { key, velocity } = self.typical();
        let base = base + (velocity_octaves - limited) * velocity / 127.0;
        Some(LowPass {
            hertz: (base + octaves_per_key * (60.0 - key)).exp2(),
            velocity_octaves: limited,
            octaves_per_key,
            poles,
            q: q.clamp(0.1, 40.0),
        })
    }
}

fn point_in(range: &RangeInclusive<u8>, fraction: f32) -> f32 {
    f32::from(*range.start()) + fraction * f32::from(range.end() - range.start())
}

/// Sets the region's gain and velocity curve from `gain`, whose curve may bend at the velocities in
/// `corners`. A region whose level follows the key is split, and a silent one loses its sample.
pub fn levels(mut region: Region, corners: &[u8], gain: impl Fn(Note) -> f32) -> Vec<Region> {
    // `min` also turns a NaN into the limit.
    let gain = |key, velocity| gain(Note { key, velocity }).abs().min(MAX_GAIN);
    let mut velocities = [&VELOCITIES, corners].concat();
    velocities.extend([region.velocities.start(), region.velocities.end()]);
    velocities.sort_unstable();
    velocities.dedup();

    let (keys, sample) = (region.keys.clone(), region.sample);
    let velocity = point_in(&region.velocities, 0.65);
    let key_gain = |key: u8| gain(key.into(), velocity).max(SILENT_GAIN);
    let middle = keys.start().midpoint(*keys.end());
    let follows_key = [keys.start(), keys.end()].map(|&it| key_gain(it)) != [key_gain(middle); 2];

    let (mut parts, mut low) = (Vec::new(), *keys.start());
    while low <= *keys.end() {
        let first = key_gain(low);
        let is_near = |&key: &u8| {
            let ratio = if follows_key {
                key_gain(key) / first
            } else {
                1.0
            };
            ratio.max(1.0 / ratio) <= KEY_GAIN_RATIO
        };
        let high = (low..=*keys.end())
            .take_while(is_near)
            .last()
            .unwrap_or(low);
        region.keys = low..=high;
        let key = point_in(&region.keys, 0.5);
        let mut curve = Vec::from_iter(velocities.iter().map(|&it| (it, gain(key, it.into()))));
        let played = curve.iter().filter(|it| region.velocities.contains(&it.0));
        let is_silent = played.into_iter().all(|it| it.1 < SILENT_GAIN);
        region.sample = sample.filter(|_| !is_silent);
        region.gain = curve.iter().map(|it| it.1).fold(SILENT_GAIN, f32::max);
        curve.iter_mut().for_each(|it| it.1 /= region.gain);
        if is_silent || curve.iter().all(|it| it.1 == 1.0) {
            curve = Vec::new();
        }
        region.articulation.velocity_gains = curve;
        parts.push(region.clone());
        low = high + 1;
    }
    parts
}

pub fn seconds_at(time: StageTime, note: Note) -> f32 {
    let at_middle_c = time.seconds + time.velocity_seconds * note.velocity / 127.0;
    at_middle_c.max(0.0) * (time.doublings_per_key * (note.key - 60.0)).exp2()
}
