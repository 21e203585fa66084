//! The rules of notes: which voice a key gets, what holds it, and which is taken when none is free.
//!
//! A note lives in exactly one place, its main voice or the list of waiting keys, and is reported as
//! ended when it leaves. So each is reported once.

mod lifting;
mod overlaps;
mod stealing;
mod steps;
mod striking;

use super::event::{Expression, Note, Pattern};
use super::pool::Pool;
use super::setup::Setup;
use super::voice::{Context, Hold, Played, Role, Voice};
use super::zones::{Cause, Selector};
use crate::patch::VoiceMode;
use overlaps::Overlaps;

/// Past this many, the oldest waiting key is forgotten.
const MOST_WAITING: usize = 256;

pub struct Notes {
    pub pool: Pool,
    /// In `Mono` and `Legato`: keys that are down but gave way to a later one, oldest first.
    pub waiting: Vec<Played>,
    /// How many notes lost their voice in `Poly` while their key was down.
    pub cut_short: u64,
    pub selector: Selector,
    overlaps: Overlaps,
    struck: u64,
    /// Where a new voice glides from.
    last_key_octaves: Option<f64>,
}

impl Notes {
    pub fn new(sample_rate: f64) -> Self {
        // Written once, so that the audio thread meets no page fault. It is too large for the stack.
        let mut waiting = vec![Played::NONE; MOST_WAITING];
        waiting.clear();
        Self {
            pool: Pool::new(sample_rate),
            waiting,
            cut_short: 0,
            selector: Selector::new(),
            overlaps: Overlaps::new(sample_rate),
            struck: 0,
            last_key_octaves: None,
        }
    }

    pub fn reset(&mut self) {
        self.forget_waiting(|_| true);
        self.pool.clear();
        self.selector.reset();
        self.overlaps.lift(|_| true);
        (self.struck, self.last_key_octaves) = (0, None);
    }

    pub fn note_on(&mut self, note: Note, velocity: f64, key_octaves: f64, context: &mut Context) {
        let setup = context.setup;
        self.overlaps.strike(note, setup.clock.now);
        self.struck += 1;
        let played = Played::new(note, velocity, key_octaves, self.struck);
        let mode = setup.voice_mode();
        let glide_from = self
            .last_key_octaves
            .replace(key_octaves)
            .filter(|_| mode != VoiceMode::Legato);
        self.forget_waiting(|waiting| is_same_key(waiting, note));

        let is_other_key_down = !self.waiting.is_empty()
            || (self.notes()).any(|it| it.hold == Hold::Key && !is_same_key(it.played.note, note));
        let selection = self.select(&played, Cause::Attack { is_other_key_down }, setup);

        // A key struck again takes its own voices back. In `Mono` and `Legato`, every key does.
        let reusable = |voice: &&mut Voice| {
            let old = voice.played.note;
            match mode {
                VoiceMode::Poly => {
                    is_same_key(old, note)
                        || voice.hold != Hold::Key
                            && (old.channel, old.key) == (note.channel, note.key)
                }
                VoiceMode::Mono | VoiceMode::Legato => voice.role == Role::Main,
            }
        };
        let reused = self.counted().rev().find(reusable);
        let Some((old, was_down)) = reused.map(|it| (it.played, it.hold == Hold::Key)) else {
            return self.strike_new(played, &selection, glide_from, context);
        };
        if mode == VoiceMode::Poly {
            return self.strike_again(old.note, played, &selection, context);
        }
        self.hand_over(old.serial, played, &selection, context);
        if was_down && !is_same_key(old.note, note) {
            self.wait(old);
        } else {
            self.pool.report_ended(old.note);
        }
    }

    pub fn express(
        &mut self,
        is_addressed: impl Fn(Note) -> bool,
        expression: Expression,
        value: f32,
    ) {
        for played in self.played().filter(|played| is_addressed(played.note)) {
            played.express(expression, value);
        }
    }

    /// Every note, sounding or waiting.
    pub fn played(&mut self) -> impl Iterator<Item = &mut Played> {
        let sounding = self.pool.voices.iter_mut().map(|voice| &mut voice.played);
        sounding.chain(&mut self.waiting)
    }

    /// After a change of `Voices`, `Voice Mode`, `MPE` or `Pedal`.
    pub fn follow_patch(&mut self, context: &mut Context) {
        let setup = context.setup;
        if setup.voice_mode() == VoiceMode::Poly {
            self.forget_waiting(|_| true);
        }
        self.steal_down_to(setup.voice_limit(), setup);
        self.check_pedals(context);
    }

    /// With no recording left, each companion would play the drawn spectra once more.
    pub fn follow_recordings(&mut self, setup: &Setup) {
        if setup.instruments().iter().all(Option::is_none) {
            (self.counted().filter(|voice| voice.played.zones.number > 0)).for_each(Voice::fade);
        }
    }

    /// The voices that are not fading out.
    fn counted(&mut self) -> impl DoubleEndedIterator<Item = &mut Voice> {
        self.pool
            .voices
            .iter_mut()
            .map(|voice| &mut **voice)
            .filter(|voice| voice.hold != Hold::Fading)
    }

    fn wait(&mut self, played: Played) {
        if self.waiting.len() == MOST_WAITING {
            self.pool.report_ended(self.waiting.remove(0).note);
        }
        self.waiting.push(played);
    }

    fn forget_waiting(&mut self, is_forgotten: impl Fn(Note) -> bool) {
        self.waiting.retain(|played| {
            let forget = is_forgotten(played.note);
            if forget {
                self.pool.report_ended(played.note);
            }
            !forget
        });
    }
}

/// Whether a note-on repeats a note. With IDs of their own, two notes can share a key.
pub fn is_same_key(old: Note, new: Note) -> bool {
    Pattern::from(new).matches(old)
}
