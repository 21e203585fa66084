//! Renaming, deleting and restoring the user's presets. None of these loses a file's contents.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use super::library::write;
use super::{Entry, HEADER, Identity, Library, MAX_BYTES, Preset, TEXT_FIELDS};
use crate::file::{self, Draft, Fault, FileError, one_line, quoted, spelling};

/// A hidden folder is not listed. Deleted presets lie in this one as they lay in the library, and
/// its name holds the version of that arrangement.
const DELETED: &str = ".deleted-v1";

impl Library {
    /// The presets that can be restored.
    pub fn deleted(&self) -> Self {
        Self::at(self.folder().join(DELETED))
    }

    pub fn delete(&self, path: &Path) -> Result<(), FileError> {
        self.move_to(path, &self.deleted())
    }

    pub fn restore(&self, path: &Path) -> Result<(), FileError> {
        self.check_name_is_free(&Entry::of_file(path)?.name, path)?;
        self.deleted().move_to(path, self)
    }

    /// Changes the name in the file and the file's own. Its other lines and its star stay.
    pub fn rename(&self, path: &Path, name: &str) -> Result<(), FileError> {
        let (old, name) = (Entry::of_file(path)?, one_line(name));
        if name.is_empty() {
            return Err(Fault::new("a preset needs a name").in_file(path));
        }
        self.check_name_is_free(&name, path)?;
        let text = file::load_within(path, MAX_BYTES, |text| with_name(text, &name))?;
        write(path, text.as_bytes(), Draft::replace)?;
        if spelling(&name) != spelling(&old.name) {
            let new_path = Self::at(path.parent().unwrap_or(self.folder())).free_path(&name);
            // Failure is harmless: a preset is known by the name inside it, not by its file's.
            let _ = fs::rename(path, new_path);
        }
        // The preset is renamed even if the list of favourites is damaged, which the browser shows.
        let _ = self.edit_favourites(|favourites| {
            if favourites.remove(&Identity::of(&old)) {
                favourites.insert(Identity {
                    is_users: true,
                    name,
                });
            }
        });
        Ok(())
    }

    fn check_name_is_free(&self, name: &str, path: &Path) -> Result<(), FileError> {
        let presets = self.list().presets;
        let mut others = presets
            .iter()
            .filter(|it| it.is_named(name))
            .flat_map(Entry::path);
        others.find(|&other| other != path).map_or(Ok(()), |other| {
            let cause = format!("you already have a preset named {}", quoted(name));
            Err(Fault::new(cause).in_file(other))
        })
    }

    /// Copies and then removes, since a link may lead to another disk.
    fn move_to(&self, path: &Path, to: &Self) -> Result<(), FileError> {
        let failed = |error: io::Error| Fault::from(error).in_file(path);
        let bytes = fs::read(path).map_err(failed)?;
        let target = to.place_for(path.strip_prefix(self.folder()).unwrap_or(Path::new("")));
        write(&target, &bytes, Draft::create)?;
        fs::remove_file(path).map_err(|error| {
            // The original could not be removed, so the copy goes.
            let _ = fs::remove_file(&target);
            failed(error)
        })
    }

    /// The same place within this folder, or one beside it if that is taken.
    fn place_for(&self, relative: &Path) -> PathBuf {
        let same = self.folder().join(relative);
        if relative.file_name().is_some() && same.symlink_metadata().is_err() {
            return same;
        }
        let folder = self.folder().join(relative.parent().unwrap_or(relative));
        Self::at(folder).free_path(&relative.file_stem().unwrap_or_default().to_string_lossy())
    }
}

/// The text with the new name under its header, and without the old.
fn with_name(text: &str, name: &str) -> Result<String, Fault> {
    let is_field = |line: &str, field: &str| {
        !line.starts_with('#')
            && line
                .split_once('=')
                .is_some_and(|it| spelling(it.0) == spelling(field))
    };
    let named = Preset {
        name: name.into(),
        ..Preset::default()
    };
    let named = named.to_text();
    let name_line = named.lines().find(|line| is_field(line, TEXT_FIELDS[0]));
    let mut lines = Vec::new();
    for (_, line) in file::lines_within(text, MAX_BYTES)? {
        lines.extend((!is_field(line, TEXT_FIELDS[0])).then_some(line));
        lines.extend(name_line.filter(|_| is_field(line, HEADER)));
    }
    Ok(lines.join("\n") + "\n")
}
