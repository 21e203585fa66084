//! The preset format, the factory bank and the user's library. `docs/files.md` has the format.

mod built_in;
mod entry;
mod favourites;
mod housekeeping;
mod instrument_files;
mod levels;
mod library;
mod read;
mod recordings;
mod setting;
mod settings;
mod tags;
mod write;

pub use built_in::{model, model_names};
pub use entry::{Entry, factory};
pub use favourites::{Favourites, Identity};
pub use instrument_files::{
    INSTRUMENT_EXTENSION, describe_missing, instrument_of_text, load_instrument,
};
pub use levels::Levels;
pub use library::{IfExists, Library, Listing, Saved};
pub use recordings::{needs_analysis, remove_recording};
pub(crate) use settings::Settings;
pub use tags::{read_tags, write_tags};

use std::path::Path;

use crate::file::{self, FileError, MEBIBYTE};
use crate::patch::{Content, Patch};

/// Of a preset's file, without the dot.
pub const EXTENSION: &str = "argand";

/// The newest format. A preset is written in the oldest that holds it.
const VERSION: u32 = 3;

/// The field that opens every preset and holds its version.
const HEADER: &str = "Argand Preset";
const TEXT_FIELDS: [&str; 4] = ["Name", "Category", "Tags", "Description"];
const FIRST_FORMAT_WITH_TAGS: u32 = 3;
const SPECTRUM_FIELDS: [&str; 2] = ["Spectrum A", "Spectrum B"];
const RECORDING_FIELDS: [&str; 2] = ["Recording A", "Recording B"];

/// Room for the most recordings that can be embedded.
const MAX_BYTES: u64 = 256 * MEBIBYTE;

/// A sound. Only the parameters that [`crate::patch::Param::belongs_to_preset`] are read and written.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Preset {
    pub name: String,
    pub category: String,
    pub tags: Vec<String>,
    pub description: String,
    pub patch: Patch,
    pub content: Content,
}

impl Preset {
    /// A preset that states no name takes its file's.
    pub fn load(path: &Path) -> Result<Self, FileError> {
        let preset = file::load_within(path, MAX_BYTES, Self::parse)?;
        Ok(preset.or_named_after(path))
    }

    fn or_named_after(mut self, path: &Path) -> Self {
        if self.name.is_empty() {
            self.name = file::one_line(&path.file_stem().unwrap_or_default().to_string_lossy());
        }
        self
    }
}

#[cfg(test)]
mod tests;
