//! The window for VST3. The framework's view shares the window with a worker thread, which panics
//! if a parameter is automated meanwhile and so aborts the host. It also drops a content scale
//! that is set before the window opens.

use std::ffi::{CStr, c_void};
use std::rc::Rc;

use nice_plug::wrapper::vst3::vst3::Steinberg::*;
use nice_plug::wrapper::vst3::vst3::{Class, ComPtr, ComRef, ComWrapper};

use super::attachment::Attachment;
use super::instance::Instance;
use super::verdict;
use crate::plugin::window::Size;

const PLATFORM: FIDString = if cfg!(target_os = "macos") {
    kPlatformTypeNSView
} else if cfg!(windows) {
    kPlatformTypeHWND
} else {
    kPlatformTypeX11EmbedWindowID
};

struct View(Rc<Attachment>);

impl Class for View {
    type Interfaces = (IPlugView, IPlugViewContentScaleSupport);
}

pub fn create(instance: &Instance) -> Option<ComPtr<IPlugView>> {
    let attachment = Attachment::new(instance);
    let view = ComWrapper::new(View(attachment.clone())).to_com_ptr::<IPlugView>()?;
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
    /// The window gets these events from the system.
    fn ignore_input(&self) -> tresult {
        self.0.tick_if_no_timer();
        kResultFalse
    }
}

impl Drop for View {
    fn drop(&mut self) {
        self.0.close();
    }
}

impl IPlugViewTrait for View {
    unsafe fn isPlatformTypeSupported(&self, platform: FIDString) -> tresult {
        // SAFETY: both are C strings.
        verdict(
            !platform.is_null() && unsafe { CStr::from_ptr(platform) == CStr::from_ptr(PLATFORM) },
        )
    }

    unsafe fn attached(&self, parent: *mut c_void, platform: FIDString) -> tresult {
        // SAFETY: this is the host's argument.
        let is_supported = unsafe { self.isPlatformTypeSupported(platform) } == kResultOk;
        verdict(is_supported && self.0.open(parent))
    }

    unsafe fn removed(&self) -> tresult {
        verdict(self.0.close())
    }

    unsafe fn setFrame(&self, frame: *mut IPlugFrame) -> tresult {
        // SAFETY: the host passes its frame, or null.
        let frame = unsafe { ComRef::from_raw(frame) };
        self.0.set_frame(frame.map(|frame| frame.to_com_ptr()));
        kResultOk
    }

    unsafe fn getSize(&self, rect: *mut ViewRect) -> tresult {
        self.0.tick_if_no_timer();
        if rect.is_null() {
            return kInvalidArgument;
        }
        // SAFETY: the host passes writable memory.
        unsafe { rect.write(rect_of(self.0.window.sizing.size())) };
        kResultOk
    }

    unsafe fn onSize(&self, rect: *mut ViewRect) -> tresult {
        self.0.deliver();
        // SAFETY: the host passes a rectangle.
        let size = unsafe { rect.as_ref() }.map(size_of_rect);
        let Some(size) = size.filter(|size| size.width > 0 && size.height > 0) else {
            return kInvalidArgument;
        };
        verdict(self.0.embedding.set_size(&self.0.window, size))
    }

    unsafe fn canResize(&self) -> tresult {
        kResultOk
    }

    unsafe fn checkSizeConstraint(&self, rect: *mut ViewRect) -> tresult {
        // SAFETY: the host passes a rectangle.
        let Some(rect) = (unsafe { rect.as_mut() }) else {
            return kInvalidArgument;
        };
        let size = self.0.window.sizing.allowed(size_of_rect(rect));
        rect.right = rect.left.saturating_add_unsigned(size.width);
        rect.bottom = rect.top.saturating_add_unsigned(size.height);
        kResultOk
    }

    unsafe fn onWheel(&self, _distance: f32) -> tresult {
        self.ignore_input()
    }

    unsafe fn onKeyDown(&self, _key: char16, _code: i16, _modifiers: i16) -> tresult {
        self.ignore_input()
    }

    unsafe fn onKeyUp(&self, _key: char16, _code: i16, _modifiers: i16) -> tresult {
        self.ignore_input()
    }

    unsafe fn onFocus(&self, _state: TBool) -> tresult {
        self.ignore_input()
    }
}

impl IPlugViewContentScaleSupportTrait for View {
    unsafe fn setContentScaleFactor(&self, scale: f32) -> tresult {
        verdict(self.0.window.sizing.set_host_scale(scale.into()))
    }
}
