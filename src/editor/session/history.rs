//! Undo and redo.

use std::collections::{HashSet, VecDeque};
use std::sync::Arc;

use crate::document::Change;
use crate::patch::Content;

const MAX_STEPS: usize = 256;
/// Older steps are dropped once the recordings that they keep alive take more memory than this.
const MAX_RECORDING_BYTES: usize = 1_000_000_000;

#[derive(Clone, Copy)]
pub enum Direction {
    Undo,
    Redo,
}

#[derive(Default)]
pub struct History {
    undo: VecDeque<Change>,
    redo: VecDeque<Change>,
}

impl History {
    /// Adds an undo step. `inverse` reverts the edit that was just made.
    pub fn record(&mut self, inverse: Change, current: &Content) {
        self.redo.clear();
        self.undo.push_back(inverse);
        let kept = self.steps_within_memory(current).clamp(1, MAX_STEPS);
        self.undo.drain(..self.undo.len() - kept);
    }

    /// What `current` plays is in memory anyway, and does not count.
    fn steps_within_memory(&self, current: &Content) -> usize {
        let in_use = current
            .recordings
            .iter()
            .flatten()
            .flat_map(|it| it.recordings());
        let mut recordings: HashSet<_> = in_use.map(Arc::as_ptr).collect();
        let (mut instruments, mut bytes) = (HashSet::new(), 0);
        let fits = |step: &&Change| {
            let held = step.content.iter().flat_map(|it| &it.recordings).flatten();
            for instrument in held.filter(|it| instruments.insert(Arc::as_ptr(it))) {
                bytes += size_of_val(instrument.zones());
                for recording in instrument.recordings() {
                    if recordings.insert(Arc::as_ptr(recording)) {
                        bytes += recording.decoded_bytes() + recording.stored_bytes();
                    }
                }
            }
            bytes <= MAX_RECORDING_BYTES
        };
        self.undo.iter().rev().take_while(fits).count()
    }

    pub fn can_step(&self, direction: Direction) -> bool {
        match direction {
            Direction::Undo => !self.undo.is_empty(),
            Direction::Redo => !self.redo.is_empty(),
        }
    }

    /// Undoes or redoes one step. `apply` makes a change and returns its inverse.
    pub fn step(&mut self, direction: Direction, apply: impl FnOnce(Change) -> Change) {
        let (from, to) = match direction {
            Direction::Undo => (&mut self.undo, &mut self.redo),
            Direction::Redo => (&mut self.redo, &mut self.undo),
        };
        to.extend(from.pop_back().map(apply));
    }
}
