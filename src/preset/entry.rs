//! A preset as a list shows it. Making one decodes no recording.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use super::read::Recordings;
use super::{EXTENSION, MAX_BYTES, Preset};
use crate::file::{self, FileError};

/// The text of every file in `presets/`, gathered by `build.rs`.
const FACTORY_TEXTS: &[&str] = include!(concat!(env!("OUT_DIR"), "/factory.rs"));

/// More than all that Argand writes before a preset's recordings.
const HEAD_BYTES: u64 = 64 << 10;

#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    pub name: String,
    pub category: String,
    pub tags: Vec<String>,
    pub description: String,
    stored_at: StoredAt,
}

#[derive(Clone, Debug, PartialEq)]
enum StoredAt {
    Factory(&'static str),
    File(PathBuf),
}

impl Entry {
    /// Reads no further than the start of the recordings, if the preset's name comes before them.
    pub fn of_file(path: &Path) -> Result<Self, FileError> {
        let head = file::first_text(path, HEAD_BYTES)
            .ok()
            .and_then(|(text, is_whole)| {
                let (preset, has_recording) = Preset::read(&text, Recordings::StopAtFirst).ok()?;
                let is_enough = if has_recording {
                    !preset.name.is_empty()
                } else {
                    is_whole
                };
                is_enough.then_some(preset)
            });
        let preset = match head {
            Some(preset) => preset,
            None => file::load_within(path, MAX_BYTES, |it| Preset::read(it, Recordings::Skip))?.0,
        };
        Ok(Self::new(
            preset.or_named_after(path),
            StoredAt::File(path.into()),
        ))
    }

    fn new(preset: Preset, stored_at: StoredAt) -> Self {
        Self {
            name: preset.name,
            category: preset.category,
            tags: preset.tags,
            description: preset.description,
            stored_at,
        }
    }

    /// `None` for a factory preset.
    pub fn path(&self) -> Option<&Path> {
        match &self.stored_at {
            StoredAt::Factory(_) => None,
            StoredAt::File(path) => Some(path),
        }
    }

    pub fn load(&self) -> Result<Preset, FileError> {
        match &self.stored_at {
            StoredAt::Factory(text) => Preset::parse(text)
                .map_err(|fault| fault.in_file(Path::new(&format!("{}.{EXTENSION}", self.name)))),
            StoredAt::File(path) => Preset::load(path),
        }
    }

    /// Whether `name` is this preset's, in any letter case.
    pub fn is_named(&self, name: &str) -> bool {
        self.name.to_lowercase() == file::one_line(name).to_lowercase()
    }
}

/// The presets that are built in: `Init` first, then by folder and file name.
pub fn factory() -> &'static [Entry] {
    static BANK: LazyLock<Vec<Entry>> = LazyLock::new(|| {
        // A test shows that none is refused.
        let entry = |&text| {
            let (preset, _) = Preset::read(text, Recordings::Skip).ok()?;
            Some(Entry::new(preset, StoredAt::Factory(text)))
        };
        let mut bank: Vec<_> = FACTORY_TEXTS.iter().filter_map(entry).collect();
        bank.sort_by_key(|entry| !entry.is_named("Init"));
        bank
    });
    &BANK
}
