//! One opening of the window, as the thread that opened it holds it.

use std::ffi::c_void;
use std::num::NonZero;
use std::ptr::NonNull;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, TryLockError};
use std::time::{Duration, Instant};
use std::{mem, thread};

use baseview::WindowSettings;
use baseview::dpi::LogicalSize;
use baseview::gl::GlConfig;
use nice_plug::editor::ParentWindowHandle;

use super::handler::{Handler, Wake};
use super::{Size, Window, contain};
use crate::editor::size::{LARGEST, SMALLEST};
use crate::plugin::lock;

/// A graphics driver that hangs must not take the host with it.
const LONGEST_CLOSE: Duration = Duration::from_secs(5);

/// Dropping it closes the window and ends its gestures.
pub struct Native {
    window: Arc<Window>,
    /// `None` only while opening and closing.
    system: Option<baseview::Window>,
    must_close: Arc<AtomicBool>,
}

impl Native {
    /// Opens the window, still hidden, in the host's X11 window, `HWND` or `NSView`. The window's
    /// thread calls `wake` when there are edits or a size for the host to hear of.
    pub fn embedded(
        window: &Arc<Window>,
        parent: *mut c_void,
        wake: impl Fn() + Send + 'static,
    ) -> Option<Self> {
        let parent = if cfg!(target_os = "macos") {
            ParentWindowHandle::AppKitNsView(NonNull::new(parent)?)
        } else if cfg!(windows) {
            ParentWindowHandle::Win32Hwnd(NonZero::new(parent as isize)?)
        } else {
            ParentWindowHandle::XcbWindow(NonZero::new(parent as u32)?)
        };
        let settings = contain(|| WindowSettings::new().with_parent(&parent))?;
        Self::open(window, settings, Some(Box::new(wake)))
    }

    pub(super) fn floating(window: &Arc<Window>) -> Option<Self> {
        let settings = WindowSettings::new()
            .with_min_size::<LogicalSize<f32>>(LogicalSize::new(SMALLEST.x, SMALLEST.y))
            .with_max_size::<LogicalSize<f32>>(LogicalSize::new(LARGEST.x, LARGEST.y));
        Self::open(window, settings, None)
    }

    fn open(window: &Arc<Window>, settings: WindowSettings, wake: Option<Wake>) -> Option<Self> {
        if window.is_open.swap(true, Relaxed) {
            return None;
        }
        let mut native = Self {
            window: window.clone(),
            system: None,
            must_close: Arc::default(),
        };
        // The host has made room for this size. If the display's scale turns out to want another,
        // the window asks for it.
        let size = window.sizing.size();
        window.sizing.set_actual(Some(size));
        let settings =
            (settings.with_title("Argand").with_size(size)).with_gl_config(GlConfig::default());
        let (shared, must_close) = (window.clone(), native.must_close.clone());
        let opened = contain(|| {
            lock(&window.interface).open();
            baseview::Window::create(settings, |context| {
                Handler::new(shared, context, must_close, wake)
            })
        })?;
        let log = |cause: &_| nice_plug::nice_error!("Argand cannot open its window: {cause}");
        native.system = Some(opened.inspect_err(log).ok()?);
        Some(native)
    }

    pub fn show(&self) -> bool {
        self.call(baseview::Window::show)
    }

    pub fn hide(&self) -> bool {
        self.call(baseview::Window::hide)
    }

    pub fn resize(&self, size: Size) -> bool {
        self.call(|system| system.resize(size))
    }

    pub(super) fn run_until_closed(mut self) -> Result<(), baseview::Error> {
        (self.system.take()).map_or(Ok(()), baseview::Window::run_until_closed)
    }

    fn call(&self, call: impl FnOnce(&baseview::Window) -> Result<(), baseview::Error>) -> bool {
        contain(|| self.system.as_ref().is_some_and(|it| call(it).is_ok())) == Some(true)
    }

    /// On X11 the library, if it is simply dropped, logs a warning and leaves the window's thread
    /// running, though the host may unload the plugin next. So the thread ends itself first.
    fn end_thread(&self, system: &baseview::Window) -> bool {
        self.must_close.store(true, Relaxed);
        system.waker().request_poll();
        let start = Instant::now();
        while system.is_open() && start.elapsed() < LONGEST_CLOSE {
            thread::sleep(Duration::from_millis(1));
        }
        !system.is_open()
    }
}

impl Drop for Native {
    fn drop(&mut self) {
        if let Some(system) = self.system.take() {
            if cfg!(target_os = "linux") && !self.end_thread(&system) {
                mem::forget(system);
            } else {
                contain(|| drop(system));
            }
        }
        let window = &self.window;
        contain(|| match window.interface.try_lock() {
            Ok(mut interface) => interface.close(),
            Err(TryLockError::Poisoned(interface)) => interface.into_inner().close(),
            Err(TryLockError::WouldBlock) => {}
        });
        window.shutter.set_open(false);
        window.host.params.changes.end_gestures();
        window.sizing.set_actual(None);
        window.is_open.store(false, Relaxed);
    }
}
