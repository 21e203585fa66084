//! CLAP's preset discovery: lists the factory presets and the user's folder for a host's browser.
//! It needs no instance.

use std::ffi::{CStr, c_char, c_void};
use std::{fs, path, ptr};

use clap_sys::factory::preset_discovery::*;
use clap_sys::universal_plugin_id::clap_universal_plugin_id;
use clap_sys::version::CLAP_VERSION;

use super::{DESCRIPTOR, c_string, path_of, text};
use crate::preset::{self, EXTENSION, Entry, Library};

type Provider = clap_preset_discovery_provider;
type Receiver = clap_preset_discovery_metadata_receiver;

const PROVIDER_ID: &CStr = c"org.argand-synth.argand.presets";

pub static FACTORY: clap_preset_discovery_factory = clap_preset_discovery_factory {
    count: Some(count),
    get_descriptor: Some(get_descriptor),
    create: Some(create),
};

static PROVIDER: clap_preset_discovery_provider_descriptor =
    clap_preset_discovery_provider_descriptor {
        clap_version: CLAP_VERSION,
        id: PROVIDER_ID.as_ptr(),
        name: c"Argand presets".as_ptr(),
        vendor: c"Argand".as_ptr(),
    };

extern "C" fn count(_: *const clap_preset_discovery_factory) -> u32 {
    1
}

extern "C" fn get_descriptor(
    _: *const clap_preset_discovery_factory,
    index: u32,
) -> *const clap_preset_discovery_provider_descriptor {
    if index == 0 { &PROVIDER } else { ptr::null() }
}

unsafe extern "C" fn create(
    _: *const clap_preset_discovery_factory,
    indexer: *const clap_preset_discovery_indexer,
    id: *const c_char,
) -> *const Provider {
    // SAFETY: the host passes a C string.
    if indexer.is_null() || unsafe { text(id) } != Some(PROVIDER_ID) {
        return ptr::null();
    }
    Box::into_raw(Box::new(Provider {
        desc: &PROVIDER,
        provider_data: indexer.cast_mut().cast(),
        init: Some(init),
        destroy: Some(destroy),
        get_metadata: Some(get_metadata),
        get_extension: Some(get_extension),
    }))
}

unsafe extern "C" fn destroy(provider: *const Provider) {
    // SAFETY: `create` made it, and the host never uses it again.
    drop(unsafe { Box::from_raw(provider.cast_mut()) });
}

extern "C" fn get_extension(_: *const Provider, _: *const c_char) -> *const c_void {
    ptr::null()
}

unsafe extern "C" fn init(provider: *const Provider) -> bool {
    let extension = c_string(EXTENSION);
    let file_type = clap_preset_discovery_filetype {
        name: c"Argand preset".as_ptr(),
        description: c"A sound for the Argand synthesizer".as_ptr(),
        file_extension: extension.as_ptr(),
    };
    let built_in = clap_preset_discovery_location {
        flags: CLAP_PRESET_DISCOVERY_IS_FACTORY_CONTENT,
        name: c"Argand factory presets".as_ptr(),
        kind: CLAP_PRESET_DISCOVERY_LOCATION_PLUGIN,
        location: ptr::null(),
    };
    // A host watches the folder from now on, so it must be there before the first save.
    let folder = Library::user()
        .and_then(|library| path::absolute(library.folder()).ok())
        .filter(|folder| fs::create_dir_all(folder).is_ok())
        .and_then(|folder| folder.to_str().map(c_string));
    let users = folder
        .as_ref()
        .map(|folder| clap_preset_discovery_location {
            flags: CLAP_PRESET_DISCOVERY_IS_USER_CONTENT,
            name: c"Argand user presets".as_ptr(),
            kind: CLAP_PRESET_DISCOVERY_LOCATION_FILE,
            location: folder.as_ptr(),
        });
    // SAFETY: the indexer outlives the provider, and copies what it is given.
    unsafe {
        let indexer = &*((*provider).provider_data).cast::<clap_preset_discovery_indexer>();
        (indexer.declare_filetype).map(|declare| declare(indexer, &file_type));
        for location in [built_in].iter().chain(&users) {
            (indexer.declare_location).map(|declare| declare(indexer, location));
        }
    }
    true
}

unsafe extern "C" fn get_metadata(
    _: *const Provider,
    kind: u32,
    location: *const c_char,
    receiver: *const Receiver,
) -> bool {
    // SAFETY: the host passes a C string or null, and its receiver.
    unsafe {
        match (kind, text(location), receiver.as_ref()) {
            (CLAP_PRESET_DISCOVERY_LOCATION_PLUGIN, _, Some(receiver)) => {
                let mut presets = preset::factory().iter();
                presets.all(|preset| describe(preset, true, receiver));
                true
            }
            (CLAP_PRESET_DISCOVERY_LOCATION_FILE, Some(location), Some(receiver)) => {
                let loaded = Entry::of_file(&path_of(location));
                match (&loaded, receiver.on_error) {
                    (Ok(preset), _) => drop(describe(preset, false, receiver)),
                    (Err(error), Some(report)) => {
                        report(receiver, 0, c_string(&error.to_string()).as_ptr());
                    }
                    (Err(_), None) => {}
                }
                loaded.is_ok()
            }
            _ => false,
        }
    }
}

/// Sends one preset's metadata. Returns whether the host wants more presets.
///
/// # Safety
/// `receiver` is the host's.
unsafe fn describe(preset: &Entry, is_built_in: bool, receiver: &Receiver) -> bool {
    let name = c_string(&preset.name);
    // A preset that has a file to itself needs no key.
    let (key, flags) = match is_built_in {
        true => (name.as_ptr(), CLAP_PRESET_DISCOVERY_IS_FACTORY_CONTENT),
        false => (ptr::null(), CLAP_PRESET_DISCOVERY_IS_USER_CONTENT),
    };
    let plugin = clap_universal_plugin_id {
        abi: c"clap".as_ptr(),
        id: DESCRIPTOR.clap_id().as_ptr(),
    };
    let category = preset.category.to_lowercase();
    let texts = [
        (receiver.set_description, preset.description.as_str()),
        (
            receiver.add_creator,
            if is_built_in { "Argand" } else { "" },
        ),
        (receiver.add_feature, "instrument"),
        (receiver.add_feature, "synthesizer"),
        (receiver.add_feature, &category),
    ];
    let tags = Vec::from_iter(preset.tags.iter().map(|tag| tag.to_lowercase()));
    let features = tags
        .iter()
        .filter(|tag| texts[2..].iter().all(|it| it.1 != *tag));
    let texts = (texts.into_iter()).chain(features.map(|it| (receiver.add_feature, it.as_str())));
    // SAFETY: the receiver copies what it is given.
    unsafe {
        if !(receiver.begin_preset).is_some_and(|begin| begin(receiver, name.as_ptr(), key)) {
            return false;
        }
        receiver.add_plugin_id.inspect(|add| add(receiver, &plugin));
        receiver.set_flags.inspect(|set| set(receiver, flags));
        for (setter, text) in texts.filter(|(_, text)| !text.is_empty()) {
            setter.inspect(|set| set(receiver, c_string(text).as_ptr()));
        }
    }
    true
}
