//! Counts the notes of a render that do not sound as they are written.

use std::collections::HashMap;
use std::sync::Arc;

use super::score::is_for_drums;
use crate::engine::{Engine, Event, MAX_VOICES};
use crate::model::Instrument;
use crate::patch::Content;

#[derive(Default)]
pub struct NoteCounts {
    /// Whether the sound is a drum kit, so that channel 10 needs no warning.
    is_kit: bool,
    notes: u64,
    drums: u64,
    unmapped: u64,
    zero_length: u64,
    /// For each channel and key with a note-on since the last sample, whether it is released again.
    /// Notation programs write a unison as on, off and on, which is no note of zero length.
    just_started: HashMap<(Option<u8>, Option<u8>), bool>,
}

impl NoteCounts {
    pub fn new(content: &Content) -> Self {
        // Toms, bells and blocks have a pitch, so a kit need not be mostly unpitched.
        let is_kit = |instrument: &Arc<Instrument>| {
            let recordings = instrument.recordings();
            4 * recordings.iter().filter(|it| !it.is_pitched).count() >= recordings.len().max(8)
        };
        Self {
            is_kit: content.recordings.iter().flatten().any(is_kit),
            ..Self::default()
        }
    }

    /// Call just before the engine gets the event.
    pub fn count(&mut self, event: Event, engine: &Engine) {
        match event {
            Event::NoteOn { note, .. } => {
                let is_drum = is_for_drums(note.channel) && !engine.is_mpe_member(note.channel);
                self.notes += 1;
                self.drums += u64::from(is_drum && !self.is_kit);
                self.unmapped += u64::from(!engine.would_sound(note));
                (self.just_started).insert((Some(note.channel), Some(note.key)), false);
            }
            Event::NoteOff { notes, .. } => {
                let key = self.just_started.entry((notes.channel, notes.key));
                key.and_modify(|is_up| *is_up = true);
            }
            _ => {}
        }
    }

    /// Call after samples have been rendered.
    pub fn advance(&mut self) {
        self.zero_length = self.zero_length();
        self.just_started.clear();
    }

    pub fn warnings(&self, engine: &Engine) -> Vec<String> {
        let voices = engine.voice_limit();
        let cut = format!("notes cut short, since more than {voices} keys were down at once");
        let more_voices = match voices {
            MAX_VOICES => "",
            _ => "; raise Voices with --set",
        };
        [
            (
                self.drums,
                "notes on channel 10, where General MIDI has its drums",
                "; they play as pitches unless you add --skip-drums",
            ),
            (
                self.unmapped,
                "notes on keys that the mapping leaves silent",
                "",
            ),
            (
                self.zero_length(),
                "notes that end as they begin, and sound only under a pedal",
                "",
            ),
            (engine.notes_cut_short(), &cut, more_voices),
        ]
        .into_iter()
        .filter(|&(count, ..)| count > 0)
        .map(|(count, what, advice)| format!("{what}: {count} of {}{advice}", self.notes))
        .collect()
    }

    fn zero_length(&self) -> u64 {
        self.zero_length + self.just_started.values().filter(|&&is_up| is_up).count() as u64
    }
}
