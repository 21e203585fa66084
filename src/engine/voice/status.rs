//! Where a voice stands in the rules of notes.

/// What keeps a voice sounding, in the order in which voices are stolen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Hold {
    /// Stolen or choked: it no longer counts, and is silent within 5 ms.
    Fading,
    Released,
    Pedal,
    Key,
}

/// A note can have several voices. They all carry its address, so they all obey its events.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// Each note has exactly one. It counts towards `Voices`, and reports the note's end.
    Main,
    /// Plays a further zone of the note that has its serial number.
    Companion,
    /// What still rings from an earlier strike of the key. It follows the later note.
    EarlierStrike,
}

/// What has happened to a main voice that may start release samples, and has not yet done so.
#[derive(Clone, Copy, Default)]
pub struct PendingRelease {
    pub is_lifted: bool,
    pub is_released: bool,
}

impl PendingRelease {
    pub fn is_due(self) -> bool {
        self.is_lifted || self.is_released
    }
}
