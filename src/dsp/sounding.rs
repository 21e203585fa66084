//! Which partials sound, so that the silent ones cost nothing.

use arrayvec::ArrayVec;
use fearless_simd::prelude::*;

use super::math::{WIDE, Wide};
use super::row::SPARE_SLOT;
use super::{Chunks, MAX_PARTIALS};

/// A kernel computes a *batch* of vectors side by side, to hide their latency. This is the largest.
const MOST_BATCH_VECTORS: usize = 4;

const PADDING: usize = MOST_BATCH_VECTORS - 1;

const CHUNKS: usize = Chunks::COUNT;
const MOST_VECTORS: usize = MAX_PARTIALS / 4 + PADDING;

/// A bit for each slot that sounds at the start and at the end of the block, and lists of the
/// vectors that hold them.
#[derive(Clone)]
pub struct Sounding {
    before: [u16; CHUNKS],
    after: [u16; CHUNKS],
    /// The first slot of each wide vector that holds any.
    chunks: ArrayVec<u16, CHUNKS>,
    /// The same for the processor's own vectors, and then `PADDING` silent ones.
    vectors: ArrayVec<u16, MOST_VECTORS>,
    solo: Option<usize>,
    any_started: bool,
    /// Whether the lists hold a slot that the next block must drop.
    any_ended: bool,
    /// `after` is zero outside these.
    marked: Chunks,
    /// Whether `before` and `after` differ in this block.
    has_changed: bool,
}

impl Sounding {
    pub const NONE: Self = Self {
        before: [0; CHUNKS],
        after: [0; CHUNKS],
        chunks: ArrayVec::new_const(),
        vectors: ArrayVec::new_const(),
        solo: None,
        any_started: false,
        any_ended: false,
        marked: Chunks::NONE,
        has_changed: false,
    };

    /// Begins a block in which the slots of `chunks` will be marked anew. No others sound.
    #[inline(always)]
    pub fn begin(&mut self, chunks: Chunks) {
        if std::mem::take(&mut self.has_changed) {
            (self.before, self.any_started) = (self.after, false);
        }
        for at in std::mem::replace(&mut self.marked, chunks)
            .without(chunks)
            .iter()
        {
            self.set(at, 0);
        }
    }

    /// Marks the lanes that end the block with a level.
    #[inline(always)]
    pub fn mark<S: Simd>(&mut self, at: usize, levels: Wide<S>) {
        let is_heard = levels.simd_gt(0.0);
        // In most chunks every lane sounds, and that is quicker to test than to extract the bits.
        if self.after[at / WIDE] != u16::MAX || is_heard.any_false() {
            self.set(at, is_heard.to_bitmask() as u16);
        }
    }

    #[inline(always)]
    fn set(&mut self, at: usize, lanes: u16) {
        if self.after[at / WIDE] != lanes {
            (self.after[at / WIDE], self.has_changed) = (lanes, true);
        }
    }

    /// Ends the marking.
    #[inline(always)]
    pub fn finish<S: Simd>(&mut self) {
        if self.has_changed || self.any_ended {
            self.list::<S>();
        }
    }

    /// Begins a block in which the same slots sound as at the end of the last.
    #[inline(always)]
    pub fn hold<S: Simd>(&mut self) {
        self.begin(self.marked);
        self.finish::<S>();
    }

    pub fn contains(&self, slot: usize) -> bool {
        self.after[slot / WIDE] >> (slot % WIDE) & 1 == 1
    }

    pub fn count(&self) -> usize {
        self.after
            .iter()
            .map(|chunk| chunk.count_ones() as usize)
            .sum()
    }

    pub fn count_at_either_end(&self) -> usize {
        (self.chunks().map(|at| self.lanes(at).count_ones() as usize)).sum()
    }

    /// A bit for each lane of a chunk that sounds at either end of the block.
    #[inline(always)]
    pub fn lanes(&self, at: usize) -> u64 {
        (self.before[at / WIDE] | self.after[at / WIDE]).into()
    }

    /// The slots that sounded at the start of the block count as sounding at its end too.
    pub fn end_none(&mut self) {
        for at in self.chunks.iter().map(|&at| usize::from(at)) {
            self.after[at / WIDE] |= self.before[at / WIDE];
            self.marked = self.marked | Chunks::of_slots(at..at + WIDE);
        }
    }

    /// The slots that sounded at the start of the block, and no others, sound at its end.
    pub fn undo(&mut self) {
        self.end_none();
        (self.after, self.any_ended) = (self.before, true);
    }

    /// The first slots of the vectors, `N` at a time. Silent vectors pad the last batch.
    #[inline(always)]
    pub(super) fn batches<const N: usize>(&self) -> impl Iterator<Item = [usize; N]> {
        let listed = self.vectors.len().saturating_sub(MOST_BATCH_VECTORS - N);
        (self.vectors[..listed].as_chunks::<N>().0.iter()).map(
            #[inline(always)]
            |batch| {
                let mut slots = [0; N];
                for (slot, &at) in slots.iter_mut().zip(batch) {
                    // The limit only lets the compiler drop the bounds checks.
                    *slot = usize::from(at).min(SPARE_SLOT);
                }
                slots
            },
        )
    }

    #[inline(always)]
    pub(super) fn vectors(&self) -> impl Iterator<Item = usize> {
        self.vectors
            .iter()
            .map(|&at| usize::from(at))
            .take_while(|&at| at < SPARE_SLOT)
    }

    #[inline(always)]
    pub fn chunks(&self) -> impl Iterator<Item = usize> {
        self.chunks.iter().map(|&at| usize::from(at))
    }

    /// The slot that sounds, if there is just one.
    #[inline(always)]
    pub(super) fn solo(&self) -> Option<usize> {
        self.solo
    }

    /// Whether any slot begins to sound in this block.
    #[inline(always)]
    pub fn any_started(&self) -> bool {
        self.any_started
    }

    /// A bit for each lane of a wide vector that was silent, if any of them begins to sound.
    #[inline(always)]
    pub(super) fn silent_lanes_if_starting(&self, at: usize) -> Option<u64> {
        let silent = !self.before[at / WIDE];
        (silent & self.after[at / WIDE] != 0).then_some(silent.into())
    }

    #[inline(never)]
    fn list<S: Simd>(&mut self) {
        let lanes = S::f32s::LEN;
        self.chunks.clear();
        self.vectors.clear();
        let (mut started, mut ended, mut last) = (0, 0, 0);
        for (chunk, (before, after)) in self.before.iter().zip(&self.after).enumerate() {
            let (either, at) = (u32::from(before | after), chunk * WIDE);
            if either == 0 {
                continue;
            }
            started |= after & !before;
            ended |= before & !after;
            last = either;
            self.chunks.push(at as u16);
            for offset in (0..WIDE / lanes).map(|vector| vector * lanes) {
                if either >> offset & ((1 << lanes) - 1) != 0 {
                    self.vectors.push((at + offset) as u16);
                }
            }
        }
        (self.any_started, self.any_ended) = (started != 0, ended != 0);
        self.solo = match self.chunks[..] {
            [at] if last.is_power_of_two() => Some(usize::from(at) + last.ilog2() as usize),
            _ => None,
        };
        self.vectors.extend([SPARE_SLOT as u16; PADDING]);
    }
}

#[cfg(test)]
mod tests {
    use fearless_simd::{Level, dispatch};

    use super::*;
    use crate::dsp::Row;

    fn check_run<S: Simd>(simd: S, blocks: &[&[usize]]) {
        let (mut sounding, mut before) = (Sounding::NONE, &[][..]);
        for &after in blocks {
            let (mut levels, all) = (Row::ZERO, Chunks::of_first(MAX_PARTIALS));
            after.iter().for_each(|&slot| levels[slot] = 1.0);
            sounding.begin(all);
            (all.iter()).for_each(|at| sounding.mark(at, levels.wide(simd, at)));
            sounding.finish::<S>();

            let starts = |width| -> Vec<usize> {
                let is_held = |&at: &usize| {
                    (before.iter().chain(after)).any(|slot| (at..at + width).contains(slot))
                };
                (0..MAX_PARTIALS).step_by(width).filter(is_held).collect()
            };
            assert_eq!(Vec::from_iter(sounding.chunks()), starts(WIDE));
            assert_eq!(Vec::from_iter(sounding.vectors()), starts(S::f32s::LEN));
            let slots = starts(1);
            assert_eq!(sounding.solo(), (slots.len() == 1).then(|| slots[0]));
            let any_started = after.iter().any(|slot| !before.contains(slot));
            assert_eq!(sounding.any_started(), any_started);
            before = after;
        }
    }

    #[test]
    fn a_slot_is_listed_while_it_sounds_at_either_end_of_a_block() {
        let sets: [&[usize]; 5] = [&[], &[21], &[21, 30], &[21, 1023], &[0]];
        for first in sets {
            for second in sets {
                let blocks = [first, first, second, second, second, first, second];
                dispatch!(Level::new(), simd => check_run(simd, &blocks));
            }
        }
    }
}
