//! Sample libraries as lists of regions. Nothing outside this folder knows a library's format.

mod paths;
mod region;
mod sample;
mod sfz;

use std::path::Path;

use crate::file::FileError;
pub use region::{Library, Program, Region};
pub use sample::Sample;

/// Of the files that [`read`] takes, in lower case.
pub const EXTENSIONS: [&str; 5] = ["sfz", "sf2", "sf3", "dspreset", "dslibrary"];

/// Reads a library's mapping. No sample is decoded.
pub fn read(path: &Path) -> Result<Library, FileError> {
    sfz::read(path)
}
