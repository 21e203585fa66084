//! Plays every factory preset on the engine, and measures it.

mod changes;
mod character;
mod controls;
mod expression;
mod fingerprint;
mod levels;
mod models;
mod tags;

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use crate::preset::{EXTENSION, Preset};

const LAB: &str = "Lab";

/// Every file with this extension in the folders of `presets/`. While you work on a few,
/// `ARGAND_PRESETS=cello,violin` keeps those whose names hold one of the words.
fn files(extension: &str) -> Vec<PathBuf> {
    let list = |folder: PathBuf| folder.read_dir().unwrap().map(|it| it.unwrap().path());
    let folders = list(Path::new(env!("CARGO_MANIFEST_DIR")).join("presets"));
    let mut files = Vec::from_iter(folders.filter(|path| path.is_dir()).flat_map(list));
    files.retain(|file| file.extension().is_some_and(|it| it == extension));
    if let Ok(words) = std::env::var("ARGAND_PRESETS") {
        let name = |file: &PathBuf| file.file_name().unwrap().display().to_string();
        files.retain(|file| words.split(',').any(|word| name(file).contains(word)));
    }
    files.sort();
    files
}

/// The factory presets, read from their files in that order.
/// A test in `preset` shows that the same are built in.
fn bank() -> &'static [Preset] {
    static BANK: LazyLock<Vec<Preset>> = LazyLock::new(|| {
        let load = |path: &PathBuf| Preset::load(path).unwrap_or_else(|error| panic!("{error}"));
        files(EXTENSION).iter().map(load).collect()
    });
    &BANK
}

/// `Init` is a new instance, and not a designed sound.
fn is_designed(preset: &Preset) -> bool {
    preset.name != "Init"
}

/// The Lab is there to show the algorithms' faults.
fn is_instrument(preset: &Preset) -> bool {
    is_designed(preset) && preset.category != LAB
}

fn designed() -> impl Iterator<Item = &'static Preset> {
    bank().iter().filter(|preset| is_designed(preset))
}

fn instruments() -> impl Iterator<Item = &'static Preset> {
    bank().iter().filter(|preset| is_instrument(preset))
}

fn named(name: &str) -> &'static Preset {
    designed().find(|preset| preset.name == name).unwrap()
}

/// Whether `measured` is below `least`, or NaN.
fn falls_short(measured: f64, least: f64) -> bool {
    measured < least || measured.is_nan()
}

/// Unlike `f64::max`, this lets a NaN through, so that the comparison after it fails.
fn largest(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(f64::NEG_INFINITY, |most, value| {
        if value > most || value.is_nan() {
            value
        } else {
            most
        }
    })
}

/// Fails with every failure at once, so that one run shows all the presets to mend.
#[track_caller]
fn assert_none(failures: impl IntoIterator<Item = String>) {
    let failures = Vec::from_iter(failures);
    assert!(failures.is_empty(), "\n{}", failures.join("\n"));
}

#[test]
fn the_bank_has_120_sounds_beside_the_lab_and_a_choice_in_every_category() {
    assert!(instruments().count() >= 120);
    let categories = "Basses Bells Keys Lab Leads Organs Pads Plucks Sequences Strings Textures \
                      Voices Winds";
    for category in categories.split(' ') {
        let members = designed().filter(|preset| preset.category == category);
        assert!(members.count() >= 5, "{category}");
    }
}

#[test]
fn every_description_says_what_the_wheel_does() {
    let silent = designed().filter(|preset| !preset.description.contains("The wheel"));
    assert_none(silent.map(|preset| preset.name.clone()));
}
