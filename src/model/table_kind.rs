//! Tells a wavetable or a picture from an analysed sound.

use super::{Instrument, hertz_of_key};

/// A recording that was made from a table of harmonics' levels. It is stored as any other, and known
/// by its pitch, its length and its lack of an attack, which every analysed sound has.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TableKind {
    Wavetable,
    Picture,
}

impl TableKind {
    /// C2. A table has no pitch of its own, and at this one the window shows 300 harmonics.
    pub fn hertz() -> f32 {
        hertz_of_key(36.0)
    }

    /// From the first frame to the last, at a `Speed` of 100 %.
    pub fn seconds(self) -> u32 {
        match self {
            Self::Wavetable => 2,
            Self::Picture => 4,
        }
    }

    pub fn of(instrument: &Instrument) -> Option<Self> {
        let [recording] = instrument.recordings() else {
            return None;
        };
        let is_table = recording.attack_seconds == 0.0 && recording.hertz == Self::hertz();
        [Self::Wavetable, Self::Picture]
            .into_iter()
            .find(|kind| is_table && recording.seconds() == kind.seconds() as f32)
    }
}
