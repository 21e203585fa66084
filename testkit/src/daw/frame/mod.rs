//! The host's window around the plugin's, and the system's mouse.

#[cfg(windows)]
mod win32;
#[cfg(not(windows))]
mod x11;

#[cfg(windows)]
pub(super) use win32::Frame;
#[cfg(not(windows))]
pub(super) use x11::Frame;
