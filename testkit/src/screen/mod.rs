//! A virtual X11 display, and what it shows.

mod desktop;
mod picture;

pub use desktop::Desktop;
pub use picture::Picture;

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

use anyhow::{Context, Result, ensure};

const NEEDS: &str =
    "this needs Xvfb, xdotool and Mesa, which `cargo xtask test` installs on Debian";

/// An X11 server of our own, which ends when this is dropped.
pub struct Display {
    server: Child,
    number: String,
}

impl Display {
    /// Starts Xvfb on the first free display number.
    pub fn start() -> Result<Self> {
        let mut xvfb = Command::new("Xvfb");
        // Xvfb prints an error for each display number that is in use.
        xvfb.stderr(Stdio::null());
        xvfb.args("-displayfd 1 -nolisten tcp -noreset -screen 0 2700x1800x24".split(' '));
        let mut display = Self {
            server: xvfb.stdout(Stdio::piped()).spawn().context(NEEDS)?,
            number: String::new(),
        };
        let stdout = display.server.stdout.take().context(NEEDS)?;
        BufReader::new(stdout).read_line(&mut display.number)?;
        ensure!(!display.number.trim().is_empty(), "Xvfb did not start");
        Ok(display)
    }

    /// The value for `DISPLAY`.
    pub fn name(&self) -> String {
        format!(":{}", self.number.trim())
    }
}

impl Drop for Display {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}
