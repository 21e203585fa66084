//! The window of a CLAP plugin, as both hosts drive it.

use clack_extensions::gui::{GuiApiType, GuiConfiguration, GuiSize, PluginGui, Window};
use clack_host::prelude::PluginMainThreadHandle;

use crate::daw::Pixels;
use crate::profile::Habits;

pub(crate) struct ClapWindow<'a>(pub PluginGui, pub PluginMainThreadHandle<'a>);

impl ClapWindow<'_> {
    pub fn create(&self) {
        let configuration = GuiConfiguration {
            api_type: window_system(),
            is_floating: false,
        };
        (self.0.create(&self.1, configuration)).expect("the window is created");
    }

    /// `parent` is the system's handle of a window that outlives this one.
    pub fn show(&self, parent: usize, scale: Option<f64>, habits: Habits) {
        let Self(gui, plugin) = self;
        if let Some(scale) = scale {
            gui.set_scale(plugin, scale).expect("the scale is taken");
        }
        let parent = Window::from_generic_ptr(window_system(), parent as *mut _);
        // SAFETY: each host keeps its frame until the window is closed.
        unsafe { gui.set_parent(plugin, parent) }.expect("the window is embedded");
        if !habits.never_shows {
            gui.show(plugin).expect("the window is shown");
        }
    }

    pub fn destroy(&self) {
        self.0.destroy(&self.1);
    }

    pub fn size(&self) -> Pixels {
        let size = self.0.get_size(&self.1).expect("a size");
        (size.width, size.height)
    }

    /// To the nearest size that the plugin allows.
    pub fn resize(&self, (width, height): Pixels) {
        let Self(gui, plugin) = self;
        let size = gui.adjust_size(plugin, GuiSize { width, height });
        (gui.set_size(plugin, size.expect("an allowed size"))).expect("the size is taken");
    }
}

fn window_system() -> GuiApiType<'static> {
    GuiApiType::default_for_current_platform().expect("a window system")
}

/// Makes a host's handlers grant all that a window asks. A new size goes to their `on_resize`.
macro_rules! grant_window_requests {
    ($handlers:ty) => {
        impl clack_extensions::gui::HostGuiImpl for $handlers {
            fn request_resize(
                &self,
                size: clack_extensions::gui::GuiSize,
            ) -> Result<(), HostError> {
                self.on_resize((size.width, size.height));
                Ok(())
            }

            fn request_show(&self) -> Result<(), HostError> {
                Ok(())
            }

            fn request_hide(&self) -> Result<(), HostError> {
                Ok(())
            }

            fn resize_hints_changed(&self) {}

            fn closed(&self, _was_destroyed: bool) {}
        }
    };
}
pub(crate) use grant_window_requests;
