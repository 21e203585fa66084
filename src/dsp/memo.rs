//! Caches of results, valid while their inputs are unchanged.

use super::{Chunks, Row};

/// The last input of one function, and its result.
#[derive(Clone, Copy, Default)]
pub struct Memo<Input, Output>(Option<(Input, Output)>);

impl<Input: Copy + PartialEq, Output: Copy> Memo<Input, Output> {
    #[inline(always)]
    pub fn get(&mut self, input: Input, function: impl FnOnce(Input) -> Output) -> Output {
        match self.0 {
            Some((last, output)) if last == input => output,
            _ => self.0.insert((input, function(input))).1,
        }
    }
}

/// A row that is computed on demand, a chunk at a time, and kept while its `Key` is unchanged.
#[derive(Clone)]
pub struct KeptRow<Key = ()> {
    pub row: Row,
    known: Chunks,
    key: Option<Key>,
}

impl<Key: Copy + PartialEq> Default for KeptRow<Key> {
    fn default() -> Self {
        Self::UNKNOWN
    }
}

impl<Key: Copy + PartialEq> KeptRow<Key> {
    pub const UNKNOWN: Self = Self {
        row: Row::ZERO,
        known: Chunks::NONE,
        key: None,
    };

    pub fn forget(&mut self) {
        self.key = None;
    }

    /// The chunks of `wanted` that are not cached. The caller must write them now.
    #[inline(always)]
    pub fn missing(&mut self, key: Key, wanted: Chunks) -> Chunks {
        if self.key.replace(key) != Some(key) {
            self.known = Chunks::NONE;
        }
        let missing = wanted.without(self.known);
        self.known = self.known | wanted;
        missing
    }
}
