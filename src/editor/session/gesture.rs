//! Edits, grouped in gestures. A gesture is one undo step. The host gets one begin and one end for
//! each parameter that it moves, and one dirty mark if it changes the document.

use std::mem;
use std::sync::Arc;

use egui::Id;

use super::{Direction, Session};
use crate::document::{Change, Document, Side};
use crate::model::Zone;
use crate::patch::{Param, Patch};
use crate::tuning::TuningFiles;

pub struct Gesture {
    /// The control that is making the gesture. `None` for an edit that is over in one call.
    owner: Option<Id>,
    /// The gesture ends in the first frame after this time, in seconds of egui's clock.
    pub until: f64,
    begun: Vec<Param>,
    inverse: Change,
}

impl Session {
    /// Keeps the gesture of the control `owner` open for `linger_seconds` after this frame.
    /// [`Session::edit_in_gesture`] and [`Session::drag`] then add to it.
    pub fn hold_gesture(&mut self, owner: Id, linger_seconds: f64) {
        if (self.gesture.as_ref()).is_some_and(|open| open.owner != Some(owner)) {
            self.end_gesture();
        }
        let until = self.now + linger_seconds;
        let gesture = self.open_gesture();
        (gesture.owner, gesture.until) = (Some(owner), until);
    }

    /// Moves a parameter within the gesture. The host gets a begin even if the value stays.
    pub fn drag(&mut self, param: Param, position: f32) {
        self.touch(param);
        self.edit_in_gesture(|patch, _| patch.set_position(param, position));
    }

    /// Makes an edit within the gesture.
    pub fn edit_in_gesture<T>(&mut self, editor: impl FnOnce(&mut Patch, &mut Document) -> T) -> T {
        let before = self.read(Document::clone);
        let (mut patch, mut document) = (self.patch.clone(), before.clone());
        let result = editor(&mut patch, &mut document);
        let change = Change::between((&self.patch, &before), (&patch, document));
        if !change.is_empty() {
            let inverse = self.apply(change);
            self.open_gesture().inverse.merge(inverse);
        }
        result
    }

    /// Makes an edit that is a whole gesture.
    pub fn edit<T>(&mut self, editor: impl FnOnce(&mut Patch, &mut Document) -> T) -> T {
        self.end_gesture();
        self.notice = None;
        let result = self.edit_in_gesture(editor);
        self.end_gesture();
        result
    }

    pub fn set(&mut self, param: Param, position: f32) {
        self.edit(|patch, _| patch.set_position(param, position));
    }

    /// Changes the settings of one of a side's zones, within the gesture.
    pub fn edit_zone(&mut self, side: Side, zone: usize, edit: impl FnOnce(&mut Zone)) {
        self.edit_in_gesture(|_, document| {
            if let Some(instrument) = &mut document.content.recordings[side as usize] {
                *instrument = Arc::new(instrument.corrected(zone, edit));
            }
        });
    }

    /// Adds the undo step of an edit that the loader has made, which `sent` these positions to the
    /// host. Call it before `begin_frame`, while `self.patch` is still what an open gesture has
    /// left.
    pub fn record_loader_edit(&mut self, undo: Change, sent: &Patch) {
        if undo.is_empty() {
            return;
        }
        self.end_gesture();
        self.notice = None;
        // With the window closed the edit may be old, and automation may have overtaken it.
        for &(param, _) in undo.positions.iter().filter(|_| self.is_open) {
            self.unconfirmed.retain(|earlier| earlier.0 != param);
            self.unconfirmed
                .push((param, sent.position(param), self.now));
        }
        self.copy_document();
        self.history.record(undo, &self.content);
    }

    /// Clears a SysEx tuning too, even if the files are those in use.
    pub fn retune(&mut self, files: TuningFiles) {
        self.edit(|_, document| document.tuning = files);
        (self.host).edit_document(&mut |it| it.tuning_loads = it.tuning_loads.wrapping_add(1));
    }

    pub fn step_history(&mut self, direction: Direction) {
        self.end_gesture();
        let mut history = mem::take(&mut self.history);
        history.step(direction, |change| {
            let inverse = self.apply(change);
            self.report_gesture_end(&inverse);
            inverse
        });
        self.history = history;
    }

    pub fn end_gesture(&mut self) {
        let Some(gesture) = &mut self.gesture else {
            return;
        };
        let mut inverse = mem::take(&mut gesture.inverse);
        self.report_gesture_end(&inverse);
        (inverse.positions).retain(|&(param, old)| self.patch.position(param) != old);
        if !inverse.is_empty() {
            self.history.record(inverse, &self.content);
        }
    }

    fn report_gesture_end(&mut self, change: &Change) {
        for param in self.gesture.take().into_iter().flat_map(|it| it.begun) {
            self.host.end(param);
        }
        if change.touches_document() {
            self.host.mark_changed();
        }
    }

    fn open_gesture(&mut self) -> &mut Gesture {
        self.gesture.get_or_insert_with(|| Gesture {
            owner: None,
            until: self.now,
            begun: Vec::new(),
            inverse: Change::default(),
        })
    }

    fn touch(&mut self, param: Param) {
        let begun = &mut self.open_gesture().begun;
        if !begun.contains(&param) {
            begun.push(param);
            self.host.begin(param);
        }
    }

    /// Applies a change, and returns its inverse.
    fn apply(&mut self, mut change: Change) -> Change {
        for (param, position) in &mut change.positions {
            let (param, new) = (*param, mem::replace(position, self.patch.position(*param)));
            if new != *position {
                self.touch(param);
                self.host.set(param, new);
                self.patch.set_position(param, new);
                self.unconfirmed
                    .retain(|unconfirmed| unconfirmed.0 != param);
                self.unconfirmed.push((param, new, self.now));
            }
        }
        if change.touches_document() {
            (self.host).edit_document(&mut |document| change.swap_with(document));
        }
        self.copy_document();
        self.notice = None;
        change
    }
}
