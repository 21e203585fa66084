//! `cargo xtask resynthesis`: how closely and how quickly Argand and its peers analyse real notes.

use std::env::consts::EXE_SUFFIX;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::project::{self, Project};
use crate::{python, record};

const PAGE: &str = "docs/resynthesis.md";
const PICTURE: &str = "docs/images/resynthesis.png";

/// The recordings, which `peers.py` also names.
const NOTES: &str = "../shared/data/notes";

/// Measures `program`, or else a fresh release build.
pub fn run(project: &Project, program: Option<&str>) -> Result<()> {
    ensure!(
        Path::new(NOTES).is_dir(),
        "{NOTES} is absent: docs/contributing/testing.md says what it holds"
    );
    (Command::new("csound").arg("--version").output()).context(
        "one of the peers is Csound's ATS (on Debian or Ubuntu: sudo apt-get install csound)",
    )?;
    let python = python::environment(
        project,
        "resynthesis-venv",
        "xtask/src/resynthesis/requirements.txt",
    )?;
    let release = project.target.join(format!("release/argand{EXE_SUFFIX}"));
    if program.is_none() {
        project::run(
            project
                .cargo()
                .args(["build", "--release", "--bin", "argand"]),
            "building argand",
        )?;
    }

    let mut compare = Command::new(python);
    compare.args(["-B", "xtask/src/resynthesis/compare.py"]);
    compare.env("OMP_NUM_THREADS", "1");
    compare.arg(program.map_or(release, Into::into));
    compare.arg(project.target.join("resynthesis")).arg(PICTURE);
    let tables = project::read(&mut compare, "comparing with the peers")?;
    print!("{tables}");
    let build = program.map_or("a release build".into(), |it| format!("`{it}`"));
    let note = format!("Measured with {build} on {}.", record::machine());
    record::write(PAGE, "comparison", &format!("{tables}\n{note}\n"))
}
