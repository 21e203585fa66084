//! Names for the keys of a loaded scale, which hosts show in the piano roll.

use std::ffi::c_char;

use clap_sys::ext::note_name::*;
use clap_sys::plugin::clap_plugin;

use super::instance::Instance;
use super::write_out;

/// Each named key with its name, as last announced to the host.
pub type NoteNames = Vec<(u8, String)>;

pub static NOTE_NAME: clap_plugin_note_name = clap_plugin_note_name {
    count: Some(count),
    get: Some(get),
};

/// Notifies the host if the names have changed. Call after any change to the document.
///
/// # Safety
/// This is the main thread, and the plugin is initialised.
pub unsafe fn update(instance: &Instance) {
    let store = &instance.parts.params.store;
    let names = store.read(|document| document.tuning.note_names());
    if *instance.note_names.borrow() != names {
        instance.note_names.replace(names);
        // SAFETY: as the caller promises.
        unsafe { host_call!(instance.host, CLAP_EXT_NOTE_NAME: clap_host_note_name, changed()) };
    }
}

unsafe extern "C" fn count(plugin: *const clap_plugin) -> u32 {
    // SAFETY: the host passes its instance.
    unsafe { Instance::of(plugin) }.note_names.borrow().len() as u32
}

unsafe extern "C" fn get(plugin: *const clap_plugin, index: u32, out: *mut clap_note_name) -> bool {
    // SAFETY: the host passes its instance.
    let names = unsafe { Instance::of(plugin) }.note_names.borrow();
    let Some((key, name)) = names.get(index as usize) else {
        return false;
    };
    let mut note = clap_note_name {
        name: [0; _],
        port: -1,
        key: (*key).into(),
        channel: -1,
    };
    let fitting = &name[..name.floor_char_boundary(note.name.len() - 1)];
    for (place, byte) in note.name.iter_mut().zip(fitting.bytes()) {
        *place = byte as c_char;
    }
    // SAFETY: the host provides the room.
    unsafe { write_out(out, note) }
}
