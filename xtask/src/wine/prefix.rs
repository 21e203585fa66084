//! A Wine prefix, which is a Windows installation in a folder. The user's own is left alone.

use std::ffi::OsString;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use anyhow::{Context, Result};
use testkit::Display;

use super::C_COMPILER;
use crate::project;

/// The prefix's server and its programs run until this is dropped.
pub struct Prefix {
    folder: PathBuf,
    display_name: String,
    shell: Option<Child>,
}

impl Prefix {
    /// Makes the prefix if it does not exist yet, and starts it on the display.
    pub fn start(folder: &Path, display: &Display) -> Result<Self> {
        std::fs::create_dir_all(folder)?;
        let mut prefix = Self {
            folder: folder.into(),
            display_name: display.name(),
            shell: None,
        };
        // A server left by an interrupted run would still use that run's display.
        prefix.stop();
        prefix.start_shell()?;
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

    /// Starts a shell that waits for input, and so keeps Wine's desktop process alive. Otherwise a
    /// test would start that process, which would inherit the test's output pipe and never close
    /// it.
    fn start_shell(&mut self) -> Result<()> {
        let mut wine = self.command("wine");
        wine.arg("cmd").stdin(Stdio::piped()).stdout(Stdio::piped());
        let shell = self
            .shell
            .insert(wine.spawn().context("cannot start wine")?);
        let output = shell.stdout.as_mut().expect("a pipe");
        (output.read_exact(&mut [0])).context("Wine's shell did not start")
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
        if let Some(shell) = &mut self.shell {
            let _ = shell.wait();
        }
    }
}
