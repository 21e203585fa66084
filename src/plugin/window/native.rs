//! The open window, as the thread that opened it holds it.

use std::ffi::c_void;
use std::num::NonZero;
use std::ptr::NonNull;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, TryLockError};

use baseview::WindowSettings;
use baseview::gl::GlConfig;
use nice_plug::editor::ParentWindowHandle;

use super::handler::{Handler, WakeHost};
use super::sizing::to_size;
use super::{Size, Window, contain};
use crate::plugin::lock;
use crate::plugin::shims::baseview::SystemWindow;

/// Dropping it closes the window and ends its gestures.
pub struct Native {
    window: Arc<Window>,
    /// `None` only while opening and closing.
    system: Option<SystemWindow>,
}

impl Native {
    pub fn embedded(window: &Arc<Window>, parent: *mut c_void, wake: WakeHost) -> Option<Self> {
        let parent = if cfg!(target_os = "macos") {
            ParentWindowHandle::AppKitNsView(NonNull::new(parent)?)
        } else if cfg!(windows) {
            ParentWindowHandle::Win32Hwnd(NonZero::new(parent as isize)?)
        } else {
            ParentWindowHandle::XcbWindow(NonZero::new(parent as u32)?)
        };
        let settings = contain(|| WindowSettings::new().with_parent(&parent))?;
        Self::open(window, settings, Some(wake))
    }

    pub fn floating(window: &Arc<Window>) -> Option<Self> {
        window.prepare_to_open();
        let limits = window.sizing.limits();
        let settings = WindowSettings::new()
            .with_min_size::<Size>(to_size(limits.smallest()))
            .with_max_size::<Size>(to_size(limits.largest()));
        Self::open(window, settings, None)
    }

    fn open(
        window: &Arc<Window>,
        settings: WindowSettings,
        wake: Option<WakeHost>,
    ) -> Option<Self> {
        if window.is_open.swap(true, Relaxed) {
            return None;
        }
        let mut native = Self {
            window: window.clone(),
            system: None,
        };
        // The host has made room for this size. If the window's screen calls for another, the open
        // window requests it.
        let size = window.sizing.open();
        let settings =
            (settings.with_title("Argand").with_size(size)).with_gl_config(GlConfig::default());
        let shared = window.clone();
        let opened = contain(|| {
            lock(&window.interface).open();
            SystemWindow::create(settings, |context| Handler::new(shared, context, wake))
        })?;
        let log = |cause: &_| nice_plug::nice_error!("Argand cannot open its window: {cause}");
        native.system = Some(opened.inspect_err(log).ok()?);
        Some(native)
    }

    pub fn set_shown(&self, is_shown: bool) -> bool {
        self.call(|it| if is_shown { it.show() } else { it.hide() })
    }

    pub fn resize(&self, size: Size) -> bool {
        self.call(|it| it.resize(size))
    }

    pub fn run_until_closed(mut self) -> Result<(), baseview::Error> {
        (self.system.take()).map_or(Ok(()), SystemWindow::run_until_closed)
    }

    /// Returns whether the call succeeded.
    fn call(&self, call: impl FnOnce(&baseview::Window) -> Result<(), baseview::Error>) -> bool {
        let system = self.system.as_ref().and_then(SystemWindow::get);
        contain(|| system.is_some_and(|it| call(it).is_ok())) == Some(true)
    }
}

impl Drop for Native {
    fn drop(&mut self) {
        drop(self.system.take());
        let window = &self.window;
        // The lock is still held if the window's thread has hung.
        contain(|| match window.interface.try_lock() {
            Ok(mut interface) => interface.close(),
            Err(TryLockError::Poisoned(interface)) => interface.into_inner().close(),
            Err(TryLockError::WouldBlock) => {}
        });
        window.end_interaction();
        window.host_keys.set_wanted(false);
        window.sizing.close();
        window.is_open.store(false, Relaxed);
    }
}
