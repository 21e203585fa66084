//! Which of a voice's slots the oscillators of A and B take.
//!
//! Partial k of both sides shares slot k, so that `Morph` moves one oscillator. A recording's other
//! oscillators match nothing on the other side, and get slots of their own at the top of the row. The
//! layout depends on the instruments alone, so no control moves a partial to another slot.

use std::ops::Range;

use super::modes::has_modes;
use crate::dsp::{Chunks, GROUP, MAX_PARTIALS, slots_for};
use crate::model::{Instrument, Recording};

#[derive(Clone, Default)]
pub struct Layout {
    /// The slots for A's unnumbered oscillators, and below them those for B's.
    pub unnumbered: [Range<usize>; 2],
}

/// A recording's own slots that hold unnumbered oscillators. Its first group may hold numbered
/// ones too. Modes are included, so that one that matches no harmonic has a slot to go to.
pub fn unnumbered_slots(recording: &Recording) -> Range<usize> {
    if has_modes(recording) {
        0..recording.slots()
    } else if recording.oscillators > recording.numbered {
        recording.numbered / GROUP * GROUP..recording.slots()
    } else {
        0..0
    }
}

impl Layout {
    /// Where the row is too short, the last unnumbered oscillators are left out, of both sides alike.
    pub fn new(instruments: [Option<&Instrument>; 2]) -> Self {
        let most = |side: usize, slots: fn(&Recording) -> usize| {
            let zones = instruments[side].into_iter().flat_map(Instrument::zones);
            zones.map(|zone| slots(&zone.recording)).max().unwrap_or(0)
        };
        let numbered = [0, 1].map(|side| most(side, |it| slots_for(it.numbered)));
        let room = MAX_PARTIALS - numbered[0].max(numbered[1]);
        let [a, b] = [0, 1].map(|side| most(side, |it| unnumbered_slots(it).len()));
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
