//! The frame that a VST3 view is given, and the run loop that it may offer on Linux.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use vst3::Steinberg::Linux::*;
use vst3::Steinberg::*;
use vst3::{Class, ComPtr, ComRef};

use crate::daw::Call;
use crate::daw::journal::{Journal, lock};

/// What the plugin has registered. It outlasts each opening of the window, as a host's loop does.
#[derive(Default)]
pub struct RunLoop {
    readers: Mutex<Vec<(ComPtr<IEventHandler>, FileDescriptor)>>,
    timers: Mutex<Vec<Timer>>,
}

struct Timer {
    handler: ComPtr<ITimerHandler>,
    period: Duration,
    due: Instant,
}

impl RunLoop {
    pub fn is_empty(&self) -> bool {
        lock(&self.readers).is_empty() && lock(&self.timers).is_empty()
    }

    /// Calls each handler that is due. No lock is held meanwhile, since one may unregister another.
    pub fn turn(&self) {
        for index in 0.. {
            let Some((handler, file)) = lock(&self.readers).get(index).cloned() else {
                break;
            };
            if is_readable(file) {
                // SAFETY: the handler is alive, and this is the UI thread.
                unsafe { handler.onFDIsSet(file) };
            }
        }
        let now = Instant::now();
        while let Some(handler) = self.next_due(now) {
            // SAFETY: as above.
            unsafe { handler.onTimer() };
        }
    }

    fn next_due(&self, now: Instant) -> Option<ComPtr<ITimerHandler>> {
        let mut timers = lock(&self.timers);
        let timer = timers.iter_mut().find(|timer| timer.due < now)?;
        timer.due = now + timer.period;
        Some(timer.handler.clone())
    }
}

#[cfg(target_os = "linux")]
fn is_readable(fd: FileDescriptor) -> bool {
    let mut watched = libc::pollfd {
        fd,
        events: libc::POLLIN,
        revents: 0,
    };
    // SAFETY: it is a list of one.
    unsafe { libc::poll(&mut watched, 1, 0) > 0 }
}

#[cfg(not(target_os = "linux"))]
fn is_readable(_: FileDescriptor) -> bool {
    false
}

pub struct PlugFrame<const OFFERS_RUN_LOOP: bool> {
    pub journal: Arc<Journal>,
    pub run_loop: Arc<RunLoop>,
    pub refuses_resize: Arc<AtomicBool>,
    pub omits_on_size: bool,
}

impl Class for PlugFrame<false> {
    type Interfaces = (IPlugFrame,);
}

impl Class for PlugFrame<true> {
    type Interfaces = (IPlugFrame, IRunLoop);
}

impl<const OFFERS_RUN_LOOP: bool> IPlugFrameTrait for PlugFrame<OFFERS_RUN_LOOP> {
    /// Answers with `onSize` before it returns, as VST3 asks, unless the host's habits differ.
    unsafe fn resizeView(&self, view: *mut IPlugView, size: *mut ViewRect) -> tresult {
        if self.refuses_resize.load(Relaxed) {
            return kResultFalse;
        }
        // SAFETY: the plugin passes its view and a rectangle.
        unsafe {
            (self.journal).record_on_ui_thread("resizeView", Call::Resize(super::extent(&*size)));
            if self.omits_on_size {
                return kResultOk;
            }
            ComRef::from_raw(view).map_or(kInvalidArgument, |view| view.onSize(size))
        }
    }
}

impl IRunLoopTrait for PlugFrame<true> {
    unsafe fn registerEventHandler(
        &self,
        handler: *mut IEventHandler,
        file: FileDescriptor,
    ) -> tresult {
        self.journal.require_ui_thread("registerEventHandler");
        // SAFETY: the plugin passes a live object, or null.
        let Some(handler) = (unsafe { ComRef::from_raw(handler) }) else {
            return kInvalidArgument;
        };
        lock(&self.run_loop.readers).push((handler.to_com_ptr(), file));
        kResultOk
    }

    unsafe fn unregisterEventHandler(&self, handler: *mut IEventHandler) -> tresult {
        self.journal.require_ui_thread("unregisterEventHandler");
        remove(&self.run_loop.readers, |it| it.0.as_ptr() == handler)
    }

    unsafe fn registerTimer(
        &self,
        handler: *mut ITimerHandler,
        milliseconds: TimerInterval,
    ) -> tresult {
        self.journal.require_ui_thread("registerTimer");
        // SAFETY: the plugin passes a live object, or null.
        let Some(handler) = (unsafe { ComRef::from_raw(handler) }) else {
            return kInvalidArgument;
        };
        let period = Duration::from_millis(milliseconds);
        lock(&self.run_loop.timers).push(Timer {
            handler: handler.to_com_ptr(),
            period,
            due: Instant::now() + period,
        });
        kResultOk
    }

    unsafe fn unregisterTimer(&self, handler: *mut ITimerHandler) -> tresult {
        self.journal.require_ui_thread("unregisterTimer");
        remove(&self.run_loop.timers, |it| it.handler.as_ptr() == handler)
    }
}

/// Releases the handlers after the lock, since that may run the plugin's code.
fn remove<T>(list: &Mutex<Vec<T>>, matches: impl Fn(&T) -> bool) -> tresult {
    let removed: Vec<T> = lock(list).extract_if(.., |it| matches(it)).collect();
    if removed.is_empty() {
        kResultFalse
    } else {
        kResultOk
    }
}
