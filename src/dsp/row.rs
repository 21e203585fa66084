//! One number for each partial, laid out for vectors.
//!
//! Partials are stored in groups of 32: the 16 odd ones, then the 16 even ones. No vector mixes the
//! two, so a square wave skips half of its vectors. A place in a row is a *slot*.

use std::ops::{Index, IndexMut};

use fearless_simd::prelude::*;

use super::math::{WIDE, Wide, load_wide, store_wide};
use super::{Chunks, MAX_PARTIALS};

pub const GROUP: usize = 2 * WIDE;

/// A vector after the last partial. Its level is always zero, so it can pad a list.
pub const SPARE_SLOT: usize = MAX_PARTIALS;

/// The slot of the partial with this index, where the fundamental has index 0.
pub fn slot_of(index: usize) -> usize {
    index / GROUP * GROUP + index % 2 * WIDE + index % GROUP / 2
}

/// The whole groups that hold the first `count` partials, in slots.
pub fn slots_for(count: usize) -> usize {
    count.next_multiple_of(GROUP)
}

/// The spare vector, and more to avoid 4K aliasing: a load waits for an earlier store that is a
/// multiple of 4 kB away, so rows of just over 4 kB would stall every iteration of a loop.
const PADDING: usize = 11 * WIDE;

#[derive(Clone)]
#[repr(align(64))]
pub struct Row([f32; MAX_PARTIALS + PADDING]);

impl Default for Row {
    fn default() -> Self {
        Self::ZERO
    }
}

impl Row {
    pub const ZERO: Self = Self([0.0; _]);

    /// `value` is asked for each index, where the fundamental has index 0.
    pub fn from_fn(mut value: impl FnMut(usize) -> f32) -> Self {
        let mut row = Self::ZERO;
        for index in 0..MAX_PARTIALS {
            row[slot_of(index)] = value(index);
        }
        row
    }

    #[inline(always)]
    pub fn as_slice(&self) -> &[f32] {
        &self.0
    }

    #[inline(always)]
    pub fn as_mut_slice(&mut self) -> &mut [f32] {
        &mut self.0
    }

    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S, at: usize) -> S::f32s {
        S::f32s::from_slice(simd, &self.0[at..at + S::f32s::LEN])
    }

    #[inline(always)]
    pub fn wide<S: Simd>(&self, simd: S, at: usize) -> Wide<S> {
        load_wide(simd, &self.0, at)
    }

    #[inline(always)]
    pub fn set_wide<S: Simd>(&mut self, at: usize, vector: Wide<S>) {
        store_wide(&mut self.0, at, vector);
    }

    /// Sets every slot of one chunk.
    #[inline(always)]
    pub fn fill(&mut self, at: usize, value: f32) {
        self.0[at..at + WIDE].fill(value);
    }

    #[inline(always)]
    pub fn clear(&mut self, chunks: Chunks) {
        chunks.iter().for_each(|at| self.fill(at, 0.0));
    }
}

impl Index<usize> for Row {
    type Output = f32;

    #[inline(always)]
    fn index(&self, slot: usize) -> &f32 {
        &self.0[slot]
    }
}

impl IndexMut<usize> for Row {
    #[inline(always)]
    fn index_mut(&mut self, slot: usize) -> &mut f32 {
        &mut self.0[slot]
    }
}
