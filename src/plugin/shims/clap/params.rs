//! The framework's parameter extension, corrected: steps are whole numbers, the flags are complete,
//! and a flush plays notes.

use std::ffi::c_char;
use std::sync::atomic::Ordering::Relaxed;

use clap_sys::events::{clap_input_events, clap_output_events};
use clap_sys::ext::params::*;
use clap_sys::plugin::clap_plugin;

use super::instance::Instance;
use super::{events, output, process, write_out};
use crate::patch::Param;
use crate::plugin::shims::param_encoding::{clap_value, is_choice, param_with};

pub static PARAMS: clap_plugin_params = clap_plugin_params {
    count: Some(count),
    get_info: Some(get_info),
    get_value: Some(get_value),
    value_to_text: Some(value_to_text),
    text_to_value: Some(text_to_value),
    flush: Some(flush),
};

inherit!(CLAP_EXT_PARAMS: clap_plugin_params, count as count() -> u32);
inherit!(
    CLAP_EXT_PARAMS: clap_plugin_params,
    value_to_text as value_to_text(id: u32, value: f64, text: *mut c_char, room: u32) -> bool
);

/// The framework panics on the index just past the last, offers modulation by note ID alone, and
/// does not mark choices.
unsafe extern "C" fn get_info(
    plugin: *const clap_plugin,
    index: u32,
    info: *mut clap_param_info,
) -> bool {
    let Some(&param) = Param::ALL.get(index as usize) else {
        return false;
    };
    // SAFETY: these are the host's arguments to the same function, which fills `info` on success.
    let info = unsafe {
        match framework_call!(CLAP_EXT_PARAMS: clap_plugin_params, get_info(plugin, index, info)) {
            Some(true) => &mut *info,
            _ => return false,
        }
    };
    if info.flags & CLAP_PARAM_IS_MODULATABLE_PER_NOTE_ID != 0 {
        info.flags |= CLAP_PARAM_IS_MODULATABLE_PER_KEY | CLAP_PARAM_IS_MODULATABLE_PER_CHANNEL;
    }
    if is_choice(param) {
        info.flags |= CLAP_PARAM_IS_ENUM;
    }
    info.default_value = clap_value(param, param.default_position());
    true
}

unsafe extern "C" fn get_value(plugin: *const clap_plugin, id: u32, value: *mut f64) -> bool {
    // SAFETY: the host passes its instance, and provides the room.
    param_with(id).is_some_and(|param| unsafe {
        let position = Instance::of(plugin).parts.params.get(param).position();
        write_out(value, clap_value(param, position))
    })
}

unsafe extern "C" fn text_to_value(
    plugin: *const clap_plugin,
    id: u32,
    text: *const c_char,
    value: *mut f64,
) -> bool {
    // SAFETY: these are the host's arguments to the same function, which fills `value` on success.
    unsafe {
        let is_read = framework_call!(
            CLAP_EXT_PARAMS: clap_plugin_params, text_to_value(plugin, id, text, value)
        ) == Some(true);
        if is_read && param_with(id).is_some_and(|it| it.declaration().scale.steps().is_some()) {
            *value = (*value).round();
        }
        is_read
    }
}

/// The framework's flush drops note events, so once a note can be sounding we process instead.
unsafe extern "C" fn flush(
    plugin: *const clap_plugin,
    input: *const clap_input_events,
    output: *const clap_output_events,
) {
    // SAFETY: these are the host's arguments, and it never flushes while it processes.
    unsafe {
        let instance = Instance::of(plugin);
        if instance.life_cycle.can_process.load(Relaxed) {
            process::process_without_audio(plugin, input, output);
        } else {
            output::send_edits(&instance.parts.params, output);
            events::set_positions(&instance.parts.params, input);
        }
    }
}
