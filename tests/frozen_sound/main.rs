//! Holds every build to the sound of each release. A release has a folder in `tests/fixtures` with
//! its new and changed factory presets and some random states, each with the portrait that the
//! release gave it. Only a corrected wrong result may change a portrait.

mod dense;
mod phrase;
mod portrait;
mod random_state;
mod record;

use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};

use testkit::{Audio, files_in};

use portrait::Portrait;

const MOST_CHANGE_DB: f64 = 0.2;

struct Release {
    folder: &'static str,
    presets: usize,
    /// The newest format of state that it reads.
    format: u32,
    /// One for each random state.
    seeds: Range<u64>,
}

/// Commit 20da51e.
const FIRST: Release = Release {
    folder: "sound-1",
    presets: 58,
    format: 1,
    seeds: 0..24,
};

/// Commit e2d17b7.
const SECOND: Release = Release {
    folder: "sound-2",
    presets: 130,
    format: 2,
    seeds: 24..36,
};

/// Commit a010499.
const THIRD: Release = Release {
    folder: "sound-3",
    presets: 188,
    format: 3,
    seeds: 36..48,
};

impl Release {
    fn fixtures(&self) -> PathBuf {
        in_project("tests/fixtures").join(self.folder)
    }

    fn assert_presets_unchanged(&self) {
        let program = Path::new(env!("CARGO_BIN_EXE_argand"));
        self.assert_unchanged("argand", self.presets, |it| phrase::on_preset(program, it));
    }

    fn assert_states_unchanged(&self) {
        self.assert_unchanged("json", self.seeds.clone().count(), phrase::on_state);
    }

    fn assert_unchanged(&self, extension: &str, count: usize, play: impl Fn(&Path) -> Audio) {
        let sounds = files_in(&self.fixtures(), extension);
        assert_eq!(sounds.len(), count);
        let change_of = |sound: &PathBuf| {
            let frozen = Portrait::parse(&fs::read_to_string(portrait_path(sound)).unwrap());
            let change = Portrait::of(&play(sound)).first_change_from(&frozen, MOST_CHANGE_DB)?;
            Some(format!("{}: {change}", sound.file_name()?.display()))
        };
        let changes: Vec<_> = sounds.iter().filter_map(change_of).collect();
        assert!(changes.is_empty(), "{}", changes.join("\n"));
    }
}

fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn portrait_path(sound: &Path) -> PathBuf {
    sound.with_extension("portrait")
}

#[test]
fn presets_of_format_1_sound_as_they_did() {
    FIRST.assert_presets_unchanged();
}

#[test]
fn states_of_format_1_sound_as_they_did() {
    FIRST.assert_states_unchanged();
}

#[test]
fn presets_of_format_2_sound_as_they_did() {
    SECOND.assert_presets_unchanged();
}

#[test]
fn states_of_format_2_sound_as_they_did() {
    SECOND.assert_states_unchanged();
}

#[test]
fn presets_of_format_3_sound_as_they_did() {
    THIRD.assert_presets_unchanged();
}

#[test]
fn states_of_format_3_sound_as_they_did() {
    THIRD.assert_states_unchanged();
}

#[test]
fn a_portrait_shows_a_third_of_a_decibel_in_one_channel_and_a_nan() {
    let audio = phrase::on_state(&files_in(&FIRST.fixtures(), "json")[0]);
    let is_noticed = |factor: f32| {
        let right = audio.right.iter().map(|sample| sample * factor).collect();
        let changed = Audio {
            right: testkit::Signal::new(right, phrase::RATE),
            ..audio.clone()
        };
        let change =
            Portrait::of(&changed).first_change_from(&Portrait::of(&audio), MOST_CHANGE_DB);
        change.is_some()
    };
    assert_eq!([1.0, 1.04, f32::NAN].map(is_noticed), [false, true, true]);
}
