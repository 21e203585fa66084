//! VoiceOver on macOS.
//!
//! AccessKit makes a lasting subclass of the view's class, and `baseview` disposes of that class with
//! the view. So the adapter goes on the OpenGL view inside, and the outer view forwards to it.

use std::cell::{Cell, RefCell};
use std::ffi::{CStr, c_void};
use std::sync::OnceLock;
use std::{mem, ptr};

use accesskit_macos::SubclassingAdapter;
use baseview::WindowContext;
use egui::accesskit::TreeUpdate;
use objc2::rc::Retained;
use objc2::runtime::{AnyClass, AnyObject, Imp, Sel};
use objc2::{ffi, msg_send, sel};
use objc2_app_kit::{NSView, NSWorkspace};
use objc2_foundation::NSPoint;

use super::Requests;
use crate::plugin::window::platform::view;

/// AccessKit registers these, and panics inside AppKit's call if the name is taken.
const CLASSES: [&CStr; 2] = [c"AccessKitNode", c"AccessKitSubclassAssociatedObject"];

pub struct Adapter {
    /// Made only once VoiceOver or Switch Control runs, so that no other plugin loses the classes'
    /// names for nothing.
    adapter: RefCell<Option<SubclassingAdapter>>,
    has_tried: Cell<bool>,
    requests: Requests,
}

impl Adapter {
    pub fn new(_: &WindowContext, requests: Requests) -> Option<Self> {
        Some(Self {
            adapter: RefCell::new(None),
            has_tried: Cell::new(false),
            requests,
        })
    }

    pub fn poll(&self, context: &WindowContext) {
        let workspace = NSWorkspace::sharedWorkspace();
        let has_reader = workspace.isVoiceOverEnabled() || workspace.isSwitchControlEnabled();
        self.requests.set_reader(has_reader);
        if has_reader && !self.has_tried.replace(true) {
            self.adapter.replace(self.attach(context));
        }
    }

    fn attach(&self, context: &WindowContext) -> Option<SubclassingAdapter> {
        let outer = view(context)?;
        let inner = inner_view(&outer).filter(|_| claim_classes())?;
        let inner = Retained::as_ptr(&inner).cast_mut().cast();
        let requests = || self.requests.clone();
        // SAFETY: `inner` is a live `NSView`, and this is the main thread.
        let adapter = unsafe { SubclassingAdapter::new(inner, requests(), requests()) };
        add_forwarding(outer.class());
        Some(adapter)
    }

    pub fn update(&self, tree: TreeUpdate, has_focus: bool) {
        // Raising the events can re-enter the window, so the borrow ends first.
        let events = self.adapter.borrow_mut().as_mut().map(|it| {
            [
                it.update_if_active(|| tree),
                it.update_view_focus_state(has_focus),
            ]
        });
        for events in events.into_iter().flatten().flatten() {
            events.raise();
        }
    }
}

/// `Dl_info`.
#[repr(C)]
struct LibraryInfo {
    path: *const std::ffi::c_char,
    rest: [*const c_void; 3],
}

unsafe extern "C" {
    fn dladdr(address: *const c_void, info: &mut LibraryInfo) -> i32;
    fn dlopen(path: *const std::ffi::c_char, flags: i32) -> *mut c_void;
}

/// Returns whether AccessKit's classes are this library's to register. They outlive every window,
/// so the library then stays loaded.
fn claim_classes() -> bool {
    /// `RTLD_LAZY`, `RTLD_NOLOAD` and `RTLD_NODELETE`.
    const KEEP_LOADED: i32 = 0x1 | 0x10 | 0x80;
    static ARE_OURS: OnceLock<bool> = OnceLock::new();
    *ARE_OURS.get_or_init(|| {
        let mut info = LibraryInfo {
            path: ptr::null(),
            rest: [ptr::null(); 3],
        };
        CLASSES.iter().all(|name| AnyClass::get(name).is_none())
            // SAFETY: `dladdr` only looks the address up, and on success gives a valid path.
            && unsafe {
                dladdr((&raw const ARE_OURS).cast(), &mut info) != 0
                    && !dlopen(info.path, KEEP_LOADED).is_null()
            }
    })
}

fn inner_view(outer: &NSView) -> Option<Retained<NSView>> {
    outer.subviews().firstObject()
}

/// `class` belongs to the outer view alone, which is the one that has the focus and takes the hits.
fn add_forwarding(class: &AnyClass) {
    type Focused = extern "C-unwind" fn(&NSView, Sel) -> *mut AnyObject;
    type HitTest = extern "C-unwind" fn(&NSView, Sel, NSPoint) -> *mut AnyObject;
    extern "C-unwind" fn focused(outer: &NSView, _: Sel) -> *mut AnyObject {
        // SAFETY: every `NSView` has this method.
        let ask = |it: Retained<NSView>| unsafe { msg_send![&it, accessibilityFocusedUIElement] };
        inner_view(outer).map_or(ptr::null_mut(), ask)
    }
    extern "C-unwind" fn hit_test(outer: &NSView, _: Sel, at: NSPoint) -> *mut AnyObject {
        // SAFETY: every `NSView` has this method.
        let ask = |it: Retained<NSView>| unsafe { msg_send![&it, accessibilityHitTest: at] };
        inner_view(outer).map_or(ptr::null_mut(), ask)
    }
    let class = ptr::from_ref(class).cast_mut();
    // SAFETY: each encoding describes its function, and the runtime calls it with that type.
    unsafe {
        let (name, method) = (sel!(accessibilityFocusedUIElement), focused as Focused);
        let method = mem::transmute::<Focused, Imp>(method);
        ffi::class_addMethod(class, name, method, c"@@:".as_ptr());
        let (name, method) = (sel!(accessibilityHitTest:), hit_test as HitTest);
        let method = mem::transmute::<HitTest, Imp>(method);
        ffi::class_addMethod(class, name, method, c"@@:{CGPoint=dd}".as_ptr());
    }
}
