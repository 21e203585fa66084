//! The CLAP entry point. An instance is the framework's, with some of its functions wrapped.

/// Calls a function of one of the framework's extensions, and gives `None` if it has none.
macro_rules! framework_call {
    ($id:ident: $table:ty, $function:ident($plugin:ident $(, $argument:expr)*)) => {
        Instance::of($plugin)
            .inherited::<$table>($id)
            .and_then(|table| table.$function)
            .map(|function| function($plugin $(, $argument)*))
    };
}

/// Defines a function that only forwards to the framework's.
macro_rules! inherit {
    ($id:ident: $table:ty, $function:ident as $name:ident($($argument:ident: $kind:ty),*) -> $result:ty) => {
        unsafe extern "C" fn $name(plugin: *const clap_plugin $(, $argument: $kind)*) -> $result {
            // SAFETY: these are the host's arguments to the same function.
            unsafe { framework_call!($id: $table, $function(plugin $(, $argument)*)) }
                .unwrap_or_default()
        }
    };
}

/// Calls a function of one of the host's extensions, and gives `None` if it has none.
macro_rules! host_call {
    ($host:expr, $id:ident: $table:ty, $function:ident($($argument:expr),*)) => {
        $host
            .extension::<$table>($id)
            .and_then(|table| table.$function)
            .map(|function| function($host.0 $(, $argument)*))
    };
}

mod events;
mod extensions;
mod gui;
mod instance;
mod life_cycle;
mod note_names;
mod output;
mod params;
mod preset_discovery;
mod preset_load;
mod process;

use std::ffi::{CStr, CString, c_char, c_void};
use std::path::PathBuf;
use std::ptr;
use std::sync::LazyLock;

use clap_sys::factory::preset_discovery::{
    CLAP_PRESET_DISCOVERY_FACTORY_ID, CLAP_PRESET_DISCOVERY_FACTORY_ID_COMPAT,
};
use nice_plug::wrapper::clap::{
    CLAP_PLUGIN_FACTORY_ID, CLAP_VERSION, PluginDescriptor, clap_host, clap_plugin,
    clap_plugin_descriptor, clap_plugin_entry, clap_plugin_factory,
};

use crate::plugin::Argand;
use instance::Instance;

/// The CLAP entry point, which hosts look up by name.
#[allow(non_upper_case_globals)]
#[unsafe(no_mangle)]
#[used]
pub static clap_entry: clap_plugin_entry = clap_plugin_entry {
    clap_version: CLAP_VERSION,
    init: Some(init),
    deinit: Some(deinit),
    get_factory: Some(get_factory),
};

static FACTORY: clap_plugin_factory = clap_plugin_factory {
    get_plugin_count: Some(get_plugin_count),
    get_plugin_descriptor: Some(get_plugin_descriptor),
    create_plugin: Some(create_plugin),
};

static DESCRIPTOR: LazyLock<PluginDescriptor> =
    LazyLock::new(PluginDescriptor::for_plugin::<Argand>);

extern "C" fn init(_path: *const c_char) -> bool {
    nice_plug::wrapper::setup_logger::<Argand>();
    true
}

extern "C" fn deinit() {}

unsafe extern "C" fn get_factory(id: *const c_char) -> *const c_void {
    // SAFETY: the host passes a C string.
    match unsafe { text(id) }.unwrap_or_default() {
        id if id == CLAP_PLUGIN_FACTORY_ID => ptr::from_ref(&FACTORY).cast(),
        id if id == CLAP_PRESET_DISCOVERY_FACTORY_ID
            || id == CLAP_PRESET_DISCOVERY_FACTORY_ID_COMPAT =>
        {
            ptr::from_ref(&preset_discovery::FACTORY).cast()
        }
        _ => ptr::null(),
    }
}

extern "C" fn get_plugin_count(_: *const clap_plugin_factory) -> u32 {
    1
}

extern "C" fn get_plugin_descriptor(
    _: *const clap_plugin_factory,
    index: u32,
) -> *const clap_plugin_descriptor {
    match index {
        0 => DESCRIPTOR.clap_plugin_descriptor(),
        _ => ptr::null(),
    }
}

unsafe extern "C" fn create_plugin(
    _: *const clap_plugin_factory,
    host: *const clap_host,
    id: *const c_char,
) -> *const clap_plugin {
    // SAFETY: the host passes a C string.
    if unsafe { text(id) } != Some(DESCRIPTOR.clap_id()) {
        return ptr::null();
    }
    // SAFETY: a host outlives its plugins.
    unsafe { Instance::create(host) }.unwrap_or(ptr::null())
}

/// # Safety
/// `text` is null or a C string that outlives `'a`.
unsafe fn text<'a>(text: *const c_char) -> Option<&'a CStr> {
    // SAFETY: as the caller promises.
    (!text.is_null()).then(|| unsafe { CStr::from_ptr(text) })
}

fn c_string(text: &str) -> CString {
    CString::new(text.replace('\0', " ")).unwrap_or_default()
}

/// CLAP's texts are UTF-8, but a file's name on Linux may be any bytes.
fn path_of(text: &CStr) -> PathBuf {
    #[cfg(unix)]
    let path = <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(text.to_bytes());
    #[cfg(not(unix))]
    let path = text.to_string_lossy().into_owned();
    path.into()
}

/// Writes a result through the host's pointer. Returns false if the pointer is null.
///
/// # Safety
/// `place` is null or valid for a write.
unsafe fn write_out<T>(place: *mut T, value: T) -> bool {
    // SAFETY: as the caller promises.
    (!place.is_null())
        .then(|| unsafe { place.write(value) })
        .is_some()
}
