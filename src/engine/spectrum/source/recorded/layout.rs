//! Which of a voice's slots the oscillators of A and B take.
//!
//! Partial k of both sides shares slot k, so that `Morph` moves one oscillator. A recording's other
//! oscillators match nothing on the other side, and get slots of their own at the top of the row. The
//! layout depends on the instruments alone, so no control moves a partial to another slot.

use std::ops::Range;

use crate::dsp::{Chunks, MAX_PARTIALS, slots_for};
use crate::model::Instrument;

#[derive(Clone, Default)]
pub struct Layout {
    /// The slots for A's unnumbered oscillators, and below them those for B's.
    pub unnumbered: [Range<usize>; 2],
}

impl Layout {
    /// Where the row is too short, the last unnumbered oscillators are left out, of both sides alike.
    pub fn new(instruments: [Option<&Instrument>; 2]) -> Self {
        let [a, b] = instruments.map(|it| it.map(Instrument::most_slots).unwrap_or_default());
        let room = MAX_PARTIALS - a.numbered.max(b.numbered);
        let (a, b) = (a.unnumbered, b.unnumbered);
        let a = a.min(slots_for(room / 2).max(room.saturating_sub(b)));
        let (middle, b) = (MAX_PARTIALS - a, b.min(room - a));
        Self {
            unnumbered: [middle..MAX_PARTIALS, middle - b..middle],
        }
    }

    pub fn numbered(&self) -> Chunks {
        Chunks::of_slots(0..self.unnumbered[1].start)
    }

    /// The side whose unnumbered oscillators a slot is for, if any.
    pub fn owner(&self, slot: usize) -> Option<usize> {
        self.unnumbered
            .iter()
            .position(|slots| slots.contains(&slot))
    }
}
