//! The options that choose a sound and a tuning.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use super::parts::{MAX_PARTS, Part, Selection};
use super::{Outcome, warn};
use crate::file::{has_extension, quoted, suggestion};
use crate::preset::{self, Library, Listing, Preset};
use crate::tuning::{self, SCALE_EXTENSIONS, TuningFiles};
use crate::{analysis, library};

#[derive(clap::Args)]
#[group(skip)]
pub struct Options {
    /// A name from `argand presets`, or a preset's file
    #[arg(long, value_name = "NAME_OR_FILE")]
    preset: Option<PathBuf>,
    /// Give tracks or channels a preset of their own: --part "track 2=Solo Violin"
    #[arg(long = "part", value_name = "WHICH=PRESET", conflicts_with = "note", value_parser = Part::read)]
    pub parts: Vec<Part>,
    /// Set a parameter from `argand params`, after the preset: --set "Attack=250 ms", or for one part --set "track 2: Pan=-40 %"
    #[arg(long, value_name = "NAME=VALUE")]
    set: Vec<String>,
    /// A scale's file (.scl, .ascl), or a name from `argand tunings`
    #[arg(long, visible_alias = "tuning", value_name = "NAME_OR_FILE")]
    scl: Option<PathBuf>,
    /// A Scala keyboard mapping
    #[arg(long, value_name = "FILE")]
    kbm: Option<PathBuf>,
}

impl Options {
    /// One for each part, and last the one for all other notes.
    pub fn presets(&self) -> Outcome<Vec<Preset>> {
        if self.parts.len() > MAX_PARTS {
            return Err(format!("there are more than the limit of {MAX_PARTS} parts").into());
        }
        let names = (self.parts.iter().map(|it| Some(&*it.preset))).chain([self.preset.as_deref()]);
        let mut presets: Vec<_> = names.map(playable_preset).collect::<Outcome<_>>()?;
        for setting in &self.set {
            let about = |why| format!("--set {}: {why}", quoted(setting));
            let (parts, own) = self.parts_set_by(setting).map_err(about)?;
            for preset in &mut presets[parts] {
                set(own, preset).map_err(|why| about(why.to_string()))?;
            }
        }
        Ok(presets)
    }

    pub fn has_preset(&self) -> bool {
        self.preset.is_some()
    }

    /// `track 2: Pan=50 %` sets one part, and `Pan=50 %` all. Also returns the `NAME=VALUE`.
    fn parts_set_by<'a>(
        &self,
        setting: &'a str,
    ) -> Result<(RangeInclusive<usize>, &'a str), String> {
        let named = setting.split_once(':').filter(|it| !it.0.contains('='));
        let Some((selection, own)) = named.and_then(|it| Some((Selection::named(it.0)?, it.1)))
        else {
            return Ok((0..=self.parts.len(), setting));
        };
        let selection = selection?;
        let index = self.parts.iter().position(|it| it.selection == selection);
        let index = index.ok_or_else(|| format!("there is no --part for {selection}"))?;
        Ok((index..=index, own.trim_start()))
    }

    pub fn tuning(&self) -> Outcome<TuningFiles> {
        let mut files = TuningFiles::default();
        if let Some(path) = &self.scl {
            load_scale(&mut files, path)?;
        }
        if let Some(path) = &self.kbm {
            files.load_mapping(path)?;
        }
        Ok(files)
    }

    pub fn inputs(&self) -> impl Iterator<Item = &PathBuf> {
        [&self.preset, &self.scl, &self.kbm]
            .into_iter()
            .flatten()
            .chain(self.parts.iter().map(|it| &it.preset))
    }
}

/// Each setting is `NAME=VALUE`.
pub fn apply(settings: &[String], preset: &mut Preset) -> Outcome {
    for setting in settings {
        set(setting, preset).map_err(|why| format!("--set {}: {why}", quoted(setting)))?;
    }
    Ok(())
}

fn set(setting: &str, preset: &mut Preset) -> Outcome {
    let (name, value) = setting.split_once('=').ok_or("expected NAME=VALUE")?;
    Ok(preset.set(name, value)?)
}

fn playable_preset(name_or_file: Option<&Path>) -> Outcome<Preset> {
    let preset = preset_or_default(name_or_file)?;
    let missing =
        (preset.content.recordings.iter().flatten()).find_map(|it| preset::describe_missing(it));
    match missing {
        Some(missing) => Err(format!(
            "{missing} Copy that file there, or make it again with `argand analyze`."
        )
        .into()),
        None => Ok(preset),
    }
}

/// A file takes precedence over a built-in name.
fn load_scale(files: &mut TuningFiles, name_or_file: &Path) -> Outcome {
    let name = name_or_file.to_string_lossy();
    if looks_like_a_file(name_or_file, &SCALE_EXTENSIONS) {
        return Ok(files.load_scale(name_or_file)?);
    }
    let known = || tuning::factory().iter();
    let named = known().find(|tuning| tuning.is_named(&name));
    let named = named.ok_or_else(|| not_listed("tunings", &name, known().map(|it| it.name)))?;
    files.load_factory(named);
    Ok(())
}

fn looks_like_a_file(path: &Path, extensions: &[&str]) -> bool {
    path.exists() && !path.is_dir()
        || path.to_string_lossy().contains(std::path::is_separator)
        || (extensions.iter()).any(|&extension| path.extension() == Some(extension.as_ref()))
}

pub fn preset_or_default(name_or_file: Option<&Path>) -> Outcome<Preset> {
    name_or_file.map_or_else(|| Ok(Preset::default()), find_preset)
}

/// Looks among the user's presets, then among the factory's, and then for a file.
fn find_preset(name_or_file: &Path) -> Outcome<Preset> {
    let name = name_or_file.to_string_lossy();
    let Listing { presets, refused } = Library::user().map(|it| it.list()).unwrap_or_default();
    let known = || presets.iter().chain(preset::factory());
    let named = known().find(|preset| preset.is_named(&name));
    if named.is_none() && looks_like_a_file(name_or_file, &[preset::EXTENSION]) {
        if [&library::EXTENSIONS[..], &analysis::EXTENSIONS]
            .iter()
            .any(|it| has_extension(name_or_file, it))
        {
            return Err(preset::needs_analysis(&name).into());
        }
        return Ok(Preset::load(name_or_file)?);
    }
    // One of the unreadable files may be the preset that was meant.
    refused.iter().for_each(warn);
    let names = known().map(|preset| preset.name.as_str());
    let named = named.ok_or_else(|| not_listed("presets", &name, names))?;
    Ok(named.load()?)
}

fn not_listed<'a>(command: &str, name: &str, known: impl Iterator<Item = &'a str>) -> String {
    let (hint, name) = (suggestion(name, known), quoted(name));
    format!("`argand {command}` lists no {name}, and there is no such file{hint}")
}
