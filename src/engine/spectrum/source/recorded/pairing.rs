//! Matches the modes of a bell to the harmonics of the other side by pitch.
//!
//! If they were matched by number, a morph would pull the fundamental down to the bell's hum tone,
//! and each higher harmonic to an unrelated mode.

use fearless_simd::prelude::*;

use super::layout::Layout;
use super::reading::Reading;
use crate::dsp::{Chunks, GROUP, slot_of, slots_for};
use crate::engine::spectrum::tables::Tables;
use crate::model::Zone;
use crate::model::image::CENTRE;
use crate::model::modes::{SEMITONE, has_modes, interval, steady_ratio};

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
            let distance = |mode| interval(ratio(mode), number);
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

    /// Moves the modes to their slots. The slot of a harmonic with no mode gets a silent partial at
    /// that harmonic's pitch, so that the morph only fades it.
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
        let images = &mut reading.images;
        for (row, centre) in (images.partials.iter_mut().zip(CENTRE)).filter(|_| images.is_stereo) {
            let weights: [f32; GROUP] = std::array::from_fn(|at| row[at]);
            self.series.iter().for_each(|at| row.fill(at, centre));
            self.moves().for_each(|(from, to)| row[to] = weights[from]);
        }
        reading.chunks = reading.chunks | self.series;
    }
}
