//! The window for CLAP. The framework's own extension cannot mark the project as changed,
//! and panics in a host that lacks the GUI extension.

use std::cell::Cell;
use std::ffi::{CStr, c_char};

use clap_sys::ext::gui::*;
use clap_sys::plugin::clap_plugin;

use super::instance::Instance;
use super::text;
use crate::plugin::window::{Embedding, Size};

const API: &CStr = if cfg!(target_os = "macos") {
    CLAP_WINDOW_API_COCOA
} else if cfg!(windows) {
    CLAP_WINDOW_API_WIN32
} else {
    CLAP_WINDOW_API_X11
};

pub static GUI: clap_plugin_gui = clap_plugin_gui {
    is_api_supported: Some(is_supported),
    get_preferred_api: Some(get_preferred_api),
    create: Some(create),
    destroy: Some(destroy),
    set_scale: Some(set_scale),
    get_size: Some(get_size),
    can_resize: Some(can_resize),
    get_resize_hints: Some(get_resize_hints),
    adjust_size: Some(adjust_size),
    set_size: Some(set_size),
    set_parent: Some(set_parent),
    set_transient: Some(set_transient),
    suggest_title: Some(suggest_title),
    show: Some(show),
    hide: Some(hide),
};

#[derive(Default)]
pub struct Gui {
    embedding: Embedding,
    /// Set only by `hide`. Bitwig never calls `show`, so the window shows once it has a parent.
    is_hidden: Cell<bool>,
}

impl Gui {
    pub fn close(&self) {
        self.embedding.close();
    }
}

/// # Safety
/// This is the main thread, and the plugin is initialised.
pub unsafe fn ask_for_size(instance: &Instance) {
    let (embedding, window) = (&instance.gui.embedding, &instance.parts.window);
    embedding.request_size(window, |Size { width, height }| {
        // SAFETY: as the caller promises.
        let answer = unsafe {
            host_call!(instance.host, CLAP_EXT_GUI: clap_host_gui, request_resize(width, height))
        };
        answer == Some(true)
    });
}

/// The window itself is made when its parent is known.
unsafe extern "C" fn create(plugin: *const clap_plugin, api: *const c_char, floats: bool) -> bool {
    // SAFETY: the host passes its instance and a C string.
    let (instance, is_ok) = unsafe { (Instance::of(plugin), is_supported(plugin, api, floats)) };
    if is_ok {
        instance.gui.is_hidden.set(false);
        instance.parts.window.prepare_to_open();
    }
    is_ok
}

unsafe extern "C" fn is_supported(_: *const clap_plugin, api: *const c_char, floats: bool) -> bool {
    // SAFETY: the host passes a C string.
    !floats && unsafe { text(api) } == Some(API)
}

unsafe extern "C" fn get_preferred_api(
    _: *const clap_plugin,
    api: *mut *const c_char,
    floats: *mut bool,
) -> bool {
    // SAFETY: the host passes writable memory or null.
    let outputs = unsafe { api.as_mut().zip(floats.as_mut()) };
    (outputs.map(|(api, floats)| (*api, *floats) = (API.as_ptr(), false))).is_some()
}

unsafe extern "C" fn set_parent(plugin: *const clap_plugin, parent: *const clap_window) -> bool {
    // SAFETY: the host passes its instance and its window.
    let (instance, parent) = unsafe { (Instance::of(plugin), parent.as_ref()) };
    // SAFETY: the API is a C string, and each member of the union is as wide as a pointer.
    let parent = parent.and_then(|parent| unsafe {
        (text(parent.api) == Some(API)).then_some(parent.specific.ptr)
    });
    let (Some(parent), gui, host) = (parent, &instance.gui, instance.host) else {
        return false;
    };
    gui.close();
    let wake_host = move || {
        host.request_callback();
    };
    gui.embedding
        .open(&instance.parts.window, parent, wake_host)
        && (gui.is_hidden.get() || gui.embedding.set_shown(true))
}

unsafe extern "C" fn destroy(plugin: *const clap_plugin) {
    // SAFETY: the host passes its instance, on the main thread.
    unsafe {
        let instance = Instance::of(plugin);
        instance.gui.close();
        instance.report_edits();
    }
}

unsafe extern "C" fn show(plugin: *const clap_plugin) -> bool {
    // SAFETY: the host passes its instance.
    let gui = &unsafe { Instance::of(plugin) }.gui;
    gui.is_hidden.set(false);
    gui.embedding.set_shown(true)
}

unsafe extern "C" fn hide(plugin: *const clap_plugin) -> bool {
    // SAFETY: the host passes its instance.
    let gui = &unsafe { Instance::of(plugin) }.gui;
    gui.is_hidden.set(true);
    gui.embedding.set_shown(false)
}

unsafe extern "C" fn set_scale(plugin: *const clap_plugin, scale: f64) -> bool {
    // SAFETY: the host passes its instance.
    let window = &unsafe { Instance::of(plugin) }.parts.window;
    window.sizing.set_host_scale(scale)
}

unsafe extern "C" fn get_size(plugin: *const clap_plugin, x: *mut u32, y: *mut u32) -> bool {
    // SAFETY: the host passes its instance, and writable memory or null.
    let (instance, outputs) = unsafe { (Instance::of(plugin), x.as_mut().zip(y.as_mut())) };
    let size = instance.parts.window.sizing.size();
    (outputs.map(|(x, y)| (*x, *y) = (size.width, size.height))).is_some()
}

unsafe extern "C" fn adjust_size(plugin: *const clap_plugin, x: *mut u32, y: *mut u32) -> bool {
    // SAFETY: the host passes its instance and a size.
    let (instance, outputs) = unsafe { (Instance::of(plugin), x.as_mut().zip(y.as_mut())) };
    let adjust = |(x, y): (&mut u32, &mut u32)| {
        let size = instance.parts.window.sizing.allowed(Size::new(*x, *y));
        (*x, *y) = (size.width, size.height);
    };
    outputs.map(adjust).is_some()
}

unsafe extern "C" fn set_size(plugin: *const clap_plugin, width: u32, height: u32) -> bool {
    // SAFETY: the host passes its instance.
    let instance = unsafe { Instance::of(plugin) };
    (instance.gui.embedding).set_size(&instance.parts.window, Size::new(width, height))
}

extern "C" fn can_resize(_: *const clap_plugin) -> bool {
    true
}

unsafe extern "C" fn get_resize_hints(
    _: *const clap_plugin,
    hints: *mut clap_gui_resize_hints,
) -> bool {
    let free = clap_gui_resize_hints {
        can_resize_horizontally: true,
        can_resize_vertically: true,
        preserve_aspect_ratio: false,
        aspect_ratio_width: 1,
        aspect_ratio_height: 1,
    };
    // SAFETY: the host passes writable memory or null.
    unsafe { super::write_out(hints, free) }
}

extern "C" fn set_transient(_: *const clap_plugin, _: *const clap_window) -> bool {
    false
}

extern "C" fn suggest_title(_: *const clap_plugin, _: *const c_char) {}
