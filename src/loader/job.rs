//! The kinds of job, and the slow part of each, which changes nothing in the instance.

use std::error::Error;
use std::path::PathBuf;

use super::kind::FileKind;
use crate::document::{Host, Side};
use crate::import::{self, Imported, Progress, Request};
use crate::preset::{Entry, IfExists, Library, Preset, Saved};
use crate::tuning::TuningFiles;

pub type Failure = Box<dyn Error + Send + Sync>;

#[derive(Clone)]
pub enum Job {
    /// Files that were dropped or chosen. The recordings among them become one instrument on `side`.
    Open {
        paths: Vec<PathBuf>,
        side: Side,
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
    pub instrument: Option<(Side, Imported)>,
    /// The name under which the sound has been saved. `None` if that name was taken.
    pub saved_as: Option<String>,
}

impl Job {
    /// The side whose instrument the job may replace. A path of no known kind may be a folder.
    pub fn side(&self) -> Option<Side> {
        let Self::Open { paths, side } = self else {
            return None;
        };
        let mut kinds = paths.iter().map(|path| FileKind::by_name(path));
        (kinds.any(|kind| matches!(kind, None | Some(FileKind::Recording)))).then_some(*side)
    }

    /// Whether the result of this job would replace that of `earlier`.
    pub fn supersedes(&self, earlier: &Self) -> bool {
        matches!((self, earlier), (Self::LoadPreset(_), Self::LoadPreset(_)))
            || self.side().is_some() && self.side() == earlier.side()
    }

    pub fn run(&self, host: &dyn Host, progress: Progress) -> Result<Loaded, Failure> {
        let mut loaded = Loaded::default();
        match self {
            Self::Open { paths, side } => return open(paths, *side, host, progress),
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

/// One bad file fails the whole job, so that the sound is never left half changed.
fn open(
    paths: &[PathBuf],
    side: Side,
    host: &dyn Host,
    progress: Progress,
) -> Result<Loaded, Failure> {
    let (mut loaded, mut recordings) = (Loaded::default(), Vec::new());
    let tuning = || host.read(|document| document.tuning.clone());
    for path in paths {
        match FileKind::of(path)? {
            FileKind::Scale => loaded.tuning.get_or_insert_with(tuning).load_scale(path)?,
            FileKind::Mapping => (loaded.tuning.get_or_insert_with(tuning)).load_mapping(path)?,
            FileKind::Preset if loaded.preset.is_some() => {
                return Err("Only one preset can be loaded at a time.".into());
            }
            FileKind::Preset => loaded.preset = Some((Preset::load(path)?, true)),
            FileKind::Recording | FileKind::Folder => recordings.push(path.clone()),
        }
    }
    if !recordings.is_empty() {
        let request = Request {
            paths: recordings,
            library: Library::user(),
            ..Request::default()
        };
        loaded.instrument = Some((side, import::run(&request, progress)?));
    }
    Ok(loaded)
}
