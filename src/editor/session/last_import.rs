//! What the last import has said about its instrument.

use std::path::{MAIN_SEPARATOR, PathBuf};
use std::sync::{Arc, Weak};

use crate::import::Imported;
use crate::model::{Instrument, Recording};

pub struct LastImport {
    pub summary: String,
    pub warnings: Vec<String>,
    pub findings: Vec<String>,
    /// Whether its program was chosen from the list that the programs dialog holds.
    pub has_programs: bool,
    /// Recognises the instrument even after its zones are edited.
    recording: Weak<Recording>,
}

impl LastImport {
    /// The lines are shortened by the folder that holds `paths`, which the user knows.
    pub fn new(imported: &Imported, paths: &[PathBuf], has_programs: bool) -> Self {
        let folder = paths
            .first()
            .and_then(|it| it.parent()?.parent().and(it.parent()));
        let prefix = folder.map(|it| format!("{}{MAIN_SEPARATOR}", it.display()));
        let shorten = |line: &String| {
            let rest = prefix.as_ref().and_then(|it| line.strip_prefix(it));
            rest.unwrap_or(line).to_owned()
        };
        Self {
            summary: imported.summary.clone(),
            warnings: imported.warnings.iter().map(shorten).collect(),
            findings: imported.findings.clone(),
            has_programs,
            recording: (imported.instrument.recordings().first())
                .map_or(Weak::new(), Arc::downgrade),
        }
    }

    pub fn is_about(&self, instrument: &Instrument) -> bool {
        (instrument.recordings().iter()).any(|it| Arc::as_ptr(it) == self.recording.as_ptr())
    }

    /// For the status line: the summary, and the first warning or else the only finding.
    pub fn one_line(&self) -> String {
        match (&self.warnings[..], &self.findings[..]) {
            ([], [line]) | ([line], _) => format!("{}  ·  {line}", self.summary),
            ([], _) => self.summary.clone(),
            ([first, ..], _) => format!("{}  ·  Several warnings, such as {first}", self.summary),
        }
    }
}
