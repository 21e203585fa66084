//! Keyboard focus, visibility and the first frame on X11.

use baseview::WindowContext;
use x11rb::connection::Connection;
use x11rb::protocol::xproto::{
    AtomEnum, ChangeWindowAttributesAux, ConnectionExt, EventMask, InputFocus, MAP_NOTIFY_EVENT,
    MapNotifyEvent, MapState, Window,
};
use x11rb::{CURRENT_TIME, NONE};

use super::drop_relay::DropRelay;
use crate::plugin::window::platform::{atom, connect};

pub fn relay_drops(context: &WindowContext) -> Option<DropRelay> {
    DropRelay::new(connect(context)?.1)
}

/// Call before the window's loop starts. The library subscribes to the display's refresh only on
/// `MapNotify`. A frame that is requested before then is never drawn, and the window stays blank.
/// So this sends the library a synthetic `MapNotify`.
pub fn start_frames(context: &WindowContext) -> Option<()> {
    let (x11, window) = connect(context)?;
    let mapped = MapNotifyEvent {
        response_type: MAP_NOTIFY_EVENT,
        event: window,
        window,
        ..MapNotifyEvent::default()
    };
    // With an empty mask, the event goes only to the client that created the window.
    let sent = x11.send_event(false, window, EventMask::NO_EVENT, mapped);
    sent.ok()?.check().ok()
}

/// Sends keys to our window or to the host's. The library consumes every key that reaches our
/// window, so the host gets keys only if it has the focus.
pub fn route_keys(context: &WindowContext, to_us: bool) -> Option<()> {
    let (x11, window) = connect(context)?;
    // Wherever the focus is in the host's window, X11 sends keys to the child under the pointer
    // if that child selects key events.
    let keys = EventMask::KEY_PRESS | EventMask::KEY_RELEASE;
    let attributes = x11.get_window_attributes(window).ok()?.reply().ok()?;
    let others = attributes.your_event_mask.remove(keys);
    let mask = if to_us { others | keys } else { others };
    let change = ChangeWindowAttributesAux::new().event_mask(mask);
    let changed = x11.change_window_attributes(window, &change);
    changed.ok()?.check().ok()?;

    if to_us {
        context.focus().ok()?;
    } else if x11.get_input_focus().ok()?.reply().ok()?.focus == window {
        let host = top_level(&x11, window)?;
        let focused = x11.set_input_focus(InputFocus::PARENT, host, CURRENT_TIME);
        focused.ok()?.check().ok()?;
    }
    Some(())
}

/// Whether the focus is anywhere in the host's window that holds ours.
pub fn is_host_active(context: &WindowContext) -> Option<bool> {
    let (x11, window) = connect(context)?;
    let focus = x11.get_input_focus().ok()?.reply().ok()?.focus;
    let is_window = focus > u32::from(InputFocus::POINTER_ROOT);
    Some(is_window && top_level(&x11, focus)? == top_level(&x11, window)?)
}

/// A window manager either unmaps a minimised window or sets `_NET_WM_STATE_HIDDEN` on it.
pub fn is_visible(context: &WindowContext) -> Option<bool> {
    let (x11, window) = connect(context)?;
    let attributes = x11.get_window_attributes(window).ok()?.reply();
    if !attributes.is_ok_and(|it| it.map_state == MapState::VIEWABLE) {
        return Some(false);
    }
    let (host, key) = (top_level(&x11, window)?, atom(&x11, "_NET_WM_STATE")?);
    let hidden = atom(&x11, "_NET_WM_STATE_HIDDEN")?;
    let states = x11.get_property(false, host, key, AtomEnum::ATOM, 0, 64);
    let states = states.ok()?.reply().ok()?;
    Some(!(states.value32().into_iter().flatten()).any(|state| state == hidden))
}

/// The host's top-level window: the ancestor that has `WM_STATE`, or else the root's child.
pub fn top_level(x11: &impl Connection, mut window: Window) -> Option<Window> {
    let wm_state = atom(x11, "WM_STATE")?;
    loop {
        let tree = x11.query_tree(window).ok()?.reply().ok()?;
        let state = x11.get_property(false, window, wm_state, AtomEnum::ANY, 0, 0);
        if tree.parent == NONE {
            return None;
        }
        if tree.parent == tree.root || state.ok()?.reply().ok()?.type_ != NONE {
            return Some(window);
        }
        window = tree.parent;
    }
}
