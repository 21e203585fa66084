//! Lets the window open before macOS 14.
//!
//! The library calls `-[NSView displayLinkWithTarget:selector:]` without checking that it exists,
//! and the resulting exception aborts the host. But it builds our handler first, and each of its
//! views has a class of its own, which is disposed of with the view. So the handler adds the method
//! to that class, and to no class of the host's. The link that it returns never fires: the adapter
//! draws from its timer instead.

use std::ffi::CString;
use std::mem;
use std::sync::OnceLock;

use objc2::rc::Retained;
use objc2::runtime::{AnyClass, AnyObject, Bool, ClassBuilder, Imp, NSObject, Sel};
use objc2::{ClassType, ffi, msg_send, sel};

type Object = *mut AnyObject;

/// Adds the method to `class` if it is missing, and returns whether it was. `None` means that it
/// could not be added, so the window must not open.
pub fn add_if_missing(class: &AnyClass) -> Option<bool> {
    type Method = extern "C-unwind" fn(Object, Sel, Object, Sel) -> Object;
    let name = sel!(displayLinkWithTarget:selector:);
    if class.responds_to(name) {
        return Some(false);
    }
    idle_link_class()?;
    // SAFETY: the encoding describes `Method`, and the runtime calls the function with that type.
    let is_added = unsafe {
        let function = mem::transmute::<Method, Imp>(new_idle_link);
        let class = std::ptr::from_ref(class).cast_mut();
        ffi::class_addMethod(class, name, function, c"@@:@:".as_ptr())
    };
    is_added.as_bool().then_some(true)
}

extern "C-unwind" fn new_idle_link(_: Object, _: Sel, _target: Object, _action: Sel) -> Object {
    idle_link_class().map_or(std::ptr::null_mut(), |class| {
        // SAFETY: the class inherits `new` from `NSObject`.
        let link: Retained<AnyObject> = unsafe { msg_send![class, new] };
        Retained::autorelease_return(link)
    })
}

/// A class that ignores the three messages that the library sends to a `CADisplayLink`.
fn idle_link_class() -> Option<&'static AnyClass> {
    extern "C-unwind" fn add_to_run_loop(_: Object, _: Sel, _run_loop: Object, _mode: Object) {}
    extern "C-unwind" fn set_paused(_: Object, _: Sel, _is_paused: Bool) {}
    extern "C-unwind" fn invalidate(_: Object, _: Sel) {}

    static CLASS: OnceLock<Option<&'static AnyClass>> = OnceLock::new();
    *CLASS.get_or_init(|| {
        // Each loaded copy of the plugin, such as the CLAP beside the VST3, needs its own name.
        let mut class = (0..1000).find_map(|number| {
            let name = CString::new(format!("ArgandIdleDisplayLink{number}")).ok()?;
            ClassBuilder::new(&name, NSObject::class())
        })?;
        // SAFETY: each function has the signature of `CADisplayLink`'s method of that name.
        unsafe {
            let add = add_to_run_loop as extern "C-unwind" fn(_, _, _, _);
            class.add_method(sel!(addToRunLoop:forMode:), add);
            class.add_method(
                sel!(setPaused:),
                set_paused as extern "C-unwind" fn(_, _, _),
            );
            class.add_method(sel!(invalidate), invalidate as extern "C-unwind" fn(_, _));
        }
        Some(class.register())
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The messages are those of baseview 0.4.2. One that is not understood aborts the test.
    #[test]
    fn a_view_that_lacks_the_display_link_gets_one_that_takes_every_message() {
        let class = ClassBuilder::new(c"ArgandViewOfOldMacOs", NSObject::class());
        let class = class.unwrap().register();
        assert_eq!(add_if_missing(class), Some(true));
        assert_eq!(add_if_missing(class), Some(false));
        assert!(!NSObject::class().responds_to(sel!(displayLinkWithTarget:selector:)));
        // SAFETY: the arguments have the types that the methods declare.
        unsafe {
            let view: Retained<AnyObject> = msg_send![class, new];
            let link: Retained<AnyObject> =
                msg_send![&view, displayLinkWithTarget: &*view, selector: sel!(displayLinkFired:)];
            let () = msg_send![&link, addToRunLoop: &*view, forMode: &*view];
            let () = msg_send![&link, setPaused: true];
            let () = msg_send![&link, invalidate];
        }
    }
}
