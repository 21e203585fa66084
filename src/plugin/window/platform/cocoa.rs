//! The view and its screen on macOS.

use baseview::WindowContext;
use egui::vec2;
use objc2::{MainThreadMarker, rc::Retained};
use objc2_app_kit::{NSScreen, NSView};
use raw_window_handle::{HasWindowHandle, RawWindowHandle};

use super::Screen;

pub fn view(context: &WindowContext) -> Option<Retained<NSView>> {
    let RawWindowHandle::AppKit(handle) = context.window_handle().ok()?.as_raw() else {
        return None;
    };
    // SAFETY: the handle is that of a live `NSView`, and a context never leaves the main thread.
    unsafe { Retained::retain(handle.ns_view.as_ptr().cast()) }
}

/// Without a window, the screen that has the focus. Sizes are in points, so there is no scale.
pub fn screen(context: Option<&WindowContext>) -> Option<Screen> {
    let screen = context.and_then(|context| view(context)?.window()?.screen());
    let screen = screen.or_else(|| NSScreen::mainScreen(MainThreadMarker::new()?))?;
    let size = screen.visibleFrame().size;
    Some(Screen {
        usable: Some(vec2(size.width as f32, size.height as f32)),
        scale: None,
    })
}
