//! The licences of all that the plugin holds: its crates, and through one of them the typeface.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use cargo_metadata::{MetadataCommand, Package};

use super::PACKAGE;
use crate::project::{self, Project};

const NAMES: [&str; 5] = ["licen", "unlicen", "copying", "copyright", "notice"];
const INTRODUCTION: &str = "\
Argand holds these Rust crates, unchanged, and through ttf-inter the typeface Inter.
The source code of each is on crates.io, under its name and version.
Each text stands once, after the crates to which it applies.
";

/// The toolchain's folder of the standard library's notices and of the common licences.
pub fn toolchain_notices() -> Result<PathBuf> {
    let mut rustc = Command::new("rustc");
    let sysroot = project::read(rustc.args(["--print", "sysroot"]), "finding the toolchain")?;
    Ok(Path::new(sysroot.trim()).join("share/doc/rust"))
}

/// Every licence text once, after the crates that use it. Fails if a crate has none.
pub fn text(project: &Project, targets: &[&str]) -> Result<String> {
    let crates = linked_crates(project, targets)?;
    let common = toolchain_notices()?.join("licenses");
    let mut users = BTreeMap::<String, String>::new();
    for package in &crates {
        let mut texts = own_texts(package)?;
        if texts.is_empty() {
            let text = standard_text(package, &common, &crates);
            texts.push(text.with_context(|| format!("no licence text for {}", package.name))?);
        }
        texts.sort();
        texts.dedup();
        for text in texts {
            *users.entry(text).or_default() += &credit(package);
        }
    }
    let mut sections: Vec<_> = users.iter().map(|(text, users)| (users, text)).collect();
    sections.sort();
    let rule = "=".repeat(80);
    let section = |(users, text)| format!("\n{rule}\n{users}{rule}\n\n{text}\n");
    Ok(INTRODUCTION.to_owned() + &sections.into_iter().map(section).collect::<String>())
}

/// The crates linked into the plugin. `cargo metadata` alone would also list those that only tests,
/// tasks and unused features need.
fn linked_crates(project: &Project, targets: &[&str]) -> Result<Vec<Package>> {
    let mut tree = project.cargo();
    tree.args(["tree", "--package", PACKAGE, "--prefix=none"]);
    tree.arg("--edges=normal,no-proc-macro");
    tree.args(targets.iter().map(|target| format!("--target={target}")));
    let tree = project::read(&mut tree, "listing the crates")?;
    let filters = targets.iter().map(|it| format!("--filter-platform={it}"));
    let mut metadata = MetadataCommand::new();
    let mut crates = (metadata.other_options(Vec::from_iter(filters)).exec()?).packages;
    crates.retain(|package| {
        let line = format!("{} v{}", package.name, package.version);
        package.source.is_some() && tree.lines().any(|it| it.trim_end_matches(" (*)") == line)
    });
    Ok(crates)
}

fn credit(package: &Package) -> String {
    let licence = package.license.as_deref().unwrap_or("as below");
    let authors = match package.authors.join(", ") {
        names if names.is_empty() => names,
        names => format!(", by {names}"),
    };
    format!(
        "{} {} ({licence}){authors}\n",
        package.name, package.version
    )
}

fn own_texts(package: &Package) -> Result<Vec<String>> {
    let folder = package.manifest_path.parent().context("no folder")?;
    let mut texts = Vec::new();
    for entry in folder.read_dir_utf8()? {
        let entry = entry?;
        let name = entry.file_name().to_lowercase();
        if NAMES.iter().any(|it| name.starts_with(it)) && entry.path().is_file() {
            texts.push(read(entry.path().as_ref())?);
        }
    }
    Ok(texts)
}

/// For a crate that names its licence and ships no copy: the toolchain's copy of one that it
/// offers, or else that of another crate on the very same terms.
fn standard_text(package: &Package, common: &Path, crates: &[Package]) -> Option<String> {
    let offer = package.license.as_ref()?;
    let mut names = offer.split(" OR ");
    let from_toolchain = names.find_map(|name| read(&common.join(format!("{name}.txt"))).ok());
    from_toolchain.or_else(|| {
        let mut alike = crates.iter().filter(|it| it.license == package.license);
        alike.find_map(|it| own_texts(it).ok()?.pop())
    })
}

fn read(path: &Path) -> Result<String> {
    let bytes = fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
    let text = String::from_utf8_lossy(&bytes).replace("\r\n", "\n");
    Ok(text.trim_matches('\n').to_owned())
}

#[test]
fn the_typeface_and_the_crates_are_credited_and_the_test_tools_are_not() {
    let project = Project::enter().unwrap();
    let text = text(&project, &[&project.host().unwrap()]).unwrap();
    for wanted in [
        "The Inter Project Authors",
        "SIL OPEN FONT LICENSE Version 1.1",
        "Mozilla Public License Version 2.0",
        "\nnice-plug 0.4.2 (ISC), by ",
        "\negui ",
        "\nsymphonia ",
    ] {
        assert!(text.contains(wanted), "{wanted:?} is missing");
    }
    assert!(!text.contains("\nclack-host ") && !text.contains("\nwinit "));
}
