//! Direct access to each window system: the window's handle, and the screen that it is on.

#[cfg(target_os = "macos")]
mod cocoa;
#[cfg(windows)]
mod win32;
#[cfg(target_os = "linux")]
mod x11;

#[cfg(target_os = "macos")]
pub use cocoa::{screen, view};
#[cfg(windows)]
pub use win32::{handle, screen};
#[cfg(target_os = "linux")]
pub use x11::{atom, connect, origin, screen};

/// The monitor that the window is on or, while it is closed, is likely to open on.
#[derive(Clone, Copy, Default)]
pub struct Screen {
    /// The size of the area that panels and task bars leave free, in the unit of a window's size.
    pub usable: Option<egui::Vec2>,
    /// `None` where the system names none.
    pub scale: Option<f64>,
}
