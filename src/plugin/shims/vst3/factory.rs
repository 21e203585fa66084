//! Describes the plugin to a VST3 host and makes instances of it.

use std::ffi::c_void;
use std::sync::Mutex;

use nice_plug::wrapper::vst3::PluginInfo;
use nice_plug::wrapper::vst3::vst3::{
    Class, ComPtr, ComRef, Steinberg::Linux::IRunLoop, Steinberg::*,
};

use super::instance;
use crate::plugin::{Argand, lock};

pub struct Factory {
    info: PluginInfo,
    run_loop: Mutex<Option<ComPtr<IRunLoop>>>,
}

impl Factory {
    pub fn new() -> Self {
        Self {
            info: PluginInfo::for_plugin::<Argand>(),
            run_loop: Mutex::new(None),
        }
    }
}

impl Class for Factory {
    type Interfaces = (IPluginFactory, IPluginFactory2, IPluginFactory3);
}

/// Writes information about class `index` through the host's pointer. There is only class 0.
///
/// # Safety
/// `place` is null or has room for the answer.
unsafe fn describe<T>(index: int32, place: *mut T, answer: T) -> tresult {
    if index != 0 || place.is_null() {
        return kInvalidArgument;
    }
    // SAFETY: as the caller promises.
    unsafe { place.write(answer) };
    kResultOk
}

impl IPluginFactoryTrait for Factory {
    unsafe fn getFactoryInfo(&self, info: *mut PFactoryInfo) -> tresult {
        // SAFETY: the host provides the room.
        unsafe { describe(0, info, self.info.create_factory_info()) }
    }

    unsafe fn countClasses(&self) -> int32 {
        1
    }

    unsafe fn getClassInfo(&self, index: int32, info: *mut PClassInfo) -> tresult {
        // SAFETY: the host provides the room.
        unsafe { describe(index, info, self.info.create_class_info()) }
    }

    unsafe fn createInstance(
        &self,
        class: FIDString,
        interface: FIDString,
        object: *mut *mut c_void,
    ) -> tresult {
        // SAFETY: both IDs are 16 bytes long, and `object` has room for a pointer.
        unsafe {
            let is_ours = class.cast::<[u8; 16]>().as_ref() == Some(self.info.cid);
            if !is_ours || interface.is_null() || object.is_null() {
                return kInvalidArgument;
            }
            let run_loop = lock(&self.run_loop).clone();
            instance::create(run_loop).map_or(kResultFalse, |instance| {
                let unknown = instance.as_ptr();
                ((*(*unknown).vtbl).queryInterface)(unknown, interface.cast(), object)
            })
        }
    }
}

impl IPluginFactory2Trait for Factory {
    unsafe fn getClassInfo2(&self, index: int32, info: *mut PClassInfo2) -> tresult {
        // SAFETY: the host provides the room.
        unsafe { describe(index, info, self.info.create_class_info_2()) }
    }
}

impl IPluginFactory3Trait for Factory {
    unsafe fn getClassInfoUnicode(&self, index: int32, info: *mut PClassInfoW) -> tresult {
        // SAFETY: the host provides the room.
        unsafe { describe(index, info, self.info.create_class_info_unicode()) }
    }

    unsafe fn setHostContext(&self, context: *mut FUnknown) -> tresult {
        // SAFETY: the host passes its context, or null.
        *lock(&self.run_loop) = unsafe { ComRef::from_raw(context) }.and_then(|it| it.cast());
        kResultOk
    }
}
