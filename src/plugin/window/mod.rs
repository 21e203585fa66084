//! The native window. The framework never holds it in a host: the shims open it, and it draws the
//! editor through a `baseview` handler of our own.
//!
//! | Module | Job |
//! |---|---|
//! | `host` | the instance as the editor sees it |
//! | `sizing` | the window's size and scale, open or closed |
//! | `native` | opening and closing, on the host's UI thread |
//! | `handler` | when to draw, on the window's thread |
//! | `input`, `canvas` | the system's events as egui's, and egui's shapes as pixels |
//! | `x11`, `win32`, `cocoa` | keyboard focus and visibility |
//! | `drop_relay` | dragged files, past the host's window on X11 |
//! | `standalone` | the window of `argand play` |

mod canvas;
#[cfg(target_os = "macos")]
mod cocoa;
#[cfg(target_os = "linux")]
mod drop_relay;
mod handler;
mod host;
mod input;
mod native;
mod sizing;
mod standalone;
#[cfg(windows)]
mod win32;
#[cfg(target_os = "linux")]
mod x11;

pub use host::EditorHost;
pub use native::Native;
pub use sizing::{Size, Sizing};
pub use standalone::Standalone;

use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex};

use crate::editor::Interface;
use crate::monitor::{Probe, Shutter};
use crate::plugin::HostParams;
#[cfg(target_os = "macos")]
use cocoa as platform;
#[cfg(windows)]
use win32 as platform;
#[cfg(target_os = "linux")]
use x11 as platform;

/// All of an instance's window that outlives an opening.
pub struct Window {
    pub host: Arc<EditorHost>,
    pub sizing: Sizing,
    interface: Mutex<Interface>,
    shutter: Shutter,
    wants_frame: Arc<AtomicBool>,
    is_open: AtomicBool,
}

impl Window {
    /// The probe is the audio thread's end of the window's displays.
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
}

/// `None` if `work` panicked. Unwinding into the host or the system would abort the process. The
/// framework's panic hook has logged the cause.
fn contain<T>(work: impl FnOnce() -> T) -> Option<T> {
    panic::catch_unwind(AssertUnwindSafe(work)).ok()
}
