//! Opening files that were dropped on the window or chosen in it.

use std::path::{Path, PathBuf};

use super::job::{Failure, Loaded};
use super::kind::FileKind;
use crate::document::{Host, Side};
use crate::import::{self, Imported, Progress, ReadAs, Request};
use crate::preset::{Library, Preset};

#[derive(Clone, Default)]
pub struct OpenFiles {
    pub paths: Vec<PathBuf>,
    /// Where the instrument goes that the recordings, the folders or the library among them make.
    pub side: Side,
    pub is_mono: bool,
    /// Of a library. With none, a library that has several gives only their list.
    pub program: Option<String>,
    pub read_as: ReadAs,
    /// The name of a built-in model, which is loaded in place of any file.
    pub model: Option<&'static str>,
}

/// Judges by the name alone. A path of no known kind may be a folder.
fn may_be_sound(path: &Path) -> bool {
    FileKind::by_name(path).is_none_or(FileKind::is_sound)
}

impl OpenFiles {
    pub(super) fn may_have_sound(&self) -> bool {
        self.model.is_some() || self.paths.iter().any(|path| may_be_sound(path))
    }

    /// Leaves out the presets and tunings.
    pub fn retain_sounds(&mut self) {
        self.paths.retain(|path| may_be_sound(path));
    }

    /// One bad file fails the whole job, so that the sound is never left half changed.
    pub(super) fn run(
        &self,
        host: &dyn Host,
        library: Option<&Library>,
        progress: Progress,
    ) -> Result<Loaded, Failure> {
        let (mut loaded, mut paths) = (Loaded::default(), Vec::new());
        let tuning = || host.read(|document| document.tuning.clone());
        for path in &self.paths {
            match FileKind::of(path)? {
                FileKind::Scale => loaded.tuning.get_or_insert_with(tuning).load_scale(path)?,
                FileKind::Mapping => loaded
                    .tuning
                    .get_or_insert_with(tuning)
                    .load_mapping(path)?,
                FileKind::Preset if loaded.preset.is_some() => {
                    return Err("Only one preset can be loaded at a time.".into());
                }
                FileKind::Preset => loaded.preset = Some((Preset::load(path)?, true)),
                _ => paths.push(path.clone()),
            }
        }
        if paths.is_empty() {
            loaded.imported = self.model.map(Imported::built_in).transpose()?;
            return Ok(loaded);
        }
        if self.program.is_none() {
            let programs = import::programs(&paths)?;
            if programs.len() > 1 {
                return Ok(Loaded { programs, ..loaded });
            }
        }
        let request = Request {
            paths,
            program: self.program.clone(),
            is_mono: self.is_mono,
            read_as: self.read_as,
            library: library.cloned(),
            ..Request::default()
        };
        loaded.imported = Some(import::run(&request, progress)?);
        Ok(loaded)
    }
}
