//! Tells a recording whose numbered partials are modes, as a bell's are, from a harmonic one.

use std::ops::Range;

use super::Recording;
use crate::dsp::{GROUP, slot_of};

/// A mode within this interval of a harmonic counts as that harmonic. Halfway through a morph it is
/// then at most a quarter tone off.
pub const SEMITONE: f32 = 1.06;

/// Only so many partials are tested, since the higher ones are inharmonic in a piano too.
const TESTED_PARTIALS: usize = 3;

/// Whether the numbered partials are inharmonic. A series of more than one group counts as harmonic.
pub fn has_modes(recording: &Recording) -> bool {
    let is_off = |index| interval(steady_ratio(recording, index), index as f32 + 1.0) > SEMITONE;
    recording.numbered <= GROUP && (0..recording.numbered.min(TESTED_PARTIALS)).any(is_off)
}

/// A numbered oscillator's ratio in the middle of the recording, without vibrato or slide.
pub fn steady_ratio(recording: &Recording, index: usize) -> f32 {
    let frame = recording.packed(recording.times().len() / 2);
    frame.ratio(slot_of(index)) / frame.pitch
}

/// The higher of two frequencies over the lower.
pub fn interval(a: f32, b: f32) -> f32 {
    a.max(b) / a.min(b)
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
