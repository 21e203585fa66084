//! The released commit that the benchmark runs beside the present code.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::Result;
use testkit::Library;

use crate::project::{self, Project};

pub const COMMIT: &str = "c173ef3";

pub struct Release {
    pub library: Library,
    /// Its factory presets.
    pub presets: PathBuf,
}

impl Release {
    /// Builds it, unless `ARGAND_RELEASE` names a checkout of it in which `cargo xtask bundle` has run.
    pub fn build(project: &Project) -> Result<Self> {
        let checkout = match env::var_os("ARGAND_RELEASE") {
            Some(path) => path.into(),
            None => check_out_and_bundle(project)?,
        };
        Ok(Self {
            library: Library::load(&checkout.join("target/bundled/Argand.clap"))?,
            presets: checkout.join("presets"),
        })
    }
}

fn check_out_and_bundle(project: &Project) -> Result<PathBuf> {
    let checkout = project.target.join(COMMIT);
    let git = |folder: &Path, arguments: &[&str]| {
        let mut git = Command::new("git");
        let what = format!("checking out {COMMIT}, which needs the project's whole history");
        project::run(git.arg("-C").arg(folder).args(arguments), &what)
    };
    if !checkout.join("Cargo.toml").exists() {
        fs::create_dir_all(&checkout)?;
        let here = env::current_dir()?;
        git(&checkout, &["init", "--quiet"])?;
        git(&checkout, &["fetch", "--quiet", &here.to_string_lossy()])?;
        git(&checkout, &["checkout", "--quiet", "--detach", COMMIT])?;
    }
    let mut cargo = project.cargo();
    cargo.env("CARGO_TARGET_DIR", checkout.join("target"));
    cargo.current_dir(&checkout).args(["xtask", "bundle"]);
    project::run(&mut cargo, &format!("building {COMMIT}"))?;
    Ok(checkout)
}
