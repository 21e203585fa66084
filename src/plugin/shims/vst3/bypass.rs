//! Decides when a value from `setParamNormalized` takes effect.
//!
//! While audio runs, the host sends the same value with a process call, on its sample, and this
//! copy must be ignored: it may be early or stale. The framework ignores it from
//! `setProcessing(true)` on, but Reaper stays in that state while it bypasses a plugin or mutes its
//! track. So here audio counts as running only while process calls arrive.

use std::array;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::time::Instant;

use atomic_float::AtomicF32;

use crate::patch::Param;
use crate::plugin::HostParams;

/// Audio has stopped if no process call has come for this long. A buffer of 16,384 samples lasts
/// 372 ms at 44.1 kHz.
const TIMEOUT_MILLISECONDS: u64 = 500;

/// A value that arrived while audio seemed to run, kept in case no process call follows.
struct Deferred {
    /// NaN if there is none.
    position: AtomicF32,
    /// The parameter's position at the time. If that has changed, the value is out of date.
    replaces: AtomicF32,
}

pub struct BypassDetector {
    epoch: Instant,
    /// In milliseconds from `epoch`.
    runs_until: AtomicU64,
    deferred: [Deferred; Param::COUNT],
    has_deferred: AtomicBool,
}

impl BypassDetector {
    pub fn new() -> Self {
        Self {
            epoch: Instant::now(),
            runs_until: AtomicU64::new(0),
            deferred: array::from_fn(|_| Deferred {
                position: AtomicF32::new(f32::NAN),
                replaces: AtomicF32::new(f32::NAN),
            }),
            has_deferred: AtomicBool::new(false),
        }
    }

    /// Takes a value from `setParamNormalized`.
    pub fn set(&self, params: &HostParams, param: Param, position: f32) {
        let deferred = &self.deferred[param as usize];
        (deferred.replaces).store(params.get(param).position(), SeqCst);
        deferred.position.store(position, SeqCst);
        self.has_deferred.store(true, SeqCst);
        self.apply_if_stopped(params);
    }

    /// Call before the host reads a value or the state.
    pub fn apply_if_stopped(&self, params: &HostParams) {
        if self.milliseconds() >= self.runs_until.load(SeqCst) {
            self.apply(params);
        }
    }

    /// Drops the deferred values, which a state or a process call has superseded.
    pub fn discard(&self) {
        self.take_deferred(|_, _, _| ());
    }

    /// Call for `setProcessing`, on or off. Audio runs again from the next process call.
    pub fn stop(&self, params: &HostParams) {
        self.runs_until.store(0, SeqCst);
        self.apply_if_stopped(params);
    }

    /// Runs a process call.
    pub fn during_process<T>(&self, params: &HostParams, process: impl FnOnce() -> T) -> T {
        let had_stopped = self.milliseconds() >= self.runs_until.swap(u64::MAX, SeqCst);
        if had_stopped {
            self.apply(params);
        } else {
            self.discard();
        }
        let result = process();
        (self.runs_until).store(self.milliseconds() + TIMEOUT_MILLISECONDS, SeqCst);
        result
    }

    fn apply(&self, params: &HostParams) {
        self.take_deferred(|param, deferred, position| {
            if params.get(param).position() == deferred.replaces.load(SeqCst) {
                params.get(param).set_position(position);
            }
        });
    }

    fn take_deferred(&self, mut take: impl FnMut(Param, &Deferred, f32)) {
        if !self.has_deferred.swap(false, SeqCst) {
            return;
        }
        for (param, deferred) in Param::ALL.into_iter().zip(&self.deferred) {
            let position = deferred.position.swap(f32::NAN, SeqCst);
            if !position.is_nan() {
                take(param, deferred, position);
            }
        }
    }

    fn milliseconds(&self) -> u64 {
        self.epoch.elapsed().as_millis() as u64
    }
}
