//! UI Automation on Windows.

use std::cell::RefCell;
use std::ffi::c_void;

use accesskit_windows::{HWND, SubclassingAdapter};
use baseview::WindowContext;
use egui::accesskit::{ActivationHandler, TreeUpdate};

use super::Requests;
use crate::plugin::window::platform::handle;

const SPI_GETSCREENREADER: u32 = 0x46;
/// `GET_MODULE_HANDLE_EX_FLAG_PIN` and `GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS`.
const PIN_BY_ADDRESS: u32 = 1 | 4;

#[link(name = "user32")]
unsafe extern "system" {
    fn SystemParametersInfoW(action: u32, argument: u32, result: &mut i32, flags: u32) -> i32;
}

#[link(name = "kernel32")]
unsafe extern "system" {
    fn GetModuleHandleExW(flags: u32, address: *const c_void, module: &mut isize) -> i32;
}

pub struct Adapter {
    adapter: RefCell<SubclassingAdapter>,
    requests: Requests,
}

/// UI Automation keeps the objects that it is given for as long as it likes, and their code is in
/// this library. So from its first request, the library stays loaded.
struct Pinning(Requests);

impl ActivationHandler for Pinning {
    fn request_initial_tree(&mut self) -> Option<TreeUpdate> {
        static IN_THIS_LIBRARY: u8 = 0;
        let address = (&raw const IN_THIS_LIBRARY).cast();
        // SAFETY: with these flags the address is only looked up, not read.
        unsafe { GetModuleHandleExW(PIN_BY_ADDRESS, address, &mut 0) };
        self.0.request_initial_tree()
    }
}

impl Adapter {
    /// Call before the window is first shown.
    pub fn new(context: &WindowContext, requests: Requests) -> Option<Self> {
        let window = HWND(handle(context)? as *mut c_void);
        let adapter = SubclassingAdapter::new(window, Pinning(requests.clone()), requests.clone());
        Some(Self {
            adapter: RefCell::new(adapter),
            requests,
        })
    }

    pub fn poll(&self, _: &WindowContext) {
        let mut has_reader = 0;
        // SAFETY: this action writes one `BOOL`.
        unsafe { SystemParametersInfoW(SPI_GETSCREENREADER, 0, &mut has_reader, 0) };
        self.requests.set_reader(has_reader != 0);
    }

    /// The adapter sees the window's focus for itself.
    pub fn update(&self, tree: TreeUpdate, _has_focus: bool) {
        // Raising the events can re-enter the window, so the borrow ends first.
        let events = self.adapter.borrow_mut().update_if_active(|| tree);
        if let Some(events) = events {
            events.raise();
        }
    }
}
