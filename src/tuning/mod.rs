//! The pitch of each key: from Scala files, from SysEx, or from an MTS-ESP master.

mod ableton;
mod factory;
mod fields;
mod grid;
mod mapping;
mod mts_esp;
mod names;
mod retuning;
mod scale;
mod sysex;

pub use ableton::without_reference_pitch;
pub use factory::{FactoryTuning, factory};
pub use mts_esp::MtsEsp;
pub use names::key_name;
pub use retuning::{Program, Retuning};
pub use sysex::SysExTuning;

use std::path::Path;

use arrayvec::ArrayString;

use crate::file::{self, Fault, FileError};
use grid::Grid;
use mapping::Mapping;
use scale::Scale;

/// Pitches are held within this many octaves of 440 Hz. That is far outside hearing, yet every
/// frequency stays a normal `f32`.
const MAX_OCTAVES: f64 = 40.0;

/// What the names of scale files end in.
pub const SCALE_EXTENSIONS: [&str; 2] = ["scl", "ascl"];

const SHORT_NAME_BYTES: usize = 64;

/// A tuning's name in a fixed buffer, so that the audio thread need not allocate.
pub type ShortName = ArrayString<SHORT_NAME_BYTES>;

/// Octaves above 440 Hz for each key, or `None` for a silent one.
pub type KeyPitches = [Option<f64>; 128];

/// The pitch of every key, and the scale that they come from. Pitches are octaves above 440 Hz.
#[derive(Clone, Debug, PartialEq)]
pub struct Tuning {
    keys: KeyPitches,
    grid: Grid,
}

impl Default for Tuning {
    fn default() -> Self {
        Self::new(&Scale::default(), &Mapping::default())
    }
}

impl Tuning {
    fn new(scale: &Scale, mapping: &Mapping) -> Self {
        let key_octaves = |key| mapping.key_octaves(scale, key as i64).map(within_limits);
        Self {
            keys: std::array::from_fn(key_octaves),
            grid: Grid::new(scale, mapping.root_octaves(scale)),
        }
    }

    /// The pitch of a key, or `None` if the mapping leaves it silent.
    pub fn key_octaves(&self, key: u8) -> Option<f64> {
        *self.keys.get(usize::from(key))?
    }

    /// The pitches of the scale on either side of `octaves`, whether or not a key plays them. The
    /// nearer comes first, and never falls as `octaves` rises.
    pub fn octaves_around(&self, octaves: f64) -> [f64; 2] {
        self.grid.around(within_limits(octaves)).map(within_limits)
    }

    /// Replaces the tuning with these pitches, without allocating or freeing.
    pub fn set_keys(&mut self, keys: &KeyPitches) {
        self.keys = *keys;
        self.grid.set_keys(keys);
    }

    /// Copies `other` without allocating or freeing, so the audio thread may call it.
    pub fn copy_from(&mut self, other: &Self) {
        self.keys = other.keys;
        self.grid.copy_from(&other.grid);
    }
}

fn within_limits(octaves: f64) -> f64 {
    if octaves.is_nan() {
        0.0
    } else {
        octaves.clamp(-MAX_OCTAVES, MAX_OCTAVES)
    }
}

/// The printable part of a name that another program sent.
fn short_name(bytes: &[u8]) -> ShortName {
    let mut name = ShortName::new();
    let letters = bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars());
    for letter in letters.filter(|letter| !letter.is_control()) {
        // What does not fit is left out.
        let _ = name.try_push(letter);
    }
    ShortName::from(name.trim()).unwrap_or_default()
}

fn equal_tempered_octaves(key: i64) -> f64 {
    (key - 69) as f64 / 12.0
}

/// The text of the loaded scale and mapping, with the tuning that they give.
#[derive(Clone, Debug, PartialEq)]
pub struct TuningFiles {
    scale_text: Option<String>,
    mapping_text: Option<String>,
    name: String,
    tuning: Tuning,
}

impl Default for TuningFiles {
    fn default() -> Self {
        Self {
            scale_text: None,
            mapping_text: None,
            name: Scale::default().name,
            tuning: Tuning::default(),
        }
    }
}

impl TuningFiles {
    /// With no scale, the scale is 12-TET. With no mapping, the degrees lie on successive keys,
    /// and the first is middle C at its usual 261.63 Hz, unless the scale has a reference pitch.
    pub fn from_texts(scale: Option<&str>, mapping: Option<&str>) -> Result<Self, Fault> {
        let (degrees, keys) = parse(scale, mapping)?;
        Ok(Self {
            scale_text: scale.map(str::to_owned),
            mapping_text: mapping.map(str::to_owned),
            tuning: Tuning::new(&degrees, &keys),
            name: degrees.name,
        })
    }

    /// Loads a `.scl` or `.ascl` file and keeps the mapping. On an error nothing changes.
    pub fn load_scale(&mut self, path: &Path) -> Result<(), FileError> {
        let with_scale = |text: &str| Self::from_texts(Some(text), self.mapping_text());
        *self = file::load(path, with_scale)?;
        Ok(())
    }

    /// Loads a built-in scale and keeps the mapping.
    pub fn load_factory(&mut self, tuning: &FactoryTuning) {
        // This cannot fail: the mapping has been parsed before, and a test parses every scale.
        if let Ok(files) = Self::from_texts(Some(&tuning.text()), self.mapping_text()) {
            *self = files;
        }
    }

    /// Loads a `.kbm` file and keeps the scale. On an error nothing changes.
    pub fn load_mapping(&mut self, path: &Path) -> Result<(), FileError> {
        let with_mapping = |text: &str| Self::from_texts(self.scale_text(), Some(text));
        *self = file::load(path, with_mapping)?;
        Ok(())
    }

    pub fn scale_text(&self) -> Option<&str> {
        self.scale_text.as_deref()
    }

    pub fn mapping_text(&self) -> Option<&str> {
        self.mapping_text.as_deref()
    }

    /// The scale's description, on one line and never empty.
    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn has_reference_pitch(&self) -> bool {
        (self.scale_text()).is_some_and(|text| without_reference_pitch(text) != text)
    }

    pub fn tuning(&self) -> &Tuning {
        &self.tuning
    }

    /// Each key that sounds, with its name. Empty with no file loaded, so the host uses its own.
    pub fn note_names(&self) -> Vec<(u8, String)> {
        match (self.scale_text(), self.mapping_text()) {
            (None, None) => Vec::new(),
            (scale, mapping) => parse(scale, mapping)
                .map(|(scale, mapping)| names::note_names(&scale, &mapping))
                .unwrap_or_default(),
        }
    }
}

fn parse(scale: Option<&str>, mapping: Option<&str>) -> Result<(Scale, Mapping), Fault> {
    let scale = scale.map(Scale::parse).transpose()?.unwrap_or_default();
    let mapping = mapping.map_or_else(|| Ok(Mapping::for_scale(&scale)), Mapping::parse)?;
    Ok((scale, mapping))
}

#[cfg(test)]
mod tests;
