//! The arpeggiator: it keeps the keys that are played, and says when to strike which.
//!
//! The notes that it strikes have IDs that no host uses (`Note::is_step`), so they obey no
//! note-off and no pedal, and their ends are not reported.

mod grid;
mod keys;
mod order;

pub use keys::Keys;

use std::mem;

use super::event::Note;
use super::setup::Setup;
use crate::dsp::BLOCK;
use crate::patch::{ArpeggioRate, Param, Step, StepKind};
use grid::{Grid, Move};
use order::Order;

/// What is to happen on this sample.
pub enum Cue {
    /// The sounding note ends.
    Lift,
    /// The sounding note gives way to another.
    Strike(Strike),
}

pub struct Strike {
    /// An index into the keys.
    pub key: usize,
    pub semitones: i32,
    /// Of the key's velocity.
    pub strength: f64,
    /// Whether the note before lasted right up to this one.
    pub is_slurred: bool,
}

pub struct Arpeggiator {
    pub keys: Keys,
    /// The note that was struck and is not yet lifted.
    pub sounding: Option<Note>,
    /// The place in the pattern.
    pub step: Option<usize>,
    grid: Grid,
    order: Order,
    is_running: bool,
    has_jumped: bool,
    /// When to read gate and swing for the step that has begun: once the shared modulation has
    /// seen its note, which is within a block.
    timing_sample: Option<u64>,
    /// In the grid's beats. `None` holds the note until the next step.
    gate_end: Option<f64>,
}

impl Arpeggiator {
    pub fn new(sample_rate: f64) -> Self {
        Self {
            keys: Keys::new(),
            sounding: None,
            step: None,
            grid: Grid::new(sample_rate),
            order: Order::default(),
            is_running: false,
            has_jumped: false,
            timing_sample: None,
            gate_end: None,
        }
    }

    /// Leaves the keys to the caller, who must report their ends.
    pub fn reset(&mut self, sample_rate: f64) {
        self.stop();
        (self.sounding, self.grid) = (None, Grid::new(sample_rate));
    }

    /// Whether it needs no `cue` until a key is struck.
    pub fn is_idle(&self) -> bool {
        !self.is_running && !self.keys.has_chord()
    }

    /// Tells whether the song has just stopped.
    pub fn set_transport(&mut self, now: u64, tempo: f64, song_beats: Option<f64>) -> bool {
        let change = self.grid.set_transport(now, tempo, song_beats);
        self.has_jumped |= change == Move::Jumped;
        change == Move::Stopped
    }

    /// Call it after all events of a sample. A second call on that sample changes nothing.
    pub fn cue(&mut self, setup: &Setup) -> Option<Cue> {
        if !self.keys.has_chord() {
            self.stop();
            return Some(Cue::Lift);
        }
        let now = setup.clock.now;
        self.find_place(setup);
        if self.timing_sample.is_some_and(|sample| now < sample) {
            return None;
        }
        if self.timing_sample.take().is_some() {
            self.time_step(setup);
        }
        if let Some(number) = self.grid.take_step(now) {
            return self.begin_step(number, setup);
        }
        let has_ended = |end: &mut f64| self.grid.sample_at(*end) <= now as f64;
        self.gate_end.take_if(has_ended).map(|_| Cue::Lift)
    }

    /// How many samples may be rendered before the next `cue`: at least one.
    pub fn samples_to_wait(&self, now: u64) -> usize {
        if !self.is_running {
            return usize::MAX;
        }
        let next = self.grid.next_start();
        let beats = self.gate_end.map_or(next, |end| end.min(next));
        let sample =
            (self.timing_sample).map_or_else(|| self.grid.sample_at(beats), |it| it as f64);
        ((sample - now as f64) as usize).max(1)
    }

    fn stop(&mut self) {
        (self.is_running, self.step) = (false, None);
        (self.timing_sample, self.gate_end) = (None, None);
    }

    /// Finds the next step after a new chord, a jump of the song or a change of rate.
    fn find_place(&mut self, setup: &Setup) {
        let (now, patch) = (setup.clock.now, &setup.patch);
        let rate: ArpeggioRate = patch.choice(Param::ArpeggioRate);
        let has_new_rate = self.grid.set_step_beats(rate.beats());
        let has_jumped = mem::take(&mut self.has_jumped);
        let is_new_chord = self.keys.take_new_chord();
        if !(is_new_chord || has_jumped || has_new_rate) {
            return;
        }
        if !mem::replace(&mut self.is_running, true) {
            self.grid.start(now, patch.value(Param::ArpeggioSwing));
        }
        // A host that does not cut its buffer at the end of a loop jumps just after the step there.
        let starts_over = is_new_chord || has_jumped && !self.grid.has_just_stepped(now);
        let is_due = self.grid.locate(now, starts_over);
        if starts_over || has_jumped && is_due {
            self.order = Order::default();
        }
        if is_due {
            self.timing_sample = None;
        }
    }

    fn begin_step(&mut self, number: i64, setup: &Setup) -> Option<Cue> {
        let steps = setup.content.pattern.steps();
        let index = number.rem_euclid(steps.len() as i64) as usize;
        self.step = Some(index);
        self.timing_sample = Some(setup.clock.now.next_multiple_of(BLOCK as u64) + 1);
        let is_slurred = self.gate_end.take().is_none();
        let step: Step = steps[index];
        match step.kind {
            StepKind::Tie => None,
            StepKind::Rest => Some(Cue::Lift),
            StepKind::Note => {
                let seed = self.grid.seed(number);
                let (key, octave) = self.order.next(&self.keys, &setup.patch, seed)?;
                Some(Cue::Strike(Strike {
                    key,
                    semitones: 12 * i32::from(octave) + i32::from(step.semitones),
                    strength: f64::from(step.velocity_percent) / 100.0,
                    is_slurred,
                }))
            }
        }
    }

    fn time_step(&mut self, setup: &Setup) {
        self.grid.swing = setup.shared.value(Param::ArpeggioSwing);
        let steps = setup.content.pattern.steps();
        let is_tied = |index: usize| steps[(index + 1) % steps.len()].kind == StepKind::Tie;
        let is_held =
            self.step.is_some_and(is_tied) || setup.shared.position(Param::ArpeggioGate) == 1.0;
        let gate = setup.shared.value(Param::ArpeggioGate);
        self.gate_end = (!is_held).then(|| self.grid.through_step(gate));
    }
}
