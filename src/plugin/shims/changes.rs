//! Changes that Argand itself has made, kept until the host is notified: gestures in the window,
//! moves by learned controllers, and the mark of unsaved changes.
//!
//! Each parameter has a few atomics in place of a queue, so no thread locks or allocates. A host
//! that asks late misses the intermediate positions of a gesture, but never the last.

use std::array;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicU8};

use atomic_float::AtomicF32;

use crate::patch::Param;

/// One step of a gesture in the window.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Edit {
    Begin,
    Set(f32),
    End,
}

/// A gesture is under way in the window.
const HELD: u8 = 1;
/// The beginning of a gesture has yet to be sent.
const BEGUN: u8 = 2;
/// A position has yet to be sent.
const SET: u8 = 4;

#[derive(Default)]
struct ParamChanges {
    flags: AtomicU8,
    position: AtomicF32,
    /// Whether the host has been sent a gesture's beginning and not yet its end.
    is_open: AtomicBool,
    /// True from a gesture's first position to its end.
    is_dragged: AtomicBool,
    is_moved: AtomicBool,
}

pub struct Changes {
    by_param: [ParamChanges; Param::COUNT],
    has_edits: AtomicBool,
    has_moves: AtomicBool,
    has_learned_moves: AtomicBool,
    is_dirty: AtomicBool,
    needs_wake_up: AtomicBool,
}

impl Default for Changes {
    fn default() -> Self {
        Self {
            by_param: array::from_fn(|_| ParamChanges::default()),
            has_edits: false.into(),
            has_moves: false.into(),
            has_learned_moves: false.into(),
            is_dirty: false.into(),
            needs_wake_up: false.into(),
        }
    }
}

impl Changes {
    pub fn edit(&self, param: Param, edit: Edit) {
        let changes = &self.by_param[param as usize];
        changes
            .is_dragged
            .store(matches!(edit, Edit::Set(_)), SeqCst);
        match edit {
            Edit::Begin => changes.flags.fetch_or(HELD | BEGUN, SeqCst),
            Edit::Set(position) => {
                changes.position.store(position, SeqCst);
                changes.flags.fetch_or(SET, SeqCst)
            }
            Edit::End => changes.flags.fetch_and(!HELD, SeqCst),
        };
        self.has_edits.store(true, SeqCst);
        self.needs_wake_up.store(true, SeqCst);
    }

    pub fn is_dragged(&self, param: Param) -> bool {
        self.by_param[param as usize].is_dragged.load(SeqCst)
    }

    /// Ends every gesture, for a window that closes while a button is down.
    pub fn end_gestures(&self) {
        for (param, changes) in Param::ALL.into_iter().zip(&self.by_param) {
            if changes.flags.load(SeqCst) & HELD != 0 || self.is_dragged(param) {
                self.edit(param, Edit::End);
            }
        }
    }

    /// Drops unsent positions after a load. The host would echo them, and undo part of the load.
    pub fn forget_positions(&self) {
        for changes in &self.by_param {
            changes.flags.fetch_and(!SET, SeqCst);
        }
    }

    pub fn has_edits(&self) -> bool {
        self.has_edits.load(SeqCst)
    }

    /// Sends the unsent steps of gestures, and keeps those that `send` refuses for the next call.
    /// Only one thread at a time may call this.
    pub fn take_edits(&self, mut send: impl FnMut(Param, Edit) -> bool) {
        if !self.has_edits.swap(false, SeqCst) {
            return;
        }
        for (param, changes) in Param::ALL.into_iter().zip(&self.by_param) {
            let flags = changes.flags.fetch_and(HELD, SeqCst);
            if let Err(unsent) = changes.send(flags, |edit| send(param, edit)) {
                changes.flags.fetch_or(unsent, SeqCst);
                self.has_edits.store(true, SeqCst);
                return;
            }
        }
    }

    /// Records a change outside a gesture, which is sent to the host at the end of the buffer.
    pub fn note_move(&self, param: Param) {
        self.by_param[param as usize].is_moved.store(true, SeqCst);
        self.has_moves.store(true, SeqCst);
    }

    pub fn note_learned_move(&self) {
        self.has_learned_moves.store(true, SeqCst);
        self.request_wake_up();
    }

    /// Makes an open window wake the host's UI thread, though there is no edit to report.
    pub fn request_wake_up(&self) {
        self.needs_wake_up.store(true, SeqCst);
    }

    /// Whether a learned controller has moved a parameter since the last call.
    pub fn take_learned_moves(&self) -> bool {
        self.has_learned_moves.swap(false, SeqCst)
    }

    /// Sends each parameter that has moved. What `send` refuses is kept for next time.
    pub fn take_moves(&self, mut send: impl FnMut(Param) -> bool) {
        if !self.has_moves.swap(false, SeqCst) {
            return;
        }
        for (param, changes) in Param::ALL.into_iter().zip(&self.by_param) {
            if changes.is_moved.swap(false, SeqCst) && !send(param) {
                self.note_move(param);
            }
        }
    }

    /// Records that saved state other than a parameter has changed. Any thread may call this.
    pub fn mark_dirty(&self) {
        self.is_dirty.store(true, SeqCst);
        self.needs_wake_up.store(true, SeqCst);
    }

    pub fn take_dirty(&self) -> bool {
        self.is_dirty.swap(false, SeqCst)
    }

    /// Whether to wake the host's thread: for an edit, a mark or a request since the last call.
    pub fn take_needs_wake_up(&self) -> bool {
        self.needs_wake_up.swap(false, SeqCst)
    }
}

impl ParamChanges {
    /// Fails with the flags that are still to be sent.
    fn send(&self, flags: u8, mut send: impl FnMut(Edit) -> bool) -> Result<(), u8> {
        let mut send = |edit, unsent| send(edit).then_some(()).ok_or(unsent);
        if flags & (BEGUN | SET) != 0 && !self.is_open.load(SeqCst) {
            send(Edit::Begin, flags & !HELD)?;
            self.is_open.store(true, SeqCst);
        }
        if flags & SET != 0 {
            send(Edit::Set(self.position.load(SeqCst)), SET)?;
        }
        if flags & HELD == 0 && self.is_open.load(SeqCst) {
            send(Edit::End, 0)?;
            self.is_open.store(false, SeqCst);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests;
