//! Puts the plugin's OpenGL picture on the screen, where the tests look for it.
//!
//! Wine draws a child window's OpenGL into a hidden X11 window, and then copies it to the parent.
//! In Debian 12's Wine 8.0 that copy fails for every program, so this module makes it.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;
use std::time::Duration;

use anyhow::Result;
use testkit::Display;
use x11rb::connection::Connection;
use x11rb::protocol::xproto::{
    ConnectionExt, CreateGCAux, Gcontext, MapState, SubwindowMode, Window,
};
use x11rb::rust_connection::RustConnection;

const INTERVAL: Duration = Duration::from_millis(30);
/// Wine keeps the hidden windows in a parent that lies here, off the screen.
const HIDDEN_PARENT_POSITION: (i16, i16) = (-1, -1);
/// The test hosts put their frames here.
const FRAME_POSITION: (i16, i16) = (0, 0);

/// Copies the picture again and again while `work` runs.
pub fn during(display: &Display, work: impl FnOnce() -> Result<()>) -> Result<()> {
    let (x11, screen) = RustConnection::connect(Some(&display.name()))?;
    let (root, context) = (x11.setup().roots[screen].root, x11.generate_id()?);
    let options = CreateGCAux::new()
        .subwindow_mode(SubwindowMode::INCLUDE_INFERIORS)
        .graphics_exposures(0);
    x11.create_gc(context, root, &options)?.check()?;
    let is_done = AtomicBool::new(false);
    thread::scope(|scope| {
        scope.spawn(|| {
            while !is_done.load(Relaxed) {
                // A copy fails if a window closes meanwhile.
                let _ = copy(&x11, root, context);
                thread::sleep(INTERVAL);
            }
        });
        let outcome = work();
        is_done.store(true, Relaxed);
        outcome
    })
}

/// Copies the newest hidden window of the frame's size into the topmost frame.
fn copy(x11: &RustConnection, root: Window, context: Gcontext) -> Result<()> {
    let (mut frame, mut hidden) = (None, Vec::new());
    // X11 lists windows from the bottom of the stack to the top.
    for window in x11.query_tree(root)?.reply()?.children {
        let area = x11.get_geometry(window)?.reply()?;
        let state = x11.get_window_attributes(window)?.reply()?.map_state;
        match (area.x, area.y) {
            HIDDEN_PARENT_POSITION => hidden.extend(x11.query_tree(window)?.reply()?.children),
            FRAME_POSITION if state == MapState::VIEWABLE => frame = Some((window, area)),
            _ => {}
        }
    }
    let Some((frame, area)) = frame else {
        return Ok(());
    };
    for window in hidden.into_iter().rev() {
        let own = x11.get_geometry(window)?.reply()?;
        if (own.width, own.height) == (area.width, area.height) {
            let copy = x11.copy_area(window, frame, context, 0, 0, 0, 0, own.width, own.height)?;
            return Ok(copy.check()?);
        }
    }
    Ok(())
}
