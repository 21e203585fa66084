//! Loads the library under test as a VST3 module. Both bundles hold the same library.

use std::ffi::c_void;
use std::sync::LazyLock;
use std::{mem, ptr};

use libloading::Library;
use vst3::Steinberg::Vst::IComponent;
use vst3::Steinberg::{
    FUnknown, IPluginFactory, IPluginFactory3, IPluginFactory3Trait, IPluginFactoryTrait, kResultOk,
};
use vst3::{ComPtr, Interface};

static MODULE: LazyLock<Library> = LazyLock::new(|| {
    let mut path = crate::host::path_under_test();
    if path.is_dir() {
        path.push("Contents/MacOS/Argand");
    }
    // SAFETY: loading runs this project's own code, and the entry points have these types.
    unsafe {
        let library = Library::new(path).expect("the library loads");
        let entered = if cfg!(windows) {
            let enter = library.get::<extern "system" fn() -> bool>(b"InitDll");
            enter.expect("an entry point")()
        } else {
            let name = if cfg!(target_os = "macos") {
                "bundleEntry"
            } else {
                "ModuleEntry"
            };
            let enter = library.get::<extern "C" fn(*mut c_void) -> bool>(name.as_bytes());
            enter.expect("an entry point")(ptr::null_mut())
        };
        assert!(entered, "the module does not start");
        library
    }
});

/// A new instance of the module's first class. Its factory is given the host's `context`, if any.
pub fn instantiate(context: Option<ComPtr<FUnknown>>) -> ComPtr<IComponent> {
    // SAFETY: these are VST3's calls, in its order, on objects that the plugin has just made.
    unsafe {
        let get = MODULE.get::<extern "system" fn() -> *mut IPluginFactory>(b"GetPluginFactory");
        let factory = ComPtr::from_raw(get.expect("an entry point")()).expect("a factory");
        if let Some(context) = context {
            let factory = factory
                .cast::<IPluginFactory3>()
                .expect("a factory of version 3");
            factory.setHostContext(context.as_ptr());
        }
        let (mut info, mut object) = (mem::zeroed(), ptr::null_mut());
        assert_eq!(factory.getClassInfo(0, &mut info), kResultOk);
        factory.createInstance(
            info.cid.as_ptr(),
            IComponent::IID.as_ptr().cast(),
            &mut object,
        );
        ComPtr::from_raw(object.cast()).expect("the plugin is created")
    }
}
