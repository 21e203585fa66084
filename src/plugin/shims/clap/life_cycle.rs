//! Activation, the start of processing, the tail's length and the render mode.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use clap_sys::ext::render::{clap_plugin_render, clap_plugin_render_mode};
use clap_sys::ext::tail::clap_plugin_tail;
use clap_sys::plugin::clap_plugin;

use super::instance::Instance;

#[derive(Default)]
pub struct LifeCycle {
    /// From the first activation on, the framework is set up for a process call.
    pub can_process: AtomicBool,
    has_started: AtomicBool,
}

pub unsafe extern "C" fn activate(
    plugin: *const clap_plugin,
    sample_rate: f64,
    min_frames: u32,
    max_frames: u32,
) -> bool {
    // SAFETY: these are the host's arguments to the same function.
    unsafe {
        let Instance {
            framework,
            life_cycle,
            ..
        } = Instance::of(plugin);
        let is_active = (framework.activate)
            .is_some_and(|activate| activate(plugin, sample_rate, min_frames, max_frames));
        life_cycle.can_process.fetch_or(is_active, Relaxed);
        life_cycle.has_started.store(false, Relaxed);
        is_active
    }
}

/// The framework resets at each start, but a host may stop and start around every buffer. Only
/// the first start resets, so that the sound begins at the values flushed since activation.
pub unsafe extern "C" fn start_processing(plugin: *const clap_plugin) -> bool {
    // SAFETY: this is the host's argument to the same function.
    unsafe {
        let instance = Instance::of(plugin);
        instance.life_cycle.has_started.swap(true, Relaxed)
            || (instance.framework.start_processing).is_some_and(|start| start(plugin))
    }
}

/// The framework reports a tail of 0 until the first process call after each start, which is when hosts ask.
pub static TAIL: clap_plugin_tail = clap_plugin_tail { get: Some(endless) };

extern "C" fn endless(_: *const clap_plugin) -> u32 {
    u32::MAX
}

/// Offline rendering gives the same samples, so the restart that the framework asks for is not needed.
pub static RENDER: clap_plugin_render = clap_plugin_render {
    has_hard_realtime_requirement: Some(needs_real_time),
    set: Some(set_mode),
};

extern "C" fn needs_real_time(_: *const clap_plugin) -> bool {
    false
}

extern "C" fn set_mode(_: *const clap_plugin, _: clap_plugin_render_mode) -> bool {
    true
}
