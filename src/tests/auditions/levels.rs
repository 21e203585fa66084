//! No preset clips, and all are about equally loud.

use std::path::Path;
use std::{env, fs};

use testkit::{Audio, db};

use super::{assert_none, bank, files, instruments, is_instrument, largest};
use crate::patch::Param;
use crate::preset::{EXTENSION, Preset};
use crate::tests::player::Player;

const MIDDLE_CHORD: &[u8] = &[60, 64, 67, 72];
const WIDE_CHORD: &[u8] = &[36, 43, 48, 55, 60, 64, 67, 72];

/// Sample rate, keys, wheel and seconds. The longest lets slow attacks and slow beating peak.
/// The peak of a sharp attack differs from rate to rate.
const CHORDS: [(f64, &[u8], u8, f64); 5] = [
    (48_000.0, WIDE_CHORD, 0, 4.0),
    (44_100.0, WIDE_CHORD, 0, 1.0),
    (48_000.0, WIDE_CHORD, 127, 1.0),
    (48_000.0, &[36, 43, 48, 52], 127, 0.5),
    (48_000.0, &[69, 72, 76, 79], 0, 0.5),
];

/// The centres of the 4 dB ranges in which every preset lies. A chord is 6 dB louder than a note in
/// a polyphonic preset and no louder in a monophonic one, so the centres lie about 3 dB apart.
const NOTE_LUFS: f64 = -23.5;
const CHORD_LUFS: f64 = NOTE_LUFS + 3.2;

/// The loudest 400 ms, which is fair to a sound that is struck and to one that swells.
fn loudest_lufs(audio: &Audio) -> f64 {
    let starts = (0..).map(|step| 0.2 * f64::from(step));
    let starts = starts.take_while(|start| start + 0.4 <= audio.left.seconds());
    let moments = starts.map(|start| audio.between(start, start + 0.4).loudness_lufs());
    largest(moments)
}

#[test]
fn no_chord_of_up_to_eight_notes_at_velocity_100_reaches_full_scale() {
    let mut failures = Vec::new();
    for (rate, chord, wheel, seconds) in CHORDS {
        let mut player = Player::at(rate);
        for preset in bank() {
            player.begin(preset).wheel(wheel).press_keys(chord, 100);
            let peak_db = db(player.render(seconds).peak());
            if peak_db >= 0.0 || peak_db.is_nan() {
                let case = format!("{}, {rate} Hz, {chord:?}, wheel {wheel}", preset.name);
                failures.push(format!("{case}: {peak_db:.1} dB"));
            }
        }
    }
    assert_none(failures);
}

/// With `ARGAND_WRITE` set, it levels the bank first.
#[test]
fn the_loudest_moments_of_a_note_lie_within_4_db_and_so_do_those_of_a_chord() {
    let (mut player, mut failures) = (Player::new(), Vec::new());
    let all = bank().iter().zip(files(EXTENSION));
    for (preset, path) in all.filter(|(preset, _)| is_instrument(preset)) {
        let mut excess_db =
            [(&[60][..], NOTE_LUFS), (MIDDLE_CHORD, CHORD_LUFS)].map(|(keys, lufs)| {
                loudest_lufs(&player.begin(preset).press_keys(keys, 100).render(2.0)) - lufs
            });
        if env::var_os("ARGAND_WRITE").is_some() {
            let cut_db = lower_gain(preset, &path, (excess_db[0] + excess_db[1]) / 2.0);
            excess_db = excess_db.map(|db| db - cut_db);
        }
        if !excess_db.iter().all(|db| db.abs() < 2.0) {
            failures.push(format!("{}: {excess_db:+.1?} dB", preset.name));
        }
    }
    assert_none(failures);
}

/// Rewrites the file's `Gain` to the nearest tenth of a decibel, and returns the cut that it made.
fn lower_gain(preset: &Preset, path: &Path, cut_db: f64) -> f64 {
    let old_db = preset.patch.value(Param::Gain);
    let new_db = ((old_db - cut_db) * 10.0).round() / 10.0;
    let rewrite = |line: &str| match line.starts_with("Gain =") {
        true => format!("Gain = {new_db} dB\n"),
        false => format!("{line}\n"),
    };
    let text = fs::read_to_string(path).unwrap();
    fs::write(path, String::from_iter(text.lines().map(rewrite))).unwrap();
    old_db - new_db
}

#[test]
fn neither_the_key_nor_the_wheel_takes_a_sound_far_from_its_level_at_middle_c() {
    let (mut player, mut failures) = (Player::new(), Vec::new());
    for preset in instruments() {
        let mut lufs = |key: u8, wheel: u8| {
            player.begin(preset).wheel(wheel).press_keys(&[key], 100);
            loudest_lufs(&player.render(1.0))
        };
        let middle = lufs(60, 0);
        for (key, wheel) in [(36, 0), (84, 0), (96, 0), (60, 127)] {
            let change = lufs(key, wheel) - middle;
            if !(-9.0..5.0).contains(&change) {
                let name = &preset.name;
                failures.push(format!("{name}, key {key}, wheel {wheel}: {change:+.1} dB"));
            }
        }
    }
    assert_none(failures);
}
