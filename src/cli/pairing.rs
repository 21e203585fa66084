//! Pairs each note-on of a song with a note-off of its own.
//!
//! Notes that overlap on one key retrigger one voice, so their phases cannot cancel. The key is
//! released by the last of their note-offs. A note-on that has no note-off must not be counted, or
//! its key would never be released again. A first pass over the song finds those note-ons.

use std::collections::{HashMap, HashSet};

/// A channel and a key.
type Key = (u8, u8);

/// The first pass, which finds the note-ons that have no note-off in their track.
#[derive(Default)]
pub struct ReadAhead {
    note_ons: u32,
    /// By track and key, the numbers of the note-ons that await a note-off.
    open: HashMap<(usize, Key), Vec<u32>>,
}

impl ReadAhead {
    pub fn note_on(&mut self, track: usize, key: Key) {
        self.note_ons += 1;
        self.open
            .entry((track, key))
            .or_default()
            .push(self.note_ons);
    }

    /// Matches the latest open note-on, so that one missing note-off affects no later note.
    pub fn note_off(&mut self, track: usize, key: Key) {
        self.open.get_mut(&(track, key)).and_then(Vec::pop);
    }

    pub fn finish(self) -> Pairing {
        Pairing {
            unmatched: self.open.into_values().flatten().collect(),
            ..Pairing::default()
        }
    }
}

/// What a note-off does.
pub enum Ending {
    /// It releases the key.
    Key,
    /// It ends the earlier notes on the key, and leaves the latest.
    EarlierStrikes,
    /// Other notes keep the key down.
    Nothing,
}

#[derive(Default)]
struct OpenNotes {
    count: u32,
    latest_track: usize,
}

/// The second pass, which must be given the same notes as the first.
#[derive(Default)]
pub struct Pairing {
    note_ons: u32,
    unmatched: HashSet<u32>,
    open_in_track: HashMap<(usize, Key), u32>,
    open: HashMap<Key, OpenNotes>,
}

impl Pairing {
    pub fn note_on(&mut self, track: usize, key: Key) {
        self.note_ons += 1;
        if !self.unmatched.contains(&self.note_ons) {
            *self.open_in_track.entry((track, key)).or_default() += 1;
            let open = self.open.entry(key).or_default();
            (open.count, open.latest_track) = (open.count + 1, track);
        }
    }

    /// Within a track, the note that began first ends first.
    pub fn note_off(&mut self, track: usize, key: Key) -> Ending {
        let open = self.open.entry(key).or_default();
        if let Some(in_track @ 1..) = self.open_in_track.get_mut(&(track, key)) {
            *in_track -= 1;
            open.count -= 1;
        }
        let latest_is_open = self.open_in_track.get(&(open.latest_track, key)) == Some(&1);
        match open.count {
            0 => Ending::Key,
            1 if latest_is_open => Ending::EarlierStrikes,
            _ => Ending::Nothing,
        }
    }
}
