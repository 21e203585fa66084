//! Matches the modes of a bell to the harmonics of the other side by pitch.
//!
//! Matched by number, a bell's hum would drag the fundamental flat, and each mode the next harmonic.

use fearless_simd::prelude::*;

use super::layout::Layout;
use super::reading::Reading;
use crate::dsp::{Chunks, GROUP, slot_of, slots_for};
use crate::engine::spectrum::Tables;
use crate::model::{Recording, Zone};

/// A mode is matched to a harmonic within this, so halfway is at most a quarter tone from it.
const SEMITONE: f32 = 1.06;

/// The partials that tell modes from harmonics. Higher ones are far off in a piano too.
const TELLING_PARTIALS: usize = 3;

/// Chosen when the note is struck, so no control moves a partial to another slot.
#[derive(Clone, Copy, PartialEq)]
pub struct Pairing {
    /// The side with the modes.
    pub side: usize,
    modes: usize,
    /// Each mode's slot: its harmonic's, or else its own among the side's unnumbered oscillators.
    slots: [usize; GROUP],
    /// Where the other side's harmonics lie, and the ratio of the first.
    series: Chunks,
    spacing: f32,
}

/// Whether the series is not harmonic. Such a one is short.
pub fn has_modes(recording: &Recording) -> bool {
    let is_off = |index| apart(steady_ratio(recording, index), index as f32 + 1.0) > SEMITONE;
    recording.numbered <= GROUP && (0..recording.numbered.min(TELLING_PARTIALS)).any(is_off)
}

/// A numbered oscillator's ratio in the middle of the recording, without vibrato or slide.
fn steady_ratio(recording: &Recording, index: usize) -> f32 {
    let frame = recording.frame(recording.times().len() / 2);
    frame.ratios[slot_of(index)] / frame.pitch
}

fn apart(a: f32, b: f32) -> f32 {
    a.max(b) / a.min(b)
}

impl Pairing {
    /// `None` unless one side has modes and the other harmonics.
    pub fn new(zones: [&Zone; 2], layout: &Layout) -> Option<Self> {
        let side = match zones.map(|zone| has_modes(&zone.recording)) {
            [true, false] => 0,
            [false, true] => 1,
            _ => return None,
        };
        let (bell, other, room) = (zones[side], zones[1 - side], &layout.unnumbered[side]);
        if other.recording.numbered == 0 || room.len() < GROUP {
            return None;
        }
        let (modes, harmonics) = (bell.recording.numbered, slots_for(other.recording.numbered));
        let spacing = other.ratio_scale();
        let ratio = |mode| steady_ratio(&bell.recording, mode) * bell.ratio_scale() / spacing;
        let mut slots = std::array::from_fn(|mode| room.start + slot_of(mode));
        for (mode, slot) in slots.iter_mut().enumerate().take(modes) {
            let number = ratio(mode).round().clamp(1.0, harmonics as f32);
            let distance = |mode| apart(ratio(mode), number);
            let nearest = (0..modes).min_by(|&a, &b| distance(a).total_cmp(&distance(b)));
            if nearest == Some(mode) && distance(mode) <= SEMITONE {
                *slot = slot_of(number as usize - 1);
            }
        }
        Some(Self {
            side,
            modes,
            slots,
            series: Chunks::of_first(harmonics),
            spacing,
        })
    }

    /// Each mode's slot in its recording, and in the voice.
    pub fn moves(&self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.modes).map(|mode| (slot_of(mode), self.slots[mode]))
    }

    /// Moves the modes to their slots. A harmonic that gets none meets a silent one at its pitch.
    #[inline(always)]
    pub fn apply<S: Simd>(&self, simd: S, tables: &Tables, reading: &mut Reading) {
        let Reading {
            ratios,
            levels,
            recorded,
            ..
        } = reading;
        let oscillators: [_; GROUP] =
            std::array::from_fn(|at| (ratios[at], levels[at], recorded[at]));
        for at in self.series.iter() {
            ratios.set_wide(at, tables.numbers.wide(simd, at) * self.spacing);
            levels.fill(at, 0.0);
            recorded.fill(at, 0.0);
        }
        for (from, to) in self.moves() {
            (ratios[to], levels[to], recorded[to]) = oscillators[from];
        }
        reading.chunks = reading.chunks | self.series;
    }
}
