//! Gives the window's AccessKit tree to the system's screen readers, and takes their requests.
//!
//! | Module | Job |
//! |---|---|
//! | `win32`, `cocoa` | AccessKit's adapters, made safe for a plugin |
//! | `atspi`, `dbus` | the adapter for Linux, and the bus that it speaks on |

#[cfg(target_os = "linux")]
mod atspi;
#[cfg(target_os = "macos")]
mod cocoa;
#[cfg(target_os = "linux")]
mod dbus;
#[cfg(windows)]
mod win32;

#[cfg(target_os = "linux")]
pub use atspi::Adapter;
#[cfg(target_os = "macos")]
pub use cocoa::Adapter;
#[cfg(windows)]
pub use win32::Adapter;

use std::mem;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex};

use egui::accesskit::{ActionHandler, ActionRequest, ActivationHandler, TreeUpdate};

use crate::plugin::lock;

/// A hidden window draws no frames, and so takes no actions. Further ones are dropped.
const MAX_ACTIONS: usize = 256;

/// What assistive programs ask of the window. Any thread may write it.
#[derive(Clone, Default)]
pub struct Requests(Arc<Shared>);

#[derive(Default)]
struct Shared {
    actions: Mutex<Vec<ActionRequest>>,
    wants_tree: AtomicBool,
    has_reader: AtomicBool,
    has_acted: AtomicBool,
    needs_frame: AtomicBool,
}

impl Requests {
    /// Until something asks for it, no tree is built.
    pub fn wants_tree(&self) -> bool {
        self.0.wants_tree.load(Relaxed)
    }

    /// Whether the system says that a screen reader runs, or one has used the window. A request for
    /// the tree is no sign, since window managers and touch keyboards make it too.
    pub fn has_reader(&self) -> bool {
        self.0.has_reader.load(Relaxed) || self.0.has_acted.load(Relaxed)
    }

    pub fn take_needs_frame(&self) -> bool {
        self.0.needs_frame.swap(false, Relaxed)
    }

    pub fn take_actions(&self) -> Vec<ActionRequest> {
        mem::take(&mut lock(&self.0.actions))
    }

    fn set_reader(&self, has_reader: bool) {
        if self.0.has_reader.swap(has_reader, Relaxed) != has_reader {
            self.0.has_acted.store(false, Relaxed);
            self.0.needs_frame.store(true, Relaxed);
        }
    }
}

impl ActionHandler for Requests {
    fn do_action(&mut self, request: ActionRequest) {
        let mut actions = lock(&self.0.actions);
        if actions.len() < MAX_ACTIONS {
            actions.push(request);
        }
        self.0.has_acted.store(true, Relaxed);
        self.0.needs_frame.store(true, Relaxed);
    }
}

impl ActivationHandler for Requests {
    /// The tree follows with the next frame.
    fn request_initial_tree(&mut self) -> Option<TreeUpdate> {
        self.0.wants_tree.store(true, Relaxed);
        self.0.needs_frame.store(true, Relaxed);
        None
    }
}
