//! Decides which strike a note-off ends, when a key is struck again while down and notes have no
//! IDs.
//!
//! A sequencer that plays repeated notes legato sends the first one's note-off just after the second
//! strike. Counting strikes would be wrong: after one lost note-off, the key would stick for good.

use arrayvec::ArrayVec;

use crate::engine::event::{Note, Pattern};

/// The first note-off within this time of a second strike belongs to the first.
const OVERLAP_SECONDS: f64 = 0.05;

/// Past this many, the oldest key is forgotten, and any note-off ends it.
const MOST_KEYS: usize = 512;

struct KeyDown {
    note: Note,
    /// The last sample on which a note-off belongs to an earlier strike.
    overlap_end: Option<u64>,
}

pub struct Overlaps {
    /// Whether or not they still have a voice.
    keys: ArrayVec<KeyDown, MOST_KEYS>,
    overlap_samples: u64,
}

impl Overlaps {
    pub fn new(sample_rate: f64) -> Self {
        Self {
            keys: ArrayVec::new(),
            overlap_samples: (OVERLAP_SECONDS * sample_rate).round() as u64,
        }
    }

    pub fn strike(&mut self, note: Note, now: u64) {
        if note.id.is_some() {
            return;
        }
        if let Some(key) = self.keys.iter_mut().find(|key| key.note == note) {
            key.overlap_end = Some(now + self.overlap_samples);
            return;
        }
        if self.keys.is_full() {
            self.keys.remove(0);
        }
        self.keys.push(KeyDown {
            note,
            overlap_end: None,
        });
    }

    /// Whether a note-off belongs to an earlier strike, and so ends nothing. One with a wildcard
    /// for its channel or key never does.
    pub fn take_note_off(&mut self, notes: Pattern, now: u64) -> bool {
        (self.keys.iter_mut())
            .find(|it| (Some(it.note.channel), Some(it.note.key)) == (notes.channel, notes.key))
            .and_then(|key| key.overlap_end.take())
            .is_some_and(|end| now <= end)
    }

    pub fn lift(&mut self, is_lifted: impl Fn(Note) -> bool) {
        self.keys.retain(|key| !is_lifted(key.note));
    }
}
