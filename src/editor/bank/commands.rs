//! Listing the user's preset folder, and the commands that change it.

use std::path::Path;

use crate::file::FileError;
use crate::preset::{Entry, Favourites, Identity, Library, Listing};

pub const NO_FOLDER: &str = "There is no home folder to save in. Set ARGAND_PRESETS.";

/// What the user's folder holds.
#[derive(Default)]
pub struct UserPresets {
    pub own: Listing,
    pub deleted: Vec<Entry>,
    pub favourites: Favourites,
}

pub enum PresetCommand {
    Star(Identity, bool),
    Rename(Entry, String),
    Delete(Entry),
    Restore(Entry),
}

impl UserPresets {
    pub fn read(library: &Library) -> Self {
        let mut own = library.list();
        let favourites = library
            .favourites()
            .map_err(|error| own.refused.push(error));
        Self {
            own,
            deleted: library.deleted().list().presets,
            favourites: favourites.unwrap_or_default(),
        }
    }
}

impl PresetCommand {
    /// A factory preset has no file, so only its star can change.
    pub fn run(&self, library: &Library) -> Result<(), FileError> {
        let with_file = |entry: &Entry, command: &dyn Fn(&Path) -> Result<(), FileError>| {
            entry.path().map_or(Ok(()), command)
        };
        match self {
            Self::Star(identity, true) => {
                library.edit_favourites(|all| _ = all.insert(identity.clone()))
            }
            Self::Star(identity, false) => library.edit_favourites(|all| _ = all.remove(identity)),
            Self::Rename(entry, name) => with_file(entry, &|path| library.rename(path, name)),
            Self::Delete(entry) => with_file(entry, &|path| library.delete(path)),
            Self::Restore(entry) => with_file(entry, &|path| library.restore(path)),
        }
    }
}
