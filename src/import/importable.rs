//! What the user's paths stand for: sound files, one library, or an instrument's own file.

use std::path::{Path, PathBuf};

use super::tables::is_table_file;
use crate::file::{self, Fault, FileError, has_extension, one_line};
use crate::preset::INSTRUMENT_EXTENSION;
use crate::{analysis, library};

pub enum Importable {
    Files(Found),
    Library(PathBuf),
    Instrument(PathBuf),
}

#[derive(Default)]
pub struct Found {
    /// For people: that of the first file or folder.
    pub name: String,
    pub files: Vec<SoundFile>,
    /// The folders that could not be searched.
    pub warnings: Vec<String>,
}

pub struct SoundFile {
    pub path: PathBuf,
    /// Its path within the folder that it was found in, whose words may tell its layer.
    pub name: String,
    /// One bad file in a folder is left out. One that the user chose fails the whole.
    pub is_from_folder: bool,
}

impl Importable {
    /// Whether the name is that of a library or of an instrument's own file.
    pub fn is_whole(path: &Path) -> bool {
        has_extension(path, &library::EXTENSIONS) || has_extension(path, &[INSTRUMENT_EXTENSION])
    }

    pub fn of(paths: &[PathBuf]) -> Result<Self, FileError> {
        let mut found = Found::default();
        for path in paths {
            let whole = if path.is_dir() {
                search(path, paths.len() == 1, &mut found)?.map(Self::Library)
            } else if has_extension(path, &library::EXTENSIONS) {
                Some(Self::Library(path.clone()))
            } else if has_extension(path, &[INSTRUMENT_EXTENSION]) {
                Some(Self::Instrument(path.clone()))
            } else if paths.len() > 1 && is_table_file(path) {
                let cause = "a wavetable or a picture fills a side: give it with no other file";
                return Err(Fault::new(cause).in_file(path));
            } else {
                found.files.push(SoundFile::chosen(path));
                None
            };
            match whole {
                Some(whole) if paths.len() == 1 => return Ok(whole),
                Some(_) => {
                    let cause = "a library is an instrument by itself: give it with no other file";
                    return Err(Fault::new(cause).in_file(path));
                }
                None => {}
            }
        }
        let first = paths
            .first()
            .map(|it| it.canonicalize().unwrap_or(it.clone()));
        found.name = first.map_or_else(String::new, |first| match first.parent() {
            Some(folder) if paths.len() > 1 => file_name(folder),
            _ => file_name(&first),
        });
        Ok(Self::Files(found))
    }
}

impl SoundFile {
    pub fn chosen(path: &Path) -> Self {
        Self {
            path: path.to_owned(),
            name: file_name(path),
            is_from_folder: false,
        }
    }
}

/// Adds a folder's sound files. But a library's own mapping outranks any that we could guess, so a
/// folder that `may_be_library` stands for the library that lies nearest its top, if it has one.
fn search(
    folder: &Path,
    may_be_library: bool,
    found: &mut Found,
) -> Result<Option<PathBuf>, FileError> {
    let is_library = |path: &Path| may_be_library && has_extension(path, &library::EXTENSIONS);
    let is_wanted = |path: &Path| is_library(path) || has_extension(path, &analysis::EXTENSIONS);
    let (mut libraries, mut sounds) = (Vec::new(), Vec::new());
    for path in file::walk(folder, is_wanted) {
        match path {
            Ok(path) if is_library(&path) => libraries.push(path),
            Ok(path) => sounds.push(path),
            Err(error) => found.warnings.push(error.to_string()),
        }
    }
    let relative = |path: &Path| {
        let within = path.strip_prefix(folder).unwrap_or(path).iter();
        Vec::from_iter(within.map(|it| it.to_string_lossy())).join("/")
    };
    // Deeper ones are usually parts that the others include.
    let least_depth = libraries.iter().map(|it| it.iter().count()).min();
    libraries.retain(|it| Some(it.iter().count()) == least_depth);
    if let [first, second, ..] = &libraries[..] {
        let [first, second] = [first, second].map(|it| one_line(&relative(it)));
        let cause = format!(
            "this folder holds {} libraries, such as \"{first}\" and \"{second}\": choose one of them",
            libraries.len()
        );
        return Err(Fault::new(cause).in_file(folder));
    }
    if libraries.is_empty() && sounds.is_empty() {
        return Err(Fault::new("this folder holds no recording").in_file(folder));
    }
    sounds.sort_by_cached_key(|it| it.to_string_lossy().to_lowercase());
    found.files.extend(sounds.into_iter().map(|path| SoundFile {
        name: relative(&path),
        path,
        is_from_folder: true,
    }));
    Ok(libraries.pop())
}

fn file_name(path: &Path) -> String {
    path.file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .into()
}
