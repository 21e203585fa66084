//! Where a region's sound lies. Nothing is decoded until it is asked for.

use std::collections::HashMap;
use std::hash::Hash;
use std::path::PathBuf;
use std::sync::Arc;

use super::archive::Archive;
use super::soundfont::Sound;
use super::waveform::{self, Waveform};
use crate::analysis::{self, Take};
use crate::file::{self, Fault};

/// Enough of an archived file to hold its header.
const HEADER_BYTES: u64 = 1 << 16;

#[derive(Debug)]
pub struct Sample {
    name: String,
    source: Location,
}

#[derive(Debug)]
pub(super) enum Location {
    File(PathBuf),
    /// A file that plays backwards.
    Reversed(PathBuf),
    /// The index of an entry, or `None` if the archive lacks it.
    Archived(Arc<Archive>, Option<usize>),
    SoundFont(Sound),
    Waveform(Waveform),
}

impl Sample {
    /// As the library writes it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Decodes the sound, with its header's root and loop. Several threads may call this at once.
    pub fn load(&self) -> Result<Take, Fault> {
        let take = match &self.source {
            Location::File(path) => analysis::read_file(path)?,
            Location::Reversed(path) => reversed(analysis::read_file(path)?),
            Location::Archived(archive, entry) => {
                let bytes = archive.unpack(entry.ok_or_else(not_in_archive)?)?;
                analysis::read_bytes(&self.name, bytes)?
            }
            Location::SoundFont(sound) => sound.load()?,
            Location::Waveform(waveform) => waveform.take(),
        };
        let name = self.name.clone();
        Ok(Take { name, ..take })
    }

    /// The sound's length, from its header.
    pub fn seconds(&self) -> Result<f32, Fault> {
        match &self.source {
            Location::File(path) | Location::Reversed(path) => analysis::seconds_of_file(path),
            Location::Archived(archive, entry) => {
                let entry = entry.ok_or_else(not_in_archive)?;
                let start = archive.unpack_start(entry, HEADER_BYTES)?;
                analysis::seconds_of_start(start, archive.unpacked_bytes(entry))
            }
            Location::SoundFont(sound) => sound.seconds(),
            Location::Waveform(_) => Ok(waveform::SECONDS),
        }
    }
}

fn not_in_archive() -> Fault {
    Fault::new("no such file in the archive")
}

fn reversed(mut take: Take) -> Take {
    let frames = take.channels.first().map_or(0, Vec::len);
    take.channels.iter_mut().for_each(|it| it.reverse());
    take.looped =
        (take.looped).map(|[start, end]| [end, start].map(|it| frames.saturating_sub(it)));
    take
}

/// The samples that a reader has met, each once. `K` tells one from another.
pub(super) struct Samples<K> {
    pub list: Vec<Sample>,
    indices: HashMap<K, usize>,
}

impl<K: Eq + Hash> Samples<K> {
    pub fn new() -> Self {
        Self {
            list: Vec::new(),
            indices: HashMap::new(),
        }
    }

    /// The sample's index. `describe` gives the name and source of one that is new.
    pub fn index(&mut self, key: K, describe: impl FnOnce() -> (String, Location)) -> usize {
        *self.indices.entry(key).or_insert_with(|| {
            let (name, source) = describe();
            let name = file::one_line(&name);
            self.list.push(Sample { name, source });
            self.list.len() - 1
        })
    }
}
