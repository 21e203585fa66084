//! `cargo xtask wine`: builds for Windows with MinGW, and runs the host and window tests under
//! Wine.

mod mirror;
mod prefix;

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};
use testkit::Display;

use crate::apt::Requirements;
use crate::display;
use crate::project::{self, Project};
use prefix::Prefix;

const TARGET: &str = "x86_64-pc-windows-gnu";
const C_COMPILER: &str = "x86_64-w64-mingw32-gcc";
const REQUIREMENTS: Requirements = Requirements {
    purpose: "the tests under Wine",
    summary: "Wine and MinGW-w64",
    programs: &["wine", "wineserver", C_COMPILER],
    packages: &["wine", "wine64", "gcc-mingw-w64-x86-64-win32"],
};

/// `test_options` go to the test programs: filters, `--skip` and the like.
pub fn run(project: &Project, test_options: &[&str]) -> Result<()> {
    display::set_up()?;
    REQUIREMENTS.install()?;
    add_rust_target()?;
    let building = "building the tests for Windows";
    project::run(cargo_test(project).arg("--no-run"), building)?;

    let folder = project.target.join("under-wine");
    fs::create_dir_all(&folder)?;
    let picture = folder.join("window.png");
    let _ = fs::remove_file(&picture);
    let display = Display::start()?;
    let prefix = Prefix::start(&folder.join("prefix"), &display)?;

    let mut tests = cargo_test(project);
    (tests.args(["--no-fail-fast", "--"]).args(test_options))
        .envs(prefix.environment())
        .env("CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUNNER", "wine")
        .env("ARGAND_PICTURE", &picture)
        .env_remove("ARGAND_CLAP");
    let outcome = mirror::during(&display, || {
        project::run(&mut tests, "the tests under Wine")
    });
    if picture.is_file() {
        println!("The picture of the window is {}", picture.display());
    }
    outcome
}

fn cargo_test(project: &Project) -> Command {
    let mut cargo = project.cargo();
    cargo.args(["test", "--profile=wine", "--target", TARGET]);
    cargo.args(["--test=host", "--test=threads"]);
    cargo
}

fn add_rust_target() -> Result<()> {
    let mut rustc = Command::new("rustc");
    rustc.args(["--print=target-libdir", "--target", TARGET]);
    let libraries = project::read(&mut rustc, "finding the standard library")?;
    if Path::new(libraries.trim()).is_dir() {
        return Ok(());
    }
    let mut rustup = Command::new("rustup");
    project::run(rustup.args(["target", "add", TARGET]), "adding a target")
        .with_context(|| format!("install Rust's standard library for {TARGET}"))
}
