//! The window's size. The project remembers it in logical pixels, and hosts deal in the system's
//! own unit: logical pixels on macOS, and physical ones elsewhere.

use std::sync::{Arc, Mutex, MutexGuard};

use baseview::dpi::NativeSize;
use egui::{Vec2, vec2};

use crate::editor::size::{self, LARGEST, SMALLEST};
use crate::plugin::{HostParams, lock};

pub type Size = NativeSize<u32>;

const HOST_SCALES: std::ops::RangeInclusive<f64> = 0.25..=8.0;

pub struct Sizing {
    params: Arc<HostParams>,
    state: Mutex<State>,
}

struct State {
    /// As the last window found it.
    display_scale: f64,
    host_scale: f64,
    /// `None` while the window is closed, or has yet to follow a new scale.
    actual: Option<Size>,
    /// What the window would like the host to give it.
    request: Option<Size>,
}

impl State {
    /// A display's scale of 1 may only mean that it names none.
    fn scale(&self) -> f32 {
        match self.display_scale {
            _ if Size::IS_LOGICAL => 1.0,
            1.0 => self.host_scale as f32,
            scale => scale as f32,
        }
    }

    fn allowed(&self, size: Vec2) -> Size {
        let size = size.clamp(SMALLEST * self.scale(), LARGEST * self.scale());
        Size::new(size.x.round() as u32, size.y.round() as u32)
    }
}

impl Sizing {
    pub fn new(params: Arc<HostParams>) -> Self {
        let state = Mutex::new(State {
            display_scale: 1.0,
            host_scale: 1.0,
            actual: None,
            request: None,
        });
        Self { params, state }
    }

    pub fn size(&self) -> Size {
        let remembered = self.remembered();
        let state = self.state();
        (state.actual).unwrap_or_else(|| state.allowed(remembered * state.scale()))
    }

    /// The nearest size that the window can have.
    pub fn allowed(&self, size: Size) -> Size {
        (self.state()).allowed(vec2(size.width as f32, size.height as f32))
    }

    /// Returns false where the system does the scaling, and for a scale that no display has.
    pub fn set_host_scale(&self, scale: f64) -> bool {
        let is_taken = !Size::IS_LOGICAL && HOST_SCALES.contains(&scale);
        if is_taken {
            self.rescale(|state| state.host_scale = scale);
        }
        is_taken
    }

    /// The size that the window is waiting for the host to give it.
    pub fn take_request(&self) -> Option<Size> {
        self.state().request.take()
    }

    /// Notes the size that the window has, or is to open at.
    pub fn remember(&self, size: Size) {
        if size != self.size() {
            let scale = self.state().scale();
            let side = |pixels: u32| (pixels as f32 / scale).round() as u32;
            let logical = (side(size.width), side(size.height));
            (self.params.store).edit(|document| document.window_size = Some(logical));
        }
    }

    pub(super) fn has_request(&self) -> bool {
        self.state().request.is_some()
    }

    pub(super) fn request(&self, size: Vec2) {
        let mut state = self.state();
        state.request = Some(state.allowed(size)).filter(|&size| Some(size) != state.actual);
    }

    /// Follows the open window.
    pub(super) fn resized(&self, size: Size, display_scale: f64) {
        if display_scale == self.state().display_scale {
            self.remember(size);
            self.state().actual = Some(size);
        } else {
            self.rescale(|state| state.display_scale = display_scale);
        }
    }

    pub(super) fn set_actual(&self, size: Option<Size>) {
        let mut state = self.state();
        (state.actual, state.request) = (size, None);
    }

    /// An open window keeps its logical size through a change of scale.
    fn rescale(&self, change: impl FnOnce(&mut State)) {
        let remembered = self.remembered();
        let mut state = self.state();
        let before = state.scale();
        change(&mut state);
        if state.scale() != before {
            state.actual = None;
            state.request = Some(state.allowed(remembered * state.scale()));
        }
    }

    fn remembered(&self) -> Vec2 {
        size::allowed(self.params.store.read(|document| document.window_size))
    }

    fn state(&self) -> MutexGuard<'_, State> {
        lock(&self.state)
    }
}
