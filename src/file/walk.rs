//! Finds the files below a folder, each once, however many links lead to it.

use std::collections::{HashSet, VecDeque};
use std::fs;
use std::path::{Path, PathBuf};

use super::{Fault, FileError};

/// Together these end a search that a link has led out into the whole disk.
const MAX_DEPTH: usize = 32;
const MAX_FOLDERS: usize = 10_000;

/// The wanted files, and the places that could not be searched. The shortest way to a file is taken.
pub fn walk(top: &Path, is_wanted: impl Fn(&Path) -> bool) -> Vec<Result<PathBuf, FileError>> {
    let (mut found, mut seen) = (Vec::new(), HashSet::new());
    let mut is_new = |path: &Path| seen.insert(path.canonicalize().unwrap_or(path.to_owned()));
    let mut folders =
        VecDeque::from_iter((top.exists() && is_new(top)).then(|| (top.to_owned(), 0)));
    for searched in 0.. {
        let Some((folder, depth)) = folders.pop_front() else {
            break;
        };
        if searched == MAX_FOLDERS {
            let cause = format!("the search stopped at the limit of {MAX_FOLDERS} folders");
            found.push(Err(Fault::new(cause).in_file(top)));
            break;
        }
        let paths = entries(&folder, depth).unwrap_or_else(|fault| {
            found.push(Err(fault.in_file(&folder)));
            Vec::new()
        });
        for path in paths {
            if path.is_dir() {
                folders.extend(is_new(&path).then_some((path, depth + 1)));
            } else if is_wanted(&path) && can_load(&path) && is_new(&path) {
                found.push(Ok(path));
            }
        }
    }
    found
}

fn entries(folder: &Path, depth: usize) -> Result<Vec<PathBuf>, Fault> {
    if depth > MAX_DEPTH {
        let cause = format!("not searched: it lies deeper than the limit of {MAX_DEPTH} folders");
        return Err(Fault::new(cause));
    }
    let mut paths: Vec<_> = (fs::read_dir(folder)?.flatten())
        // Hidden files include the `._` companions that macOS leaves on other systems' disks.
        .filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."))
        .map(|entry| entry.path())
        .collect();
    paths.sort();
    Ok(paths)
}

/// A link that leads nowhere counts, so that loading it tells the user. A pipe would never load.
fn can_load(path: &Path) -> bool {
    path.is_file() || !path.exists()
}

/// Whether the name ends in one of these, in any letter case.
pub fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    (path.extension()).is_some_and(|own| extensions.iter().any(|it| own.eq_ignore_ascii_case(it)))
}
