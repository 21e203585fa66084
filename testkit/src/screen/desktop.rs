//! A virtual display, with a mouse and a keyboard.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    AtomEnum, ConfigureWindowAux, ConnectionExt, CreateGCAux, CreateWindowAux, EventMask,
    ImageFormat, InputFocus, PropMode, Rectangle, StackMode, Window, WindowClass,
};
use x11rb::rust_connection::RustConnection;
use x11rb::wrapper::ConnectionExt as _;
use x11rb::{COPY_DEPTH_FROM_PARENT, COPY_FROM_PARENT, CURRENT_TIME};

use super::{Display, NEEDS, Picture};

/// A connection to an X11 display.
pub struct Desktop {
    x11: RustConnection,
    root: Window,
    _display: Option<Display>,
}

impl Desktop {
    /// Starts a display and makes it this process's, with `home` in place of the user's files.
    /// Call it before any other thread is started.
    pub fn start(home: &Path) -> Result<Self> {
        let display = Display::start()?;
        // SAFETY: no other thread is running that could read the environment.
        unsafe {
            std::env::set_var("DISPLAY", display.name());
            std::env::set_var("HOME", home);
            std::env::set_var("DBUS_SESSION_BUS_ADDRESS", "disabled:");
            std::env::set_var("ARGAND_PRESETS", home.join("Presets"));
        }
        Ok(Self {
            _display: Some(display),
            ..Self::connect()?
        })
    }

    /// Connects to the display that this process already has.
    pub fn connect() -> Result<Self> {
        let (x11, screen) = RustConnection::connect(None)?;
        Ok(Self {
            root: x11.setup().roots[screen].root,
            x11,
            _display: None,
        })
    }

    /// Sets the display's scale for the windows that are opened from now on.
    pub fn set_dots_per_inch(&self, dots: u32) -> Result<()> {
        let (name, text) = (AtomEnum::RESOURCE_MANAGER, format!("Xft.dpi: {dots}\n"));
        let (mode, kind) = (PropMode::REPLACE, AtomEnum::STRING);
        Ok((self
            .x11
            .change_property8(mode, self.root, name, kind, text.as_bytes())?)
        .check()?)
    }

    /// A host's window, `left` pixels from the edge. It has the focus, and listens for keys.
    pub fn frame(&self, left: i16) -> Result<Window> {
        let (x11, frame) = (&self.x11, self.x11.generate_id()?);
        let listens = CreateWindowAux::new().event_mask(EventMask::KEY_PRESS);
        let (depth, class) = (COPY_DEPTH_FROM_PARENT, WindowClass::INPUT_OUTPUT);
        x11.create_window(
            depth,
            frame,
            self.root,
            left,
            0,
            1,
            1,
            0,
            class,
            COPY_FROM_PARENT,
            &listens,
        )?;
        x11.map_window(frame)?;
        x11.set_input_focus(InputFocus::PARENT, frame, CURRENT_TIME)?
            .check()?;
        Ok(frame)
    }

    /// Destroys a frame.
    pub fn destroy(&self, frame: Window) -> Result<()> {
        Ok(self.x11.destroy_window(frame)?.check()?)
    }

    /// Gives a frame this width and height.
    pub fn resize(&self, frame: Window, (width, height): (u32, u32)) -> Result<()> {
        let size = ConfigureWindowAux::new().width(width).height(height);
        Ok(self.x11.configure_window(frame, &size)?.check()?)
    }

    /// Puts a frame above the others.
    pub fn raise(&self, frame: Window) -> Result<()> {
        let on_top = ConfigureWindowAux::new().stack_mode(StackMode::ABOVE);
        Ok(self.x11.configure_window(frame, &on_top)?.check()?)
    }

    /// The plugin's window in `frame`.
    pub fn embedded(&self, frame: Window) -> Result<Window> {
        let children = self.x11.query_tree(frame)?.reply()?.children;
        children.last().copied().context("the frame is empty")
    }

    /// A window's width and height.
    pub fn size(&self, window: Window) -> Result<(u32, u32)> {
        let geometry = self.x11.get_geometry(window)?.reply()?;
        Ok((geometry.width.into(), geometry.height.into()))
    }

    /// A screenshot of a window.
    pub fn picture(&self, window: Window) -> Result<Picture> {
        let (width, height) = self.size(window)?;
        let format = ImageFormat::Z_PIXMAP;
        let image = (self.x11).get_image(format, window, 0, 0, width as u16, height as u16, !0)?;
        Ok(Picture::from_bgrx(width as usize, &image.reply()?.data))
    }

    /// Paints the window's first pixel white. It stays so until the window repaints.
    pub fn mark_first_pixel(&self, window: Window) -> Result<()> {
        let brush = self.x11.generate_id()?;
        (self.x11).create_gc(brush, window, &CreateGCAux::new().foreground(!0))?;
        let pixel = Rectangle {
            x: 0,
            y: 0,
            width: 1,
            height: 1,
        };
        Ok(self
            .x11
            .poly_fill_rectangle(window, brush, &[pixel])?
            .check()?)
    }

    /// How many keys the frames have received since the last call.
    pub fn take_key_presses(&self) -> Result<usize> {
        self.x11.sync()?;
        let events = std::iter::from_fn(|| self.x11.poll_for_event().ok().flatten());
        Ok(events
            .filter(|event| matches!(event, Event::KeyPress(_)))
            .count())
    }

    /// Moves the mouse and presses keys with one of xdotool's commands.
    pub fn act(&self, command: &str) -> Result<()> {
        let status = Command::new("xdotool").args(command.split(' ')).status();
        ensure!(status.context(NEEDS)?.success(), "xdotool {command} failed");
        Ok(())
    }
}
