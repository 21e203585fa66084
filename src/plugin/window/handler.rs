//! Runs the editor on the window's thread. It draws only when something has changed and the window
//! is visible, and holds the keyboard only while the editor needs it.
//!
//! On Windows and macOS a call to the system or the host can re-enter this handler, so no cell is
//! borrowed during one.

use std::cell::{Cell, RefCell};
use std::io;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use baseview::{
    Event, EventStatus, HandlerError, MouseEvent, WindowContext, WindowEvent, WindowSize,
};
use egui::{Vec2, vec2};

use super::canvas::Canvas;
use super::input::Input;
use super::reader::{Adapter, Requests};
use super::{Size, Window, contain};
use crate::editor::size;
use crate::patch::Patch;
use crate::plugin::lock;
use crate::plugin::shims::baseview::{Client, route_keys};

/// An embedded window is not told when it moves to another monitor, so it polls.
const SCREEN_INTERVAL: Duration = Duration::from_millis(500);

/// Asks the host's UI thread to collect the window's edits and its request for a size.
pub type WakeHost = Box<dyn Fn() + Send>;

pub struct Handler {
    canvas: RefCell<Canvas>,
    input: RefCell<Input>,
    /// `None` if the system has no way to reach a screen reader.
    reader: Option<Adapter>,
    requests: Requests,
    has_focus: Cell<bool>,
    window: Arc<Window>,
    context: WindowContext,
    /// `None` where there is no host.
    wake_host: Option<WakeHost>,
    drawn_patch: RefCell<Patch>,
    is_frame_due: Cell<bool>,
    is_visible: Cell<bool>,
    /// `None` until the window is first visible.
    next_screen_check: Cell<Option<Instant>>,
    /// Whether the user has come to the window since the last frame: by a click, by a screen reader,
    /// or by bringing the host's window to the front.
    was_entered: Cell<bool>,
    /// After a panic the window does nothing until it is reopened. The sound is not affected.
    has_panicked: Cell<bool>,
}

impl Handler {
    pub fn new(
        window: Arc<Window>,
        context: WindowContext,
        wake_host: Option<WakeHost>,
    ) -> Result<Self, HandlerError> {
        let canvas = contain(|| Canvas::new(&context));
        let canvas = canvas.ok_or_else(|| io::Error::other("setting up the graphics failed"))??;
        window.visibility.set_visible(false);
        window.read_screen(Some(&context));
        let requests = Requests::default();
        Ok(Self {
            reader: contain(|| Adapter::new(&context, requests.clone())).flatten(),
            requests,
            has_focus: Cell::new(false),
            canvas: RefCell::new(canvas),
            input: RefCell::default(),
            drawn_patch: RefCell::default(),
            is_frame_due: Cell::new(false),
            is_visible: Cell::new(false),
            next_screen_check: Cell::new(None),
            was_entered: Cell::new(false),
            has_panicked: Cell::new(false),
            window,
            context,
            wake_host,
        })
    }

    /// Runs `work` unless the window has panicked, and stops the window if `work` panics.
    fn guard<T>(&self, work: impl FnOnce() -> T) -> Option<T> {
        if self.has_panicked.get() {
            return None;
        }
        let result = contain(work);
        if result.is_none() {
            self.has_panicked.set(true);
            self.window.end_interaction();
            self.window.host_keys.set_wanted(false);
            route_keys(&self.context, false);
        }
        result
    }

    fn request_frame(&self) {
        self.is_frame_due.set(true);
        self.context.request_redraw();
    }

    fn poll_screen(&self) {
        let (now, next) = (Instant::now(), self.next_screen_check.get());
        if next.is_none_or(|next| now >= next) {
            self.next_screen_check.set(Some(now + SCREEN_INTERVAL));
            self.window.read_screen(Some(&self.context));
            contain(|| self.reader.as_ref().map(|it| it.poll(&self.context)));
        }
        if next.is_none() {
            self.window.sizing.refit_when_shown();
        }
    }

    /// Call before each of the system's events, so that keys stay in the order of typing.
    fn receive_host_keys(&self) -> Option<()> {
        for key in self.window.host_keys.take() {
            (self.input.try_borrow_mut().ok()?).receive(Event::Keyboard(key), true);
            self.request_frame();
        }
        Some(())
    }

    fn is_out_of_date(&self) -> bool {
        self.window.wants_frame.load(Relaxed)
            || self.requests.take_needs_frame()
            || self.canvas.try_borrow().is_ok_and(|it| it.wants_frame())
            || *self.drawn_patch.borrow() != self.window.host.params.patch()
    }

    fn draw_frame(&self) -> Option<()> {
        let mut canvas = self.canvas.try_borrow_mut().ok()?;
        let pixels = self.context.size().physical;
        let pixels = vec2(pixels.width as f32, pixels.height as f32).max(Vec2::splat(1.0));
        let pixels_per_point = size::pixels_per_point(pixels);
        let mut input = self.input.borrow_mut().take(pixels, pixels_per_point);
        let actions = self.requests.take_actions();
        let was_entered = self.was_entered.take() || !actions.is_empty();
        (input.events).extend(actions.into_iter().map(egui::Event::AccessKitActionRequest));
        if self.requests.wants_tree() {
            canvas.enable_tree();
        }
        self.window.wants_frame.store(false, Relaxed);
        self.drawn_patch.replace(self.window.host.params.patch());

        let mut interface = lock(&self.window.interface);
        (interface.keyboard_control).set_reader(self.requests.has_reader());
        if was_entered {
            interface.keyboard_control.resume();
        }
        let mut dragged_size = None;
        let mut output = canvas.draw(input, pixels, |ui| {
            interface.show(ui);
            dragged_size = size::grip(ui).or(dragged_size);
        });
        let wants_keyboard = interface.wants_keyboard();
        let wants_clipboard = interface.wants_clipboard();
        drop((interface, canvas));

        if let Some((reader, tree)) = self.reader.as_ref().zip(output.accesskit_update.take()) {
            contain(|| reader.update(tree, self.has_focus.get()));
        }
        self.input.borrow_mut().apply_output(output, &self.context);
        if wants_clipboard {
            self.input.borrow_mut().paste();
        }
        if let Some(points) = dragged_size {
            let scale = self.context.scale_factor() as f32;
            let unit = if Size::IS_LOGICAL { scale } else { 1.0 };
            self.window.sizing.request(points * pixels_per_point / unit);
        }
        // If the system refuses to move the focus, the next click tries again.
        let has_changed = self.window.host_keys.set_wanted(wants_keyboard);
        if was_entered || has_changed {
            route_keys(&self.context, wants_keyboard);
        }
        Some(())
    }

    fn notify_host(&self) {
        let (sizing, changes) = (&self.window.sizing, &self.window.host.params.changes);
        match &self.wake_host {
            Some(wake) if changes.take_needs_wake_up() || sizing.has_request() => wake(),
            Some(_) => {}
            None => drop(sizing.take_request().map(|size| self.context.resize(size))),
        }
    }
}

impl Client for Handler {
    /// The audio thread may not wake another thread, so the window polls for changes.
    const TIMER_INTERVAL: Duration = Duration::from_millis(15);

    fn is_frame_due(&self) -> bool {
        self.is_frame_due.get()
    }

    fn draw(&self) {
        self.is_frame_due.set(false);
        self.guard(|| self.draw_frame());
    }

    fn on_damage(&self) {
        self.is_frame_due.set(true);
    }

    fn on_visibility(&self, is_visible: bool) {
        self.is_visible.set(is_visible);
        self.guard(|| {
            if is_visible {
                self.window.visibility.set_visible(true);
            } else {
                self.window.end_interaction();
                self.input.borrow_mut().release_buttons();
            }
            // A hidden window needs one more frame, in which the editor sees the buttons released.
            self.request_frame();
        });
    }

    fn on_host_activated(&self) {
        self.was_entered.set(true);
        self.window.repaint();
    }

    fn on_resize(&self, size: WindowSize) {
        // A host may resize for a new monitor before it sets the new scale.
        self.window.read_screen(Some(&self.context));
        self.guard(|| self.window.sizing.resized(size.into()));
        self.request_frame();
    }

    fn on_event(&self, event: Event) -> EventStatus {
        match event {
            Event::Mouse(MouseEvent::ButtonPressed { .. }) => self.was_entered.set(true),
            Event::Window(WindowEvent::Focused) => self.has_focus.set(true),
            Event::Window(WindowEvent::Unfocused) => self.has_focus.set(false),
            _ => {}
        }
        let status = self.guard(|| {
            self.receive_host_keys();
            let mut input = self.input.try_borrow_mut().ok()?;
            Some(input.receive(event, self.window.host_keys.are_wanted()))
        });
        if self.is_visible.get() {
            self.request_frame();
        }
        status.flatten().unwrap_or(EventStatus::Ignored)
    }

    fn on_timer(&self) {
        if self.is_visible.get() {
            self.guard(|| {
                self.poll_screen();
                self.receive_host_keys();
                self.is_out_of_date().then(|| self.request_frame())
            });
        }
        contain(|| self.notify_host());
    }
}
