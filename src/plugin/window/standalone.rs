//! The window as the framework's editor, which only `argand play` opens. There is no host to
//! notify of edits, and the window polls for parameter changes.

use std::error::Error;
use std::io;
use std::sync::Arc;

use nice_plug::context::gui::GuiContext;
use nice_plug::editor::dpi::NativeSize;
use nice_plug::editor::{Editor, EditorHandle, HostMethods, ParentWindowHandle, SpawnedEditor};

use super::native::Native;
use super::{Size, Window};

#[derive(Clone)]
pub struct Standalone(pub Arc<Window>);

impl Editor for Standalone {
    type Handle = Self;

    fn spawn(
        &self,
        _parent: Option<ParentWindowHandle>,
        _wait_for_parent: bool,
        _scale: Option<f64>,
        _gui: GuiContext,
        _host: Option<HostMethods>,
    ) -> Result<SpawnedEditor<Self>, Box<dyn Error>> {
        let window = Native::floating(&self.0).ok_or("the window could not be opened")?;
        let handle = self.clone();
        Ok(SpawnedEditor { handle, window })
    }

    fn size(&self) -> NativeSize<u32> {
        let size = self.0.sizing.size();
        NativeSize::new(size.width, size.height)
    }

    unsafe fn assume_standalone_in_process(&self) {
        // SAFETY: the framework promises what this needs, that no host shares the process.
        unsafe { baseview::assume_standalone_in_process() }
    }
}

fn to_result(succeeded: bool) -> io::Result<()> {
    (succeeded.then_some(())).ok_or_else(|| io::Error::other("the system refused"))
}

impl EditorHandle for Standalone {
    type Window = Native;
    type Error = io::Error;

    fn run_until_closed(native: Native) -> io::Result<()> {
        (native.run_until_closed()).map_err(|error| io::Error::other(error.to_string()))
    }

    fn set_parent(&self, _: ParentWindowHandle, _: &Native) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }

    fn show(&self, native: &Native) -> io::Result<()> {
        to_result(native.set_shown(true))
    }

    fn hide(&self, native: &Native) -> io::Result<()> {
        to_result(native.set_shown(false))
    }

    fn set_size(&self, size: NativeSize<u32>, native: &Native) -> io::Result<()> {
        to_result(native.resize(Size::new(size.width, size.height)))
    }

    fn host_main_thread_callback(&self, _: &Native) {}

    fn param_value_changed(&self, _: &str, _: f32) {}

    fn param_modulation_changed(&self, _: &str, _: f32) {}
}
