//! The plugin's window, embedded in an X11 window.

use super::{Handlers, Host};
use crate::clap_window::ClapWindow;
use crate::daw::Pixels;

impl Host {
    /// Creates the window, still hidden.
    pub fn create_window(&mut self) {
        self.window().create();
    }

    /// Shows the window in `parent`, which must outlive it. `scale` is the host's suggestion.
    pub fn show_window(&mut self, parent: u32, scale: Option<f64>) {
        let habits = self.habits;
        self.window().show(parent as usize, scale, habits);
    }

    /// Destroys the window.
    pub fn close_window(&mut self) {
        self.window().destroy();
    }

    /// The size that the plugin reports.
    pub fn window_size(&mut self) -> Pixels {
        self.window().size()
    }

    /// Gives the window the nearest size that the plugin allows.
    pub fn resize_window(&mut self, size: Pixels) {
        self.window().resize(size);
    }

    /// The size that the plugin has asked for since the last call.
    pub fn take_resize_request(&mut self) -> Option<Pixels> {
        (self.instance).access_shared_handler(Handlers::take_resize_request)
    }

    fn window(&mut self) -> ClapWindow<'_> {
        ClapWindow(self.extension(), self.plugin())
    }
}
