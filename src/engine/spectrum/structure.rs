//! Ratios: from the harmonic series to the modes of a body, evenly in pitch.

use fearless_simd::prelude::*;

use super::Tables;
use super::source::Pitches;
use crate::dsp::math::ratio_of_octaves;
use crate::dsp::{MAX_PARTIALS, Row, slot_of};
use crate::patch::{Param, Structure};

#[derive(Clone, Copy, PartialEq)]
pub struct Body {
    pub structure: Structure,
    pub amount: f32,
}

impl Body {
    pub fn new(structure: Structure, value: impl Fn(Param) -> f64) -> Self {
        let amount = match structure {
            Structure::Harmonic => 0.0,
            _ => value(Param::StructureAmount) as f32,
        };
        Self { structure, amount }
    }

    /// Multiplies partial k's ratio by (mode k / k)^amount. `Harmonic` changes no bit of it.
    #[inline(always)]
    pub fn write<S: Simd>(self, simd: S, tables: &Tables, pitches: &Pitches, ratios: &mut Row) {
        let offsets = &tables.octaves_from_harmonic[self.structure as usize];
        for at in pitches.chunks.iter() {
            let mut ratio = pitches.ratios.wide(simd, at);
            if self.structure != Structure::Harmonic {
                let mut octaves = offsets.wide(simd, at);
                if pitches.unnumbered.contains(at) {
                    for (lane, octaves) in octaves.as_mut_slice().iter_mut().enumerate() {
                        *octaves = between_numbers(offsets, pitches.numbers[at + lane]);
                    }
                }
                ratio *= ratio_of_octaves(octaves * self.amount);
            }
            ratios.set_wide(at, ratio);
        }
    }
}

/// A row's value for a number that need not be whole.
fn between_numbers(row: &Row, number: f32) -> f32 {
    let index = number.clamp(1.0, MAX_PARTIALS as f32 - 1.0) - 1.0;
    let [below, above] = [0, 1].map(|step| row[slot_of(index as usize + step)]);
    below + (above - below) * index.fract()
}
