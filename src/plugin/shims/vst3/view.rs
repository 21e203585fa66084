//! The window for VST3. The framework's view shares the window with a worker thread, which panics
//! if a parameter is automated meanwhile and so aborts the host. It also drops a content scale
//! that is set before the window opens.

use std::cell::RefCell;
use std::ffi::{CStr, c_void};
use std::rc::Rc;

use nice_plug::wrapper::vst3::vst3::Steinberg::*;
use nice_plug::wrapper::vst3::vst3::{Class, ComPtr, ComRef, ComWrapper};

use super::attachment::Attachment;
use super::instance::Instance;
use super::{keys, to_tresult};
use crate::plugin::window::Size;

const PLATFORM: FIDString = if cfg!(target_os = "macos") {
    kPlatformTypeNSView
} else if cfg!(windows) {
    kPlatformTypeHWND
} else {
    kPlatformTypeX11EmbedWindowID
};

struct View {
    attachment: Rc<Attachment>,
    /// The keys whose presses the editor took. Their releases are withheld from the host too.
    taken_keys: RefCell<Vec<(char16, i16)>>,
}

impl Class for View {
    type Interfaces = (IPlugView, IPlugViewContentScaleSupport);
}

pub fn create(instance: &Instance) -> Option<ComPtr<IPlugView>> {
    let attachment = Attachment::new(instance);
    attachment.window.prepare_to_open();
    let view = ComWrapper::new(View {
        attachment: attachment.clone(),
        taken_keys: RefCell::default(),
    });
    let view = view.to_com_ptr::<IPlugView>()?;
    attachment.view.set(view.as_ptr());
    Some(view)
}

pub fn rect_of(size: Size) -> ViewRect {
    ViewRect {
        left: 0,
        top: 0,
        right: size.width as i32,
        bottom: size.height as i32,
    }
}

fn size_of_rect(rect: &ViewRect) -> Size {
    let side = |from: i32, to: i32| to.saturating_sub(from).max(0) as u32;
    Size::new(side(rect.left, rect.right), side(rect.top, rect.bottom))
}

impl View {
    /// Returns whether the key was among the taken ones.
    fn forget_key(&self, key: (char16, i16)) -> bool {
        let mut taken = self.taken_keys.borrow_mut();
        taken.extract_if(.., |it| *it == key).count() > 0
    }

    /// The window gets these events from the system.
    fn ignore_input(&self) -> tresult {
        self.attachment.tick_if_no_timer();
        kResultFalse
    }
}

impl Drop for View {
    fn drop(&mut self) {
        self.attachment.close();
    }
}

impl IPlugViewTrait for View {
    unsafe fn isPlatformTypeSupported(&self, platform: FIDString) -> tresult {
        // SAFETY: both are C strings.
        to_tresult(
            !platform.is_null() && unsafe { CStr::from_ptr(platform) == CStr::from_ptr(PLATFORM) },
        )
    }

    unsafe fn attached(&self, parent: *mut c_void, platform: FIDString) -> tresult {
        // SAFETY: this is the host's argument.
        let is_supported = unsafe { self.isPlatformTypeSupported(platform) } == kResultOk;
        to_tresult(is_supported && self.attachment.open(parent))
    }

    unsafe fn removed(&self) -> tresult {
        to_tresult(self.attachment.close())
    }

    unsafe fn setFrame(&self, frame: *mut IPlugFrame) -> tresult {
        // SAFETY: the host passes its frame, or null.
        let frame = unsafe { ComRef::from_raw(frame) };
        self.attachment
            .set_frame(frame.map(|frame| frame.to_com_ptr()));
        kResultOk
    }

    unsafe fn getSize(&self, rect: *mut ViewRect) -> tresult {
        self.attachment.tick_if_no_timer();
        if rect.is_null() {
            return kInvalidArgument;
        }
        // SAFETY: the host passes writable memory.
        unsafe { rect.write(rect_of(self.attachment.window.sizing.size())) };
        kResultOk
    }

    unsafe fn onSize(&self, rect: *mut ViewRect) -> tresult {
        self.attachment.deliver();
        // SAFETY: the host passes a rectangle.
        let size = unsafe { rect.as_ref() }.map(size_of_rect);
        let Some(size) = size.filter(|size| size.width > 0 && size.height > 0) else {
            return kInvalidArgument;
        };
        to_tresult(
            self.attachment
                .embedding
                .set_size(&self.attachment.window, size),
        )
    }

    unsafe fn canResize(&self) -> tresult {
        kResultOk
    }

    unsafe fn checkSizeConstraint(&self, rect: *mut ViewRect) -> tresult {
        // SAFETY: the host passes a rectangle.
        let Some(rect) = (unsafe { rect.as_mut() }) else {
            return kInvalidArgument;
        };
        let size = self.attachment.window.sizing.allowed(size_of_rect(rect));
        rect.right = rect.left.saturating_add_unsigned(size.width);
        rect.bottom = rect.top.saturating_add_unsigned(size.height);
        kResultOk
    }

    unsafe fn onWheel(&self, _distance: f32) -> tresult {
        self.ignore_input()
    }

    unsafe fn onKeyDown(&self, key: char16, code: i16, modifiers: i16) -> tresult {
        self.attachment.tick_if_no_timer();
        let event = keys::translate(key, code, modifiers, cfg!(target_os = "macos"));
        let is_taken = event.is_some_and(|event| self.attachment.window.host_keys.offer(event));
        self.forget_key((key, code));
        (self.taken_keys.borrow_mut()).extend(is_taken.then_some((key, code)));
        to_tresult(is_taken)
    }

    unsafe fn onKeyUp(&self, key: char16, code: i16, _modifiers: i16) -> tresult {
        self.attachment.tick_if_no_timer();
        to_tresult(self.forget_key((key, code)))
    }

    unsafe fn onFocus(&self, _state: TBool) -> tresult {
        self.ignore_input()
    }
}

impl IPlugViewContentScaleSupportTrait for View {
    unsafe fn setContentScaleFactor(&self, scale: f32) -> tresult {
        to_tresult(self.attachment.window.sizing.set_host_scale(scale.into()))
    }
}
