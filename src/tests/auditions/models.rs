//! The built-in models, and the presets on them.

use std::fs;
use std::ops::RangeInclusive;
use std::sync::Arc;

use testkit::{Signal, cents, db, gain, key_hz};

use super::{assert_none, files, instruments, named};
use crate::patch::Param;
use crate::preset::{EXTENSION, Preset};
use crate::tests::player::Player;

/// The presets of acoustic instruments, each with the range of the real instrument.
pub const RANGES: [(&str, RangeInclusive<u8>); 16] = [
    ("Studio Grand", 36..=96),
    ("Nylon Guitar", 40..=83),
    ("Upright Bass", 28..=62),
    ("Pizzicato", 36..=88),
    ("Concert Marimba", 45..=96),
    ("Solo Violin", 55..=96),
    ("Solo Cello", 36..=81),
    ("String Section", 36..=88),
    ("Concert Flute", 60..=96),
    ("Oboe", 58..=89),
    ("Bassoon", 34..=75),
    ("Tenor Sax", 44..=77),
    ("French Horns", 35..=77),
    ("Pan Pipes", 55..=88),
    ("Chapel Choir", 41..=81),
    ("Soft Oohs", 45..=81),
];

#[test]
fn at_least_25_presets_are_built_on_recordings() {
    let is_recorded = |preset: &&Preset| preset.content.recordings.iter().any(Option::is_some);
    assert!(instruments().filter(is_recorded).count() >= 25);
}

#[test]
fn the_bank_is_under_25_mb_and_each_model_is_stored_once_used_and_credited() {
    let read = |extension| files(extension).into_iter().map(fs::read_to_string);
    let presets = String::from_iter(read(EXTENSION).map(Result::unwrap));
    let mut models = Vec::from_iter(read("model").map(Result::unwrap));
    assert!(presets.len() + models.iter().map(String::len).sum::<usize>() < 25_000_000);

    models.sort();
    assert!(models.windows(2).all(|pair| pair[0] != pair[1]));
    let mut recordings = presets.lines().filter(|it| it.starts_with("Recording "));
    assert!(recordings.all(|line| line.contains("= built-in ")));

    let credits = include_str!("../../../presets/models/CREDITS.md");
    for path in files("model") {
        let name = path.file_stem().unwrap().display();
        assert!(presets.contains(&format!("built-in {name}\n")), "{name}");
        assert!(credits.contains(&format!("`{name}`")), "{name}");
    }
}

#[test]
fn presets_share_a_model_in_memory_and_a_saved_one_holds_it_itself() {
    let model = |name| named(name).content.recordings[0].as_ref().unwrap();
    assert!(Arc::ptr_eq(model("Solo Cello"), model("Spiccato Engine")));

    let preset = named("Voice to Cello");
    let saved = preset.to_text();
    assert!(!saved.contains("built-in"));
    assert!(Preset::parse(&saved).unwrap() == *preset);
}

/// How far the strongest of the first three harmonics is out of tune. It is the mean of the power
/// within a semitone, as the highest point in a vibrato or an ensemble may lie to one side.
fn error_cents(signal: &Signal, hz: f64) -> f64 {
    let spectrum = signal.spectrum();
    let strongest = spectrum.strongest_between(0.4 * hz, 3.4 * hz).hz;
    let harmonic = hz * (strongest / hz).round().max(1.0);
    let (mut moment, mut power) = (0.0, 0.0);
    for point in spectrum.points() {
        if cents(point.hz, strongest).abs() < 100.0 {
            moment += gain(2.0 * point.db) * point.hz;
            power += gain(2.0 * point.db);
        }
    }
    cents(moment / power, harmonic)
}

#[test]
fn every_acoustic_instrument_is_in_tune_and_even_across_its_range() {
    let (mut player, mut failures) = (Player::at(24_000.0), Vec::new());
    for (name, range) in RANGES {
        let (mut dry, mut last_db) = (named(name).clone(), None);
        dry.patch.set_position(Param::Reverb, 0.0);
        for key in range.step_by(3) {
            let audio = player.begin(&dry).press_keys(&[key], 100).render(1.5);
            let error_cents = error_cents(&audio.left, key_hz(key));
            let level_db = db(audio.left.rms().hypot(audio.right.rms()));
            let step_db = level_db - last_db.replace(level_db).unwrap_or(level_db);
            let is_right = error_cents.abs() < 25.0 && step_db.abs() < 5.0;
            if !is_right {
                let measured = format!("{error_cents:+.0} cents, {step_db:+.1} dB");
                failures.push(format!("{name}, key {key}: {measured}"));
            }
        }
    }
    assert_none(failures);
}
