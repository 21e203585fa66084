//! The window for CLAP. The framework's own extension cannot pass on a mark of unsaved changes,
//! and panics in a host that offers no window extension of its own.

use std::cell::{Cell, RefCell};
use std::ffi::{CStr, c_char};
use std::rc::Rc;

use clap_sys::ext::gui::*;
use clap_sys::plugin::clap_plugin;

use super::instance::Instance;
use super::text;
use crate::plugin::window::{Native, Size};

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
    // The window itself is made when its parent is known.
    create: Some(is_supported),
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
    /// Never borrowed during a call, which the host may answer with another.
    native: RefCell<Option<Rc<Native>>>,
    is_shown: Cell<bool>,
}

impl Gui {
    pub fn close(&self) {
        drop(self.native.take());
    }

    fn native(&self) -> Option<Rc<Native>> {
        self.native.borrow().clone()
    }
}

/// # Safety
/// This is the main thread, and the plugin is initialised.
pub unsafe fn ask_for_size(instance: &Instance) {
    let Some(size) = instance.parts.window.sizing.take_request() else {
        return;
    };
    if instance.gui.native().is_none() {
        return;
    }
    let Size { width, height } = size;
    // SAFETY: as the caller promises.
    let answer = unsafe {
        host_call!(instance.host, CLAP_EXT_GUI: clap_host_gui, request_resize(width, height))
    };
    // A host that agrees need not call `set_size`.
    if answer == Some(true) {
        resize(instance, size);
    }
}

fn resize(instance: &Instance, size: Size) -> bool {
    match instance.gui.native() {
        _ if size.width == 0 || size.height == 0 => false,
        Some(native) => native.resize(size),
        None => {
            instance.parts.window.sizing.remember(size);
            true
        }
    }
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
    // SAFETY: the host provides the room.
    let places = unsafe { api.as_mut().zip(floats.as_mut()) };
    (places.map(|(api, floats)| (*api, *floats) = (API.as_ptr(), false))).is_some()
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
    let native = Native::embedded(&instance.parts.window, parent, move || {
        host.request_callback();
    });
    gui.native.replace(native.map(Rc::new));
    (gui.native()).is_some_and(|native| !gui.is_shown.get() || native.show())
}

unsafe extern "C" fn destroy(plugin: *const clap_plugin) {
    // SAFETY: the host passes its instance, on the main thread.
    unsafe {
        let instance = Instance::of(plugin);
        instance.gui.close();
        instance.gui.is_shown.set(false);
        instance.report_edits();
    }
}

unsafe extern "C" fn show(plugin: *const clap_plugin) -> bool {
    // SAFETY: the host passes its instance.
    let gui = &unsafe { Instance::of(plugin) }.gui;
    gui.is_shown.set(true);
    gui.native().is_none_or(|native| native.show())
}

unsafe extern "C" fn hide(plugin: *const clap_plugin) -> bool {
    // SAFETY: the host passes its instance.
    let gui = &unsafe { Instance::of(plugin) }.gui;
    gui.is_shown.set(false);
    gui.native().is_none_or(|native| native.hide())
}

unsafe extern "C" fn set_scale(plugin: *const clap_plugin, scale: f64) -> bool {
    // SAFETY: the host passes its instance.
    let window = &unsafe { Instance::of(plugin) }.parts.window;
    window.sizing.set_host_scale(scale)
}

unsafe extern "C" fn get_size(plugin: *const clap_plugin, x: *mut u32, y: *mut u32) -> bool {
    // SAFETY: the host passes its instance, and provides the room.
    let (instance, places) = unsafe { (Instance::of(plugin), x.as_mut().zip(y.as_mut())) };
    let size = instance.parts.window.sizing.size();
    (places.map(|(x, y)| (*x, *y) = (size.width, size.height))).is_some()
}

unsafe extern "C" fn adjust_size(plugin: *const clap_plugin, x: *mut u32, y: *mut u32) -> bool {
    // SAFETY: the host passes its instance and a size.
    let (instance, places) = unsafe { (Instance::of(plugin), x.as_mut().zip(y.as_mut())) };
    let adjust = |(x, y): (&mut u32, &mut u32)| {
        let size = instance.parts.window.sizing.allowed(Size::new(*x, *y));
        (*x, *y) = (size.width, size.height);
    };
    places.map(adjust).is_some()
}

unsafe extern "C" fn set_size(plugin: *const clap_plugin, width: u32, height: u32) -> bool {
    // SAFETY: the host passes its instance.
    resize(unsafe { Instance::of(plugin) }, Size::new(width, height))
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
    // SAFETY: the host provides the room.
    unsafe { super::answer(hints, free) }
}

extern "C" fn set_transient(_: *const clap_plugin, _: *const clap_window) -> bool {
    false
}

extern "C" fn suggest_title(_: *const clap_plugin, _: *const c_char) {}
