//! Gives the host our extension where we have one, and the framework's otherwise.

use std::ffi::{c_char, c_void};
use std::ptr;

use clap_sys::ext::gui::CLAP_EXT_GUI;
use clap_sys::ext::note_name::CLAP_EXT_NOTE_NAME;
use clap_sys::ext::note_ports::*;
use clap_sys::ext::params::CLAP_EXT_PARAMS;
use clap_sys::ext::preset_load::{CLAP_EXT_PRESET_LOAD, CLAP_EXT_PRESET_LOAD_COMPAT};
use clap_sys::ext::render::CLAP_EXT_RENDER;
use clap_sys::ext::state::{CLAP_EXT_STATE, clap_plugin_state};
use clap_sys::ext::tail::CLAP_EXT_TAIL;
use clap_sys::plugin::clap_plugin;
use clap_sys::stream::{clap_istream, clap_ostream};

use super::instance::Instance;
use super::{gui, life_cycle, note_names, params, preset_load, text};
use crate::plugin::shims::state_check;

pub unsafe extern "C" fn get_extension(
    plugin: *const clap_plugin,
    id: *const c_char,
) -> *const c_void {
    fn untyped<T>(table: &'static T) -> *const c_void {
        ptr::from_ref(table).cast()
    }
    let ours = [
        (CLAP_EXT_GUI, untyped(&gui::GUI)),
        (CLAP_EXT_NOTE_NAME, untyped(&note_names::NOTE_NAME)),
        (CLAP_EXT_NOTE_PORTS, untyped(&NOTE_PORTS)),
        (CLAP_EXT_PARAMS, untyped(&params::PARAMS)),
        (CLAP_EXT_PRESET_LOAD, untyped(&preset_load::PRESET_LOAD)),
        (
            CLAP_EXT_PRESET_LOAD_COMPAT,
            untyped(&preset_load::PRESET_LOAD),
        ),
        (CLAP_EXT_RENDER, untyped(&life_cycle::RENDER)),
        (CLAP_EXT_STATE, untyped(&STATE)),
        (CLAP_EXT_TAIL, untyped(&life_cycle::TAIL)),
    ];
    // SAFETY: the host passes its instance and a C string.
    unsafe {
        let wanted = text(id);
        let found = ours.into_iter().find(|&(id, _)| Some(id) == wanted);
        let inherited = || Some(Instance::of(plugin).framework.get_extension?(plugin, id));
        (found.map(|(_, table)| table).or_else(inherited)).unwrap_or(ptr::null())
    }
}

static NOTE_PORTS: clap_plugin_note_ports = clap_plugin_note_ports {
    count: Some(count_ports),
    get: Some(get_port),
};

inherit!(CLAP_EXT_NOTE_PORTS: clap_plugin_note_ports, count as count_ports(is_input: bool) -> u32);

/// Adds MPE to the dialects.
unsafe extern "C" fn get_port(
    plugin: *const clap_plugin,
    index: u32,
    is_input: bool,
    info: *mut clap_note_port_info,
) -> bool {
    // SAFETY: these are the host's arguments to the same function, which fills `info` on success.
    unsafe {
        let found = framework_call!(
            CLAP_EXT_NOTE_PORTS: clap_plugin_note_ports, get(plugin, index, is_input, info)
        ) == Some(true);
        if found {
            (*info).supported_dialects |= CLAP_NOTE_DIALECT_MIDI_MPE;
        }
        found
    }
}

static STATE: clap_plugin_state = clap_plugin_state {
    save: Some(save_state),
    load: Some(load_state),
};

inherit!(CLAP_EXT_STATE: clap_plugin_state, save as save_state(to: *const clap_ostream) -> bool);

/// Fails for a state that our check refuses, which the framework would report as loaded.
unsafe extern "C" fn load_state(plugin: *const clap_plugin, stream: *const clap_istream) -> bool {
    // SAFETY: these are the host's arguments to the same function, on the main thread.
    unsafe {
        let is_loaded = state_check::is_accepted(|| {
            framework_call!(CLAP_EXT_STATE: clap_plugin_state, load(plugin, stream)) == Some(true)
        });
        if is_loaded {
            let instance = Instance::of(plugin);
            instance.parts.note_load();
            note_names::update(instance);
        }
        is_loaded
    }
}
