//! Recordings to an instrument: samples in, a model out. `docs/resynthesis.md` gives the method.
//!
//! ```text
//! input → signal → pitch → partials → noise → tracks → oscillators     for each take
//!                                             sustain → keymap   for the instrument
//! ```

mod findings;
mod grid;
mod input;
mod keymap;
mod kick;
mod loudness;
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
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::file::{Fault, FileError};
use crate::model::{Instrument, MAX_SECONDS, Zone, check_count};
pub use input::{EXTENSIONS, read_bytes, read_file, seconds_of_file};
use keymap::Member;
use progress::{Cancelled, Progress};
use signal::Signal;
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
    File(FileError),
    Instrument(Fault),
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Cancelled => write!(out, "the analysis was cancelled"),
            Self::File(error) => error.fmt(out),
            Self::Instrument(fault) => fault.fmt(out),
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
    analyze(paths.len(), take, bytes_per_second, progress)
}

#[cfg(test)]
pub fn analyze_takes(
    mut takes: Vec<Take>,
    bytes_per_second: usize,
    progress: &mut dyn FnMut(f32) -> bool,
) -> Result<Analysis, Error> {
    let count = takes.len();
    let take = |index: usize| {
        Ok((
            takes[index].name.clone().into(),
            std::mem::take(&mut takes[index]),
        ))
    };
    analyze(count, take, bytes_per_second, progress)
}

fn analyze(
    count: usize,
    mut take: impl FnMut(usize) -> Result<(PathBuf, Take), FileError>,
    bytes_per_second: usize,
    progress: &mut dyn FnMut(f32) -> bool,
) -> Result<Analysis, Error> {
    check_count(count).map_err(Error::Instrument)?;
    // All are read first, so that a bad file is refused before the long part of the work.
    let (mut progress, mut warnings, mut ready) = (Progress::new(progress), Vec::new(), Vec::new());
    for index in 0..count {
        progress.part(0.0, 0.05).reach(index, count)?;
        let (path, mut take) = take(index).map_err(Error::File)?;
        let signal = prepare(&mut take, &path, &mut warnings).map_err(Error::File)?;
        ready.push((take, signal));
    }

    let (mut members, mut from_header) = (Vec::<Member>::new(), Vec::new());
    let all: usize = ready.iter().map(|it| it.1.samples.len()).sum();
    let mut done = 0.05;
    for (take, signal) in ready {
        let next = done + 0.95 * signal.samples.len() as f32 / all as f32;
        let part = progress.part(done, next);
        let note = note::analyze(&signal, take.header_root, bytes_per_second, part)?;
        from_header.push(!note.is_pitch_clear && take.header_root.is_some());
        members.push(member(take, &signal, note));
        // Refuses as soon as a limit of size is passed.
        Instrument::new(members.iter().map(|it| it.zone.clone()).collect())
            .map_err(Error::Instrument)?;
        done = next;
    }
    progress.reach(1, 1)?;
    let instrument = Instrument::new(keymap::lay_out(members)).map_err(Error::Instrument)?;
    Ok(Analysis {
        findings: (from_header.into_iter().enumerate())
            .map(|(index, it)| findings::describe(&instrument, index, it))
            .collect(),
        instrument,
        warnings,
    })
}

/// Takes the samples out of the take.
fn prepare(take: &mut Take, path: &Path, warnings: &mut Vec<String>) -> Result<Signal, FileError> {
    input::check_rate(take.rate).map_err(|it| it.in_file(path))?;
    let in_file = |cause: String| Fault::new(cause).in_file(path).to_string();
    warnings.extend(take.warnings.drain(..).map(in_file));
    let (mut channels, most) = (
        std::mem::take(&mut take.channels),
        MAX_SECONDS as usize * take.rate as usize,
    );
    if channels.iter().any(|it| it.len() > most) {
        channels.iter_mut().for_each(|it| it.truncate(most));
        let cause =
            format!("longer than {MAX_SECONDS} s, so only the first {MAX_SECONDS} s are used");
        warnings.push(Fault::new(cause).in_file(path).to_string());
    }
    Signal::new(&channels, take.rate).map_err(|it| it.in_file(path))
}

fn member(take: Take, signal: &Signal, note: note::Note) -> Member {
    let mut zone = Zone::new(Arc::new(note.recording));
    let seconds =
        |sample: usize| (sample as f64 / f64::from(take.rate) - signal.start_seconds) as f32;
    let own = (take.looped.map(|ends| ends.map(seconds)))
        .filter(|&[start, end]| start.max(0.0) < end.min(zone.recording.seconds()));
    (zone.loop_seconds, zone.sustains) = match own {
        Some(own) => (own, true),
        None => {
            let found = sustain::find(&zone);
            (found.seconds, found.is_held && !note.dies_away)
        }
    };
    (zone.name, zone.root) = (take.name, take.root.unwrap_or(zone.root));
    Member {
        has_root: take.root.is_some() || zone.recording.is_pitched,
        zone,
        level: note.level,
        peak: signal.peak,
    }
}
