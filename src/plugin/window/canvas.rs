//! Runs egui and paints its shapes with OpenGL.

use std::io;
use std::sync::{Arc, Mutex};
use std::time::Instant;

use baseview::gl::GlContext;
use baseview::{HandlerError, WindowContext};
use egui::{Context, PlatformOutput, RawInput, Ui, Vec2};
use egui_glow::{Painter, glow};

use super::contain;
use crate::editor::{for_reader, install_theme};
use crate::plugin::lock;

pub struct Canvas {
    egui: Context,
    painter: Painter,
    gl: GlContext,
    opened: Instant,
    /// The earliest time at which egui, or one of the editor's worker threads, wants a frame.
    next_frame: Arc<Mutex<Option<Instant>>>,
}

/// Keeps our OpenGL context current until dropped. It cannot stay current, because on Windows and
/// macOS the host and other plugins draw on the same thread.
struct Current<'a>(&'a GlContext);

impl<'a> Current<'a> {
    fn new(gl: &'a GlContext) -> Result<Self, baseview::Error> {
        // SAFETY: a `GlContext` cannot leave the window's thread, so no other has it current.
        unsafe { gl.make_current() }.map(|()| Self(gl))
    }
}

impl Drop for Current<'_> {
    fn drop(&mut self) {
        // SAFETY: as in `new`.
        let _ = unsafe { self.0.make_not_current() };
    }
}

impl Canvas {
    pub fn new(window: &WindowContext) -> Result<Self, HandlerError> {
        let gl = (window.gl_context()).ok_or_else(|| io::Error::other("there is no OpenGL"))?;
        let current = Current::new(&gl)?;
        // SAFETY: the context is current, and the addresses come from its own loader.
        let functions =
            unsafe { glow::Context::from_loader_function_cstr(|name| gl.get_proc_address(name)) };
        let painter = Painter::new(Arc::new(functions), "", None, true)?;
        drop(current);

        let egui = Context::default();
        install_theme(&egui);
        let next_frame = Arc::new(Mutex::new(None));
        let shared = next_frame.clone();
        egui.set_request_repaint_callback(move |request| {
            let mut next = lock(&shared);
            let wanted = Instant::now().checked_add(request.delay);
            *next = [*next, wanted].into_iter().flatten().min();
        });
        Ok(Self {
            egui,
            painter,
            gl,
            opened: Instant::now(),
            next_frame,
        })
    }

    /// From now on, the output of each frame has the accessibility tree.
    pub fn enable_tree(&self) {
        self.egui.enable_accesskit();
    }

    pub fn wants_frame(&self) -> bool {
        lock(&self.next_frame).is_some_and(|time| time <= Instant::now())
    }

    pub fn draw(
        &mut self,
        mut input: RawInput,
        pixels: Vec2,
        show: impl FnMut(&mut Ui),
    ) -> PlatformOutput {
        *lock(&self.next_frame) = None;
        input.time = Some(self.opened.elapsed().as_secs_f64());
        input.max_texture_side = Some(self.painter.max_texture_side());
        let mut output = self.egui.run_ui(input, show);
        let (scale, textures) = (output.pixels_per_point, &mut output.textures_delta);
        // A debug build panics if texture changes are dropped unapplied, and a panic during
        // unwinding aborts. So a panic in painting is held until they are cleared.
        let painted = contain(|| {
            // This fails if the host has destroyed the parent, and the window with it.
            if let Ok(_current) = Current::new(&self.gl) {
                let meshes = self.egui.tessellate(output.shapes, scale);
                let pixels = [pixels.x as u32, pixels.y as u32];
                self.painter.clear(pixels, [0.0, 0.0, 0.0, 1.0]);
                (self.painter).paint_and_update_textures(pixels, scale, &meshes, textures);
                let _ = self.gl.swap_buffers();
            }
        });
        textures.clear();
        assert!(painted.is_some(), "painting failed");
        let tree = &mut output.platform_output.accesskit_update;
        *tree = tree.take().map(|tree| for_reader(&self.egui, tree));
        output.platform_output
    }
}

impl Drop for Canvas {
    fn drop(&mut self) {
        contain(|| Current::new(&self.gl).map(|_current| self.painter.destroy()));
    }
}
