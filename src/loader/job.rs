//! The kinds of job, and the slow part of each, which changes nothing in the instance.

use std::error::Error;
use std::sync::Arc;

use super::edit::InstrumentEdit;
use super::open::OpenFiles;
use crate::document::{Host, Side};
use crate::import::{Imported, ProgramName, Progress};
use crate::model::Instrument;
use crate::preset::{Entry, IfExists, Library, Preset, Saved};
use crate::tuning::TuningFiles;

pub type Failure = Box<dyn Error + Send + Sync>;

#[derive(Clone)]
pub enum Job {
    Open(OpenFiles),
    /// Its result is refused if `side` no longer holds `instrument` by then.
    Edit {
        side: Side,
        instrument: Arc<Instrument>,
        edit: InstrumentEdit,
    },
    LoadPreset(Entry),
    SavePreset {
        library: Library,
        preset: Box<Preset>,
        if_exists: IfExists,
    },
}

/// What a job has produced.
#[derive(Default)]
pub struct Loaded {
    pub tuning: Option<TuningFiles>,
    /// With whether it is the user's.
    pub preset: Option<(Preset, bool)>,
    pub imported: Option<Imported>,
    /// In place of an instrument, if a library has several programs and none was chosen.
    pub programs: Vec<ProgramName>,
    /// The name under which the sound has been saved. `None` if that name was taken.
    pub saved_as: Option<String>,
}

impl Job {
    /// The side whose instrument the job may change.
    pub fn side(&self) -> Option<Side> {
        match self {
            Self::Open(files) => files.may_have_sound().then_some(files.side),
            Self::Edit { side, .. } => Some(*side),
            Self::LoadPreset(_) | Self::SavePreset { .. } => None,
        }
    }

    /// What the job is doing, for the progress bar.
    pub fn activity(&self) -> &'static str {
        match self {
            Self::Edit { edit, .. } => edit.activity(),
            _ => "Analysing",
        }
    }

    /// Whether the result of this job would replace that of `earlier`.
    pub fn supersedes(&self, earlier: &Self) -> bool {
        matches!((self, earlier), (Self::LoadPreset(_), Self::LoadPreset(_)))
            || self.side().is_some() && self.side() == earlier.side()
    }

    /// Large instruments are stored in `library`.
    pub fn run(
        &self,
        host: &dyn Host,
        library: Option<&Library>,
        progress: Progress,
    ) -> Result<Loaded, Failure> {
        let mut loaded = Loaded::default();
        match self {
            Self::Open(files) => return files.run(host, library, progress),
            Self::Edit {
                instrument, edit, ..
            } => {
                loaded.imported = Some(edit.run(instrument, library, progress)?);
            }
            // A later preset has been chosen while this one waited.
            Self::LoadPreset(_) if !progress(0.0) => {}
            Self::LoadPreset(entry) => {
                loaded.preset = Some((entry.load()?, entry.path().is_some()));
            }
            Self::SavePreset {
                library,
                preset,
                if_exists,
            } => {
                let is_written = matches!(library.save(preset, *if_exists)?, Saved::Written(_));
                loaded.saved_as = is_written.then(|| preset.name.clone());
            }
        }
        Ok(loaded)
    }
}
