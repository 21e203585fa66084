//! Workarounds for `baseview`, the window library.
//!
//! | Module | Job |
//! |---|---|
//! | `adapter` | applies the workarounds between the library and our handler |
//! | `closing` | ends the window's thread before the library's window is dropped |
//! | `x11`, `win32`, `cocoa` | keyboard focus and visibility |
//! | `drop_relay` | drag and drop into an embedded window on X11 |
//! | `keymap` | dead keys and layouts on X11 |
//! | `capture` | releases after a lost mouse capture on Windows |
//! | `mac_mouse` | positions and Ctrl-click on macOS |
//! | `display_link` | opening before macOS 14 |
//!
//! `capture` and `mac_mouse` call no system function, so their tests run everywhere.

mod adapter;
#[cfg(any(windows, test))]
mod capture;
mod closing;
#[cfg(target_os = "macos")]
mod cocoa;
#[cfg(target_os = "macos")]
mod display_link;
#[cfg(target_os = "linux")]
mod drop_relay;
#[cfg(target_os = "linux")]
mod keymap;
#[cfg(any(target_os = "macos", test))]
mod mac_mouse;
#[cfg(windows)]
mod win32;
#[cfg(target_os = "linux")]
mod x11;

pub use adapter::Client;
pub use closing::SystemWindow;
pub use system::route_keys;

#[cfg(target_os = "macos")]
use cocoa as system;
#[cfg(windows)]
use win32 as system;
#[cfg(target_os = "linux")]
use x11 as system;
