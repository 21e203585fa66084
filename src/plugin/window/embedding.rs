//! The window inside a host's window, as both plugin formats open, resize and close it.

use std::cell::{Cell, RefCell};
use std::ffi::c_void;
use std::rc::Rc;
use std::sync::Arc;

use super::native::Native;
use super::{Size, Window};

/// Lives on the host's UI thread.
#[derive(Default)]
pub struct Embedding {
    /// Never borrowed during a call to the system or the host, which may re-enter.
    native: RefCell<Option<Rc<Native>>>,
    /// Whether the host has set a size since the window last asked for one.
    has_host_resized: Cell<bool>,
}

impl Embedding {
    /// Opens the window, still hidden, in the host's X11 window, `HWND` or `NSView`. The window's
    /// thread calls `wake_host` when it has edits or a request for a size.
    pub fn open(
        &self,
        window: &Arc<Window>,
        parent: *mut c_void,
        wake_host: impl Fn() + Send + 'static,
    ) -> bool {
        let native = Native::embedded(window, parent, Box::new(wake_host));
        native.is_some_and(|native| self.native.replace(Some(Rc::new(native))).is_none())
    }

    /// Returns whether the window was open.
    pub fn close(&self) -> bool {
        self.native.take().is_some()
    }

    pub fn is_open(&self) -> bool {
        self.native.borrow().is_some()
    }

    /// Returns false if the system refuses.
    pub fn set_shown(&self, is_shown: bool) -> bool {
        self.native().is_none_or(|it| it.set_shown(is_shown))
    }

    /// Takes a size from the host. A closed window will open at it.
    pub fn set_size(&self, window: &Window, size: Size) -> bool {
        self.has_host_resized.set(true);
        match self.native() {
            _ if size.width == 0 || size.height == 0 => false,
            Some(native) => native.resize(size),
            None => {
                window.sizing.resized(size);
                true
            }
        }
    }

    /// If the open window wants another size, calls `ask_host`, which returns whether the host agrees.
    pub fn request_size(&self, window: &Window, ask_host: impl FnOnce(Size) -> bool) {
        let Some(size) = window.sizing.take_request().filter(|_| self.is_open()) else {
            return;
        };
        self.has_host_resized.set(false);
        if !ask_host(size) {
            window.sizing.request_refused();
        } else if !self.has_host_resized.get() {
            // CLAP lets a host agree without setting the size. In VST3 Bitwig does the same, and
            // so does Reaper on macOS.
            self.set_size(window, size);
        }
    }

    fn native(&self) -> Option<Rc<Native>> {
        self.native.borrow().clone()
    }
}
