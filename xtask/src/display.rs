//! What Linux needs to open the window on a virtual display, installed on demand.

use anyhow::Result;

use crate::apt::Requirements;

/// The display, the mouse, OpenGL in software, and the libraries that the window loads.
const REQUIREMENTS: Requirements = Requirements {
    purpose: "the window's tests",
    summary: "Xvfb, xdotool, Mesa and libxkbcommon-x11",
    programs: &["Xvfb", "xdotool"],
    packages: &[
        "xvfb",
        "xdotool",
        "libegl1",
        "libgl1",
        "libgl1-mesa-dri",
        "libx11-xcb1",
        "libxkbcommon-x11-0",
    ],
};

/// Installs what is missing. Other systems need nothing.
pub fn set_up() -> Result<()> {
    if cfg!(target_os = "linux") {
        REQUIREMENTS.install()?;
    }
    Ok(())
}
