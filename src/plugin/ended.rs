//! Queues the notes that have ended until the host has been notified.

use std::collections::VecDeque;

use nice_plug::context::process::SendEventError;
use nice_plug::prelude::ProcessContext;

use super::{Argand, EVENT_CAPACITY, events};
use crate::engine::{Engine, Event, Note};
use crate::monitor::SCREEN_NOTE_ID;

/// The queue outlasts a reset, a reactivation and a full output queue in the host.
pub struct EndedNotes {
    waiting: VecDeque<Note>,
    /// By channel and key, the strikes without an ID that have not been reported. To a host they
    /// are one voice, which ends with the last of them.
    strikes: [[u32; 128]; 16],
}

impl EndedNotes {
    pub fn new() -> Self {
        Self {
            waiting: VecDeque::with_capacity(EVENT_CAPACITY),
            strikes: [[0; 128]; 16],
        }
    }

    /// Call with each of the host's events. The engine reports one end for each strike.
    pub fn count_strike(&mut self, event: Event) {
        if let Event::NoteOn { note, velocity } = event
            && velocity > 0.0
            && let Some(strikes) = self.strikes_of(note)
        {
            *strikes += 1;
        }
    }

    pub fn collect(&mut self, engine: &mut Engine) {
        for note in engine.take_ended() {
            if note.id == Some(SCREEN_NOTE_ID) {
                continue;
            }
            if self.waiting.len() == EVENT_CAPACITY {
                self.forget_oldest();
            }
            self.waiting.push_back(note);
        }
    }

    pub fn report(&mut self, context: &mut impl ProcessContext<Argand>) {
        while let Some(&note) = self.waiting.front() {
            let is_last = self.strikes_of(note).is_none_or(|strikes| *strikes <= 1);
            // Any other error means that the format, VST3, has no event for a note's end.
            if is_last
                && let Err((_, SendEventError::HostBufferFull)) =
                    context.try_send_event(events::note_ended(note))
            {
                return;
            }
            self.forget_oldest();
        }
    }

    fn forget_oldest(&mut self) {
        if let Some(strikes) = self.waiting.pop_front().and_then(|it| self.strikes_of(it)) {
            *strikes = strikes.saturating_sub(1);
        }
    }

    fn strikes_of(&mut self, note: Note) -> Option<&mut u32> {
        let keys = self.strikes.get_mut(usize::from(note.channel))?;
        keys.get_mut(usize::from(note.key))
            .filter(|_| note.id.is_none())
    }
}
