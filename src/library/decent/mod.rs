//! DecentSampler's presets, and its libraries, which are ZIP archives of presets and samples.

mod bindings;
mod effects;
mod preset;
mod program;
mod region;
mod relations;
mod xml;

use std::fs::File;
use std::path::Path;
use std::sync::Arc;

use super::archive::Archive;
use super::paths::{self, Finder};
use super::program::MAX_REGIONS;
use super::sample::{Location, Samples};
use super::{SampleLibrary, left_out, past_limit};
use crate::file::{self, Fault, FileError, MEBIBYTE, quoted};

/// Of a preset, and of all the presets in an archive together.
const MAX_TEXT_BYTES: u64 = 64 * MEBIBYTE;

pub fn read_preset(path: &Path) -> Result<SampleLibrary, FileError> {
    file::load_within(path, MAX_TEXT_BYTES, |text| {
        let (mut finder, mut samples) = (Finder::default(), Samples::new());
        let name = path.file_stem().unwrap_or_default().to_string_lossy();
        let program = program::read(&name, text, &mut |written| {
            let found = finder.find(path.parent().unwrap_or(path), written);
            samples.index(found.clone(), || {
                (paths::tidy(written), Location::File(found))
            })
        })?;
        Ok(SampleLibrary::new(vec![program], samples.list)?.numbered())
    })
}

/// Each preset is a program. One that cannot be read is named, and the rest load.
pub fn read_archive(file: File) -> Result<SampleLibrary, Fault> {
    let archive = Arc::new(Archive::open(file)?);
    let presets = archive.paths().enumerate().filter_map(|(entry, path)| {
        let (folder, file_name) = path.rsplit_once('/').unwrap_or(("", path));
        let (name, extension) = file_name.rsplit_once('.')?;
        // macOS adds a file of attributes, named `._…`, for each real one.
        let is_preset = extension.eq_ignore_ascii_case("dspreset") && !name.starts_with("._");
        is_preset.then_some((entry, folder, name))
    });
    let presets = Vec::from_iter(presets);
    if presets.is_empty() {
        return Err(Fault::new("the archive holds no .dspreset file"));
    }
    file::check_size(
        presets.iter().map(|it| archive.unpacked_bytes(it.0)).sum(),
        MAX_TEXT_BYTES,
    )
    .map_err(|fault| Fault::new(format!("its presets are {fault}")))?;

    let (mut programs, mut samples) = (Vec::new(), Samples::new());
    let (mut faults, mut region_count) = (Vec::new(), 0);
    for (entry, folder, name) in presets {
        let mut sample_index = |written: &str| {
            let (found, name) = (archive.find(folder, written), paths::tidy(written));
            let key = found.ok_or_else(|| name.clone());
            samples.index(key, || {
                (name, Location::Archived(Arc::clone(&archive), found))
            })
        };
        let text = archive.unpack(entry).and_then(|bytes| file::decode(&bytes));
        match text.and_then(|text| program::read(name, &text, &mut sample_index)) {
            Ok(program) => {
                region_count += program.regions.len();
                programs.push(program);
            }
            Err(fault) => faults.push(format!("the preset {} ({fault})", quoted(name))),
        }
        if region_count > MAX_REGIONS {
            return Err(past_limit(MAX_REGIONS, "regions in all programs"));
        }
    }
    if let Some(fault) = left_out::first_of(faults.into_iter()) {
        if programs.is_empty() {
            return Err(Fault::new(format!("cannot read {fault}")));
        }
        programs
            .iter_mut()
            .for_each(|it| it.left_out.push(fault.clone()));
    }
    Ok(SampleLibrary::new(programs, samples.list)?.numbered())
}
