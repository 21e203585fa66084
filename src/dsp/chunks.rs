//! Sets of wide vectors within a row, so that a pass visits only those that matter.

use std::ops::{BitAnd, BitOr, Range};

use super::MAX_PARTIALS;
use super::math::WIDE;
use super::row::slots_for;

/// A bit for each *chunk*: sixteen slots, named by the first of them.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Chunks(pub u64);

impl Chunks {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self(u64::MAX);
    pub const COUNT: usize = MAX_PARTIALS / WIDE;

    /// The whole groups that hold the first `count` partials.
    pub fn of_first(count: usize) -> Self {
        Self::of_slots(0..slots_for(count))
    }

    pub fn of_slots(slots: Range<usize>) -> Self {
        let below = |slot: usize| !u64::MAX.unbounded_shl((slot / WIDE) as u32);
        Self(below(slots.end) & !below(slots.start))
    }

    #[inline(always)]
    pub fn contains(self, slot: usize) -> bool {
        self.0 >> (slot / WIDE) & 1 == 1
    }

    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    /// The first slot of each, from low to high.
    #[inline(always)]
    pub fn iter(self) -> impl Iterator<Item = usize> {
        ones(self.0).map(
            #[inline(always)]
            |chunk| chunk * WIDE,
        )
    }
}

/// The numbers of the bits that are set, from low to high.
#[inline(always)]
pub fn ones(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(
        #[inline(always)]
        move || {
            let lowest = std::num::NonZeroU64::new(bits)?.trailing_zeros();
            bits &= bits - 1;
            Some(lowest as usize)
        },
    )
}

/// Runs a long calculation on some chunks of a slice, as one short loop for each step: a processor
/// overlaps many iterations of a short loop, but few of a long one. A step sees its chunk of the
/// inputs, and the result of the step before.
macro_rules! in_steps {
    ($simd:expr, $chunks:expr, $inputs:expr => $results:expr,
     $(|$input:pat_param, $result:pat_param| $step:expr),+ $(,)?) => {{
        use $crate::dsp::math::{load_wide, store_wide};
        $(for at in $chunks.iter() {
            let ($input, $result) = (load_wide($simd, $inputs, at), load_wide($simd, $results, at));
            store_wide($results, at, $step);
        })+
    }};
}
pub(crate) use in_steps;

impl BitOr for Chunks {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for Chunks {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}
