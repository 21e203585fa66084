//! A note as it was played, with the expressions that belong to it alone.

use crate::engine::controllers::{Controllers, Gestures};
use crate::engine::event::{Expression, Note};
use crate::engine::zones::{Strike, VoiceZones};
use crate::patch::Param;

#[derive(Clone, Copy)]
pub struct Played {
    pub note: Note,
    pub velocity: f64,
    /// 0 until the key lifts.
    pub release_velocity: f64,
    /// The key's pitch in the tuning, in octaves above 440 Hz.
    pub key_octaves: f64,
    /// Counts the notes since the last reset. It orders them.
    pub serial: u64,
    /// Of its `Random` source and random LFOs.
    pub seed: u64,
    /// What this voice of the note plays.
    pub zones: VoiceZones,
    own: Gestures,
    /// The member channel's controllers and wheel as they stood when the key lifted. In MPE, what
    /// comes after that is meant for the channel's next note.
    frozen: Option<(Gestures, f64)>,
    offsets: [f32; Param::COUNT],
}

impl Played {
    /// A placeholder for when no note has been played. Its velocity and its `Key` source are 0.
    pub const NONE: Self = Self::new(
        Note {
            channel: 0,
            key: 60,
            id: None,
        },
        0.0,
        0.0,
        0,
    );

    pub const fn new(note: Note, velocity: f64, key_octaves: f64, serial: u64) -> Self {
        Self {
            note,
            velocity,
            release_velocity: 0.0,
            key_octaves,
            serial,
            seed: serial,
            zones: VoiceZones::PLAIN,
            own: Gestures::NONE,
            frozen: None,
            offsets: [0.0; Param::COUNT],
        }
    }

    pub fn with_zones(self, zones: VoiceZones) -> Self {
        Self { zones, ..self }
    }

    pub fn strike(&self) -> Strike {
        Strike {
            key: self.note.key,
            key_octaves: self.key_octaves,
            velocity: self.velocity as f32,
            seed: self.serial,
        }
    }

    /// The top of the envelope, where `sensitivity` is the value of `Velocity`.
    pub fn peak(&self, sensitivity: f64) -> f64 {
        (1.0 - sensitivity * (1.0 - self.velocity.powi(2))) * f64::from(self.zones.strength())
    }

    pub fn express(&mut self, expression: Expression, value: f32) {
        let within = |min: f32, max: f32| f64::from(value.clamp(min, max));
        match expression {
            Expression::Tuning => self.own.semitones = within(-120.0, 120.0),
            Expression::Volume => self.own.gain = within(0.0, 4.0),
            Expression::Pan => self.own.pan = within(-1.0, 1.0),
            Expression::Brightness => self.own.brightness = Some(within(0.0, 1.0)),
            Expression::Pressure => self.own.pressure = within(0.0, 1.0),
            Expression::Modulation(param) if param.is_per_voice() => {
                self.offsets[param as usize] = value.clamp(-1.0, 1.0);
            }
            Expression::Modulation(_) => {}
        }
    }

    /// For a note that the arpeggio strikes from `key`.
    pub fn take_expressions(&mut self, key: &Self) {
        (self.own, self.offsets) = (key.own, key.offsets);
        self.frozen = key.frozen.or(self.frozen);
    }

    pub fn has_own_tuning(&self) -> bool {
        self.own.semitones != 0.0
    }

    pub fn lift(&mut self, velocity: f64, controllers: &Controllers) {
        self.release_velocity = velocity;
        let channel = self.note.channel;
        if self.frozen.is_none() && controllers.is_member(channel) {
            self.frozen = Some((controllers.own(channel), controllers.wheel(channel)));
        }
    }

    pub fn gestures(&self, controllers: &Controllers) -> Gestures {
        let channel = self.note.channel;
        let of_channel = (self.frozen).map_or_else(|| controllers.own(channel), |it| it.0);
        self.own
            .combined_with(controllers.with_manager(channel, of_channel))
    }

    /// The pitch wheel, from −1 to 1.
    pub fn wheel(&self, controllers: &Controllers) -> f64 {
        (self.frozen).map_or_else(|| controllers.wheel(self.note.channel), |it| it.1)
    }

    /// What the host adds to each parameter's position, for this note alone.
    pub fn offsets(&self) -> &[f32; Param::COUNT] {
        &self.offsets
    }
}
