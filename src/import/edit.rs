//! Changes of an instrument's recordings: adding, replacing or removing one, and making a missing
//! instrument again.

use std::collections::HashMap;
use std::path::PathBuf;

use super::importable::SoundFile;
use super::{
    Error, Imported, Progress, ReadAs, Request, files, run, stem, store_if_large, summary,
};
use crate::analysis::{self, Member};
use crate::file::Fault;
use crate::model::{Articulation, Instrument, Zone};

/// Gives each of `request.paths`, which are sound files, a place among the zones.
pub fn add(
    instrument: &Instrument,
    request: &Request,
    progress: Progress,
) -> Result<Imported, Error> {
    let (mut warnings, mut edited) = (Vec::new(), instrument.clone());
    for member in analyze(&request.paths, request, progress, &mut warnings)? {
        edited = edited.with_zones(analysis::add(&edited, member)?)?;
    }
    finish(edited, request, warnings)
}

/// Puts the one sound file of `request.paths` in a zone, which keeps its keys, velocities, loudness
/// and articulation.
pub fn replace(
    instrument: &Instrument,
    index: usize,
    request: &Request,
    progress: Progress,
) -> Result<Imported, Error> {
    let (mut zones, mut warnings) = (instrument.zones().to_vec(), Vec::new());
    let (Some(old), [_]) = (zones.get_mut(index), &request.paths[..]) else {
        return Err(Fault::new("one recording is replaced by one sound file").into());
    };
    let member = analyze(&request.paths, request, progress, &mut warnings)?.swap_remove(0);
    let mut articulation = old.articulation.take();
    if let Some(articulation) = &mut articulation {
        // These belonged to the old sample.
        let plain = Articulation::default();
        articulation.span_seconds = plain.span_seconds;
        articulation.tune_semitones = plain.tune_semitones;
    }
    *old = Zone {
        root: if member.has_root() {
            member.zone.root
        } else {
            old.root
        },
        keys: old.keys.clone(),
        velocities: old.velocities.clone(),
        gain: old.gain * loudness(old) / loudness(&member.zone),
        articulation,
        ..member.zone
    };
    finish(instrument.with_zones(zones)?, request, warnings)
}

/// Removes zones, whose indices rise. `None` if no zone is left. It touches no disk.
pub fn remove(instrument: &Instrument, indices: &[usize]) -> Option<Instrument> {
    let zones = instrument.zones().to_vec();
    let rest = (indices.iter().rev()).fold(zones, |zones, &index| analysis::remove(zones, index));
    instrument.with_zones(rest).ok()
}

/// Imports a missing instrument again, from `request.paths` or, with none, from where it came. Its
/// zones keep their corrections if all of their files are still there.
pub fn rebuild(
    missing: &Instrument,
    request: &Request,
    progress: Progress,
) -> Result<Imported, Error> {
    let origin = (missing.origin())
        .ok_or_else(|| Fault::new("it is not known what the instrument was made from"))?;
    let mut again = Request {
        program: origin.program.clone(),
        roots: origin.roots.clone(),
        is_mono: origin.is_mono,
        read_as: ReadAs::Recording,
        ..request.clone()
    };
    if again.paths.is_empty() {
        again.paths = origin.paths.iter().map(PathBuf::from).collect();
    }
    let mut imported = run(&again, progress)?;
    // Slices of one file share its name, which then tells none of them.
    let mut by_name = HashMap::new();
    for Zone {
        name, recording, ..
    } in imported.instrument.zones()
    {
        let known = by_name.entry(name.as_str()).or_insert(Some(recording));
        *known = known.filter(|&it| it == recording);
    }
    match missing.with_replaced_recordings(|name| by_name.get(name).copied()?.cloned()) {
        Some(zones) => imported.instrument = imported.instrument.with_zones(zones)?,
        None => imported
            .warnings
            .push("its files have changed, so its zones are laid out anew".into()),
    }
    Ok(imported)
}

fn analyze(
    paths: &[PathBuf],
    request: &Request,
    progress: Progress,
    warnings: &mut Vec<String>,
) -> Result<Vec<Member>, Error> {
    let files = Vec::from_iter(paths.iter().map(|it| SoundFile::chosen(it)));
    files::analyze(&files, request, progress, warnings)
}

/// The root mean square of a recording's loudest 300 ms.
fn loudness(zone: &Zone) -> f32 {
    const SECONDS: f64 = 0.3;
    let power = |&from: &f64| zone.recording.mean_power(from, from + SECONDS);
    (zone
        .recording
        .times()
        .iter()
        .map(power)
        .fold(1e-12, f64::max))
    .sqrt() as f32
}

fn finish(
    edited: Instrument,
    request: &Request,
    mut warnings: Vec<String>,
) -> Result<Imported, Error> {
    // An instrument that the user has embedded stays so.
    let instrument = match edited.file() {
        Some(_) => store_if_large(edited, request, &mut warnings)?,
        None => edited.embedded()?,
    };
    let added = match &request.paths[..] {
        [path] => stem(path),
        paths => format!("{} more", paths.len()),
    };
    let summary = summary(&format!("With {added}"), &instrument);
    Ok(Imported {
        warnings,
        ..Imported::plain(instrument, summary)
    })
}
