//! The UI thread's loop, and waiting in it.

use std::thread;
use std::time::{Duration, Instant};

use super::Track;
use super::frame::Frame;
use super::isolation::{self, TIMEOUT};
use super::journal::lock;

const POLL_INTERVAL: Duration = Duration::from_millis(4);

impl Track {
    /// One iteration of the UI thread's loop. Panics if the plugin has broken a rule.
    pub fn idle(&mut self) -> &mut Self {
        isolation::reset_watchdog();
        Frame::dispatch_events();
        self.plugin().idle();
        let wanted_size = self.journal.entries().wanted_size.take();
        if let (Some(frame), Some(size)) = (&self.frame, wanted_size) {
            frame.resize(size);
        }
        self.journal.assert_no_fault();
        let audio_failed = self.audio.as_ref().is_some_and(|it| !it.is_running());
        assert!(!audio_failed, "the audio thread failed");
        self
    }

    /// Runs the UI thread's loop until `done` or until the time is up, and says which.
    pub fn run_until(&mut self, limit: Duration, mut done: impl FnMut(&mut Self) -> bool) -> bool {
        let start = Instant::now();
        while !done(self.idle()) {
            if start.elapsed() >= limit {
                return false;
            }
            thread::sleep(POLL_INTERVAL);
        }
        true
    }

    /// Runs the UI thread's loop for this long.
    pub fn run(&mut self, seconds: f64) -> &mut Self {
        self.run_until(Duration::from_secs_f64(seconds), |_| false);
        self
    }

    /// Runs the UI thread's loop until `done`, with a timeout long enough for a very busy machine.
    #[track_caller]
    pub fn wait_for(&mut self, what: &str, done: impl FnMut(&mut Self) -> bool) -> &mut Self {
        if !self.run_until(TIMEOUT, done) {
            self.keep_picture();
            let calls = self.calls();
            panic!("timed out waiting for {what}; the plugin called {calls:?}");
        }
        self
    }

    /// Waits until the plugin has played all that was sent, and the host has received its output.
    pub fn catch_up(&mut self) -> &mut Self {
        // The buffer under way may have missed the messages.
        let wanted = lock(&self.audio_state).buffers + 2;
        let done = |it: &mut Self| it.audio.is_none() || lock(&it.audio_state).buffers >= wanted;
        self.wait_for("the audio thread", done).idle()
    }
}
