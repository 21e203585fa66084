//! Sample libraries as lists of regions. Nothing outside this folder knows a library's format.
//!
//! A format lets nearly any value depend on key, velocity and controllers. Each reader fixes the
//! controllers at their defaults, and `fit` puts what still varies into an `Articulation`.

mod archive;
mod decent;
mod fit;
mod left_out;
mod number;
mod paths;
mod program;
mod region;
mod sample;
mod sfz;
mod soundfont;
#[cfg(test)]
mod tests;
mod waveform;

use std::fs::File;
use std::path::Path;

use crate::file::{self, Fault, FileError};
pub use region::{Program, Region, SampleLibrary};
pub use sample::Sample;

/// Of the files that [`read`] takes, in lower case.
pub const EXTENSIONS: [&str; 5] = ["sfz", "sf2", "sf3", "dspreset", "dslibrary"];

/// Reads a library's mapping. No sample is decoded.
pub fn read(path: &Path) -> Result<SampleLibrary, FileError> {
    let in_file = |fault: Fault| fault.in_file(path);
    let file = open(path).map_err(in_file)?;
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    match extension.to_str().unwrap_or_default() {
        "sfz" => sfz::read(path),
        "sf2" | "sf3" => soundfont::read(file).map_err(in_file),
        "dspreset" => decent::read_preset(path),
        "dslibrary" => decent::read_archive(file).map_err(in_file),
        _ => {
            let endings = EXTENSIONS.join(", .");
            let cause = format!("a library's name ends in one of .{endings}");
            Err(in_file(Fault::new(cause)))
        }
    }
}

fn open(path: &Path) -> Result<File, Fault> {
    // Opening a named pipe would wait for a writer.
    if path
        .metadata()
        .is_ok_and(|it| !it.is_file() && !it.is_dir())
    {
        return Err(Fault::new("this is a device or a pipe, not a file"));
    }
    file::open(path)
}

fn past_limit(limit: usize, things: &str) -> Fault {
    Fault::new(format!("more than the limit of {limit} {things}"))
}
