//! Sound files, folders, sample libraries, wavetables and pictures to an instrument. The window and
//! the command line share it. It takes up to minutes, so it runs on no thread of the host's.

mod batch;
mod edit;
mod files;
mod importable;
mod programs;
mod regions;
mod tables;
#[cfg(test)]
mod tests;

pub use edit::{add, rebuild, remove, replace};
pub use programs::{ProgramName, programs};
pub use tables::{PICTURE_EXTENSIONS, ReadAs};

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::document::Side;
use crate::dsp::MAX_PARTIALS;
use crate::file::{Fault, FileError, one_line};
use crate::model::{Instrument, Origin, TableKind, Zone};
use crate::patch::{Loop, Param};
use crate::preset::{self, Library, Preset};
use crate::tuning::key_name;
use importable::Importable;

/// The `Humanize` that a new instrument arrives with.
const HUMANIZE: f64 = 0.25;

/// Is told, from several threads, how far the work has come, from 0 to 1. `false` cancels it.
pub type Progress<'a> = &'a (dyn Fn(f32) -> bool + Sync);

#[derive(Clone, Debug, Default)]
pub struct Request {
    /// Sound files and folders of them, or one library, instrument's file, wavetable or picture.
    pub paths: Vec<PathBuf>,
    pub read_as: ReadAs,
    /// A program's name or number. With none, the library's first is taken.
    pub program: Option<String>,
    /// The keys that play sound files at their own pitch: none, one for all, or one for each.
    pub roots: Vec<u8>,
    pub is_mono: bool,
    /// Where a large instrument is kept. With none, it is embedded.
    pub library: Option<Library>,
    /// For a smaller and rougher model: the most text for a second of sound.
    pub bytes_per_second: Option<usize>,
}

pub struct Imported {
    pub instrument: Instrument,
    /// One line about the whole.
    pub summary: String,
    /// What was found in the sound files, or what was left out of the library.
    pub findings: Vec<String>,
    pub warnings: Vec<String>,
    /// Whether the files' own loops play back and forth.
    pub loop_alternates: bool,
    /// For a single cycle: the drawn spectrum that takes the instrument's place.
    pub bars: Option<Box<[f32; MAX_PARTIALS]>>,
}

impl Imported {
    /// With nothing to report but `summary`.
    pub fn plain(instrument: Instrument, summary: String) -> Self {
        Self {
            instrument,
            summary,
            findings: Vec::new(),
            warnings: Vec::new(),
            loop_alternates: false,
            bars: None,
        }
    }

    /// One of the factory's models.
    pub fn built_in(name: &str) -> Result<Self, Fault> {
        let model = preset::model(name).map_err(Fault::new)?;
        let summary = summary(&format!("Built-in {}", name.trim()), &model);
        Ok(Self::plain(Arc::unwrap_or_clone(model), summary))
    }

    /// Puts the instrument on A (side 0) or B, and sets the parameters that it needs.
    pub fn put_on(&self, side: usize, preset: &mut Preset) -> Result<(), Fault> {
        if let Some(bars) = &self.bars {
            let Preset { patch, content, .. } = preset;
            preset::remove_recording(side, patch, content);
            *Side::BOTH[side].levels_mut(&mut content.spectra) = **bars;
            let needed = self.instrument.oscillators() as f64;
            patch.set_value(Param::Partials, patch.value(Param::Partials).max(needed));
        } else {
            preset.set_recording(side, Arc::new(self.instrument.clone()))?;
        }
        // A table plays exactly, unless a recording on the other side has use for these.
        let is_recorded = |it: &Instrument| TableKind::of(it).is_none();
        let partner = preset.content.recordings[1 - side].as_deref();
        for (param, value) in [(Param::Blend, 1.0), (Param::Humanize, HUMANIZE)] {
            if is_recorded(&self.instrument) {
                preset.patch.set_value(param, value);
            } else if !partner.is_some_and(is_recorded) {
                preset.patch.set_value(param, 0.0);
            }
        }
        if self.loop_alternates {
            preset.patch.set_choice(Param::Loop, Loop::BackAndForth);
        }
        Ok(())
    }
}

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("the analysis was cancelled")]
    Cancelled,
    #[error(transparent)]
    File(#[from] FileError),
    #[error(transparent)]
    Instrument(#[from] Fault),
}

/// An instrument before it is checked and stored.
#[derive(Default)]
struct Zones {
    name: String,
    zones: Vec<Zone>,
    findings: Vec<String>,
    warnings: Vec<String>,
    loop_alternates: bool,
}

pub fn run(request: &Request, progress: Progress) -> Result<Imported, Error> {
    if let ([path], None) = (&request.paths[..], &request.program)
        && !Importable::is_whole(path)
        && let Some(table) = tables::import(path, request).map_err(|it| it.in_file(path))?
    {
        return Ok(table);
    }
    if matches!(request.read_as, ReadAs::Wavetable(_) | ReadAs::Cycle) {
        return Err(Fault::new("a wavetable is read from one sound file").into());
    }
    let (zones, origin) = match Importable::of(&request.paths)? {
        Importable::Library(path) => (regions::import(&path, request, progress)?, None),
        _ if request.program.is_some() => {
            return Err(Fault::new("only a library has programs to choose from").into());
        }
        Importable::Files(found) => (files::import(&found, request, progress)?, None),
        Importable::Instrument(path) => {
            let instrument = preset::load_instrument(&path)?;
            let origin = instrument.origin().cloned();
            let zones = Zones {
                name: origin.as_ref().map_or(stem(&path), |it| it.name.clone()),
                zones: instrument.zones().into(),
                ..Zones::default()
            };
            (zones, origin)
        }
    };
    if !progress(1.0) {
        return Err(Error::Cancelled);
    }
    let (mut instrument, mut warnings) = (Instrument::new(zones.zones)?, zones.warnings);
    // A small instrument cannot go missing, so its preset need not tell of the user's folders.
    if instrument.is_large() {
        instrument = instrument.with_origin(origin.unwrap_or(request.origin(&zones.name)));
    }
    let instrument = store_if_large(instrument, request, &mut warnings)?;
    Ok(Imported {
        summary: summary(&zones.name, &instrument),
        instrument,
        findings: zones.findings,
        warnings,
        loop_alternates: zones.loop_alternates,
        bars: None,
    })
}

impl Request {
    fn origin(&self, name: &str) -> Origin {
        let absolute = |path: &PathBuf| std::path::absolute(path).unwrap_or(path.clone());
        Origin {
            name: one_line(name),
            paths: (self.paths.iter().map(absolute))
                .map(|it| it.to_string_lossy().into())
                .collect(),
            program: self.program.clone(),
            roots: self.roots.clone(),
            is_mono: self.is_mono,
        }
    }
}

/// If the file cannot be written, the instrument is embedded, so that the work is not lost.
fn store_if_large(
    instrument: Instrument,
    request: &Request,
    warnings: &mut Vec<String>,
) -> Result<Instrument, Error> {
    if !instrument.has_large_text() {
        return Ok(instrument);
    }
    match request.library.as_ref().map(|it| it.store(&instrument)) {
        Some(Ok(stored)) => Ok(stored),
        Some(Err(error)) => {
            warnings.push(format!("{error}; the instrument is embedded instead"));
            instrument.embedded().map_err(|_| error.into())
        }
        None => Ok(instrument.embedded()?),
    }
}

fn summary(name: &str, instrument: &Instrument) -> String {
    let (recordings, zones) = (instrument.recordings(), instrument.zones().len());
    let seconds: f32 = recordings.iter().map(|it| it.seconds()).sum();
    let plural = if recordings.len() == 1 { "" } else { "s" };
    let in_zones = match zones == recordings.len() {
        true => String::new(),
        false => format!(" in {zones} zones"),
    };
    let (name, count) = (one_line(name), recordings.len());
    let mut keys = (0..=127).filter(|&key| !instrument.zones_on_key(key).is_empty());
    let on_keys = match (keys.next(), keys.next_back()) {
        (Some(0), Some(127)) | (None, _) => String::new(),
        (Some(only), None) => format!(", on key {}", key_name(only.into())),
        (Some(low), Some(high)) => format!(
            ", on keys {} to {}",
            key_name(low.into()),
            key_name(high.into())
        ),
    };
    format!("{name}: {count} recording{plural}{in_zones}, {seconds:.1} s of sound{on_keys}")
}

fn stem(path: &Path) -> String {
    path.file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .into()
}
