//! A zone's articulation, worked out for one key and velocity. It holds no pointer, so the
//! instrument can be replaced while the note sounds.

use crate::model::{
    Articulation, Choke, Crossfade, LevelEnvelope, LoopMode, StageTime, Trigger, Zone,
};

const MIDDLE_C: f32 = 60.0;

/// A transposition changes the speed by at most this many octaves.
const MOST_SPEED_OCTAVES: f32 = 4.0;

#[derive(Clone, Copy)]
pub struct ZonePlay {
    /// Among the instrument's zones.
    pub index: u16,
    /// The key that chose the zone.
    pub key: u8,
    /// From the velocity curve.
    pub velocity_gain: f32,
    /// From the crossfades, and for a release sample from how long the note was held.
    pub other_gain: f32,
    pub pan: f32,
    pub choke: Choke,
    pub filter: Option<ZoneFilter>,
    /// `None` leaves the loop to the `Loop` parameter.
    pub loop_mode: Option<LoopMode>,
    pub envelope: Option<EnvelopeTimes>,
    /// Multiplies `Speed`. A library's envelopes assume a sampler, which transposes by speed.
    pub speed: f32,
    /// The root's pitch, in octaves above 440 Hz.
    root_octaves: f32,
    key_tracking: f32,
    tune_octaves: f32,
}

/// A [`LevelEnvelope`] with its times in seconds.
#[derive(Clone, Copy)]
pub struct EnvelopeTimes {
    pub delay: f32,
    pub attack: f32,
    pub hold: f32,
    pub decay: f32,
    pub sustain: f32,
    pub release: f32,
}

/// A `LowPass` with its cutoff for this note.
#[derive(Clone, Copy, PartialEq)]
pub struct ZoneFilter {
    pub hertz: f32,
    pub poles: u8,
    pub q: f32,
}

impl ZonePlay {
    /// `velocity` runs from 0 to 1. A release sample keeps its envelope and never loops, whatever
    /// `follows_library` says: nothing else would end it.
    pub fn new(
        index: u16,
        (zone, it): (&Zone, &Articulation),
        (key, velocity): (u8, f32),
        follows_library: bool,
    ) -> Self {
        let is_release = matches!(it.trigger, Trigger::Release { .. });
        let keys_up = f32::from(key) - MIDDLE_C;
        let semitones = (f32::from(key) - zone.root) * it.key_tracking + it.tune_semitones;
        Self {
            index,
            key,
            velocity_gain: zone.velocity_gain(velocity),
            other_gain: fade_gain(it.key_fade, key.into())
                * fade_gain(it.velocity_fade, velocity * 127.0),
            pan: it.pan,
            choke: it.choke,
            filter: it.low_pass.map(|it| ZoneFilter {
                hertz: it.hertz
                    * (it.velocity_octaves * velocity + it.octaves_per_key * keys_up).exp2(),
                poles: it.poles,
                q: it.q,
            }),
            loop_mode: match is_release {
                true => Some(LoopMode::OneShot),
                false => it.loop_mode.filter(|_| follows_library),
            },
            envelope: (it.envelope.as_ref())
                .filter(|_| follows_library || is_release)
                .map(|it| EnvelopeTimes::new(it, keys_up, velocity)),
            speed: match follows_library && it.envelope.is_some() {
                true => (semitones / 12.0)
                    .clamp(-MOST_SPEED_OCTAVES, MOST_SPEED_OCTAVES)
                    .exp2(),
                false => 1.0,
            },
            root_octaves: (zone.root - 69.0) / 12.0,
            key_tracking: it.key_tracking,
            tune_octaves: it.tune_semitones / 12.0,
        }
    }

    /// What key tracking and tuning add to the pitch of a key, in octaves above 440 Hz.
    pub fn added_octaves(&self, key_octaves: f64) -> f64 {
        f64::from(self.key_tracking - 1.0) * (key_octaves - f64::from(self.root_octaves))
            + f64::from(self.tune_octaves)
    }
}

impl EnvelopeTimes {
    fn new(envelope: &LevelEnvelope, keys_up: f32, velocity: f32) -> Self {
        let seconds = |it: StageTime| {
            (it.seconds + it.velocity_seconds * velocity).max(0.0)
                * (it.doublings_per_key * keys_up).exp2()
        };
        Self {
            delay: seconds(envelope.delay),
            attack: seconds(envelope.attack),
            hold: seconds(envelope.hold),
            decay: seconds(envelope.decay),
            sustain: envelope.sustain,
            release: seconds(envelope.release),
        }
    }
}

fn fade_gain(fade: Crossfade, value: f32) -> f32 {
    // How far `value` has come from the silent end of a ramp to its loud end. A ramp of no length
    // is a step, which the nearest whole value decides.
    let progress = |silent: u8, loud: u8, direction: f32| {
        let (silent, loud) = (f32::from(silent), f32::from(loud));
        match silent == loud {
            true => f32::from((value.round() - loud) * direction >= 0.0),
            false => ((value - silent) / (loud - silent)).clamp(0.0, 1.0),
        }
    };
    let part =
        progress(fade.rise[0], fade.rise[1], 1.0) * progress(fade.fall[1], fade.fall[0], -1.0);
    if fade.is_equal_power {
        part.sqrt()
    } else {
        part
    }
}
