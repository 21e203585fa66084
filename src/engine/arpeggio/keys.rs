//! The keys that the arpeggio plays from, and what holds them.
//!
//! A host's note that is here is nowhere else. It is reported as ended once, when it has left the
//! chord and the last note struck from it has died away.

use crate::engine::allocation::{Notes, is_same_key};
use crate::engine::controllers::{Controllers, NoteCommand};
use crate::engine::event::{Expression, Note};
use crate::engine::voice::{Hold, Played};

/// Past this many, the oldest key is forgotten.
const MOST_KEYS: usize = 128;

#[derive(Clone, Copy)]
struct Key {
    /// Its serial number is the one in the IDs of the notes struck from it.
    played: Played,
    /// `Pedal` stands for the latch too. At `Released` it has left the chord.
    hold: Hold,
    is_captured: bool,
    /// Whether the latch, while it is on, holds it.
    is_latched: bool,
}

impl Key {
    fn has_struck(&self, note: Note) -> bool {
        note.id == Some(Note::step_id(self.played.serial))
    }

    fn share_expressions(&self, notes: &mut Notes) {
        (notes.played().filter(|it| self.has_struck(it.note)))
            .for_each(|it| it.take_expressions(&self.played));
    }
}

pub struct Keys {
    /// Oldest first.
    keys: Vec<Key>,
    struck: u64,
    is_new_chord: bool,
}

impl Keys {
    pub fn new() -> Self {
        let key = Key {
            played: Played::NONE,
            hold: Hold::Released,
            is_captured: false,
            is_latched: false,
        };
        // Written once, so that the audio thread meets no page fault.
        let mut keys = vec![key; MOST_KEYS];
        keys.clear();
        Self {
            keys,
            struck: 0,
            is_new_chord: false,
        }
    }

    pub fn reset(&mut self, notes: &mut Notes) {
        (self.keys.drain(..)).for_each(|key| notes.pool.report_ended(key.played.note));
        self.struck = 0;
    }

    /// The keys that are played from, each with its index.
    pub fn chord(&self) -> impl Iterator<Item = (usize, &Played)> {
        (self.keys.iter().enumerate())
            .filter_map(|(index, key)| (key.hold >= Hold::Pedal).then_some((index, &key.played)))
    }

    pub fn has_chord(&self) -> bool {
        self.chord().next().is_some()
    }

    pub fn played(&self, index: usize) -> Played {
        self.keys[index].played
    }

    pub fn down(&self) -> impl Iterator<Item = &Played> {
        (self.keys.iter()).filter_map(|key| (key.hold == Hold::Key).then_some(&key.played))
    }

    /// Whether a key has joined an empty chord since the last call.
    pub fn take_new_chord(&mut self) -> bool {
        std::mem::take(&mut self.is_new_chord)
    }

    /// Call it before `add`. With no key down, a strike replaces what the latch holds, and it always
    /// replaces its own key.
    pub fn make_way_for(&mut self, note: Note, is_latch_on: bool, controllers: &Controllers) {
        if self.down().next().is_none() {
            self.unlatch();
            self.check_holds(is_latch_on, controllers);
        }
        for key in &mut self.keys {
            let old = key.played.note;
            if is_same_key(old, note) || key.hold == Hold::Pedal && old.key == note.key {
                key.hold = Hold::Released;
            }
        }
    }

    /// Returns the ID of the notes that will be struck from it.
    pub fn add(
        &mut self,
        mut played: Played,
        hold: Hold,
        is_captured: bool,
        notes: &mut Notes,
    ) -> i32 {
        self.report_ended(notes);
        if self.keys.len() == MOST_KEYS {
            let left = self.keys.iter().position(|key| key.hold < Hold::Pedal);
            (notes.pool).report_ended(self.keys.remove(left.unwrap_or(0)).played.note);
        }
        self.is_new_chord |= !self.has_chord();
        self.struck += 1;
        played.serial = self.struck;
        self.keys.push(Key {
            played,
            hold,
            is_captured,
            is_latched: true,
        });
        Note::step_id(self.struck)
    }

    /// Call `check_holds` after it.
    pub fn lift(
        &mut self,
        is_lifted: impl Fn(Note) -> bool,
        controllers: &Controllers,
        notes: &mut Notes,
    ) {
        for key in &mut self.keys {
            if key.hold == Hold::Key && is_lifted(key.played.note) {
                key.hold = Hold::Pedal;
                key.played.lift(0.0, controllers);
                key.share_expressions(notes);
            }
        }
    }

    pub fn silence(&mut self, is_silenced: impl Fn(Note) -> bool, notes: &mut Notes) {
        for key in (self.keys.iter_mut()).filter(|key| is_silenced(key.played.note)) {
            key.hold = Hold::Released;
            notes.silence(|note| key.has_struck(note));
        }
    }

    pub fn express(
        &mut self,
        is_addressed: impl Fn(Note) -> bool,
        expression: Expression,
        value: f32,
        notes: &mut Notes,
    ) {
        for key in (self.keys.iter_mut()).filter(|key| is_addressed(key.played.note)) {
            key.played.express(expression, value);
            notes.express(|note| key.has_struck(note), expression, value);
        }
    }

    /// Call `check_holds` after it.
    pub fn apply_command(
        &mut self,
        command: NoteCommand,
        controllers: &Controllers,
        notes: &mut Notes,
    ) {
        match command {
            NoteCommand::CheckPedals | NoteCommand::SelectTuning(..) => {}
            NoteCommand::Capture(on) => (self.keys.iter_mut())
                .filter(|key| on.contains(key.played.note.channel))
                .for_each(|key| key.is_captured |= key.hold == Hold::Key),
            NoteCommand::LiftKeys(on) => {
                self.lift(|note| on.contains(note.channel), controllers, notes);
                (self.keys.iter_mut())
                    .for_each(|key| key.is_latched &= !on.contains(key.played.note.channel));
            }
            NoteCommand::Silence(on) => self.silence(|note| on.contains(note.channel), notes),
            NoteCommand::ForgetPressure(on) => {
                self.express(
                    |note| on.contains(note.channel),
                    Expression::Pressure,
                    0.0,
                    notes,
                );
            }
        }
    }

    /// Call `check_holds` after it.
    pub fn unlatch(&mut self) {
        self.keys.iter_mut().for_each(|key| key.is_latched = false);
    }

    /// Takes the keys that nothing holds out of the chord.
    pub fn check_holds(&mut self, is_latch_on: bool, controllers: &Controllers) {
        for key in &mut self.keys {
            let channel = key.played.note.channel;
            key.is_captured &= controllers.sostenuto_is_down(channel);
            let is_held = key.is_captured
                || is_latch_on && key.is_latched
                || controllers.sustain_is_down(channel);
            if key.hold == Hold::Pedal && !is_held {
                key.hold = Hold::Released;
            }
        }
    }

    /// Gives up the oldest key that is down, whose end is then the caller's to report. When there is
    /// none, it empties the chord.
    pub fn hand_back(&mut self) -> Option<Played> {
        let down = self.keys.iter().position(|key| key.hold == Hold::Key);
        if down.is_none() {
            self.keys
                .iter_mut()
                .for_each(|key| key.hold = Hold::Released);
        }
        Some(self.keys.remove(down?).played)
    }

    pub fn report_ended(&mut self, notes: &mut Notes) {
        self.keys.retain(|key| {
            let lives = key.hold >= Hold::Pedal || notes.played().any(|it| key.has_struck(it.note));
            if !lives {
                notes.pool.report_ended(key.played.note);
            }
            lives
        });
    }
}
