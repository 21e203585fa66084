//! A frame on the display that `DISPLAY` names.

use std::sync::LazyLock;

use crate::daw::Pixels;
use crate::{Desktop, Picture};

static DESKTOP: LazyLock<Desktop> = LazyLock::new(|| Desktop::connect().expect("a display"));

pub struct Frame(u32);

impl Frame {
    pub fn new() -> Self {
        Self(DESKTOP.frame(0).expect("a frame"))
    }

    pub fn handle(&self) -> usize {
        self.0 as usize
    }

    pub fn resize(&self, size: Pixels) {
        DESKTOP.resize(self.0, size).expect("the frame is resized");
    }

    pub fn raise(&self) {
        DESKTOP.raise(self.0).expect("the frame is raised");
    }

    pub fn picture(&self) -> Picture {
        DESKTOP.picture(self.0).expect("a picture")
    }

    pub fn point(&self, (x, y): Pixels) {
        DESKTOP.act(&format!("mousemove {x} {y}")).expect("a mouse");
    }

    pub fn hold_button(is_down: bool) {
        let command = if is_down { "mousedown 1" } else { "mouseup 1" };
        DESKTOP.act(command).expect("a mouse");
    }

    /// One xdotool command, since egui does not count a long press as a click.
    pub fn click() {
        DESKTOP.act("mousedown 1 mouseup 1").expect("a mouse");
    }

    /// Nothing to do: the plugin's window has its own connection and thread.
    pub fn dispatch_events() {}
}

impl Drop for Frame {
    fn drop(&mut self) {
        let _ = DESKTOP.destroy(self.0);
    }
}
