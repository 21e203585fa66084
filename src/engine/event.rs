//! What goes into the engine, and the notes that come back out when they end.

use std::ops::Range;

use crate::patch::Param;

/// One note, as the host knows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Note {
    /// 0 to 15 on the first port, 16 to 31 on the second, and so on.
    pub channel: u8,
    /// 0 to 127.
    pub key: u8,
    pub id: Option<i32>,
}

impl Note {
    /// The IDs of the arpeggio's notes. Those of hosts are never this far below zero.
    const STEP_IDS: Range<i32> = i32::MIN + 1..i32::MIN + 1 + (1 << 24);

    /// The ID of the notes that the arpeggio strikes from its key with this serial number.
    pub(super) fn step_id(serial: u64) -> i32 {
        Self::STEP_IDS.start + (serial % Self::STEP_IDS.len() as u64) as i32
    }

    /// Whether the arpeggio struck it. No host knows of such a note.
    pub(super) fn is_step(self) -> bool {
        self.id.is_some_and(|id| Self::STEP_IDS.contains(&id))
    }
}

/// Addresses notes. `None` is a wildcard, as in CLAP's `events.h`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Pattern {
    pub channel: Option<u8>,
    pub key: Option<u8>,
    pub id: Option<i32>,
}

impl Pattern {
    pub(super) fn matches(self, note: Note) -> bool {
        // A note that began without an ID is still found by its key: some hosts number only the
        // note-off, and a missed note-off is a stuck note.
        let id_matches = match (self.id, note.id) {
            (Some(wanted), Some(id)) => wanted == id,
            (Some(_), None) => self.key.is_some(),
            (None, _) => !note.is_step(),
        };
        id_matches
            && self.channel.is_none_or(|channel| channel == note.channel)
            && self.key.is_none_or(|key| key == note.key)
    }
}

impl From<Note> for Pattern {
    fn from(note: Note) -> Self {
        Self {
            channel: Some(note.channel),
            key: Some(note.key),
            id: note.id,
        }
    }
}

/// A control that moves one note.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Expression {
    /// Semitones, ±120.
    Tuning,
    /// A gain, 0 to 4.
    Volume,
    /// −1 is left and 1 is right.
    Pan,
    /// 0 to 1; feeds the matrix as CC 74 does.
    Brightness,
    /// 0 to 1.
    Pressure,
    /// An offset to the position of a parameter that [`Param::is_per_voice`].
    Modulation(Param),
}

/// Something the player did. Values out of range are clamped, and NaN is ignored.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Event {
    /// Velocity runs from 0 to 1. At 0 this is a note-off.
    NoteOn { note: Note, velocity: f32 },
    /// Velocity runs from 0 to 1: how fast the key came up.
    NoteOff { notes: Pattern, velocity: f32 },
    /// Silences notes at once, pedals or not.
    Choke(Pattern),
    Expression {
        notes: Pattern,
        expression: Expression,
        value: f32,
    },
    /// A MIDI control change, with its 7-bit value.
    Controller { channel: u8, number: u8, value: u8 },
    /// 14 bits, centred at 8192.
    Bend { channel: u8, value: u16 },
    /// 0 to 1.
    ChannelPressure { channel: u8, value: f32 },
    /// MIDI's System Reset: silences every note, and forgets all that controllers have sent.
    SystemReset,
}

/// What MIDI sends for a keyboard that cannot tell how fast a key came up.
pub(super) const USUAL_RELEASE_VELOCITY: f32 = 64.0 / 127.0;

impl Event {
    /// A note-off that has no velocity of its own.
    pub fn note_off(notes: impl Into<Pattern>) -> Self {
        Self::NoteOff {
            notes: notes.into(),
            velocity: USUAL_RELEASE_VELOCITY,
        }
    }

    /// False for a key that MIDI does not have, an ID of the arpeggio's, and NaN. A note-off always
    /// counts, since one that is missed is a stuck note.
    pub(super) fn is_valid(self) -> bool {
        match self {
            Self::NoteOn { note, velocity } => {
                note.key < 128 && !note.is_step() && !velocity.is_nan()
            }
            Self::Expression { value, .. } | Self::ChannelPressure { value, .. } => !value.is_nan(),
            _ => true,
        }
    }
}
