//! The lock-free bridge between the audio thread and the window: what sounds goes one way, and
//! what the on-screen keyboard and wheels play goes the other.

mod probe;

pub use probe::Probe;

use std::sync::Arc;
use std::sync::atomic::Ordering::{Relaxed, Release};
use std::sync::atomic::{AtomicBool, AtomicU8};

use atomic_float::AtomicF32;
use triple_buffer::Output;

use crate::engine::Snapshot;

const KEYS: usize = 128;
const NO_KEY: u8 = u8::MAX;
/// Marks the on-screen keyboard's notes. Hosts number theirs from 0.
pub const SCREEN_NOTE_ID: i32 = i32::MIN;

/// The states of MIDI learn in which no controller has been heard.
const NOT_LISTENING: u8 = u8::MAX;
const LISTENING: u8 = u8::MAX - 1;

#[derive(Clone, Copy, PartialEq)]
pub enum Wheel {
    /// From −1 to 1.
    Pitch,
    /// From 0 to 1.
    Modulation,
}

/// The keyboard is shared as a state and not as a queue, so no note-off can be dropped.
struct Shared {
    open: AtomicBool,
    /// Set on opening, since the last snapshot is then out of date.
    wants_snapshot: AtomicBool,
    peaks: [AtomicF32; 2],
    held_key: AtomicU8,
    /// A second key, which plays the zone that is being heard.
    heard_key: AtomicU8,
    /// For each key, the velocity of a strike that is yet to sound, or 0.
    strikes: [AtomicF32; KEYS],
    any_strike: AtomicBool,
    /// For each wheel, a value that is yet to be played, or NaN.
    wheel_moves: [AtomicF32; 2],
    controller: AtomicU8,
}

/// The window's side of the bridge.
pub struct Monitor {
    shared: Arc<Shared>,
    snapshots: Output<Snapshot>,
}

/// Tells the audio thread whether the window is visible. It takes no snapshots for a hidden one.
#[derive(Clone)]
pub struct Visibility(Arc<Shared>);

impl Visibility {
    /// Also releases the on-screen key: in a hidden window the mouse's release will not arrive.
    pub fn set_visible(&self, is_visible: bool) {
        self.0.held_key.store(NO_KEY, Relaxed);
        self.0.heard_key.store(NO_KEY, Relaxed);
        self.0.wants_snapshot.store(is_visible, Relaxed);
        self.0.open.store(is_visible, Release);
    }
}

impl Monitor {
    pub fn open(&mut self) {
        self.snapshots.update();
        *self.snapshots.output_buffer_mut() = Snapshot::default();
        self.take_peaks();
        for strike in &self.shared.strikes {
            strike.store(0.0, Relaxed);
        }
        self.visibility().set_visible(true);
    }

    pub fn close(&self) {
        self.listen_for_controller(false);
        self.visibility().set_visible(false);
    }

    pub fn visibility(&self) -> Visibility {
        Visibility(self.shared.clone())
    }

    /// Takes the newest snapshot, and tells whether there was a new one.
    pub fn update(&mut self) -> bool {
        self.snapshots.update()
    }

    pub fn snapshot(&self) -> &Snapshot {
        self.snapshots.output_buffer()
    }

    /// The largest sample of each channel since the last call.
    pub fn take_peaks(&self) -> [f32; 2] {
        (self.shared.peaks.each_ref()).map(|peak| peak.swap(0.0, Relaxed))
    }

    /// Plays `key`, 0 to 127, in place of the key that was held. `velocity` is above 0.
    pub fn press_key(&self, key: u8, velocity: f32) {
        self.shared.held_key.store(key, Relaxed);
        self.strike(key, velocity);
    }

    /// As [`Self::press_key`], whatever the piano's keys do.
    pub fn press_heard_key(&self, key: u8, velocity: f32) {
        self.shared.heard_key.store(key, Relaxed);
        self.strike(key, velocity);
    }

    pub fn lift_heard_key(&self) {
        self.shared.heard_key.store(NO_KEY, Relaxed);
    }

    fn strike(&self, key: u8, velocity: f32) {
        self.shared.strikes[usize::from(key)].store(velocity, Release);
        self.shared.any_strike.store(true, Release);
    }

    pub fn lift_key(&self) {
        self.shared.held_key.store(NO_KEY, Relaxed);
    }

    pub fn held_key(&self) -> Option<u8> {
        Some(self.shared.held_key.load(Relaxed)).filter(|&key| key != NO_KEY)
    }

    pub fn turn_wheel(&self, wheel: Wheel, value: f32) {
        self.shared.wheel_moves[wheel as usize].store(value, Relaxed);
    }

    /// Where a wheel was last put, by the mouse or by MIDI.
    pub fn wheel(&self, wheel: Wheel) -> f32 {
        let (turn, snapshot) = (
            self.shared.wheel_moves[wheel as usize].load(Relaxed),
            self.snapshot(),
        );
        match wheel {
            _ if !turn.is_nan() => turn,
            Wheel::Pitch => snapshot.bend,
            Wheel::Modulation => snapshot.mod_wheel,
        }
    }

    /// While this is on, the next controller that can be learned is kept for the window.
    pub fn listen_for_controller(&self, listens: bool) {
        let controller = &self.shared.controller;
        if !listens {
            controller.store(NOT_LISTENING, Relaxed);
        } else if controller.load(Relaxed) == NOT_LISTENING {
            controller.store(LISTENING, Relaxed);
        }
    }

    pub fn heard_controller(&self) -> Option<u8> {
        Some(self.shared.controller.load(Relaxed)).filter(|&state| state < LISTENING)
    }
}

#[cfg(test)]
mod tests;
