//! The editor's and the loader's access to the instance. An edit takes effect at once, so it is heard and saved
//! whatever the plugin host is doing. The shims report it later, on the thread that the host expects.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, OnceLock};

use crate::document::{Document, Host};
use crate::patch::{Param, Patch};
use crate::plugin::HostParams;
use crate::plugin::shims::changes::Edit;

pub struct EditorHost {
    pub params: Arc<HostParams>,
    /// Set while nothing can wake the host's UI thread. The audio thread then reports the edits, as
    /// output parameter changes.
    pub has_no_timer: AtomicBool,
    /// Set by the shims. Any thread may call it to have the edits reported on the host's UI thread.
    pub waker: OnceLock<Box<dyn Fn() + Send + Sync>>,
}

impl EditorHost {
    pub fn new(params: Arc<HostParams>) -> Self {
        Self {
            params,
            has_no_timer: AtomicBool::new(false),
            waker: OnceLock::new(),
        }
    }
}

impl Host for EditorHost {
    fn patch(&self) -> Patch {
        self.params.patch()
    }

    fn begin(&self, param: Param) {
        self.params.changes.edit(param, Edit::Begin);
    }

    fn set(&self, param: Param, position: f32) {
        self.params.changes.edit(param, Edit::Set(position));
        if self.has_no_timer.load(Relaxed) {
            self.params.move_and_report(param, position);
        } else {
            self.params.get(param).set_position(position);
        }
    }

    fn end(&self, param: Param) {
        self.params.changes.edit(param, Edit::End);
    }

    fn read_document(&self, reader: &mut dyn FnMut(&Document)) {
        self.params.store.read(reader);
    }

    fn edit_document(&self, editor: &mut dyn FnMut(&mut Document)) {
        self.params.store.edit(editor);
    }

    fn mark_changed(&self) {
        self.params.changes.mark_dirty();
    }

    fn flush(&self) {
        if let Some(wake) = self.waker.get() {
            wake();
        }
    }
}
