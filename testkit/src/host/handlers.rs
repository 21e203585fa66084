//! What the plugin may ask of the host.

use std::cell::Cell;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::thread::{self, ThreadId};

use clack_extensions::gui::HostGui;
use clack_extensions::thread_check::{HostThreadCheck, HostThreadCheckImpl};
use clack_extensions::voice_info::{HostVoiceInfo, HostVoiceInfoImpl};
use clack_host::prelude::*;

use crate::clap_window::grant_window_requests;
use crate::daw::Pixels;

thread_local! {
    static ON_AUDIO_THREAD: Cell<bool> = const { Cell::new(false) };
}

/// Whether this thread is inside one of the plugin's real-time calls. An allocator may ask.
pub fn on_audio_thread() -> bool {
    ON_AUDIO_THREAD.get()
}

/// One thread plays both of CLAP's roles, so the plugin takes the paths that it takes in a DAW.
pub(super) fn as_audio_thread<T>(call: impl FnOnce() -> T) -> T {
    ON_AUDIO_THREAD.set(true);
    let result = call();
    ON_AUDIO_THREAD.set(false);
    result
}

/// The host's side of a plugin instance.
pub(super) struct Handlers {
    main_thread: ThreadId,
    callback_requested: AtomicBool,
    callback_requests: AtomicUsize,
    resize_request: Mutex<Option<Pixels>>,
}

impl Handlers {
    pub(super) fn new() -> Self {
        Self {
            main_thread: thread::current().id(),
            callback_requested: AtomicBool::new(false),
            callback_requests: AtomicUsize::new(0),
            resize_request: Mutex::new(None),
        }
    }

    pub(super) fn take_callback_request(&self) -> bool {
        self.callback_requested.swap(false, Ordering::AcqRel)
    }

    pub(super) fn callback_requests(&self) -> usize {
        self.callback_requests.load(Ordering::Relaxed)
    }

    fn on_resize(&self, size: Pixels) {
        *self.resize_request.lock().expect("no holder panics") = Some(size);
    }

    pub(super) fn take_resize_request(&self) -> Option<Pixels> {
        self.resize_request.lock().ok()?.take()
    }
}

impl HostHandlers for Handlers {
    type Shared<'a> = Self;
    type MainThread<'a> = MainThread;
    type AudioProcessor<'a> = ();

    fn declare_extensions(builder: &mut HostExtensions<Self>, _shared: &Self) {
        builder
            .register::<HostGui>()
            .register::<HostThreadCheck>()
            .register::<HostVoiceInfo>();
    }
}

impl SharedHandler<'_> for Handlers {
    fn request_restart(&self) {}

    fn request_process(&self) {}

    fn request_callback(&self) {
        self.callback_requests.fetch_add(1, Ordering::Relaxed);
        self.callback_requested.store(true, Ordering::Release);
    }
}

grant_window_requests!(Handlers);

impl HostThreadCheckImpl for Handlers {
    fn is_main_thread(&self) -> bool {
        !on_audio_thread() && thread::current().id() == self.main_thread
    }

    fn is_audio_thread(&self) -> bool {
        on_audio_thread()
    }
}

/// Voice info is never cached, so a notice that it has changed is ignored.
pub(super) struct MainThread;

impl MainThreadHandler<'_> for MainThread {}

impl HostVoiceInfoImpl for MainThread {
    fn changed(&self) {}
}
