//! Builds the CLAP and VST3 bundles.

mod layout;
mod licences;
mod name;
mod package;

pub use package::run as package;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, bail};
use cargo_metadata::Message;
use testkit::Library;

use crate::project::{self, Project};
use layout::System;

const PACKAGE: &str = "argand";

pub struct Bundles {
    pub clap: PathBuf,
    pub vst3: PathBuf,
}

/// The CLAP that `ARGAND_CLAP` names, or else a new build.
pub fn clap(project: &Project) -> Result<PathBuf> {
    match env::var_os("ARGAND_CLAP") {
        Some(path) => Ok(path.into()),
        None => Ok(build(project)?.clap),
    }
}

/// Loads the bundle that [`clap`] gives.
pub fn library(project: &Project) -> Result<Library> {
    Library::load(&clap(project)?)
}

/// Builds for this machine, into `bundled` in the build folder.
pub fn build(project: &Project) -> Result<Bundles> {
    build_into(project, "release", &[], &project.target.join("bundled"))
}

/// Builds in a cargo profile. No target means this machine; several make a universal macOS binary.
fn build_into(
    project: &Project,
    profile: &str,
    targets: &[&str],
    folder: &Path,
) -> Result<Bundles> {
    let (name, system) = (name::read()?, system_of(project, targets)?);
    let library = if targets.len() > 1 {
        let libraries = targets
            .iter()
            .map(|it| compile(project, profile, Some(it), system));
        let libraries = libraries.collect::<Result<Vec<_>>>()?;
        let universal = project.target.join("universal.dylib");
        let mut lipo = Command::new("lipo");
        lipo.arg("-create").args(libraries).arg("-output");
        project::run(lipo.arg(&universal), "joining the architectures")?;
        universal
    } else {
        compile(project, profile, targets.first().copied(), system)?
    };
    fs::create_dir_all(folder)?;
    let bundles = layout::write(system, &library, &name, &project.version, folder)
        .with_context(|| format!("cannot write the bundles in {}", folder.display()))?;
    if system == System::MacOs {
        // Apple's processors run no unsigned code. This signature needs no certificate.
        let mut codesign = Command::new("codesign");
        codesign.args(["--force", "--sign", "-"]);
        project::run(codesign.args([&bundles.clap, &bundles.vst3]), "signing")?;
    }
    eprintln!("Built {name}.clap and {name}.vst3 in {}", folder.display());
    Ok(bundles)
}

fn system_of(project: &Project, targets: &[&str]) -> Result<System> {
    let is_macos = |target: &&str| System::of(target).is_ok_and(|it| it == System::MacOs);
    match targets {
        [] => System::of(&project.host()?),
        [target] => System::of(target),
        _ if targets.iter().all(is_macos) => Ok(System::MacOs),
        _ => bail!("only a bundle for macOS can hold more than one target"),
    }
}

/// Builds the library for one target: `cargo rustc --crate-type` accepts no more at a time.
fn compile(
    project: &Project,
    profile: &str,
    target: Option<&str>,
    system: System,
) -> Result<PathBuf> {
    let mut cargo = project.cargo();
    cargo.args(["rustc", "--profile", profile, "--lib", "--package", PACKAGE]);
    // Without the Rust library, what only the program calls is not compiled.
    cargo.arg("--crate-type=cdylib");
    cargo.args(target.map(|target| format!("--target={target}")));
    cargo.arg("--message-format=json-render-diagnostics");
    let output = project::read(&mut cargo, "building the plugin")?;

    let files = Message::parse_stream(output.as_bytes()).filter_map(|message| match message {
        Ok(Message::CompilerArtifact(built)) if built.target.name == PACKAGE => {
            Some(built.filenames)
        }
        _ => None,
    });
    let library = files
        .flatten()
        .find(|file| file.extension() == Some(system.library_extension()));
    Ok(library.context("cargo built no library")?.into())
}
