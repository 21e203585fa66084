//! The handler that the library calls. It corrects the library's events, adds those that it lacks,
//! and passes them to a [`Client`].

use std::cell::Cell;
#[cfg(target_os = "linux")]
use std::cell::RefCell;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use baseview::{
    DamageArea, Event, EventStatus, HandlerError, TimerHandle, WindowContext, WindowHandler,
    WindowSize,
};

use super::system;
#[cfg(target_os = "linux")]
use super::{drop_relay::DropRelay, keymap::Keymap};
use crate::plugin::window::contain;

/// No system tells an embedded window that the host's window was minimised, so we poll.
const VISIBILITY_INTERVAL: Duration = Duration::from_millis(250);

/// The window's contents. All calls are made on the window's thread, and none may panic.
pub trait Client: 'static {
    /// The time between calls of [`Client::on_timer`].
    const TIMER_INTERVAL: Duration;

    /// Whether a frame has been requested since the last [`Client::draw`].
    fn is_frame_due(&self) -> bool;
    fn draw(&self);
    /// The system has lost some of the window's pixels.
    fn on_damage(&self);
    /// Called for each change. A new window counts as hidden.
    fn on_visibility(&self, is_visible: bool);
    /// The host's window that holds ours has become the one that gets the keys.
    fn on_host_activated(&self);
    fn on_resize(&self, size: WindowSize);
    fn on_event(&self, event: Event) -> EventStatus;
    fn on_timer(&self);
}

pub struct Adapter<C> {
    client: C,
    context: WindowContext,
    must_close: Arc<AtomicBool>,
    is_visible: Cell<bool>,
    is_host_active: Cell<bool>,
    next_visibility_check: Cell<Instant>,
    /// Read at the first key after each change of focus, since the layout may have been changed.
    #[cfg(target_os = "linux")]
    keymap: RefCell<Option<Keymap>>,
    #[cfg(target_os = "linux")]
    drop_relay: Option<RefCell<DropRelay>>,
    #[cfg(windows)]
    held_buttons: super::capture::HeldButtons,
    #[cfg(target_os = "macos")]
    mac_mouse: super::mac_mouse::MacMouse,
    /// Set before macOS 14, where the library never calls `draw`.
    lacks_display_link: bool,
    _timer: TimerHandle,
}

impl<C: Client> Adapter<C> {
    pub fn new(
        client: C,
        context: WindowContext,
        must_close: Arc<AtomicBool>,
    ) -> Result<Self, HandlerError> {
        #[cfg(target_os = "linux")]
        system::start_frames(&context);
        #[cfg(target_os = "macos")]
        let lacks_display_link = crate::plugin::window::platform::view(&context)
            .and_then(|view| super::display_link::add_if_missing(view.class()))
            .ok_or_else(|| std::io::Error::other("the display link is missing"))?;
        #[cfg(not(target_os = "macos"))]
        let lacks_display_link = false;
        system::route_keys(&context, false);
        Ok(Self {
            is_visible: Cell::new(false),
            is_host_active: Cell::new(false),
            #[cfg(target_os = "linux")]
            keymap: RefCell::new(None),
            next_visibility_check: Cell::new(Instant::now()),
            #[cfg(target_os = "linux")]
            drop_relay: system::relay_drops(&context).map(RefCell::new),
            #[cfg(windows)]
            held_buttons: Default::default(),
            #[cfg(target_os = "macos")]
            mac_mouse: Default::default(),
            lacks_display_link,
            _timer: context.create_timer(C::TIMER_INTERVAL)?,
            client,
            context,
            must_close,
        })
    }

    fn check_visibility(&self) {
        (self.next_visibility_check).set(Instant::now() + VISIBILITY_INTERVAL);
        let is_visible = system::is_visible(&self.context).unwrap_or(true);
        #[cfg(target_os = "linux")]
        if let Some(relay) = &self.drop_relay {
            relay.borrow_mut().follow_host(is_visible);
        }
        if self.is_visible.replace(is_visible) != is_visible {
            self.client.on_visibility(is_visible);
        }
        let is_active = is_visible && system::is_host_active(&self.context) == Some(true);
        if !self.is_host_active.replace(is_active) && is_active {
            self.client.on_host_activated();
        }
    }

    #[cfg(target_os = "linux")]
    fn correct_key(&self, mut event: Event) -> Event {
        let mut keymap = self.keymap.borrow_mut();
        match &mut event {
            Event::Keyboard(key) => {
                *keymap = keymap.take().or_else(|| Keymap::new(&self.context));
                keymap.as_mut().map(|it| it.correct(&self.context, key));
            }
            Event::Window(_) => *keymap = None,
            _ => {}
        }
        event
    }

    fn draw_if_no_display_link(&self) {
        if self.lacks_display_link && self.client.is_frame_due() {
            self.client.draw();
        }
    }

    #[cfg(target_os = "macos")]
    fn correct_mouse(&self, mut event: Event) -> Event {
        if let Event::Mouse(mouse) = &mut event
            && let Some(geometry) = system::geometry(&self.context)
            && let Some(missing_move) = self.mac_mouse.correct(mouse, geometry)
        {
            // The move gets a frame of its own. In the frame of a press it would count as a drag.
            self.client.on_event(Event::Mouse(missing_move));
            self.client.draw();
        }
        event
    }

    /// Looks for the changes that the library sends no event for.
    fn poll_system(&self) {
        #[cfg(target_os = "linux")]
        if let Some(relay) = &self.drop_relay {
            relay.borrow_mut().forward_messages();
        }
        #[cfg(windows)]
        for event in (self.held_buttons).missing_events(system::has_capture(&self.context)) {
            self.client.on_event(Event::Mouse(event));
        }
        if Instant::now() >= self.next_visibility_check.get() {
            self.check_visibility();
        }
    }
}

impl<C: Client> WindowHandler for Adapter<C> {
    fn draw(&self) -> Result<(), HandlerError> {
        // On an X server without the Present extension, the library calls this every 15 ms even if
        // no frame was requested.
        if self.client.is_frame_due() || !cfg!(target_os = "linux") {
            self.client.draw();
        }
        Ok(())
    }

    fn damage(&self, _: DamageArea) {
        self.client.on_damage();
        if !self.is_visible.get() {
            contain(|| self.check_visibility());
        }
    }

    fn poll(&self) {
        if self.must_close.load(Relaxed) {
            // The focus would otherwise go to whichever window is under the pointer.
            system::route_keys(&self.context, false);
            self.context.request_close();
        }
    }

    fn resized(&self, size: WindowSize) -> Result<(), HandlerError> {
        self.client.on_resize(size);
        // The library's timer does not fire while the user drags the host's frame.
        self.draw_if_no_display_link();
        Ok(())
    }

    fn on_event(&self, event: Event) -> EventStatus {
        #[cfg(target_os = "macos")]
        let event = self.correct_mouse(event);
        #[cfg(target_os = "linux")]
        let event = self.correct_key(event);
        #[cfg(windows)]
        if let Event::Mouse(mouse) = &event {
            self.held_buttons.observe(mouse);
        }
        self.client.on_event(event)
    }

    fn on_timer(&self, _: &TimerHandle) {
        self.poll();
        contain(|| self.poll_system());
        self.client.on_timer();
        self.draw_if_no_display_link();
    }
}
