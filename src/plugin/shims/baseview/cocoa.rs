//! Keyboard focus, visibility and the pointer's position on macOS.

use baseview::WindowContext;
use objc2::MainThreadOnly;
use objc2_app_kit::{NSApplication, NSWindowOcclusionState};

use super::mac_mouse::Geometry;
use crate::plugin::window::platform::view;

/// The library passes on the keys that we ignore, so the focus need not be handed back.
pub fn route_keys(context: &WindowContext, to_us: bool) -> Option<()> {
    to_us.then(|| context.focus().ok())?
}

/// Whether the host's window that holds ours gets the keys.
pub fn is_host_active(context: &WindowContext) -> Option<bool> {
    Some(view(context)?.window()?.isKeyWindow())
}

pub fn is_visible(context: &WindowContext) -> Option<bool> {
    let state = view(context)?.window().map(|it| it.occlusionState());
    Some(state.is_some_and(|it| it.contains(NSWindowOcclusionState::Visible)))
}

/// Call while the library delivers a mouse event.
pub fn geometry(context: &WindowContext) -> Option<Geometry> {
    let view = view(context)?;
    let frame = view.convertRect_toView(view.bounds(), None);
    let event = NSApplication::sharedApplication(view.mtm()).currentEvent();
    let event = event.filter(|event| event.window(view.mtm()) == view.window());
    Some(Geometry {
        view_left: frame.origin.x,
        view_top: frame.origin.y + frame.size.height,
        scale: context.scale_factor(),
        event_location: (event.map(|it| it.locationInWindow())).map(|it| (it.x, it.y)),
    })
}
