//! Keys that the host has intercepted, on their way from its UI thread to the window's thread.

use std::mem;
use std::sync::Mutex;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use keyboard_types::KeyboardEvent;

use crate::plugin::lock;

#[derive(Default)]
pub struct HostKeys {
    /// Whether the editor wants the keys.
    are_wanted: AtomicBool,
    queue: Mutex<Vec<KeyboardEvent>>,
}

impl HostKeys {
    /// Returns whether the editor takes the key. If it does not, the key is the host's.
    pub fn offer(&self, key: KeyboardEvent) -> bool {
        let is_wanted = self.are_wanted();
        if is_wanted {
            lock(&self.queue).push(key);
        }
        is_wanted
    }

    pub(super) fn are_wanted(&self) -> bool {
        self.are_wanted.load(Relaxed)
    }

    /// Returns whether this is a change.
    pub(super) fn set_wanted(&self, are_wanted: bool) -> bool {
        if !are_wanted {
            lock(&self.queue).clear();
        }
        self.are_wanted.swap(are_wanted, Relaxed) != are_wanted
    }

    pub(super) fn take(&self) -> Vec<KeyboardEvent> {
        mem::take(&mut lock(&self.queue))
    }
}
