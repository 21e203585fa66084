//! The window's size and scale. The project remembers the size in logical pixels, and hosts use the
//! system's unit: logical pixels on macOS, and physical pixels elsewhere.
//!
//! The scale is the host's or the screen's, whichever changed last. Fitting the window to a small
//! screen does not change the size that the project remembers.

use std::sync::{Arc, Mutex, MutexGuard};

use baseview::dpi::NativeSize;
use egui::{Vec2, vec2};

use super::limits::Limits;
use super::platform::Screen;
use crate::editor::size;
use crate::plugin::{HostParams, lock};

pub type Size = NativeSize<u32>;

const SCALES: std::ops::RangeInclusive<f64> = 0.25..=8.0;

pub struct Sizing {
    params: Arc<HostParams>,
    state: Mutex<State>,
}

struct State {
    limits: Limits,
    /// The screen's scale when it was last read.
    screen_scale: Option<f64>,
    /// Whether the host has set a scale for the next opening, which then overrides the screen's.
    has_opening_scale: bool,
    /// A size that the host set while the window was closed, and so has given its frame.
    frame_size: Option<Size>,
    /// `None` while the window is closed.
    actual: Option<Size>,
    /// The size that the open window is about to take, after a change of scale or screen.
    refitted: Option<Size>,
    /// Whether the host has refused such a size since the window opened.
    was_refit_refused: bool,
    /// The size that the host is yet to be asked for.
    request: Option<Size>,
}

impl State {
    fn fitted(&self, logical: Vec2) -> Size {
        to_size(self.limits.fitted(logical * self.limits.scale))
    }

    fn refit(&mut self, logical: Vec2) {
        if let Some(actual) = self.actual {
            self.refitted = Some(self.fitted(logical)).filter(|&size| size != actual);
            self.request = self.refitted;
        }
    }

    /// An open window keeps its logical size, as far as the screen allows.
    fn set_scale(&mut self, scale: f64, logical: Vec2) {
        if self.limits.scale != scale as f32 {
            self.limits.scale = scale as f32;
            self.refit(logical);
        }
    }
}

impl Sizing {
    pub fn new(params: Arc<HostParams>) -> Self {
        let state = Mutex::new(State {
            limits: Limits {
                scale: 1.0,
                usable: None,
            },
            screen_scale: None,
            has_opening_scale: false,
            frame_size: None,
            actual: None,
            refitted: None,
            was_refit_refused: false,
            request: None,
        });
        Self { params, state }
    }

    /// The size to report to the host.
    pub fn size(&self) -> Size {
        let (logical, state) = (self.remembered(), self.state());
        (state.refitted.or(state.actual)).unwrap_or_else(|| state.fitted(logical))
    }

    /// The nearest size that the window can have. Only an open window may exceed the screen.
    pub fn allowed(&self, size: Size) -> Size {
        let state = self.state();
        to_size(match state.actual {
            Some(_) => state.limits.allowed(to_vector(size)),
            None => state.limits.fitted(to_vector(size)),
        })
    }

    /// Returns false where the system does the scaling, and for a scale that no display has.
    pub fn set_host_scale(&self, scale: f64) -> bool {
        let is_accepted = !Size::IS_LOGICAL && SCALES.contains(&scale);
        if is_accepted {
            let (logical, mut state) = (self.remembered(), self.state());
            state.has_opening_scale = state.actual.is_none();
            state.set_scale(scale, logical);
        }
        is_accepted
    }

    pub(super) fn set_screen(&self, screen: Screen) {
        let (logical, mut state) = (self.remembered(), self.state());
        state.limits.usable = screen.usable;
        if let Some(scale) = screen.scale.filter(|it| SCALES.contains(it))
            && state.screen_scale.replace(scale) != Some(scale)
            && !state.has_opening_scale
        {
            state.set_scale(scale, logical);
        }
        state.has_opening_scale &= state.actual.is_none();
    }

    /// Call when the window is first visible. Only then is its screen certain, and a host that
    /// refused a size earlier, as Bitwig does, may grant it.
    pub(super) fn refit_when_shown(&self) {
        let (logical, mut state) = (self.remembered(), self.state());
        let is_too_large = (state.actual).is_some_and(|size| !state.limits.fits(to_vector(size)));
        if is_too_large || state.was_refit_refused {
            state.refit(logical);
        }
    }

    pub(super) fn limits(&self) -> Limits {
        self.state().limits
    }

    /// Returns the size to open at.
    pub(super) fn open(&self) -> Size {
        let (size, mut state) = (self.size(), self.state());
        let is_frame_wrong = state.frame_size.take().is_some_and(|it| it != size);
        (state.actual, state.request) = (Some(size), is_frame_wrong.then_some(size));
        size
    }

    pub(super) fn close(&self) {
        let mut state = self.state();
        (state.actual, state.refitted, state.request) = (None, None, None);
        state.was_refit_refused = false;
    }

    /// Notes the size that the open window now has, or that the host wants a closed one to open at.
    pub(super) fn resized(&self, size: Size) {
        let (logical, mut state) = (self.remembered(), self.state());
        let is_new = state.actual != Some(size) && state.fitted(logical) != size;
        match state.actual {
            Some(_) => (state.actual, state.refitted) = (Some(size), None),
            None => state.frame_size = Some(size),
        }
        let Size { width, height } = to_size(to_vector(size) / state.limits.scale);
        drop(state);
        if is_new {
            (self.params.store).edit(|document| document.window_size = Some((width, height)));
        }
    }

    pub(super) fn request(&self, size: Vec2) {
        let mut state = self.state();
        let size = to_size(state.limits.allowed(size));
        state.request = Some(size).filter(|&size| Some(size) != state.actual);
        state.refitted = None;
    }

    pub(super) fn has_request(&self) -> bool {
        self.state().request.is_some()
    }

    pub(super) fn take_request(&self) -> Option<Size> {
        self.state().request.take()
    }

    /// The window keeps its size, and reports it again.
    pub(super) fn request_refused(&self) {
        let mut state = self.state();
        state.was_refit_refused |= state.refitted.take().is_some();
    }

    fn remembered(&self) -> Vec2 {
        size::remembered_or_default(self.params.store.read(|document| document.window_size))
    }

    fn state(&self) -> MutexGuard<'_, State> {
        lock(&self.state)
    }
}

pub(super) fn to_size(size: Vec2) -> Size {
    Size::new(size.x.round() as u32, size.y.round() as u32)
}

fn to_vector(size: Size) -> Vec2 {
    vec2(size.width as f32, size.height as f32)
}
