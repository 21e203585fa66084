//! The platform window, which shows the editor with `baseview` and OpenGL. In a host the shims open
//! it; the framework opens it only for `argand play`.
//!
//! | Module | Job |
//! |---|---|
//! | `host` | the instance as the editor sees it |
//! | `sizing` | the window's size and scale, open or closed |
//! | `embedding`, `native` | opening, resizing and closing, on the host's UI thread |
//! | `handler` | when to draw, on the window's thread |
//! | `input`, `canvas` | the system's events as egui's, and egui's shapes as pixels |
//! | `standalone` | the window of `argand play` |

mod canvas;
mod embedding;
mod handler;
mod host;
mod input;
mod native;
mod sizing;
mod standalone;

pub use embedding::Embedding;
pub use host::EditorHost;
pub use sizing::{Size, Sizing};
pub use standalone::Standalone;

use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex};

use crate::editor::Interface;
use crate::monitor::{Probe, Shutter};
use crate::plugin::HostParams;

/// The state of an instance's window that lasts while the window is closed.
pub struct Window {
    pub host: Arc<EditorHost>,
    pub sizing: Sizing,
    interface: Mutex<Interface>,
    shutter: Shutter,
    wants_frame: Arc<AtomicBool>,
    is_open: AtomicBool,
}

impl Window {
    /// The audio thread feeds the window's displays through the returned probe.
    pub fn new(params: &Arc<HostParams>) -> (Self, Probe) {
        let wants_frame = Arc::new(AtomicBool::new(false));
        let flag = wants_frame.clone();
        let (probe, monitor) = Probe::new(move || flag.store(true, Relaxed));
        let host = Arc::new(EditorHost::new(params.clone()));
        let window = Self {
            shutter: monitor.shutter(),
            interface: Mutex::new(Interface::new(host.clone(), monitor)),
            sizing: Sizing::new(params.clone()),
            host,
            wants_frame,
            is_open: AtomicBool::new(false),
        };
        (window, probe)
    }

    /// Call when the host has changed the document.
    pub fn repaint(&self) {
        self.wants_frame.store(true, Relaxed);
    }

    /// Releases the on-screen key and ends all gestures, for when no mouse release will arrive.
    fn end_interaction(&self) {
        self.shutter.set_open(false);
        self.host.params.changes.end_gestures();
    }
}

/// `None` if `work` panicked. Unwinding into the host or the system would abort the process. The
/// framework's panic hook has logged the cause.
pub fn contain<T>(work: impl FnOnce() -> T) -> Option<T> {
    panic::catch_unwind(AssertUnwindSafe(work)).ok()
}
