//! Gathers what a release's archive holds: the bundles and every licence.

use std::fs;

use anyhow::{Context, Result};

use super::{build_into, layout, licences};
use crate::install;
use crate::project::Project;

/// Packages for these Rust targets, or for this machine if there is none.
pub fn run(project: &Project, targets: &[&str]) -> Result<()> {
    let host = project.host()?;
    let named = match targets {
        [] => &[host.as_str()],
        _ => targets,
    };
    let folder = project.target.join("archive/Argand");
    layout::remove(&folder)?;
    let bundles = build_into(project, "distribution", targets, &folder)?;

    fs::copy("LICENSE", folder.join("LICENSE.txt"))?;
    fs::copy(
        "presets/models/CREDITS.md",
        folder.join("LICENSE-recordings.md"),
    )?;
    let crates = licences::text(project, named)?;
    fs::write(folder.join("LICENSE-dependencies.txt"), crates)?;
    let rust = licences::toolchain_notices()?.join("COPYRIGHT-library.html");
    fs::copy(&rust, folder.join("LICENSE-rust.html"))
        .with_context(|| format!("cannot copy {}", rust.display()))?;

    if named.contains(&host.as_str()) {
        install::play_a_note(&bundles.clap)?;
    }
    Ok(())
}
