//! The folder of the user's own presets.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::{EXTENSION, Entry, Preset};
use crate::file::{self, Draft, Fault, FileError, one_line};

const MAX_STEM_CHARS: usize = 48;

#[derive(Clone, Debug, PartialEq)]
pub struct Library {
    folder: PathBuf,
}

/// What a library holds. A bad file hides none of the good ones.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Listing {
    /// By category, then by name.
    pub presets: Vec<Entry>,
    pub refused: Vec<FileError>,
}

/// What saving does if the library has a preset of that name.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum IfExists {
    Keep,
    Replace,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Saved {
    Written(PathBuf),
    /// Nothing was written: ask, then save with [`IfExists::Replace`].
    Exists,
}

impl Library {
    /// The folder in `ARGAND_PRESETS`, or else `Argand/Presets` in the user's data folder. `None`
    /// for a user with no home.
    pub fn user() -> Option<Self> {
        let chosen = std::env::var_os("ARGAND_PRESETS").filter(|folder| !folder.is_empty());
        let usual = || Some(dirs::data_dir()?.join("Argand").join("Presets"));
        chosen.map(PathBuf::from).or_else(usual).map(Self::at)
    }

    /// The folder is made by the first save.
    pub fn at(folder: impl Into<PathBuf>) -> Self {
        Self {
            folder: folder.into(),
        }
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    pub fn list(&self) -> Listing {
        let mut listing = Listing::default();
        for path in self.preset_files() {
            match path.and_then(|path| Entry::of_file(&path)) {
                Ok(preset) => listing.presets.push(preset),
                Err(error) => listing.refused.push(error),
            }
        }
        (listing.presets)
            .sort_by_cached_key(|p| (p.category.to_lowercase(), p.name.to_lowercase()));
        listing
    }

    /// A preset is known by the name inside its file, in any letter case.
    pub fn save(&self, preset: &Preset, if_exists: IfExists) -> Result<Saved, FileError> {
        if one_line(&preset.name).is_empty() {
            return Err(Fault::new("a preset needs a name").in_file(&self.folder));
        }
        let text = preset.to_text();
        // A text that would not load must not replace a good file.
        Preset::parse(&text).map_err(|fault| fault.in_file(&self.folder))?;
        let has_name =
            |path: &PathBuf| Entry::of_file(path).is_ok_and(|p| p.is_named(&preset.name));
        let (path, finish): (_, fn(Draft) -> io::Result<()>) =
            match self.preset_files().into_iter().flatten().find(has_name) {
                Some(_) if if_exists == IfExists::Keep => return Ok(Saved::Exists),
                Some(path) => (path, Draft::replace),
                None => (self.free_path(&preset.name), Draft::create),
            };
        write(&path, text.as_bytes(), finish)?;
        Ok(Saved::Written(path))
    }

    fn preset_files(&self) -> Vec<Result<PathBuf, FileError>> {
        file::walk(&self.folder, |path| file::has_extension(path, &[EXTENSION]))
    }

    /// Named after the preset, with a number if that file is taken.
    pub(super) fn free_path(&self, name: &str) -> PathBuf {
        let stem = file_stem(name);
        let mut path = self.folder.join(format!("{stem}.{EXTENSION}"));
        let mut number = 1;
        while path.symlink_metadata().is_ok() {
            number += 1;
            path.set_file_name(format!("{stem}-{number}.{EXTENSION}"));
        }
        path
    }
}

/// Made of the name's letters and digits alone.
pub(super) fn file_stem(name: &str) -> String {
    let name: String = name.to_lowercase().chars().take(MAX_STEM_CHARS).collect();
    let mut words: Vec<_> = name.split(|c: char| !c.is_alphanumeric()).collect();
    words.retain(|word| !word.is_empty());
    if words.is_empty() || matches!(words[..], [word] if is_windows_device(word)) {
        words.push("preset");
    }
    words.join("-")
}

/// Writes a whole file, making its folder if need be. `finish` creates or replaces it.
pub(super) fn write(
    path: &Path,
    bytes: &[u8],
    finish: fn(Draft) -> io::Result<()>,
) -> Result<(), FileError> {
    let write = || {
        path.parent().map_or(Ok(()), fs::create_dir_all)?;
        let draft = Draft::new(path)?;
        draft.file().write_all(bytes)?;
        finish(draft)
    };
    write().map_err(|error| Fault::from(error).in_file(path))
}

fn is_windows_device(word: &str) -> bool {
    let letters = word.trim_end_matches(char::is_numeric);
    ["con", "prn", "aux", "nul", "com", "lpt"].contains(&letters)
}
