//! What Linux needs to open the window on a virtual display, installed on demand.

use anyhow::Result;

use crate::apt::Requirements;

/// The display, the mouse, OpenGL in software, the libraries that the window loads, and what a
/// screen reader uses.
const REQUIREMENTS: Requirements = Requirements {
    purpose: "the window's tests",
    summary: "Xvfb, xdotool, setxkbmap, Mesa, libxkbcommon-x11, D-Bus and at-spi2-core",
    programs: &["Xvfb", "xdotool", "setxkbmap", "dbus-daemon", "dbus-send"],
    packages: &[
        "xvfb",
        "xdotool",
        "libegl1",
        "libgl1",
        "libgl1-mesa-dri",
        "libx11-xcb1",
        "libxkbcommon-x11-0",
        "x11-xkb-utils",
        "dbus",
        "at-spi2-core",
    ],
};

/// Installs what is missing. Other systems need nothing.
pub fn set_up() -> Result<()> {
    if cfg!(target_os = "linux") {
        REQUIREMENTS.install()?;
    }
    Ok(())
}
