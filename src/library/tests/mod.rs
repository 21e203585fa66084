//! Expected values come from the formats' specifications, or were measured in sfizz and FluidSynth.

mod archives;
mod decent;
mod fuzz;
mod public_files;
mod sfz_levels;
mod sfz_regions;
mod sfz_text;
mod soundfont;
mod soundfont_writer;

use std::fs;
use std::io::Cursor;

use tempfile::TempDir;

use super::fit::{Note, seconds_at};
use super::number::interpolate;
use super::*;
use crate::model::{LoopMode, StageTime, Trigger};

/// A folder with these files. A name may have folders in it.
fn folder(files: &[(&str, &[u8])]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }
    folder
}

/// Reads the first of the files. An error is given without the file's name.
fn read_files(files: &[(&str, &[u8])]) -> Result<SampleLibrary, String> {
    read(&folder(files).path().join(files[0].0)).map_err(|it| it.fault.to_string())
}

fn sfz(text: &str) -> SampleLibrary {
    read_files(&[("Test.sfz", text.as_bytes())]).unwrap()
}

fn first_regions(mut library: SampleLibrary) -> Vec<Region> {
    library.programs.remove(0).regions
}

fn sample_names(library: &SampleLibrary, program: usize) -> Vec<&str> {
    let name = |it: &Region| it.sample.map_or("", |it| library.samples[it].name());
    library.programs[program].regions.iter().map(name).collect()
}

/// A mono file at 8 kHz whose samples count up from 0.
fn wav(frames: i16) -> Vec<u8> {
    let spec = hound::WavSpec {
        channels: 1,
        sample_rate: 8000,
        bits_per_sample: 16,
        sample_format: hound::SampleFormat::Int,
    };
    let mut bytes = Cursor::new(Vec::new());
    let mut writer = hound::WavWriter::new(&mut bytes, spec).unwrap();
    (0..frames).for_each(|it| writer.write_sample(it).unwrap());
    writer.finalize().unwrap();
    bytes.into_inner()
}

fn decibels(region: &Region, velocity: u8) -> f32 {
    let curve = region.articulation.velocity_gains.iter();
    let curve = Vec::from_iter(curve.map(|&(velocity, gain)| (velocity.into(), gain)));
    20.0 * (region.gain * interpolate(&curve, velocity.into()).unwrap_or(1.0)).log10()
}

fn seconds(time: StageTime, key: u8, velocity: u8) -> f32 {
    seconds_at(
        time,
        Note {
            key: key.into(),
            velocity: velocity.into(),
        },
    )
}

fn cutoff_hertz(region: &Region, key: u8, velocity: u8) -> f32 {
    let filter = region.articulation.low_pass.unwrap();
    let octaves = filter.velocity_octaves * f32::from(velocity) / 127.0
        + filter.octaves_per_key * (f32::from(key) - 60.0);
    filter.hertz * octaves.exp2()
}

#[track_caller]
fn assert_near(actual: f32, expected: f32, tolerance: f32) {
    assert!(
        (actual - expected).abs() <= tolerance,
        "{actual} is not within {tolerance} of {expected}"
    );
}

#[track_caller]
fn assert_refused(files: &[(&str, &[u8])], cause: &str) {
    let message = read_files(files).map(|_| ()).unwrap_err();
    assert!(message.contains(cause), "{message}");
}

/// What the import and the engine rely on, whatever the file holds.
fn assert_playable(library: &SampleLibrary) {
    assert!(!library.programs.is_empty());
    assert!(library.programs.is_sorted_by(|a, b| a.number < b.number));
    for program in &library.programs {
        assert!(program.number.is_some() && !program.name.is_empty());
        assert!(program.regions.iter().any(|it| it.sample.is_some()));
    }
    for region in library.programs.iter().flat_map(|it| &it.regions) {
        let articulation = &region.articulation;
        let described = format!("{region:?}");
        assert!(
            !described.contains("NaN") && !described.contains("inf"),
            "{described}"
        );
        assert!(region.sample.is_none_or(|it| it < library.samples.len()));
        for range in [&region.keys, &region.velocities] {
            assert!(!range.is_empty() && *range.end() <= 127, "{described}");
        }
        assert!(
            region.gain > 0.0 && articulation.pan.abs() <= 1.0,
            "{described}"
        );
        assert!(articulation.round_robin.position < articulation.round_robin.length);
        assert!(articulation.velocity_gains.is_sorted_by(|a, b| a.0 < b.0));
    }
}
