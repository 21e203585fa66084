//! Reports the open window's edits and size to a VST3 host, on the host's UI thread.
//!
//! On Windows and macOS the window runs on that thread. On Linux it has its own, so we register a
//! timer with the host's run loop. If the host has no run loop, gestures wait for its next call to
//! the view, and the audio thread reports the values meanwhile.

use std::cell::{Cell, RefCell};
use std::ffi::c_void;
use std::ptr;
use std::rc::{Rc, Weak};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use nice_plug::wrapper::vst3::vst3::Steinberg::Linux::{
    IRunLoop, IRunLoopTrait, ITimerHandler, ITimerHandlerTrait,
};
use nice_plug::wrapper::vst3::vst3::Steinberg::{
    IPlugFrame, IPlugFrameTrait, IPlugView, kResultOk,
};
use nice_plug::wrapper::vst3::vst3::{Class, ComPtr, ComWrapper};

use super::instance::Instance;
use super::notifier::Notifier;
use super::view::rect_of;
use super::wakeup::Wakeup;
use crate::plugin::window::{Embedding, Window};

const HAS_OWN_THREAD: bool = cfg!(target_os = "linux");
const TIMER_MILLISECONDS: u64 = 15;

/// Lives on the host's UI thread. No cell is borrowed during a call to the host or the window.
pub struct Attachment {
    pub window: Arc<Window>,
    /// The view that owns this.
    pub view: Cell<*mut IPlugView>,
    notifier: Arc<Notifier>,
    wakeup: Arc<Wakeup>,
    pub embedding: Embedding,
    frame: RefCell<Option<ComPtr<IPlugFrame>>>,
    factory_run_loop: Option<ComPtr<IRunLoop>>,
    timer: Cell<Option<(ComPtr<IRunLoop>, ComPtr<ITimerHandler>)>>,
}

/// Weak, since a host may keep a timer after the view has gone.
struct Ticker(Weak<Attachment>);

// SAFETY: a ticker is sent only to a window that runs on the thread that opened it.
unsafe impl Send for Ticker {}

impl Ticker {
    fn tick(&self) {
        self.0.upgrade().inspect(|attachment| attachment.tick());
    }
}

impl Class for Ticker {
    type Interfaces = (ITimerHandler,);
}

impl ITimerHandlerTrait for Ticker {
    unsafe fn onTimer(&self) {
        self.tick();
    }
}

impl Attachment {
    pub fn new(instance: &Instance) -> Rc<Self> {
        Rc::new(Self {
            window: instance.parts.window.clone(),
            view: Cell::new(ptr::null_mut()),
            notifier: instance.notifier.clone(),
            wakeup: instance.wakeup.clone(),
            embedding: Embedding::default(),
            frame: RefCell::default(),
            factory_run_loop: instance.run_loop.clone(),
            timer: Cell::new(None),
        })
    }

    pub fn open(self: &Rc<Self>, parent: *mut c_void) -> bool {
        let ticker = (!HAS_OWN_THREAD).then(|| Ticker(Rc::downgrade(self)));
        let wake = move || ticker.iter().for_each(Ticker::tick);
        if !self.embedding.open(&self.window, parent, wake) {
            return false;
        }
        if !self.embedding.set_shown(true) {
            self.embedding.close();
            return false;
        }
        self.notifier.forget_learned_moves();
        // Sends what the loader has left while `has_no_timer` still tells that it is late.
        self.deliver();
        self.start_timer();
        // No size is requested yet: Bitwig refuses one until `attached` has returned.
        if self.has_no_timer() {
            self.deliver();
        }
        true
    }

    /// Pending edits reach the host before this returns.
    pub fn close(&self) -> bool {
        self.stop_timer();
        let was_open = self.embedding.close();
        if was_open {
            let is_cut_off = self.wakeup.window_closes();
            self.deliver();
            (self.window.host.has_no_timer).store(is_cut_off, Relaxed);
        }
        was_open
    }

    pub fn set_frame(self: &Rc<Self>, frame: Option<ComPtr<IPlugFrame>>) {
        self.stop_timer();
        self.frame.replace(frame);
        if self.embedding.is_open() {
            self.start_timer();
        }
    }

    /// Does the timer's work in a host with no run loop. Call it from the view's functions, except
    /// those that the host calls during a resize.
    pub fn tick_if_no_timer(&self) {
        if self.has_no_timer() && self.embedding.is_open() {
            self.tick();
        }
    }

    fn has_no_timer(&self) -> bool {
        self.window.host.has_no_timer.load(Relaxed)
    }

    pub fn deliver(&self) {
        // SAFETY: an attachment never leaves the UI thread.
        unsafe { self.notifier.deliver() }
    }

    fn tick(&self) {
        self.deliver();
        let frame = self.frame.borrow().clone();
        self.embedding.request_size(&self.window, |size| {
            // SAFETY: the view is alive while its window is open.
            frame.is_some_and(|it| unsafe {
                it.resizeView(self.view.get(), &mut rect_of(size)) == kResultOk
            })
        });
    }

    fn start_timer(self: &Rc<Self>) {
        if !HAS_OWN_THREAD {
            return;
        }
        let frame = self.frame.borrow().clone();
        let run_loop = (frame.and_then(|it| it.cast())).or_else(|| self.factory_run_loop.clone());
        let ticker = ComWrapper::new(Ticker(Rc::downgrade(self))).to_com_ptr::<ITimerHandler>();
        // SAFETY: we keep the ticker alive until it is unregistered.
        let timer = (run_loop.zip(ticker)).filter(|(run_loop, ticker)| unsafe {
            run_loop.registerTimer(ticker.as_ptr(), TIMER_MILLISECONDS) == kResultOk
        });
        (self.window.host.has_no_timer).store(timer.is_none(), Relaxed);
        self.timer.set(timer);
    }

    fn stop_timer(&self) {
        if let Some((run_loop, ticker)) = self.timer.take() {
            // SAFETY: this is the timer that was registered there.
            unsafe { run_loop.unregisterTimer(ticker.as_ptr()) };
        }
    }
}
