//! A Wine prefix, which is a Windows installation in a folder. The user's own is left alone.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::Result;
use testkit::Display;

use super::C_COMPILER;
use crate::project;

/// The prefix's server and its programs run until this is dropped.
pub struct Prefix {
    folder: PathBuf,
    display_name: String,
}

impl Prefix {
    /// Makes the prefix if it does not exist yet, and starts it on the display.
    pub fn start(folder: &Path, display: &Display) -> Result<Self> {
        std::fs::create_dir_all(folder)?;
        let prefix = Self {
            folder: folder.into(),
            display_name: display.name(),
        };
        // A server left by an interrupted run would still use that run's display.
        prefix.stop();
        // With a persistent server, Wine's services start once, and not again for each test.
        let mut server = prefix.command("wineserver");
        project::run(server.arg("--persistent"), "starting Wine's server")?;
        let mut boot = prefix.command("wine");
        project::run(boot.arg("wineboot"), "setting up the Wine prefix")?;
        prefix.add_missing_library()?;
        Ok(prefix)
    }

    /// The environment variables with which `wine` runs a program here.
    pub fn environment(&self) -> [(&'static str, OsString); 4] {
        [
            ("WINEPREFIX", self.folder.clone().into()),
            ("DISPLAY", self.display_name.clone().into()),
            ("WINEDEBUG", "-all".into()),
            // No offer to download .NET or a browser engine, and no entries in the user's menus.
            (
                "WINEDLLOVERRIDES",
                "mscoree,mshtml,winemenubuilder.exe=".into(),
            ),
        ]
    }

    fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.envs(self.environment());
        command
    }

    /// Rust's standard library imports `bcryptprimitives.dll`, which Wine 8.0 lacks.
    fn add_missing_library(&self) -> Result<()> {
        let library = (self.folder).join("drive_c/windows/system32/bcryptprimitives.dll");
        if library.is_file() {
            return Ok(());
        }
        let mut compile = Command::new(C_COMPILER);
        compile.args(["-shared", "xtask/src/wine/bcryptprimitives.c", "-o"]);
        project::run(compile.arg(library), "building bcryptprimitives.dll")
    }

    /// Ends this prefix's server and programs, if any are running.
    fn stop(&self) {
        for option in ["--kill", "--wait"] {
            let mut server = self.command("wineserver");
            let _ = server.arg(option).stderr(Stdio::null()).status();
        }
    }
}

impl Drop for Prefix {
    fn drop(&mut self) {
        self.stop();
    }
}
