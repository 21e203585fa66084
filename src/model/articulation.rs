//! How a sample library says that a zone is played: when it sounds, how loud, and what stops it.

/// A zone that has one sounds on its own keys and velocities only, together with every other zone
/// that matches. The default changes nothing else.
#[derive(Clone, Debug, PartialEq)]
pub struct Articulation {
    pub trigger: Trigger,
    pub round_robin: RoundRobin,
    /// A strike draws one number from 0 up to 1, and the zone sounds if it lies in this range.
    pub random: [f32; 2],
    pub choke: Choke,
    pub key_fade: Crossfade,
    pub velocity_fade: Crossfade,
    /// (velocity, gain) by rising velocity, with straight lines between. Empty: the gain is 1.
    pub velocity_gains: Vec<(u8, f32)>,
    /// Semitones for each key from the root: 1 as a rule, and 0 for a drum.
    pub key_tracking: f32,
    /// Added to the pitch on every key.
    pub tune_semitones: f32,
    /// From −1 (left) to 1, at constant power, with a gain of 1 in the centre.
    pub pan: f32,
    /// The part of the recording that plays: its start and its end.
    pub span_seconds: [f32; 2],
    /// `None` leaves it to the `Loop` parameter.
    pub loop_mode: Option<LoopMode>,
    /// `None` leaves the level to the voice's own envelope.
    pub envelope: Option<LevelEnvelope>,
    pub low_pass: Option<LowPass>,
}

impl Default for Articulation {
    fn default() -> Self {
        Self {
            trigger: Trigger::Attack,
            round_robin: RoundRobin::default(),
            random: [0.0, 1.0],
            choke: Choke::default(),
            key_fade: Crossfade::default(),
            velocity_fade: Crossfade::default(),
            velocity_gains: Vec::new(),
            key_tracking: 1.0,
            tune_semitones: 0.0,
            pan: 0.0,
            span_seconds: [0.0, super::MAX_SECONDS + 1.0],
            loop_mode: None,
            envelope: None,
            low_pass: None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Trigger {
    Attack,
    /// A strike while no other key is down.
    First,
    /// A strike while another key is down.
    Legato,
    /// The end of the note, at its strike's velocity, and softer the longer it was held.
    Release {
        decibels_per_second: f32,
        /// If not, it sounds as the key lifts, even under the sustain pedal.
        waits_for_pedal: bool,
    },
}

/// Of every `length` strikes of the zone's keys, at any velocity, it sounds on the one at `position`, from 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RoundRobin {
    pub position: u8,
    pub length: u8,
}

impl Default for RoundRobin {
    fn default() -> Self {
        Self {
            position: 0,
            length: 1,
        }
    }
}

/// An open hi-hat is stopped by a closed one. Group 0 is no group.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Choke {
    pub group: u32,
    /// A later strike of a zone in this group stops this zone.
    pub stopped_by: u32,
    /// The time that it then takes to fall by 60 dB. At 0 it fades as a stolen voice does.
    pub seconds: f32,
}

/// A gain over keys or velocities. It rises from 0 to 1 across `rise`, and falls back across `fall`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Crossfade {
    pub rise: [u8; 2],
    pub fall: [u8; 2],
    /// Whether the power moves in a straight line. If not, the amplitude does.
    pub is_equal_power: bool,
}

impl Default for Crossfade {
    fn default() -> Self {
        Self {
            rise: [0, 0],
            fall: [127, 127],
            is_equal_power: true,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LoopMode {
    Off,
    /// No loop, and the sound plays to its end however soon the key lifts.
    OneShot,
    Forward,
    BackAndForth,
    /// Forward while the note is held, and then on to the end of the recording.
    UntilRelease,
}

/// The attack is a straight line in amplitude. Decay and release are straight lines in decibels,
/// and their times are for a fall of 60 dB. The decay stops at `sustain`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LevelEnvelope {
    /// The recording starts only after this.
    pub delay: StageTime,
    pub attack: StageTime,
    pub hold: StageTime,
    pub decay: StageTime,
    /// A gain from 0 to 1.
    pub sustain: f32,
    pub release: StageTime,
}

/// (seconds + velocity_seconds · velocity) · 2^(doublings_per_key · (key − 60)), and at least 0,
/// for a velocity from 0 to 1.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct StageTime {
    pub seconds: f32,
    pub velocity_seconds: f32,
    pub doublings_per_key: f32,
}

/// A filter that stands still during a note. Its cutoff is
/// hertz · 2^(velocity_octaves · velocity + octaves_per_key · (key − 60)), for a velocity from 0 to 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LowPass {
    pub hertz: f32,
    pub velocity_octaves: f32,
    pub octaves_per_key: f32,
    /// 1, 2, 4 or 6.
    pub poles: u8,
    /// Of each pair of poles: 0.707 has no peak.
    pub q: f32,
}
