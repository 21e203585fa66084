//! Short file operations whose results only the window needs, each on its own thread. On most
//! systems the window runs on the host's UI thread, which a slow disk must not block.

use std::thread::{self, JoinHandle};

pub struct Workers<T> {
    running: Vec<JoinHandle<T>>,
}

impl<T> Default for Workers<T> {
    fn default() -> Self {
        Self {
            running: Vec::new(),
        }
    }
}

impl<T: Send + 'static> Workers<T> {
    /// If no thread can be spawned, nothing happens, and the user can try again.
    pub fn start(&mut self, work: impl FnOnce() -> T + Send + 'static) {
        self.running.extend(thread::Builder::new().spawn(work));
    }

    /// Whether a result has yet to be collected.
    pub fn is_busy(&self) -> bool {
        !self.running.is_empty()
    }

    /// The results that are ready. Requests repaints while any is outstanding.
    pub fn collect(&mut self, ctx: &egui::Context) -> Vec<T> {
        if self.is_busy() {
            ctx.request_repaint_after_secs(0.03);
        }
        let finished = self.running.extract_if(.., |thread| thread.is_finished());
        finished.flat_map(JoinHandle::join).collect()
    }
}

/// Joins the threads, since the host may unload the plugin's code next.
impl<T> Drop for Workers<T> {
    fn drop(&mut self) {
        for thread in self.running.drain(..) {
            let _ = thread.join();
        }
    }
}
