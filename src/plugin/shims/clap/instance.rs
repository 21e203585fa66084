//! One CLAP instance: a copy of the framework's function table with some entries replaced,
//! followed by the shims' state.

use std::cell::RefCell;
use std::ffi::CStr;
use std::sync::Arc;

use clap_sys::ext::params::{CLAP_EXT_PARAMS, clap_host_params};
use clap_sys::ext::state::{CLAP_EXT_STATE, clap_host_state};
use clap_sys::host::clap_host;
use clap_sys::plugin::clap_plugin;
use nice_plug::wrapper::clap::Wrapper;

use super::gui::Gui;
use super::life_cycle::{self, LifeCycle};
use super::note_names::{self, NoteNames};
use super::{extensions, process};
use crate::plugin::Argand;
use crate::plugin::shims::handover::{self, Parts};
use crate::plugin::shims::param_encoding;

/// `plugin` comes first, so the host's pointer to it is also a pointer to the instance. Only the
/// main thread touches the fields that are not `Sync`.
#[repr(C)]
pub struct Instance {
    plugin: clap_plugin,
    /// The framework's own functions. They find their instance by `plugin_data`, which we keep.
    pub framework: clap_plugin,
    pub host: Host,
    pub parts: Parts,
    pub life_cycle: LifeCycle,
    pub gui: Gui,
    pub note_names: RefCell<NoteNames>,
}

/// The host's function table, which CLAP keeps valid until the instance is destroyed.
#[derive(Clone, Copy)]
pub struct Host(pub &'static clap_host);

impl Host {
    /// # Safety
    /// The plugin is initialised, and `T` is the type that `id` names.
    pub unsafe fn extension<T>(self, id: &CStr) -> Option<&'static T> {
        // SAFETY: as the caller promises.
        unsafe {
            self.0.get_extension?(self.0, id.as_ptr())
                .cast::<T>()
                .as_ref()
        }
    }

    pub fn request_callback(self) {
        if let Some(request) = self.0.request_callback {
            // SAFETY: any thread may ask.
            unsafe { request(self.0) }
        }
    }
}

impl Instance {
    /// # Safety
    /// `host` outlives the instance.
    pub unsafe fn create(host: *const clap_host) -> Option<*const clap_plugin> {
        param_encoding::prepare();
        // SAFETY: as the caller promises.
        let host = unsafe { host.as_ref() }?;
        // SAFETY: likewise.
        let (wrapper, parts) = handover::capture(|| unsafe { Wrapper::<Argand>::new(host) })?;
        let framework = *wrapper.clap_plugin.borrow();
        // The framework's `destroy` releases this reference.
        let _ = Arc::into_raw(wrapper);
        let plugin = clap_plugin {
            destroy: Some(destroy),
            activate: Some(life_cycle::activate),
            start_processing: Some(life_cycle::start_processing),
            process: Some(process::process),
            get_extension: Some(extensions::get_extension),
            on_main_thread: Some(on_main_thread),
            ..framework
        };
        let host = Host(host);
        let _ = (parts.window.host.waker).set(Box::new(move || host.request_callback()));
        let instance = Box::new(Self {
            plugin,
            framework,
            host,
            parts,
            life_cycle: LifeCycle::default(),
            gui: Gui::default(),
            note_names: RefCell::default(),
        });
        Some(Box::into_raw(instance).cast())
    }

    /// # Safety
    /// `plugin` came from [`Self::create`], and is not destroyed within `'a`.
    pub unsafe fn of<'a>(plugin: *const clap_plugin) -> &'a Self {
        // SAFETY: as the caller promises.
        unsafe { &*plugin.cast() }
    }

    /// One of the framework's extensions.
    ///
    /// # Safety
    /// `T` is the type that `id` names.
    pub unsafe fn inherited<T>(&self, id: &CStr) -> Option<&T> {
        let get_extension = self.framework.get_extension?;
        // SAFETY: as the caller promises.
        unsafe {
            get_extension(&self.plugin, id.as_ptr())
                .cast::<T>()
                .as_ref()
        }
    }

    /// Notifies the host of the window's edits. The framework has no way to mark a project dirty.
    ///
    /// # Safety
    /// This is the main thread, and the plugin is initialised.
    pub unsafe fn report_edits(&self) {
        let changes = &self.parts.params.changes;
        // SAFETY: as the caller promises.
        unsafe {
            if changes.has_edits() {
                host_call!(self.host, CLAP_EXT_PARAMS: clap_host_params, request_flush());
            }
            if changes.take_dirty() {
                note_names::update(self);
                host_call!(self.host, CLAP_EXT_STATE: clap_host_state, mark_dirty());
            }
        }
    }
}

unsafe extern "C" fn on_main_thread(plugin: *const clap_plugin) {
    // SAFETY: the host passes its instance, on the main thread.
    unsafe {
        let instance = Instance::of(plugin);
        instance.framework.on_main_thread.inspect(|run| run(plugin));
        instance.report_edits();
        super::gui::ask_for_size(instance);
    }
}

unsafe extern "C" fn destroy(plugin: *const clap_plugin) {
    // SAFETY: the host passes its instance, and never uses it again.
    unsafe {
        let instance = Box::from_raw(plugin.cast::<Instance>().cast_mut());
        instance.gui.close();
        instance.parts.loader.shut_down();
        (instance.framework.destroy).inspect(|destroy| destroy(&instance.plugin));
    }
}
