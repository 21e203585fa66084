//! Recordings to an instrument: samples in, a model out. `docs/resynthesis.md` gives the method.
//!
//! ```text
//! input → signal → pitch → partials → noise → tracks → oscillators     for each take
//!                                             sustain → keymap   for the instrument
//! ```

mod findings;
mod grid;
mod header_loop;
mod input;
mod keymap;
mod kick;
mod labels;
mod loudness;
mod member;
mod mix;
mod noise;
mod note;
mod onset;
mod oscillators;
mod partials;
mod pitch;
mod progress;
mod resample;
mod signal;
mod spectrum;
mod sustain;
mod swing;
mod take;
#[cfg(test)]
mod tests;
mod thin;
mod tracks;

use std::fmt;
use std::path::PathBuf;

use crate::file::{Fault, FileError};
use crate::model::{Instrument, check_recording_count};
pub use input::{EXTENSIONS, read_bytes, read_file, seconds_of_file};
pub use keymap::{MOST_PEAK, add, lay_out, remove};
pub use member::{Member, analyze};
use progress::Cancelled;
pub use take::Take;

/// The most text for a second of sound. With the rest of a preset, it stays under 100 kB.
pub const MOST_BYTES_PER_SECOND: usize = 90_000;

pub struct Analysis {
    pub instrument: Instrument,
    /// A line for each take: its pitch, keys and loop.
    pub findings: Vec<String>,
    pub warnings: Vec<String>,
}

#[derive(Debug)]
pub enum Error {
    Cancelled,
    Take(Fault),
    File(FileError),
    Instrument(Fault),
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Cancelled => write!(out, "the analysis was cancelled"),
            Self::File(error) => error.fmt(out),
            Self::Take(fault) | Self::Instrument(fault) => fault.fmt(out),
        }
    }
}

impl std::error::Error for Error {}

impl From<Cancelled> for Error {
    fn from(_: Cancelled) -> Self {
        Self::Cancelled
    }
}

/// `roots` holds no key, one for all files, or one for each. `progress` is told how far the work has
/// come, from 0 to 1, many times a second, and stops it by returning `false`.
pub fn analyze_files(
    paths: &[PathBuf],
    roots: &[u8],
    progress: &mut dyn FnMut(f32) -> bool,
) -> Result<Analysis, Error> {
    analyze_files_within(paths, roots, MOST_BYTES_PER_SECOND, progress)
}

/// A lower `bytes_per_second` than the most gives a smaller and rougher model.
pub fn analyze_files_within(
    paths: &[PathBuf],
    roots: &[u8],
    bytes_per_second: usize,
    progress: &mut dyn FnMut(f32) -> bool,
) -> Result<Analysis, Error> {
    let take = |index: usize| {
        let take = read_file(&paths[index]).map_err(|it| it.in_file(&paths[index]))?;
        let root = roots.get(index).or(roots.last()).map(|&key| key.into());
        Ok((paths[index].clone(), Take { root, ..take }))
    };
    analyze_all(paths.len(), take, bytes_per_second, progress)
}

fn analyze_all(
    count: usize,
    mut take: impl FnMut(usize) -> Result<(PathBuf, Take), FileError>,
    bytes_per_second: usize,
    progress: &mut dyn FnMut(f32) -> bool,
) -> Result<Analysis, Error> {
    check_recording_count(count).map_err(Error::Instrument)?;
    let (mut members, mut warnings) = (Vec::new(), Vec::new());
    for index in 0..count {
        let (path, take) = take(index).map_err(Error::File)?;
        let mut part = |it: f32| progress((index as f32 + it) / count as f32);
        let member = analyze(take, bytes_per_second, &mut part).map_err(|error| match error {
            Error::Take(fault) => Error::File(fault.in_file(&path)),
            error => error,
        })?;
        let in_file = |cause: &String| Fault::new(cause).in_file(&path).to_string();
        warnings.extend(member.warnings.iter().map(in_file));
        members.push(member);
    }
    let layout = lay_out(members);
    warnings.extend(layout.warnings);
    Ok(Analysis {
        instrument: Instrument::new(layout.zones).map_err(Error::Instrument)?,
        findings: layout.findings,
        warnings,
    })
}
