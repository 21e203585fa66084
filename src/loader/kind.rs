//! The kinds of file that can be opened, and listing them in a folder.

use std::fs;
use std::path::{Path, PathBuf};

use crate::file::{Fault, FileError, one_line};
use crate::import::PICTURE_EXTENSIONS;
use crate::{analysis, library, preset, tuning};

#[derive(Clone, Copy, PartialEq)]
pub enum FileKind {
    Folder,
    Recording,
    /// An SFZ, SoundFont or DecentSampler library.
    Library,
    /// The file in which a large instrument is stored.
    Instrument,
    /// Surge's. One in a WAV file counts as a recording until it is read.
    Wavetable,
    Picture,
    Preset,
    Scale,
    Mapping,
}

pub struct FolderEntry {
    pub kind: FileKind,
    pub name: String,
    pub path: PathBuf,
}

impl FileKind {
    /// Judges by the extension, without touching the disk.
    pub fn by_name(path: &Path) -> Option<Self> {
        match path.extension()?.to_ascii_lowercase().to_str()? {
            "kbm" => Some(Self::Mapping),
            preset::EXTENSION => Some(Self::Preset),
            preset::INSTRUMENT_EXTENSION => Some(Self::Instrument),
            analysis::WAVETABLE_EXTENSION => Some(Self::Wavetable),
            it if PICTURE_EXTENSIONS.contains(&it) => Some(Self::Picture),
            it if library::EXTENSIONS.contains(&it) => Some(Self::Library),
            it if tuning::SCALE_EXTENSIONS.contains(&it) => Some(Self::Scale),
            it => analysis::EXTENSIONS
                .contains(&it)
                .then_some(Self::Recording),
        }
    }

    /// Only plain files count, since reading a pipe or a device might never end.
    pub fn of(path: &Path) -> Result<Self, FileError> {
        let metadata = path
            .metadata()
            .map_err(|error| Fault::from(error).in_file(path))?;
        let kind = Self::by_name(path).filter(|_| metadata.is_file());
        (metadata.is_dir().then_some(Self::Folder).or(kind)).ok_or_else(|| {
            let cause = "this is no recording (WAV, AIFF, CAF, FLAC, Ogg Vorbis, MP3, M4A), library \
                         (SFZ, SoundFont, DecentSampler), wavetable (.wt), picture (PNG, JPEG), preset \
                         or tuning (.scl, .ascl, .kbm)";
            Fault::new(cause).in_file(path)
        })
    }

    /// Whether opening it gives a side an instrument.
    pub fn is_sound(self) -> bool {
        !matches!(self, Self::Preset | Self::Scale | Self::Mapping)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Folder => "folder",
            Self::Recording => "recording",
            Self::Library => "library",
            Self::Instrument => "instrument",
            Self::Wavetable => "wavetable",
            Self::Picture => "picture",
            Self::Preset => "preset",
            Self::Scale => "scale",
            Self::Mapping => "mapping",
        }
    }
}

/// Folders first, then by name. Hidden items are left out.
pub fn list_folder(folder: &Path) -> Result<Vec<FolderEntry>, FileError> {
    let entries = fs::read_dir(folder).map_err(|error| Fault::from(error).in_file(folder))?;
    let item = |entry: fs::DirEntry| {
        let (name, path) = (one_line(&entry.file_name().to_string_lossy()), entry.path());
        let kind = FileKind::of(&path)
            .ok()
            .filter(|_| !name.starts_with('.'))?;
        Some(FolderEntry { kind, name, path })
    };
    let mut items: Vec<_> = entries.flatten().filter_map(item).collect();
    items.sort_by_cached_key(|item| (item.kind != FileKind::Folder, item.name.to_lowercase()));
    Ok(items)
}
