//! A bank's memory. Everything about sixteen oscillators lies together, so that a kernel reads one
//! stream from few pages.

use std::ops::{Index, IndexMut};

use fearless_simd::prelude::*;

use super::Pair;
use crate::dsp::math::{WIDE, Wide};

/// Two numbers for each of sixteen slots. Methods take a slot of the whole bank.
#[derive(Clone, Copy)]
pub struct Pairs([f32; WIDE], [f32; WIDE]);

impl Pairs {
    const ZERO: Self = Self([0.0; WIDE], [0.0; WIDE]);

    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S, at: usize) -> Pair<S> {
        let lanes = lanes::<S>(at);
        Pair(
            S::f32s::from_slice(simd, &self.0[lanes.clone()]),
            S::f32s::from_slice(simd, &self.1[lanes]),
        )
    }

    #[inline(always)]
    pub fn store<S: Simd>(&mut self, at: usize, pair: Pair<S>) {
        pair.0.store_slice(&mut self.0[lanes::<S>(at)]);
        pair.1.store_slice(&mut self.1[lanes::<S>(at)]);
    }

    #[inline(always)]
    pub fn wide<S: Simd>(&self, simd: S) -> (Wide<S>, Wide<S>) {
        (
            Wide::from_slice(simd, &self.0),
            Wide::from_slice(simd, &self.1),
        )
    }

    #[inline(always)]
    pub fn set_wide<S: Simd>(&mut self, (first, second): (Wide<S>, Wide<S>)) {
        first.store_slice(&mut self.0);
        second.store_slice(&mut self.1);
    }

    #[inline(always)]
    pub fn lane(&self, slot: usize) -> (f32, f32) {
        (self.0[slot % WIDE], self.1[slot % WIDE])
    }

    #[inline(always)]
    pub fn set_lane(&mut self, slot: usize, pair: (f32, f32)) {
        (self.0[slot % WIDE], self.1[slot % WIDE]) = pair;
    }
}

/// The lanes of one native vector. Vectors are aligned, so the mask only lets the compiler drop the
/// bounds check.
#[inline(always)]
fn lanes<S: Simd>(at: usize) -> std::ops::Range<usize> {
    let first = at & (WIDE - S::f32s::LEN);
    first..first + S::f32s::LEN
}

#[derive(Clone, Copy)]
#[repr(align(64))]
pub struct Cell {
    /// z, or the two-pole's (y, d).
    pub state: Pairs,
    /// w, or the two coefficients of another recurrence.
    pub step: Pairs,
    /// w¹⁶, or the sign of `Shears`.
    pub stride: Pairs,
}

/// Indexed by slot. The last cell serves every slot beyond the others, the spare one among them.
#[derive(Clone)]
pub struct Cells(Box<[Cell]>);

impl Cells {
    pub fn new(slots: usize) -> Self {
        let cell = Cell {
            state: Pairs::ZERO,
            step: Pairs::ZERO,
            stride: Pairs::ZERO,
        };
        Self(vec![cell; slots.div_ceil(WIDE) + 1].into())
    }
}

impl Index<usize> for Cells {
    type Output = Cell;

    #[inline(always)]
    fn index(&self, slot: usize) -> &Cell {
        &self.0[(slot / WIDE).min(self.0.len() - 1)]
    }
}

impl IndexMut<usize> for Cells {
    #[inline(always)]
    fn index_mut(&mut self, slot: usize) -> &mut Cell {
        &mut self.0[(slot / WIDE).min(self.0.len() - 1)]
    }
}
