//! Wraps the framework's CLAP process call: adapts the events, and sends our own.

use std::{ptr, slice};

use clap_sys::audio_buffer::clap_audio_buffer;
use clap_sys::events::{clap_input_events, clap_output_events};
use clap_sys::plugin::clap_plugin;
use clap_sys::process::{CLAP_PROCESS_ERROR, clap_process, clap_process_status};

use super::events::{self, AdaptedEvents};
use super::instance::Instance;
use super::output;
use crate::plugin::shims::message::ShimMessage;

pub unsafe extern "C" fn process(
    plugin: *const clap_plugin,
    call: *const clap_process,
) -> clap_process_status {
    // SAFETY: the host passes its instance, and all that `call` points to is valid for this call.
    unsafe {
        match call.as_ref() {
            None => CLAP_PROCESS_ERROR,
            Some(call) if has_audio(call) => forward(
                plugin,
                *call,
                call.transport.as_ref().and_then(events::transport),
            ),
            Some(call) => process_without_audio(plugin, call.in_events, call.out_events),
        }
    }
}

/// The framework drops the notes of a call without audio, so this supplies a one-sample buffer.
///
/// # Safety
/// The instance has been activated and is not processing, and each list is valid or null.
pub unsafe fn process_without_audio(
    plugin: *const clap_plugin,
    in_events: *const clap_input_events,
    out_events: *const clap_output_events,
) -> clap_process_status {
    let mut samples = [0.0; 2];
    let mut channels = samples.each_mut().map(ptr::from_mut);
    let mut output = clap_audio_buffer {
        data32: channels.as_mut_ptr(),
        data64: ptr::null_mut(),
        channel_count: 2,
        latency: 0,
        constant_mask: 0,
    };
    let call = clap_process {
        steady_time: -1,
        frames_count: 1,
        transport: ptr::null(),
        audio_inputs: ptr::null(),
        audio_outputs: &mut output,
        audio_inputs_count: 0,
        audio_outputs_count: 1,
        in_events,
        out_events,
    };
    // SAFETY: the buffers above outlive the call, and the caller promises the rest.
    unsafe { forward(plugin, call, Some(ShimMessage::NoAudio)) }
}

/// # Safety
/// `call` is a valid process call for `plugin`, with a stereo output of at least one sample.
unsafe fn forward(
    plugin: *const clap_plugin,
    mut call: clap_process,
    first_message: Option<ShimMessage>,
) -> clap_process_status {
    // SAFETY: as the caller promises; `events` and `list` outlive the call.
    unsafe {
        let Instance {
            framework, parts, ..
        } = Instance::of(plugin);
        // The framework leaves this mask as it finds it, and a stale one would make the host repeat
        // the first sample for the whole buffer.
        (*call.audio_outputs).constant_mask = 0;
        let last_sample = call.frames_count - 1;
        let events = AdaptedEvents::new(call.in_events, last_sample, first_message);
        let list = events.as_list();
        call.in_events = &list;
        call.transport = ptr::null();
        output::send_edits(&parts.params, call.out_events);
        let status = (framework.process).map_or(CLAP_PROCESS_ERROR, |run| run(plugin, &call));
        output::send_moves(&parts.params, call.out_events, last_sample);
        status
    }
}

/// # Safety
/// `call` comes from the host.
unsafe fn has_audio(call: &clap_process) -> bool {
    // SAFETY: each pointer is read only where the count beside it says that it can be.
    unsafe {
        call.frames_count > 0
            && call.audio_outputs_count > 0
            && call.audio_outputs.as_ref().is_some_and(|output| {
                output.channel_count == 2
                    && !output.data32.is_null()
                    && !slice::from_raw_parts(output.data32, 2).contains(&ptr::null_mut())
            })
    }
}
