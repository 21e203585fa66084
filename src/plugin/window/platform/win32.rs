//! The window's handle and its monitor on Windows.

use baseview::WindowContext;
use egui::vec2;
use raw_window_handle::{HasWindowHandle, RawWindowHandle};

use super::Screen;

const MONITOR_DEFAULTTONEAREST: u32 = 2;
const DOTS_PER_INCH_AT_SCALE_1: f64 = 96.0;

/// `POINT`.
#[repr(C)]
#[derive(Default)]
struct Point {
    x: i32,
    y: i32,
}

/// `MONITORINFO`. A rectangle is its left, top, right and bottom.
#[repr(C)]
#[derive(Default)]
struct MonitorInfo {
    struct_bytes: u32,
    monitor: [i32; 4],
    work_area: [i32; 4],
    flags: u32,
}

#[link(name = "user32")]
// SAFETY: these fail on an invalid handle, and write only within the structure that they are given.
unsafe extern "system" {
    safe fn GetCursorPos(position: &mut Point) -> i32;
    safe fn GetDpiForWindow(window: isize) -> u32;
    safe fn MonitorFromPoint(position: Point, fallback: u32) -> isize;
    safe fn MonitorFromWindow(window: isize, fallback: u32) -> isize;
    fn GetMonitorInfoW(monitor: isize, info: &mut MonitorInfo) -> i32;
}

pub fn handle(context: &WindowContext) -> Option<isize> {
    match context.window_handle().ok()?.as_raw() {
        RawWindowHandle::Win32(window) => Some(window.hwnd.get()),
        _ => None,
    }
}

/// Without a window, the monitor under the pointer, and no scale. A child window gets no
/// `WM_DPICHANGED`, so only asking shows that it has moved to a monitor of another scale.
pub fn screen(context: Option<&WindowContext>) -> Option<Screen> {
    let window = context.and_then(handle);
    let monitor = match window {
        Some(window) => MonitorFromWindow(window, MONITOR_DEFAULTTONEAREST),
        None => {
            let mut pointer = Point::default();
            GetCursorPos(&mut pointer);
            MonitorFromPoint(pointer, MONITOR_DEFAULTTONEAREST)
        }
    };
    let mut info = MonitorInfo {
        struct_bytes: size_of::<MonitorInfo>() as u32,
        ..MonitorInfo::default()
    };
    // SAFETY: `struct_bytes` states the structure's true size.
    let is_known = unsafe { GetMonitorInfoW(monitor, &mut info) } != 0;
    let [left, top, right, bottom] = info.work_area;
    let dots = window.map(|it| GetDpiForWindow(it)).filter(|&it| it > 0);
    Some(Screen {
        usable: is_known.then(|| vec2((right - left) as f32, (bottom - top) as f32)),
        scale: dots.map(|dots| f64::from(dots) / DOTS_PER_INCH_AT_SCALE_1),
    })
}
