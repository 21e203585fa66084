//! Makes the factory bank's models from the recordings in two Debian packages, and from formulas.

mod font;
mod note;
mod recipes;
mod tables;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail};

use crate::project::{self, Project};
use font::Font;
use note::Note;
use recipes::{Origin, RECIPES, Recipe};
use tables::TABLES;

const FONT_PACKAGE: &str = "musescore-general-soundfont-lossless";
const FONT: &str = "usr/share/sounds/sf2/MuseScore_General_Full.sf2";
const FILES_PACKAGE: &str = "sonic-pi-samples";
const FILES: &str = "usr/share/sonic-pi/samples";

const MODELS: &str = "presets/models";

/// Makes the named models, or all of them if none is named.
pub fn run(project: &Project, names: &[&str]) -> Result<()> {
    let recorded = RECIPES.iter().map(|recipe| recipe.name);
    let known = Vec::from_iter(recorded.chain(TABLES.map(|table| table.0)));
    if let Some(unknown) = names.iter().find(|name| !known.contains(name)) {
        bail!(
            "there is no model `{unknown}`; there are {}",
            known.join(", ")
        );
    }
    let folder = project.target.join("models");
    fs::create_dir_all(&folder)?;
    fs::create_dir_all(MODELS)?;

    // The models are compiled into the program, so writing one would make cargo rebuild it.
    // It is therefore built once, first.
    let build = ["build", "--release", "--workspace", "--bin", "argand"];
    project::run(project.cargo().args(build), "building the program")?;
    let program = project.target.join("release/argand");

    let is_wanted = |recipe: &&Recipe| names.is_empty() || names.contains(&recipe.name);
    for (name, formula) in TABLES {
        if names.is_empty() || names.contains(&name) {
            let preset = folder.join(format!("{name}.argand"));
            tables::make(formula, &program, &preset)?;
            save_model(&preset, name)?;
        }
    }
    if !RECIPES.iter().any(|recipe| is_wanted(&recipe)) {
        return Ok(());
    }
    let font_path = unpack(FONT_PACKAGE, &folder)?.join(FONT);
    let mut font = Font::open(&font_path)?;
    let files = unpack(FILES_PACKAGE, &folder)?.join(FILES);
    for recipe in RECIPES.iter().filter(is_wanted) {
        let preset = folder.join(format!("{}.argand", recipe.name));
        let mut analyze = Command::new(&program);
        analyze.arg("analyze").arg("-o").arg(&preset);
        analyze.arg(format!("--bytes-per-second={}", recipe.bytes_per_second));
        analyze.args(recipe.root.map(|key| format!("--root={key}")));
        match recipe.origin {
            Origin::Program(name) => {
                analyze.arg(&font_path).args(["--program", name]);
            }
            Origin::StereoFile(name) => {
                analyze.arg(files.join(format!("{name}.flac")));
            }
            Origin::File(name) => {
                analyze
                    .arg("--mono")
                    .arg(files.join(format!("{name}.flac")));
            }
            Origin::Font(parts, ending) | Origin::StereoFont(parts, ending) => {
                let is_stereo = matches!(recipe.origin, Origin::StereoFont(..));
                for part in parts {
                    for &key in part.keys {
                        let mut channels = vec![font.note(part.instrument, key, false)?];
                        if is_stereo {
                            channels.push(font.note(part.instrument, key, true)?);
                        }
                        channels.iter_mut().for_each(|note| note.end(ending));
                        let path = folder.join(format!("{} {key}.wav", part.instrument));
                        fs::write(&path, Note::wav(&channels, part.peak))?;
                        analyze.arg(path);
                    }
                }
            }
        }
        project::run(&mut analyze, recipe.name)?;
        save_model(&preset, recipe.name)?;
    }
    Ok(())
}

/// Downloads and unpacks a package, unless that has been done. It installs nothing.
fn unpack(package: &str, folder: &Path) -> Result<PathBuf> {
    let unpacked = folder.join(package);
    if !unpacked.exists() {
        fs::create_dir_all(folder)?;
        let scratch = tempfile::tempdir_in(folder)?;
        let mut download = Command::new("apt-get");
        download.args(["download", package]).current_dir(&scratch);
        project::run(&mut download, &format!("downloading {package}"))?;
        let archive = fs::read_dir(&scratch)?.next();
        let archive = archive.with_context(|| format!("apt gave no file for {package}"))??;
        let contents = scratch.path().join("contents");
        let mut extract = Command::new("dpkg-deb");
        extract.arg("--extract").arg(archive.path()).arg(&contents);
        project::run(&mut extract, &format!("unpacking {package}"))?;
        fs::rename(contents, &unpacked)?;
    }
    Ok(unpacked)
}

/// Copies the model out of a preset into `presets/models`.
fn save_model(preset: &Path, name: &str) -> Result<()> {
    let text = fs::read_to_string(preset)?;
    let model = text
        .lines()
        .find_map(|line| line.strip_prefix("Recording A = "));
    let model = model.with_context(|| format!("{} holds no model", preset.display()))?;
    println!("{name}: {} kB\n", model.len() / 1000);
    Ok(fs::write(
        Path::new(MODELS).join(format!("{name}.model")),
        model,
    )?)
}
