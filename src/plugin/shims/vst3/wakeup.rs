//! Reaches the host's UI thread for a job of the loader that ends after the window has closed.
//!
//! On Windows and macOS the framework can post a task to that thread. On Linux it cannot, so we
//! register a timer with the run loop that the host gave the factory. A frame's run loop will not do:
//! a host may free it with the frame.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, Weak};

use nice_plug::wrapper::vst3::vst3::Steinberg::Linux::{
    IRunLoop, IRunLoopTrait, ITimerHandler, ITimerHandlerTrait,
};
use nice_plug::wrapper::vst3::vst3::Steinberg::kResultOk;
use nice_plug::wrapper::vst3::vst3::{Class, ComPtr, ComWrapper};

use super::notifier::Notifier;
use crate::loader::Loader;
use crate::plugin::lock;
use crate::plugin::shims::handover::Parts;
use crate::plugin::window::EditorHost;

const NEEDS_TIMER: bool = cfg!(target_os = "linux");
const TIMER_MILLISECONDS: u64 = 100;

pub struct Wakeup {
    host: Arc<EditorHost>,
    loader: Arc<Loader>,
    poller: Poller,
    run_loop: Option<ComPtr<IRunLoop>>,
    /// Once registered, it runs until the instance ends, so that it need not remove itself from
    /// within the host's loop.
    timer: Mutex<Option<ComPtr<ITimerHandler>>>,
}

/// Weak, since a host may keep a timer after the instance has gone.
#[derive(Clone)]
struct Poller(Weak<EditorHost>, Weak<Notifier>);

impl Poller {
    /// # Safety
    /// This is the host's UI thread.
    unsafe fn poll(&self) {
        if let (Some(host), Some(notifier)) = (self.0.upgrade(), self.1.upgrade())
            && host.params.changes.take_needs_wake_up()
        {
            // SAFETY: as the caller promises.
            unsafe { notifier.deliver() };
        }
    }
}

impl Class for Poller {
    type Interfaces = (ITimerHandler,);
}

impl ITimerHandlerTrait for Poller {
    unsafe fn onTimer(&self) {
        // SAFETY: a run loop calls its timers on the UI thread.
        unsafe { self.poll() }
    }
}

impl Wakeup {
    pub fn new(
        parts: &Parts,
        notifier: &Arc<Notifier>,
        run_loop: Option<ComPtr<IRunLoop>>,
    ) -> Self {
        let host = parts.window.host.clone();
        let poller = Poller(Arc::downgrade(&host), Arc::downgrade(notifier));
        if !NEEDS_TIMER {
            let (executor, poller) = (parts.executor.clone(), poller.clone());
            let _ = host.waker.set(Box::new(move || {
                let poller = poller.clone();
                // SAFETY: on these systems the framework runs the task on the UI thread.
                executor.execute_gui(Box::new(move || unsafe { poller.poll() }));
            }));
        }
        Self {
            host,
            loader: parts.loader.clone(),
            poller,
            run_loop,
            timer: Mutex::new(None),
        }
    }

    /// Call on the UI thread as the window closes, before the last delivery. Returns whether a job
    /// is running whose result cannot be delivered until the window opens again.
    pub fn window_closes(&self) -> bool {
        let is_cut_off = NEEDS_TIMER && self.loader.is_busy() && !self.start_timer();
        if is_cut_off {
            // This is the last chance to mark the project. The audio thread reports the parameters.
            self.host.has_no_timer.store(true, Relaxed);
            self.host.params.changes.mark_dirty();
        }
        is_cut_off
    }

    fn start_timer(&self) -> bool {
        let mut timer = lock(&self.timer);
        if let (None, Some(run_loop)) = (&*timer, &self.run_loop) {
            let handler = ComWrapper::new(self.poller.clone()).to_com_ptr::<ITimerHandler>();
            // SAFETY: we keep the handler alive until it is unregistered.
            *timer = handler.filter(|handler| unsafe {
                run_loop.registerTimer(handler.as_ptr(), TIMER_MILLISECONDS) == kResultOk
            });
        }
        timer.is_some()
    }

    /// Cancels the loader's jobs and removes the timer. Call it as the instance ends.
    pub fn shut_down(&self) {
        self.loader.shut_down();
        let timer = lock(&self.timer).take();
        if let (Some(timer), Some(run_loop)) = (timer, &self.run_loop) {
            // SAFETY: this is the timer that was registered there.
            unsafe { run_loop.unregisterTimer(timer.as_ptr()) };
        }
    }
}
