//! The edits of an instrument that need the disk or an analysis.

use std::path::PathBuf;

use super::job::Failure;
use crate::import::{self, Imported, Progress, Request};
use crate::model::{Instrument, Stroke};
use crate::preset::Library;

const NO_LIBRARY: &str = "There is no home folder to keep the instrument in. Set ARGAND_PRESETS.";

#[derive(Clone)]
pub enum InstrumentEdit {
    Add {
        paths: Vec<PathBuf>,
        is_mono: bool,
    },
    Replace {
        zone: usize,
        path: PathBuf,
        is_mono: bool,
    },
    /// A stroke of the brush in one zone's recording.
    Paint {
        zone: usize,
        stroke: Stroke,
    },
    /// Reads a missing instrument from its file, or from a folder that holds the file.
    Find(PathBuf),
    /// Analyses a missing instrument again: from these paths, or with none from its origin.
    Rebuild(Vec<PathBuf>),
    /// Keeps the recordings in the project.
    Embed,
    /// Keeps the recordings in a file in the user's library.
    Store,
}

impl InstrumentEdit {
    pub(super) fn activity(&self) -> &'static str {
        match self {
            Self::Add { .. } | Self::Replace { .. } | Self::Rebuild(_) => "Analysing",
            Self::Paint { .. } => "Painting",
            Self::Find(_) => "Searching",
            Self::Embed | Self::Store => "Storing",
        }
    }

    /// Whether the result has recordings that the sound did not have before.
    pub fn adds_recordings(&self) -> bool {
        matches!(self, Self::Add { .. } | Self::Replace { .. })
    }

    pub(super) fn run(
        &self,
        instrument: &Instrument,
        library: Option<&Library>,
        progress: Progress,
    ) -> Result<Imported, Failure> {
        let request = |paths: &[PathBuf], is_mono: bool| Request {
            paths: paths.to_vec(),
            is_mono,
            library: library.cloned(),
            ..Request::default()
        };
        let done = |instrument, summary: &str| Imported::plain(instrument, summary.into());
        Ok(match self {
            Self::Add { paths, is_mono } => {
                import::add(instrument, &request(paths, *is_mono), progress)?
            }
            Self::Replace {
                zone,
                path,
                is_mono,
            } => {
                let request = request(std::slice::from_ref(path), *is_mono);
                import::replace(instrument, *zone, &request, progress)?
            }
            Self::Paint { zone, stroke } => match instrument.painted(*zone, stroke)? {
                Some(painted) => done(painted, "The recording is painted. Undo takes it back."),
                None => done(instrument.clone(), "Nothing sounds under the brush there."),
            },
            Self::Rebuild(paths) => import::rebuild(instrument, &request(paths, false), progress)?,
            Self::Find(path) => done(
                library.ok_or(NO_LIBRARY)?.find(instrument, path)?,
                "The instrument is found, and your library now has a copy.",
            ),
            Self::Embed => done(
                instrument.embedded()?,
                "The instrument is now saved inside the project, and inside presets that you save.",
            ),
            Self::Store => done(
                library.ok_or(NO_LIBRARY)?.store(instrument)?,
                "The instrument is now a file in your library.",
            ),
        })
    }
}
