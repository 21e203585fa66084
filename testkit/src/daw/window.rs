//! A track's window, and a real mouse in it.

use std::time::Duration;
use std::{env, thread};

use super::frame::Frame;
use super::{Pixels, Track};
use crate::Picture;

/// An input that changes nothing on the screen is taken to have arrived after this long.
const LONGEST_REACTION: Duration = Duration::from_secs(3);
const POLL_SECONDS: f64 = 0.05;
const DRAG_STEPS: u32 = 4;

impl Track {
    /// Embeds the window, if it is closed, in a new frame at the display's top left.
    pub fn open_window(&mut self) -> &mut Self {
        self.open_window_at_scale(None)
    }

    /// The same, after suggesting a scale.
    pub fn open_window_at_scale(&mut self, scale: Option<f64>) -> &mut Self {
        if self.frame.is_none() {
            let frame = Frame::new();
            self.plugin().open_window(frame.handle(), scale);
            frame.resize(self.window_size());
            self.frame = Some(frame);
        }
        self
    }

    /// Closes the window, if it is open, with no turn of the UI thread's loop before or after.
    pub fn close_window(&mut self) -> &mut Self {
        if let Some(_frame) = self.frame.take() {
            self.plugin().close_window();
        }
        self
    }

    /// Whether the window is open.
    pub fn has_window(&self) -> bool {
        self.frame.is_some()
    }

    /// The size that the plugin reports for its open window.
    pub fn window_size(&mut self) -> Pixels {
        self.plugin().window_size()
    }

    /// Gives the window the nearest size that the plugin allows, as a drag of the frame would.
    pub fn resize_window(&mut self, size: Pixels) -> &mut Self {
        self.plugin().resize_window(size);
        let size = self.window_size();
        self.frame().resize(size);
        self
    }

    /// Puts the window above the others, where the mouse reaches it.
    pub fn bring_to_front(&mut self) -> &mut Self {
        self.frame().raise();
        self
    }

    /// What the frame shows now.
    pub fn picture(&self) -> Picture {
        self.frame().picture()
    }

    /// Saves that beside the test's program, under the test's name, to explain a failure.
    pub(super) fn keep_picture(&self) {
        if let (Some(frame), Ok(program)) = (&self.frame, env::current_exe()) {
            let test = thread::current().name().unwrap_or("").replace("::", "-");
            let _ = (frame.picture()).save(&program.with_file_name(test + ".png"));
        }
    }

    /// Waits until the window has been painted.
    pub fn wait_for_picture(&mut self) -> &mut Self {
        self.wait_for("the window to be painted", |track| {
            track.run(POLL_SECONDS).picture().is_painted()
        })
    }

    /// Moves the mouse to a place in the window, and waits for nothing.
    pub fn point(&mut self, place: Pixels) -> &mut Self {
        self.frame().point(place);
        self
    }

    /// Presses or releases the mouse's button, even with no window, and waits for nothing.
    pub fn hold_button(&mut self, is_down: bool) -> &mut Self {
        Frame::hold_button(is_down);
        self
    }

    /// Gives some input, and runs the UI thread's loop until the window has shown its answer.
    pub fn react_to(&mut self, input: impl FnOnce(&mut Self) -> &mut Self) -> &mut Self {
        let before = self.picture();
        input(self).run_until(LONGEST_REACTION, |track| {
            track.run(POLL_SECONDS).picture() != before
        });
        self.run(POLL_SECONDS)
    }

    /// The same without running the UI thread's loop. On Windows the window needs that thread.
    pub fn react_without_ui_loop(
        &mut self,
        input: impl FnOnce(&mut Self) -> &mut Self,
    ) -> &mut Self {
        if cfg!(windows) {
            return self.react_to(input);
        }
        let before = self.picture();
        input(self);
        for _ in 0..(LONGEST_REACTION.as_secs_f64() / POLL_SECONDS) as u32 {
            thread::sleep(Duration::from_secs_f64(POLL_SECONDS));
            if self.picture() != before {
                break;
            }
        }
        self
    }

    /// Clicks a place.
    pub fn click(&mut self, place: Pixels) -> &mut Self {
        self.react_to(|it| it.point(place)).react_to(|it| {
            Frame::click();
            it
        })
    }

    /// Presses the button at one place and moves to another in steps, still holding it.
    pub fn begin_drag(&mut self, from: Pixels, to: Pixels) -> &mut Self {
        self.react_to(|it| it.point(from))
            .react_to(|it| it.hold_button(true));
        for step in 1..=DRAG_STEPS {
            let between = |from, to| (from * (DRAG_STEPS - step) + to * step) / DRAG_STEPS;
            self.react_to(|it| it.point((between(from.0, to.0), between(from.1, to.1))));
        }
        self
    }

    /// A whole drag.
    pub fn drag(&mut self, from: Pixels, to: Pixels) -> &mut Self {
        self.begin_drag(from, to)
            .react_to(|it| it.hold_button(false))
    }

    fn frame(&self) -> &Frame {
        self.frame.as_ref().expect("the window is open")
    }
}
