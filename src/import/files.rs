//! Sound files that come with no mapping: their keys and layers are worked out.

use super::batch::{self, Job};
use super::importable::{Found, SoundFile};
use super::{Error, Progress, Request, Zones};
use crate::analysis::{self, Member, Take};
use crate::file::{Fault, FileError};

struct FileJob<'a> {
    file: &'a SoundFile,
    root: Option<u8>,
}

impl Job for FileJob<'_> {
    type Header = ();

    fn seconds(&self) -> Result<f32, Fault> {
        analysis::seconds_of_file(&self.file.path)
    }

    fn load(&self) -> Result<(Take, ()), Fault> {
        let take = Take {
            name: self.file.name.clone(),
            root: self.root.map(f32::from),
            ..analysis::read_file(&self.file.path)?
        };
        Ok((take, ()))
    }

    fn about(&self, fault: Fault) -> FileError {
        fault.in_file(&self.file.path)
    }

    fn is_optional(&self) -> bool {
        self.file.is_from_folder
    }
}

pub fn import(found: &Found, request: &Request, progress: Progress) -> Result<Zones, Error> {
    let mut warnings = found.warnings.clone();
    let layout = analysis::lay_out(analyze(&found.files, request, progress, &mut warnings)?);
    warnings.extend(layout.warnings);
    Ok(Zones {
        name: found.name.clone(),
        zones: layout.zones,
        findings: layout.findings,
        warnings,
        loop_alternates: layout.loop_alternates,
    })
}

/// Gives at least one.
pub fn analyze(
    files: &[SoundFile],
    request: &Request,
    progress: Progress,
    warnings: &mut Vec<String>,
) -> Result<Vec<Member>, Error> {
    let (roots, count) = (&request.roots, files.len());
    if roots.len() > 1 && roots.len() != count {
        let given = roots.len();
        let cause =
            format!("--root takes one note, or one for each recording: {count}, not {given}");
        return Err(Fault::new(cause).into());
    }
    let job = |(index, file)| FileJob {
        file,
        root: roots.get::<usize>(index).or(roots.last()).copied(),
    };
    let jobs = Vec::from_iter(files.iter().enumerate().map(job));
    let analysed = batch::analyze(&jobs, request, progress, warnings)?;
    Ok(analysed.into_iter().flatten().map(|it| it.0).collect())
}
