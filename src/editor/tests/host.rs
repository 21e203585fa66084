//! A host that records what the window tells it.

use std::collections::HashSet;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::document::Document;
use crate::document::Host;
use crate::patch::{Param, Patch};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Call {
    Begin(Param),
    Set(Param, f32),
    End(Param),
}

#[derive(Default)]
pub struct Recorder {
    pub patch: Mutex<Patch>,
    pub document: Mutex<Document>,
    pub calls: Mutex<Vec<Call>>,
    pub marks: AtomicUsize,
}

impl Recorder {
    pub fn apply(&self, param: Param, position: f32) {
        self.patch.lock().unwrap().set_position(param, position);
    }

    fn record(&self, call: Call) {
        self.calls.lock().unwrap().push(call);
    }
}

impl Host for Recorder {
    fn patch(&self) -> Patch {
        self.patch.lock().unwrap().clone()
    }
    fn begin(&self, param: Param) {
        self.record(Call::Begin(param));
    }
    fn set(&self, param: Param, position: f32) {
        self.record(Call::Set(param, position));
    }
    fn end(&self, param: Param) {
        self.record(Call::End(param));
    }
    fn read_document(&self, reader: &mut dyn FnMut(&Document)) {
        reader(&self.document.lock().unwrap());
    }
    fn edit_document(&self, editor: &mut dyn FnMut(&mut Document)) {
        editor(&mut self.document.lock().unwrap());
    }
    fn mark_changed(&self) {
        self.marks.fetch_add(1, Relaxed);
    }
    fn flush(&self) {}
}

/// Panics unless each set lies between a begin and an end, and no gesture is left open.
pub fn assert_well_formed(calls: &[Call]) {
    let mut open = HashSet::new();
    for call in calls {
        let is_in_order = match *call {
            Call::Begin(param) => open.insert(param),
            Call::Set(param, _) => open.contains(&param),
            Call::End(param) => open.remove(&param),
        };
        assert!(is_in_order, "{call:?} in {calls:?}");
    }
    assert!(open.is_empty() && !calls.is_empty(), "{calls:?}");
}
