//! The open window's tie to the host's UI thread.
//!
//! On Windows and macOS the window runs on that thread. On Linux it has its own, and the host's
//! run loop calls us with a timer. In a host that has none, edits wait for its next call to the
//! view, and the audio thread shows them to it meanwhile.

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
use super::messenger::Messenger;
use super::view::rect_of;
use crate::plugin::window::{Native, Window};

const HAS_OWN_THREAD: bool = cfg!(target_os = "linux");
const TIMER_MILLISECONDS: u64 = 15;

/// Lives on the host's UI thread. No cell is borrowed during a call to the host or the window.
pub struct Attachment {
    pub window: Arc<Window>,
    /// The view that owns this.
    pub view: Cell<*mut IPlugView>,
    messenger: Arc<Messenger>,
    native: RefCell<Option<Rc<Native>>>,
    frame: RefCell<Option<ComPtr<IPlugFrame>>>,
    factory_run_loop: Option<ComPtr<IRunLoop>>,
    timer: Cell<Option<(ComPtr<IRunLoop>, ComPtr<ITimerHandler>)>>,
}

/// Weak, since a host may keep a timer after the view has gone.
struct Ticker(Weak<Attachment>);

// SAFETY: one is sent only to a window that runs on the thread that opens it.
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
            messenger: instance.messenger.clone(),
            native: RefCell::default(),
            frame: RefCell::default(),
            factory_run_loop: instance.run_loop.clone(),
            timer: Cell::new(None),
        })
    }

    pub fn native(&self) -> Option<Rc<Native>> {
        self.native.borrow().clone()
    }

    pub fn open(self: &Rc<Self>, parent: *mut c_void) -> bool {
        let ticker = (!HAS_OWN_THREAD).then(|| Ticker(Rc::downgrade(self)));
        let wake = move || ticker.iter().for_each(Ticker::tick);
        let Some(native) = Native::embedded(&self.window, parent, wake).filter(Native::show) else {
            return false;
        };
        self.native.replace(Some(Rc::new(native)));
        self.messenger.forget_learned_moves();
        self.start_timer();
        self.use_the_chance();
        true
    }

    /// Edits that are still waiting arrive before this returns.
    pub fn close(&self) -> bool {
        self.stop_timer();
        let was_open = self.native.take().is_some();
        if was_open {
            self.deliver();
            self.window.host.is_unattended.store(false, Relaxed);
        }
        was_open
    }

    pub fn set_frame(self: &Rc<Self>, frame: Option<ComPtr<IPlugFrame>>) {
        self.stop_timer();
        self.frame.replace(frame);
        if self.native().is_some() {
            self.start_timer();
        }
    }

    /// Call from the view's functions, but for those that are part of a resize.
    pub fn use_the_chance(&self) {
        if self.is_unattended() && self.native().is_some() {
            self.tick();
        }
    }

    fn is_unattended(&self) -> bool {
        self.window.host.is_unattended.load(Relaxed)
    }

    pub fn deliver(&self) {
        // SAFETY: an attachment never leaves the UI thread.
        unsafe { self.messenger.deliver() }
    }

    fn tick(&self) {
        self.deliver();
        let frame = self.frame.borrow().clone();
        if self.native().is_some()
            && let (Some(size), Some(frame)) = (self.window.sizing.take_request(), frame)
        {
            // SAFETY: an attached view is alive. The host answers with `onSize` if it agrees.
            unsafe { frame.resizeView(self.view.get(), &mut rect_of(size)) };
        }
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
        (self.window.host.is_unattended).store(timer.is_none(), Relaxed);
        self.timer.set(timer);
    }

    fn stop_timer(&self) {
        if let Some((run_loop, ticker)) = self.timer.take() {
            // SAFETY: this is the timer that was registered there.
            unsafe { run_loop.unregisterTimer(ticker.as_ptr()) };
        }
    }
}
