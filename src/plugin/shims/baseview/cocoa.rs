//! Keyboard focus and visibility on macOS.

use std::ffi::{CStr, c_char};
use std::mem;

use baseview::WindowContext;
use raw_window_handle::{HasWindowHandle, RawWindowHandle};

/// `NSWindowOcclusionStateVisible`.
const PARTLY_VISIBLE: usize = 1 << 1;

#[link(name = "objc")]
// SAFETY: these are the runtime's declarations.
unsafe extern "C" {
    fn sel_registerName(name: *const c_char) -> usize;
    fn objc_msgSend();
}

/// # Safety
/// `object` is nil, which answers 0, or has a property of this name and of a pointer's size.
unsafe fn property(object: usize, name: &CStr) -> usize {
    type Getter = unsafe extern "C" fn(usize, usize) -> usize;
    // SAFETY: `objc_msgSend` must be called with the type of the method that it finds.
    unsafe {
        let get = mem::transmute::<unsafe extern "C" fn(), Getter>(objc_msgSend);
        get(object, sel_registerName(name.as_ptr()))
    }
}

/// The library passes on the keys that we ignore, so the focus need not be handed back.
pub fn route_keys(context: &WindowContext, to_us: bool) -> Option<()> {
    to_us.then(|| context.focus().ok())?
}

pub fn is_visible(context: &WindowContext) -> Option<bool> {
    let RawWindowHandle::AppKit(view) = context.window_handle().ok()?.as_raw() else {
        return None;
    };
    // SAFETY: an `NSView` has a `window`, and that an `occlusionState`. This is the main thread.
    let state = unsafe {
        let window = property(view.ns_view.as_ptr() as usize, c"window");
        property(window, c"occlusionState")
    };
    Some(state & PARTLY_VISIBLE != 0)
}
