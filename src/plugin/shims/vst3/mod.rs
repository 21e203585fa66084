//! The VST3 entry points.

#[macro_use]
mod forward;

mod attachment;
mod bypass;
mod controller;
mod events;
mod expressions;
mod factory;
mod instance;
mod keys;
mod midi_params;
mod notifier;
mod points;
mod process;
mod view;
mod wakeup;
pub mod worker;

use std::ffi::c_void;
use std::ptr;

use nice_plug::wrapper::vst3::vst3::ComWrapper;
use nice_plug::wrapper::vst3::vst3::Steinberg::{
    IPluginFactory, Vst::String128, kResultFalse, kResultOk, tresult,
};

/// The VST3 entry point, which hosts look up by name.
#[allow(non_snake_case)]
#[unsafe(no_mangle)]
pub extern "system" fn GetPluginFactory() -> *mut c_void {
    nice_plug::wrapper::setup_logger::<crate::plugin::Argand>();
    let factory = ComWrapper::new(factory::Factory::new()).to_com_ptr::<IPluginFactory>();
    factory.map_or(ptr::null_mut(), |factory| factory.into_raw().cast())
}

fn to_tresult(has_worked: bool) -> tresult {
    if has_worked { kResultOk } else { kResultFalse }
}

fn utf16(text: &str) -> String128 {
    let mut units = text.encode_utf16().take(127);
    std::array::from_fn(|_| units.next().unwrap_or(0))
}

/// A host calls one function as it loads the library and one as it unloads it, by names that
/// differ between systems. We have nothing to do in either.
macro_rules! loading_hooks {
    ($enter:ident($($handle:ty)?), $exit:ident) => {
        #[unsafe(no_mangle)]
        extern "system" fn $enter($(_: $handle)?) -> bool {
            true
        }

        #[unsafe(no_mangle)]
        extern "system" fn $exit() -> bool {
            true
        }
    };
}

#[cfg(all(unix, not(target_os = "macos")))]
loading_hooks!(ModuleEntry(*mut c_void), ModuleExit);
#[cfg(target_os = "macos")]
loading_hooks!(bundleEntry(*mut c_void), bundleExit);
#[cfg(windows)]
loading_hooks!(InitDll(), ExitDll);
