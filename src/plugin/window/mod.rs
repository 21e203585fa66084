//! The platform window, which shows the editor with `baseview` and OpenGL. In a host the shims open
//! it; the framework opens it only for `argand play`.
//!
//! | Module | Job |
//! |---|---|
//! | `host` | the instance as the editor sees it |
//! | `sizing` | the window's size and scale, open or closed |
//! | `limits`, `platform` | the sizes that fit a screen, and which screen the window is on |
//! | `host_keys` | keys that the host intercepted and passes on |
//! | `embedding`, `native` | opening, resizing and closing, on the host's UI thread |
//! | `handler` | when to draw, on the window's thread |
//! | `input`, `canvas` | the system's events as egui's, and egui's shapes as pixels |
//! | `reader` | the accessibility tree, for screen readers |
//! | `standalone` | the window of `argand play` |

mod canvas;
mod embedding;
mod handler;
mod host;
mod host_keys;
mod input;
mod limits;
mod native;
pub mod platform;
mod reader;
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
use crate::loader::Loader;
use crate::monitor::{Probe, Visibility};
use host_keys::HostKeys;

/// The state of an instance's window that lasts while the window is closed.
pub struct Window {
    pub host: Arc<EditorHost>,
    pub sizing: Sizing,
    pub host_keys: HostKeys,
    interface: Mutex<Interface>,
    visibility: Visibility,
    wants_frame: Arc<AtomicBool>,
    is_open: AtomicBool,
}

impl Window {
    /// The audio thread feeds the window's displays through the returned probe.
    pub fn new(host: Arc<EditorHost>, loader: Arc<Loader>) -> (Self, Probe) {
        let wants_frame = Arc::new(AtomicBool::new(false));
        let flag = wants_frame.clone();
        let (probe, monitor) = Probe::new(move || flag.store(true, Relaxed));
        let window = Self {
            visibility: monitor.visibility(),
            interface: Mutex::new(Interface::new(host.clone(), loader, monitor)),
            sizing: Sizing::new(host.params.clone()),
            host_keys: HostKeys::default(),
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

    /// Call when the host is about to open the window, before it asks for the size.
    pub fn prepare_to_open(&self) {
        self.read_screen(None);
    }

    fn read_screen(&self, open_window: Option<&baseview::WindowContext>) {
        if let Some(screen) = contain(|| platform::screen(open_window)).flatten() {
            self.sizing.set_screen(screen);
        }
    }

    /// Releases the on-screen key and ends all gestures, for when no mouse release will arrive.
    fn end_interaction(&self) {
        self.visibility.set_visible(false);
        self.host.params.changes.end_gestures();
    }
}

/// `None` if `work` panicked. Unwinding into the host or the system would abort the process. The
/// framework's panic hook has logged the cause.
pub fn contain<T>(work: impl FnOnce() -> T) -> Option<T> {
    panic::catch_unwind(AssertUnwindSafe(work)).ok()
}
