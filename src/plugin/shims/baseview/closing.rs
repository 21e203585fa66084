//! Closes the library's window without leaving its thread behind.
//!
//! If the window is simply dropped on X11, the library logs a warning and leaves the window's
//! thread running, though the host may unload the plugin next. So the thread is told to end first.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};
use std::{mem, thread};

use baseview::{Error, HandlerError, Window, WindowContext, WindowSettings};

use super::adapter::{Adapter, Client};
use crate::plugin::window::contain;

/// A graphics driver that hangs must not hang the host too.
const CLOSE_TIMEOUT: Duration = Duration::from_secs(5);

/// The library's window with every workaround applied. Dropping it closes the window.
pub struct SystemWindow {
    /// `None` only while closing.
    window: Option<Window>,
    must_close: Arc<AtomicBool>,
}

impl SystemWindow {
    /// `build` runs on the window's thread.
    pub fn create<C: Client>(
        settings: WindowSettings,
        build: impl FnOnce(WindowContext) -> Result<C, HandlerError> + Send + 'static,
    ) -> Result<Self, Error> {
        let must_close = Arc::<AtomicBool>::default();
        let flag = must_close.clone();
        let window = Window::create(settings, |context: WindowContext| {
            Adapter::new(build(context.clone())?, context, flag)
        })?;
        Ok(Self {
            window: Some(window),
            must_close,
        })
    }

    pub fn get(&self) -> Option<&Window> {
        self.window.as_ref()
    }

    pub fn run_until_closed(mut self) -> Result<(), Error> {
        self.window.take().map_or(Ok(()), Window::run_until_closed)
    }

    /// Returns whether the thread ended in time.
    fn end_thread(&self, window: &Window) -> bool {
        self.must_close.store(true, Relaxed);
        window.waker().request_poll();
        let start = Instant::now();
        while window.is_open() && start.elapsed() < CLOSE_TIMEOUT {
            thread::sleep(Duration::from_millis(1));
        }
        !window.is_open()
    }
}

impl Drop for SystemWindow {
    fn drop(&mut self) {
        let Some(window) = self.window.take() else {
            return;
        };
        if cfg!(target_os = "linux") && !self.end_thread(&window) {
            mem::forget(window);
        } else {
            contain(|| drop(window));
        }
    }
}
