//! The framework makes the plugin itself and keeps it private, so the plugin hands its shared
//! parts to the shim that asked for it through the thread that they both run on.

use std::cell::RefCell;
use std::mem::ManuallyDrop;
use std::sync::Arc;

use nice_plug::prelude::AsyncExecutor;

use crate::plugin::window::Window;
use crate::plugin::{Argand, HostParams};

pub struct Parts {
    pub params: Arc<HostParams>,
    pub window: Arc<Window>,
    pub executor: AsyncExecutor<Argand>,
}

impl Parts {
    /// Call when the host has loaded a state or a preset.
    pub fn note_load(&self) {
        self.params.changes.forget_positions();
        self.window.repaint();
    }
}

thread_local! {
    /// `Some` during [`capture`]. A destructor would tie the library to the host's thread.
    static WANTED: RefCell<ManuallyDrop<Option<Option<Parts>>>> =
        const { RefCell::new(ManuallyDrop::new(None)) };
}

/// Runs `make`, which has the framework make one plugin.
pub fn capture<T>(make: impl FnOnce() -> T) -> Option<(T, Parts)> {
    WANTED.with_borrow_mut(|wanted| **wanted = Some(None));
    let made = make();
    Some((made, WANTED.with_borrow_mut(|wanted| wanted.take())??))
}

/// Does nothing in `argand play`, where no shim is waiting.
pub fn offer(parts: Parts) {
    WANTED.with_borrow_mut(|wanted| {
        if let Some(place) = &mut **wanted {
            *place = Some(parts);
        }
    });
}
