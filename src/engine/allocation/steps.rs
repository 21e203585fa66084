//! What the arpeggio needs of the notes: to lift its own, and to exchange the host's with them.

use super::Notes;
use crate::engine::arpeggio::Keys;
use crate::engine::event::{Note, USUAL_RELEASE_VELOCITY};
use crate::engine::voice::{Context, Hold, Role, Voice};

impl Notes {
    pub fn lift_step(&mut self, step: Note, context: &mut Context) {
        self.lift_keys(|note| note == step, USUAL_RELEASE_VELOCITY.into(), context);
    }

    /// Counts the strike of a key that goes to the arpeggio, for the rule of overlapping notes.
    pub fn count_strike(&mut self, note: Note, now: u64) {
        self.overlaps.strike(note, now);
    }

    /// For a key that comes back from the arpeggio, which is not its second strike.
    pub fn forget_strike(&mut self, key: Note) {
        self.overlaps.lift(|note| note == key);
    }

    /// Moves the notes that keys and pedals hold to the arpeggio. Their voices become its own, and
    /// are released.
    pub fn give_held_notes(&mut self, keys: &mut Keys, context: &mut Context) {
        while !self.waiting.is_empty() {
            let played = self.waiting.remove(0);
            keys.add(played, Hold::Key, false, self);
        }
        let is_held =
            |voice: &&mut Voice| voice.hold >= Hold::Pedal && !voice.played.note.is_step();
        loop {
            let held = self.notes().find(is_held);
            let Some((played, hold, is_captured)) =
                held.map(|it| (it.played, it.hold, it.is_captured))
            else {
                break;
            };
            let id = keys.add(played, hold, is_captured, self);
            for voice in self.counted().filter(|voice| match voice.role {
                Role::Main | Role::Companion => voice.played.serial == played.serial,
                Role::EarlierStrike => voice.played.note == played.note,
            }) {
                (voice.played.note.id, voice.is_captured) = (Some(id), false);
            }
        }
        self.lift_keys(Note::is_step, USUAL_RELEASE_VELOCITY.into(), context);
    }
}
