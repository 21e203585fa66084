//! Paths as libraries write them: with backslashes, and in any letter case.

use std::collections::HashMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

/// The names in a written path, without `.` and empty ones.
pub fn components(written: &str) -> impl Iterator<Item = &str> {
    (written.split(['/', '\\'])).filter(|name| !matches!(*name, "" | "."))
}

/// A written path with forward slashes and no empty names.
pub fn tidy(written: &str) -> String {
    Vec::from_iter(components(written)).join("/")
}

/// Finds files on disk. It lists each folder at most once.
#[derive(Default)]
pub struct Finder {
    /// For each folder, its entries by their names in lower case.
    listings: HashMap<PathBuf, HashMap<String, OsString>>,
}

impl Finder {
    /// The file that `written` names, starting at `folder`. If there is none, the path as written.
    pub fn find(&mut self, folder: &Path, written: &str) -> PathBuf {
        // Joining an absolute path replaces the folder. Two slashes would name another computer.
        let written = written.replace('\\', "/");
        let exact = folder.join(match written.starts_with("//") {
            true => written.trim_start_matches('/'),
            false => &written,
        });
        if exact.is_file() {
            return exact;
        }
        let step = |path: PathBuf, name: &str| {
            let next = path.join(name);
            if next.exists() {
                return Some(next);
            }
            Some(path.join(self.listing(&path).get(&name.to_lowercase())?))
        };
        (components(&written).try_fold(folder.to_owned(), step)).unwrap_or(exact)
    }

    fn listing(&mut self, folder: &Path) -> &HashMap<String, OsString> {
        self.listings.entry(folder.to_owned()).or_insert_with(|| {
            let entries = folder.join(".").read_dir().into_iter().flatten().flatten();
            let mut names: Vec<_> = entries.map(|entry| entry.file_name()).collect();
            // Of names that differ only in case, the same one wins on every system.
            names.sort();
            (names.into_iter())
                .map(|name| (name.to_string_lossy().to_lowercase(), name))
                .collect()
        })
    }
}
