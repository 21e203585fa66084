//! The window's connection and its monitor on X11.

use baseview::WindowContext;
use egui::{Pos2, Rect, pos2, vec2};
use raw_window_handle::{HasDisplayHandle, HasWindowHandle, RawDisplayHandle, RawWindowHandle};
use x11rb::connection::Connection;
use x11rb::protocol::randr::ConnectionExt as _;
use x11rb::protocol::xproto::{AtomEnum, ConnectionExt, MapState, Window};
use x11rb::resource_manager;
use x11rb::rust_connection::RustConnection;
use x11rb::xcb_ffi::XCBConnection;

use super::Screen;

const DOTS_PER_INCH_AT_SCALE_1: f64 = 96.0;

/// The window library's connection, which is valid while `context` lives, and the window's ID.
pub fn connect(context: &WindowContext) -> Option<(XCBConnection, Window)> {
    let native = context.platform_handle();
    let (RawDisplayHandle::Xcb(display), RawWindowHandle::Xcb(window)) = (
        native.display_handle().ok()?.as_raw(),
        native.window_handle().ok()?.as_raw(),
    ) else {
        return None;
    };
    let (connection, window) = (display.connection?.as_ptr(), window.window.get());
    // SAFETY: `context` keeps the connection open, and `false` leaves it so.
    let x11 = unsafe { XCBConnection::from_raw_xcb_connection(connection, false) }.ok()?;
    Some((x11, window))
}

pub fn atom(x11: &impl Connection, name: &str) -> Option<u32> {
    let atom = x11.intern_atom(false, name.as_bytes()).ok()?.reply();
    Some(atom.ok()?.atom)
}

/// Until the window is mapped, the monitor under the pointer, where window managers open windows.
pub fn screen(context: Option<&WindowContext>) -> Option<Screen> {
    let Some(context) = context else {
        let (x11, screen) = RustConnection::connect(None).ok()?;
        let root = x11.setup().roots.get(screen)?.root;
        return Some(screen_at(&x11, root, pointer(&x11, root)?));
    };
    let (x11, window) = connect(context)?;
    let root = x11.get_geometry(window).ok()?.reply().ok()?.root;
    let position = centre_if_mapped(&x11, root, window).or_else(|| pointer(&x11, root))?;
    Some(screen_at(&x11, root, position))
}

/// The window's corner on the screen, in pixels.
pub fn origin(context: &WindowContext) -> Option<[i32; 2]> {
    let (x11, window) = connect(context)?;
    let root = x11.get_geometry(window).ok()?.reply().ok()?.root;
    let corner = x11.translate_coordinates(window, root, 0, 0);
    let corner = corner.ok()?.reply().ok()?;
    Some([corner.dst_x, corner.dst_y].map(i32::from))
}

fn pointer(x11: &impl Connection, root: Window) -> Option<Pos2> {
    let pointer = x11.query_pointer(root).ok()?.reply().ok()?;
    Some(pos2(pointer.root_x.into(), pointer.root_y.into()))
}

fn centre_if_mapped(x11: &impl Connection, root: Window, window: Window) -> Option<Pos2> {
    let attributes = x11.get_window_attributes(window).ok()?.reply().ok()?;
    let size = x11.get_geometry(window).ok()?.reply().ok()?;
    let corner = x11.translate_coordinates(window, root, 0, 0);
    let corner = corner.ok()?.reply().ok()?;
    (attributes.map_state == MapState::VIEWABLE)
        .then(|| rect(corner.dst_x, corner.dst_y, size.width, size.height).center())
}

fn screen_at(x11: &impl Connection, root: Window, position: Pos2) -> Screen {
    let monitor = nearest_monitor(x11, root, position).or_else(|| {
        let size = x11.get_geometry(root).ok()?.reply().ok()?;
        Some(rect(0, 0, size.width, size.height))
    });
    // The work area is one rectangle for all monitors. Some window managers give that of the
    // primary monitor alone, so it is ignored where it covers less than half of this one.
    let usable = monitor.map(|monitor| {
        let free = work_area(x11, root).map(|area| area.intersect(monitor));
        free.filter(|it| it.is_positive() && it.area() >= monitor.area() / 2.0)
            .unwrap_or(monitor)
    });
    let resources = resource_manager::new_from_default(x11).ok();
    let dots = resources.and_then(|it| it.get_value::<f64>("Xft.dpi", "").ok()?);
    Screen {
        usable: usable.map(|area| area.size()),
        scale: dots.map(|dots| dots / DOTS_PER_INCH_AT_SCALE_1),
    }
}

/// `None` if the server lacks RandR 1.5.
fn nearest_monitor(x11: &impl Connection, root: Window, position: Pos2) -> Option<Rect> {
    let reply = x11.randr_get_monitors(root, true).ok()?.reply().ok()?;
    let distance = |monitor: &Rect| monitor.distance_to_pos(position);
    (reply.monitors.iter())
        .map(|it| rect(it.x, it.y, it.width, it.height))
        .min_by(|a, b| distance(a).total_cmp(&distance(b)))
}

/// The part of the current desktop that panels leave free, as the window manager states it.
fn work_area(x11: &impl Connection, root: Window) -> Option<Rect> {
    let read = |name, first, count| -> Option<Vec<u32>> {
        let kind = AtomEnum::CARDINAL;
        let property = x11.get_property(false, root, atom(x11, name)?, kind, first, count);
        Some(property.ok()?.reply().ok()?.value32()?.collect())
    };
    let desktop = read("_NET_CURRENT_DESKTOP", 0, 1).and_then(|it| it.first().copied());
    let area = read("_NET_WORKAREA", desktop.unwrap_or(0).checked_mul(4)?, 4)?;
    let [x, y, width, height] = area.try_into().ok()?;
    Some(rect(x as i16, y as i16, width as u16, height as u16))
}

fn rect(x: i16, y: i16, width: u16, height: u16) -> Rect {
    Rect::from_min_size(pos2(x.into(), y.into()), vec2(width.into(), height.into()))
}
