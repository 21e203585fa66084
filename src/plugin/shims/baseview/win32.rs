//! Keyboard focus, mouse capture and visibility on Windows.

use baseview::WindowContext;

use crate::plugin::window::platform::handle;

const GA_ROOT: u32 = 2;

#[link(name = "user32")]
// SAFETY: these take any handle, and fail on one that is not a window.
unsafe extern "system" {
    safe fn GetAncestor(window: isize, which: u32) -> isize;
    safe fn GetCapture() -> isize;
    safe fn GetFocus() -> isize;
    safe fn GetForegroundWindow() -> isize;
    safe fn GetParent(window: isize) -> isize;
    safe fn IsIconic(window: isize) -> i32;
    safe fn IsWindowVisible(window: isize) -> i32;
    safe fn SetFocus(window: isize) -> isize;
}

/// Sends keys to our window or to the host's. The library consumes every key that reaches our
/// window, so the host gets keys only if it has the focus.
pub fn route_keys(context: &WindowContext, to_us: bool) -> Option<()> {
    let window = handle(context)?;
    if to_us {
        SetFocus(window);
    } else if GetFocus() == window && GetParent(window) != 0 {
        SetFocus(GetParent(window));
    }
    Some(())
}

/// Whether the host's window that holds ours is in the foreground.
pub fn is_host_active(context: &WindowContext) -> Option<bool> {
    Some(GetAncestor(handle(context)?, GA_ROOT) == GetForegroundWindow())
}

pub fn has_capture(context: &WindowContext) -> bool {
    handle(context) == Some(GetCapture())
}

pub fn is_visible(context: &WindowContext) -> Option<bool> {
    let window = handle(context)?;
    Some(IsWindowVisible(window) != 0 && IsIconic(GetAncestor(window, GA_ROOT)) == 0)
}
