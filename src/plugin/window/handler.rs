//! The window's side of an opening: it draws when something has changed and the window can be
//! seen, and holds the keyboard only while the editor has a use for it.
//!
//! On Windows and macOS a call to the system or the host can come straight back here, so nothing
//! is borrowed during one.

use std::cell::{Cell, RefCell};
use std::io;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use baseview::{
    DamageArea, Event, EventStatus, HandlerError, MouseEvent, TimerHandle, WindowContext,
    WindowHandler, WindowSize,
};
use egui::{Vec2, vec2};

use super::canvas::Canvas;
use super::input::Input;
use super::{Size, Window, contain, platform};
use crate::editor::size;
use crate::patch::Patch;
use crate::plugin::lock;

/// The audio thread may wake nobody, so the window looks for its news this often.
const TICK: Duration = Duration::from_millis(15);
/// No system tells an embedded window that the host's has been minimised.
const VISIBILITY_CHECK: Duration = Duration::from_millis(250);

pub type Wake = Box<dyn Fn() + Send>;

pub struct Handler {
    canvas: RefCell<Canvas>,
    input: RefCell<Input>,
    window: Arc<Window>,
    context: WindowContext,
    must_close: Arc<AtomicBool>,
    /// `None` where there is no host.
    wake: Option<Wake>,
    drawn_patch: RefCell<Patch>,
    is_frame_due: Cell<bool>,
    is_visible: Cell<bool>,
    next_visibility_check: Cell<Instant>,
    has_keyboard: Cell<bool>,
    is_clicked: Cell<bool>,
    /// After a panic the window rests until it is opened again, and the sound goes on.
    has_failed: Cell<bool>,
    #[cfg(target_os = "linux")]
    drop_relay: Option<RefCell<super::drop_relay::DropRelay>>,
    _timer: TimerHandle,
}

impl Handler {
    pub fn new(
        window: Arc<Window>,
        context: WindowContext,
        must_close: Arc<AtomicBool>,
        wake: Option<Wake>,
    ) -> Result<Self, HandlerError> {
        let canvas = contain(|| Canvas::new(&context));
        let canvas = canvas.ok_or_else(|| io::Error::other("setting up the graphics failed"))??;
        #[cfg(target_os = "linux")]
        platform::start_frames(&context);
        platform::route_keys(&context, false);
        window.shutter.set_open(false);
        (window.sizing).resized(context.size().into(), context.scale_factor());
        Ok(Self {
            canvas: RefCell::new(canvas),
            input: RefCell::default(),
            drawn_patch: RefCell::default(),
            is_frame_due: Cell::new(false),
            is_visible: Cell::new(false),
            next_visibility_check: Cell::new(Instant::now()),
            has_keyboard: Cell::new(false),
            is_clicked: Cell::new(false),
            has_failed: Cell::new(false),
            #[cfg(target_os = "linux")]
            drop_relay: platform::relay_drops(&context).map(RefCell::new),
            _timer: context.create_timer(TICK)?,
            window,
            context,
            must_close,
            wake,
        })
    }

    fn guard<T>(&self, work: impl FnOnce() -> T) -> Option<T> {
        if self.has_failed.get() {
            return None;
        }
        let result = contain(work);
        if result.is_none() {
            self.has_failed.set(true);
            self.let_go();
            platform::route_keys(&self.context, false);
        }
        result
    }

    /// Lifts the on-screen key and ends all gestures, as the mouse's release will not arrive.
    fn let_go(&self) {
        self.window.shutter.set_open(false);
        self.window.host.params.changes.end_gestures();
    }

    fn ask_for_frame(&self) {
        self.is_frame_due.set(true);
        self.context.request_redraw();
    }

    fn check_visibility(&self) {
        (self.next_visibility_check).set(Instant::now() + VISIBILITY_CHECK);
        let is_visible = platform::is_visible(&self.context).unwrap_or(true);
        #[cfg(target_os = "linux")]
        if let Some(relay) = &self.drop_relay {
            relay.borrow_mut().follow_host(is_visible);
        }
        if self.is_visible.replace(is_visible) == is_visible {
            return;
        }
        if is_visible {
            self.window.shutter.set_open(true);
        } else {
            self.let_go();
            self.input.borrow_mut().release_buttons();
        }
        // A last frame lets the editor finish a stroke that was under way.
        self.ask_for_frame();
    }

    fn look_for_news(&self) {
        #[cfg(target_os = "linux")]
        if let Some(relay) = &self.drop_relay {
            relay.borrow_mut().pass_on_messages();
        }
        if Instant::now() >= self.next_visibility_check.get() {
            self.check_visibility();
        }
        if self.is_visible.get()
            && (self.window.wants_frame.load(Relaxed)
                || self.canvas.try_borrow().is_ok_and(|it| it.wants_frame())
                || *self.drawn_patch.borrow() != self.window.host.params.patch())
        {
            self.ask_for_frame();
        }
    }

    fn draw_frame(&self) -> Option<()> {
        let mut canvas = self.canvas.try_borrow_mut().ok()?;
        let pixels = self.context.size().physical;
        let pixels = vec2(pixels.width as f32, pixels.height as f32).max(Vec2::splat(1.0));
        let pixels_per_point = size::pixels_per_point(pixels);
        let input = self.input.borrow_mut().take(pixels, pixels_per_point);
        self.window.wants_frame.store(false, Relaxed);
        self.drawn_patch.replace(self.window.host.params.patch());

        let mut interface = lock(&self.window.interface);
        let mut dragged_to = None;
        let output = canvas.draw(input, pixels, |ui| {
            interface.show(ui);
            dragged_to = size::grip(ui).or(dragged_to);
        });
        let wants_keyboard = interface.wants_keyboard();
        drop((interface, canvas));

        self.input.borrow_mut().obey(output, &self.context);
        if let Some(points) = dragged_to {
            let scale = self.context.scale_factor() as f32;
            let unit = if Size::IS_LOGICAL { scale } else { 1.0 };
            self.window.sizing.request(points * pixels_per_point / unit);
        }
        // If the system refuses, the keys stay where they were, and the next click tries again.
        if self.is_clicked.take() | (self.has_keyboard.replace(wants_keyboard) != wants_keyboard) {
            platform::route_keys(&self.context, wants_keyboard);
        }
        Some(())
    }

    fn tell_host(&self) {
        let sizing = &self.window.sizing;
        match &self.wake {
            Some(wake) if self.window.host.params.changes.take_news() || sizing.has_request() => {
                wake();
            }
            Some(_) => {}
            None => drop(sizing.take_request().map(|size| self.context.resize(size))),
        }
    }
}

impl WindowHandler for Handler {
    fn draw(&self) -> Result<(), HandlerError> {
        // An X server without the Present extension gets here every 15 ms, asked or not.
        if self.is_frame_due.take() || !cfg!(target_os = "linux") {
            self.guard(|| self.draw_frame());
        }
        Ok(())
    }

    fn damage(&self, _: DamageArea) {
        self.is_frame_due.set(true);
        if !self.is_visible.get() {
            self.guard(|| self.check_visibility());
        }
    }

    fn poll(&self) {
        if self.must_close.load(Relaxed) {
            // The focus would otherwise fall to whatever lies under the pointer.
            platform::route_keys(&self.context, false);
            self.context.request_close();
        }
    }

    fn resized(&self, size: WindowSize) -> Result<(), HandlerError> {
        self.guard(|| self.window.sizing.resized(size.into(), size.scale_factor));
        self.ask_for_frame();
        Ok(())
    }

    fn on_event(&self, event: Event) -> EventStatus {
        if matches!(event, Event::Mouse(MouseEvent::ButtonPressed { .. })) {
            self.is_clicked.set(true);
        }
        let status = self.guard(|| {
            let mut input = self.input.try_borrow_mut().ok()?;
            Some(input.receive(event, self.has_keyboard.get()))
        });
        if self.is_visible.get() {
            self.ask_for_frame();
        }
        status.flatten().unwrap_or(EventStatus::Ignored)
    }

    fn on_timer(&self, _: &TimerHandle) {
        self.poll();
        self.guard(|| self.look_for_news());
        contain(|| self.tell_host());
    }
}
