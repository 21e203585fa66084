//! The framework constructs the plugin and gives no access to it. So the plugin leaves its shared
//! parts in thread-local storage, where the shim that is creating the instance collects them.

use std::cell::RefCell;
use std::mem::ManuallyDrop;
use std::sync::Arc;

use nice_plug::prelude::AsyncExecutor;

use crate::loader::Loader;
use crate::plugin::window::Window;
use crate::plugin::{Argand, HostParams};

pub struct Parts {
    pub params: Arc<HostParams>,
    pub loader: Arc<Loader>,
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
    /// `Some` during [`capture`]. It has no destructor, which could run after the library is unloaded.
    static CAPTURED: RefCell<ManuallyDrop<Option<Option<Parts>>>> =
        const { RefCell::new(ManuallyDrop::new(None)) };
}

/// Runs `make`, in which the framework constructs one plugin, and returns that plugin's parts too.
pub fn capture<T>(make: impl FnOnce() -> T) -> Option<(T, Parts)> {
    CAPTURED.with_borrow_mut(|captured| **captured = Some(None));
    let made = make();
    Some((made, CAPTURED.with_borrow_mut(|captured| captured.take())??))
}

/// Does nothing in `argand play`, where no shim is waiting.
pub fn offer(parts: Parts) {
    CAPTURED.with_borrow_mut(|captured| {
        if let Some(place) = &mut **captured {
            *place = Some(parts);
        }
    });
}
