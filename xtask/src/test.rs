//! Runs every test: Rust's against the CLAP bundle, then Python's against the VST3 bundle.

use std::path::Path;
use std::process::Command;

use anyhow::Result;

use crate::project::{self, Project};
use crate::{bundle, display, python};

/// Profile settings for the `argand` package alone, so that the tests reuse the dependencies that
/// were compiled for the bundles.
const CHECKS: [&str; 3] = [
    "debug-assertions=true",
    "overflow-checks=true",
    "opt-level=2",
];

/// The command for the Rust tests, whose hosts will load `clap`.
pub fn cargo_test(project: &Project, clap: &Path) -> Command {
    let mut cargo = project.cargo();
    cargo.args(["test", "--workspace", "--release"]);
    cargo.args(CHECKS.map(|it| format!("--config=profile.release.package.argand.{it}")));
    cargo.env("ARGAND_CLAP", clap);
    cargo
}

pub fn run(project: &Project) -> Result<()> {
    // First, since it may ask for a password.
    let display = display::set_up();
    let bundles = bundle::build(project)?;
    let python = python::environment(project, "vst3-venv", "tests/vst3/requirements.txt");

    let mut cargo = cargo_test(project, &bundles.clap);
    cargo.arg("--no-fail-fast");
    let rust_outcome = project::run(&mut cargo, "the Rust tests");
    let rust_outcome = display.and(rust_outcome);

    // The Python tests run even if the Rust tests failed, so one run shows every failure.
    let vst3_outcome = python.and_then(|python| {
        let mut pytest = Command::new(python);
        pytest.args(["-m", "pytest", "-p", "no:cacheprovider", "tests/vst3"]);
        project::run(pytest.env("ARGAND_VST3", bundles.vst3), "the VST3 tests")
    });
    match (rust_outcome, vst3_outcome) {
        (Err(rust), Err(vst3)) => Err(vst3.context(rust)),
        (rust, vst3) => rust.and(vst3),
    }
}
