//! Large instruments, each one file in the user's library. Presets and projects name it by an ID
//! that comes from its content.

use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};

use super::Library;
use super::library::{file_stem, write};
use crate::file::{self, Draft, Fault, FileError, MEBIBYTE, quoted};
use crate::model::{Instrument, StoredFile};

/// Of an instrument's file, without the dot.
pub const INSTRUMENT_EXTENSION: &str = "argand-instrument";
const FOLDER: &str = "Instruments";

/// The longest instrument that can be imported takes under half of this.
const MAX_BYTES: u64 = 1024 * MEBIBYTE;

impl Library {
    pub fn instruments_folder(&self) -> PathBuf {
        self.folder().join(FOLDER)
    }

    /// The instrument that a preset or state holds or names. It may be [`Instrument::missing`].
    pub fn instrument(&self, text: &str) -> Result<Instrument, Fault> {
        Instrument::from_text_and_file(text, |file| {
            let folder = self.instruments_folder();
            read(&find_in(&folder, file).ok_or_else(|| not_in(&folder))?)
        })
    }

    /// Where the file of an instrument lies, if it has one.
    pub fn path_of(&self, instrument: &Instrument) -> Option<PathBuf> {
        find_in(&self.instruments_folder(), instrument.file()?)
    }

    /// Moves the instrument's recordings to a file here. An earlier one of the same content, which
    /// may be damaged, is replaced.
    pub fn store(&self, instrument: &Instrument) -> Result<Instrument, FileError> {
        let folder = self.instruments_folder();
        let (stored, bytes) = instrument
            .moved_to_file()
            .map_err(|it| it.in_file(&folder))?;
        self.write_file_of(&stored, &bytes)?;
        Ok(stored)
    }

    /// A missing instrument, read from `path`: its file, or a folder that has it at any depth. The
    /// file is copied here, so that it is found from then on.
    pub fn find(&self, missing: &Instrument, path: &Path) -> Result<Instrument, FileError> {
        let path = match missing.file() {
            Some(file) if path.is_dir() => find_in(path, file).ok_or_else(|| {
                Fault::new("the instrument's file is not in this folder").in_file(path)
            })?,
            _ => path.to_owned(),
        };
        let about_file = |fault: Fault| fault.in_file(&path);
        let bytes = read(&path).map_err(about_file)?;
        // Whatever is in use already, only the right file may be copied under this name.
        let whole = Instrument::from_file_bytes(&bytes).map_err(about_file)?;
        let found = Instrument::from_text_and_file(&missing.text(), |_| Ok(bytes.clone()));
        let found = found.map_err(about_file)?;
        if found.missing().is_some() || !found.is_file_of(&whole) {
            return Err(about_file(Fault::new("this file holds another instrument")));
        }
        self.write_file_of(&found, &bytes)?;
        Ok(found)
    }

    fn write_file_of(&self, instrument: &Instrument, bytes: &[u8]) -> Result<(), FileError> {
        let path = self.path_of(instrument).unwrap_or_else(|| {
            let stem = file_stem(instrument.origin().map_or("", |it| &it.name));
            let id = instrument.file().map(StoredFile::id).unwrap_or_default();
            (self.instruments_folder()).join(format!("{stem}-{id}.{INSTRUMENT_EXTENSION}"))
        });
        write(&path, bytes, Draft::replace)
    }
}

/// As [`Library::instrument`], in the user's library.
pub fn instrument_of_text(text: &str) -> Result<Instrument, Fault> {
    match Library::user() {
        Some(library) => library.instrument(text),
        None => Instrument::from_text(text),
    }
}

/// An instrument's file, opened by itself.
pub fn load_instrument(path: &Path) -> Result<Instrument, FileError> {
    (read(path).and_then(|bytes| Instrument::from_file_bytes(&bytes)))
        .map_err(|it| it.in_file(path))
}

/// Which instrument is missing, why, and where it came from. `None` if it is not missing.
pub fn describe_missing(instrument: &Instrument) -> Option<String> {
    let (cause, id) = (instrument.missing()?, instrument.file()?.id());
    let origin = instrument.origin().cloned().unwrap_or_default();
    let came_from = match &origin.paths[..] {
        [] => String::new(),
        [path] => format!(" It was made from {path}."),
        [path, others @ ..] => format!(" It was made from {path} and {} more.", others.len()),
    };
    Some(file::one_line(&format!(
        "The instrument {} is missing, and silent: {cause}. Its file's name ends in \
         {id}.{INSTRUMENT_EXTENSION}.{came_from}",
        quoted(&origin.name)
    )))
}

fn not_in(folder: &Path) -> Fault {
    Fault::new(format!("its file is not in {}", folder.display()))
}

/// The user may rename the file or move it into a subfolder, as long as the ID stays in its name.
fn find_in(folder: &Path, file: &StoredFile) -> Option<PathBuf> {
    let id = file.id();
    let has_id = |path: &Path| {
        path.file_name()
            .is_some_and(|it| it.to_string_lossy().contains(&id))
    };
    file::walk(folder, has_id).into_iter().flatten().next()
}

fn read(path: &Path) -> Result<Vec<u8>, Fault> {
    let metadata = fs::metadata(path)?;
    if !metadata.is_file() {
        return Err(Fault::new("this is not a file"));
    }
    file::check_size(metadata.len(), MAX_BYTES)?;
    let mut bytes = Vec::with_capacity(metadata.len() as usize);
    file::open(path)?.take(MAX_BYTES).read_to_end(&mut bytes)?;
    Ok(bytes)
}
