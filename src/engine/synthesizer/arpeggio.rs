//! Plays the arpeggiator's cues on the notes, and moves keys between the two.

use super::Engine;
use crate::engine::arpeggio::{Cue, Strike};
use crate::engine::event::Note;
use crate::engine::voice::{Context, Hold, Played};
use crate::patch::{Arpeggio, Param, VoiceMode};

/// A pitch further than this beyond the keyboard's is moved back by octaves.
const QUARTER_TONE_OCTAVES: f64 = 1.0 / 24.0;

impl Engine {
    pub(super) fn is_arpeggio_on(&self) -> bool {
        self.setup.patch.choice::<Arpeggio>(Param::Arpeggio) != Arpeggio::Off
    }

    pub(super) fn add_to_arpeggio(&mut self, note: Note, velocity: f64, key_octaves: f64) {
        let is_latch_on = self.is_on(Param::ArpeggioLatch);
        self.notes.count_strike(note, self.setup.clock.now);
        let keys = &mut self.arpeggiator.keys;
        keys.make_way_for(note, is_latch_on, &self.controllers);
        let played = Played::new(note, velocity, key_octaves, 0);
        keys.add(played, Hold::Key, false, &mut self.notes);
    }

    /// After anything that may have let go of a key.
    pub(super) fn check_arpeggio_keys(&mut self) {
        let is_latch_on = self.is_on(Param::ArpeggioLatch);
        (self.arpeggiator.keys).check_holds(is_latch_on, &self.controllers);
    }

    /// Keys that are down go on playing when `Arpeggio` is switched on or off.
    pub(super) fn follow_arpeggio_switch(&mut self) {
        let is_on = self.is_arpeggio_on();
        match (std::mem::replace(&mut self.was_arpeggio_on, is_on), is_on) {
            (false, true) => {
                let mut context = Context {
                    setup: &self.setup,
                    controllers: &self.controllers,
                    workspace: &mut self.workspace,
                };
                (self.notes).give_held_notes(&mut self.arpeggiator.keys, &mut context);
            }
            (true, false) => {
                self.lift_step();
                while let Some(key) = self.arpeggiator.keys.hand_back() {
                    self.notes.forget_strike(key.note);
                    self.strike_like(&key, key.note, key.velocity);
                }
            }
            _ => {}
        }
        self.check_arpeggio_keys();
    }

    /// Plays what is due on this sample, and returns how many samples pass before more can be.
    pub(super) fn play_arpeggio(&mut self) -> usize {
        if self.arpeggiator.is_idle() {
            return usize::MAX;
        }
        if let Some(cue) = self.arpeggiator.cue(&self.setup) {
            match cue {
                Cue::Lift => self.lift_step(),
                Cue::Strike(strike) => self.strike_step(&strike),
            }
            self.shared.notify(None, &self.controllers);
            self.follow_newest_note();
        }
        self.arpeggiator.samples_to_wait(self.setup.clock.now)
    }

    fn lift_step(&mut self) {
        if let Some(note) = self.arpeggiator.sounding.take() {
            let (notes, mut context) = self.notes_and_context();
            notes.lift_step(note, &mut context);
        }
    }

    fn strike_step(&mut self, strike: &Strike) {
        let source = self.arpeggiator.keys.played(strike.key);
        let Some(key) = self.transposed_key(source.note, strike.semitones) else {
            return self.lift_step();
        };
        let note = Note {
            channel: source.note.channel,
            key,
            id: Some(Note::step_id(source.serial)),
        };
        // Notes must overlap for `Legato` to join them, but with more voices that could steal one.
        if !strike.is_slurred || self.setup.voice_mode() != VoiceMode::Legato {
            self.lift_step();
        }
        self.strike_like(&source, note, source.velocity * strike.strength);
        if self.arpeggiator.sounding != Some(note) {
            self.lift_step();
        }
        self.arpeggiator.sounding = Some(note);
    }

    /// Strikes a note with the expressions of `source`.
    fn strike_like(&mut self, source: &Played, note: Note, velocity: f64) {
        self.strike(note, velocity);
        (self.notes.played().filter(|played| played.note == note))
            .for_each(|played| played.take_expressions(source));
    }

    /// The key whose pitch is nearest to that many equal semitones from the note's, so that an octave
    /// or a fifth is one in a scale of any size.
    fn transposed_key(&self, note: Note, semitones: i32) -> Option<u8> {
        if semitones == 0 {
            return Some(note.key);
        }
        let pitch = |key| self.sounding_octaves(Note { key, ..note });
        let pitches: [Option<f64>; 128] = std::array::from_fn(|key| pitch(key as u8));
        let known = || {
            (0..128_u8)
                .zip(pitches)
                .filter_map(|(key, it)| Some((key, it?)))
        };
        let lowest = known().map(|it| it.1).reduce(f64::min)? - QUARTER_TONE_OCTAVES;
        let highest = known().map(|it| it.1).reduce(f64::max)? + QUARTER_TONE_OCTAVES;
        let mut wanted = pitches[usize::from(note.key)]? + f64::from(semitones) / 12.0;
        wanted += (lowest - wanted).ceil().max(0.0) - (wanted - highest).ceil().max(0.0);
        let distance = |&(key, octaves): &(u8, f64)| {
            let hundredths_of_cents = ((octaves - wanted).abs() * 120_000.0).round() as u64;
            (
                hundredths_of_cents,
                (i32::from(key) - i32::from(note.key) - semitones).abs(),
            )
        };
        known().min_by_key(distance).map(|it| it.0)
    }
}
