//! Where a region's sound lies. Nothing is decoded until it is asked for.

use std::path::PathBuf;

use crate::analysis::Take;
use crate::file::Fault;

#[derive(Debug)]
pub struct Sample {
    pub(super) name: String,
    pub(super) path: PathBuf,
}

impl Sample {
    /// As the library writes it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Decodes the sound, with its header's root and loop. Several threads may call this at once.
    pub fn load(&self) -> Result<Take, Fault> {
        crate::analysis::read_file(&self.path)
    }

    /// The sound's length, from its header.
    pub fn seconds(&self) -> Result<f32, Fault> {
        crate::analysis::seconds_of_file(&self.path)
    }
}
