//! A frame with no border at the top left of a Windows desktop.

use std::{mem, ptr, slice};

use windows_sys::Win32::Foundation::HWND;
use windows_sys::Win32::Graphics::Gdi::*;
use windows_sys::Win32::UI::Input::KeyboardAndMouse::*;
use windows_sys::Win32::UI::WindowsAndMessaging::*;
use windows_sys::w;

use crate::Picture;
use crate::daw::Pixels;

pub struct Frame(HWND);

impl Frame {
    pub fn new() -> Self {
        let (style, none) = (WS_POPUP | WS_VISIBLE | WS_CLIPCHILDREN, ptr::null_mut());
        let (class, title) = (w!("STATIC"), w!(""));
        // SAFETY: the strings are static, and the rest may be null.
        let window = unsafe {
            CreateWindowExW(
                WS_EX_TOPMOST,
                class,
                title,
                style,
                0,
                0,
                1,
                1,
                none,
                none,
                none,
                none,
            )
        };
        assert!(!window.is_null(), "no frame could be made");
        Self(window)
    }

    pub fn handle(&self) -> usize {
        self.0 as usize
    }

    pub fn resize(&self, (width, height): Pixels) {
        // SAFETY: the window is ours.
        unsafe { MoveWindow(self.0, 0, 0, width as i32, height as i32, 1) };
    }

    pub fn raise(&self) {
        // SAFETY: the window is ours.
        unsafe { BringWindowToTop(self.0) };
    }

    /// Copied from the screen, since OpenGL bypasses the window's GDI surface.
    pub fn picture(&self) -> Picture {
        // SAFETY: each object is made, used and freed here, and the bitmap has the size asked for.
        unsafe {
            let (mut area, mut bits, none) = (mem::zeroed(), ptr::null_mut(), ptr::null_mut());
            GetClientRect(self.0, &mut area);
            let (width, height) = (area.right, area.bottom);
            let mut info: BITMAPINFO = mem::zeroed();
            let header = &mut info.bmiHeader;
            header.biSize = size_of::<BITMAPINFOHEADER>() as u32;
            // A negative height puts the top row first.
            (header.biWidth, header.biHeight) = (width, -height);
            (header.biPlanes, header.biBitCount) = (1, 32);
            let screen = GetDC(none);
            let copy = CreateCompatibleDC(screen);
            let bitmap = CreateDIBSection(copy, &info, DIB_RGB_COLORS, &mut bits, none, 0);
            assert!(!bits.is_null(), "no bitmap could be made");
            SelectObject(copy, bitmap);
            BitBlt(copy, 0, 0, width, height, screen, 0, 0, SRCCOPY);
            GdiFlush();
            let bytes = slice::from_raw_parts(bits.cast(), (4 * width * height) as usize);
            let picture = Picture::from_bgrx(width as usize, bytes);
            DeleteDC(copy);
            DeleteObject(bitmap);
            ReleaseDC(none, screen);
            picture
        }
    }

    pub fn point(&self, (x, y): Pixels) {
        // SAFETY: these take only numbers. The second sends a mouse-move message.
        unsafe {
            SetCursorPos(x as i32, y as i32);
            mouse_event(MOUSEEVENTF_MOVE, 0, 0, 0, 0);
        }
    }

    pub fn hold_button(is_down: bool) {
        let change = if is_down {
            MOUSEEVENTF_LEFTDOWN
        } else {
            MOUSEEVENTF_LEFTUP
        };
        // SAFETY: it takes only numbers.
        unsafe { mouse_event(change, 0, 0, 0, 0) };
    }

    pub fn click() {
        Self::hold_button(true);
        Self::hold_button(false);
    }

    /// Dispatches only a few, since a window that paints slowly always has another message waiting.
    pub fn dispatch_events() {
        // SAFETY: a message is plain data, which the first call fills in.
        unsafe {
            let mut message = mem::zeroed();
            for _ in 0..8 {
                if PeekMessageW(&mut message, ptr::null_mut(), 0, 0, PM_REMOVE) == 0 {
                    break;
                }
                TranslateMessage(&message);
                DispatchMessageW(&message);
            }
        }
    }
}

impl Drop for Frame {
    fn drop(&mut self) {
        // SAFETY: the window is ours, and this thread made it.
        unsafe { DestroyWindow(self.0) };
    }
}
