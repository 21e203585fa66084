//! Each preset responds to velocity and to its macros, and each piano to its pedals.

use testkit::{Audio, db};

use super::fingerprint::{CLEAR_CHANGE, Fingerprint};
use super::{assert_none, designed, falls_short, instruments, named};
use crate::patch::MACROS;
use crate::preset::Preset;
use crate::tests::player::Player;

const SUSTAIN_PEDAL: u8 = 64;
const SOFT_PEDAL: u8 = 67;

#[test]
fn every_sound_is_clearly_louder_when_struck_harder() {
    let mut player = Player::new();
    assert_none(designed().filter_map(|preset| {
        let [soft, hard] = [40, 120].map(|velocity| {
            let audio = player.begin(preset).press_keys(&[60], velocity).render(1.0);
            db(audio.left.rms())
        });
        falls_short(hard - soft, 2.5).then(|| format!("{}: {:.1} dB", preset.name, hard - soft))
    }));
}

/// A note and its tail.
fn phrase(player: &mut Player, preset: &Preset) -> [Audio; 2] {
    let held = player.begin(preset).press_keys(&[55], 100).render(0.96);
    [held, player.release_keys().render(0.64)]
}

#[test]
fn each_of_four_named_macros_clearly_changes_the_sound_and_keeps_it_near_its_level() {
    let (player, mut failures) = (&mut Player::at(24_000.0), Vec::new());
    for preset in instruments() {
        let plain = phrase(player, preset);
        let fingerprint = Fingerprint::of_parts(&plain);
        for (param, label) in MACROS.iter().zip(&preset.content.macro_labels).take(4) {
            let mut turned = preset.clone();
            turned.patch.set_position(*param, 1.0);
            let changed = phrase(player, &turned);
            let distance = fingerprint.distance(&Fingerprint::of_parts(&changed));
            let gain_db = changed[0].loudness_lufs() - plain[0].loudness_lufs();
            let is_near = (-12.0..5.0).contains(&gain_db);
            if label.is_empty() || falls_short(distance, CLEAR_CHANGE) || !is_near {
                let name = &preset.name;
                failures.push(format!("{name}, {label}: {distance:.3}, {gain_db:+.1} dB"));
            }
        }
    }
    assert_none(failures);
}

#[test]
fn every_piano_is_softer_under_the_soft_pedal_and_rings_longer_under_half_a_pedal() {
    let (mut player, mut failures) = (Player::new(), Vec::new());
    let others = [
        "Concert Grand",
        "Crystal Ballad",
        "Midnight Tape",
        "Saloon Upright",
        "Studio Grand",
    ];
    let pianos = instruments().filter(|preset| preset.name.ends_with("Piano"));
    for preset in pianos.chain(others.map(named)) {
        let mut levels_db = |pedal, value| {
            player.begin(preset).controller(pedal, value);
            let held = player.press_keys(&[48], 100).render(0.3);
            [held, player.release_keys().render(1.0)].map(|audio| db(audio.left.rms()))
        };
        let [plain, soft] = [0, 127].map(|value| levels_db(SOFT_PEDAL, value));
        // At 60, a pedal that is only on or off would be off.
        let half = levels_db(SUSTAIN_PEDAL, 60);
        let (softer_db, longer_db) = (plain[0] - soft[0], half[1] - plain[1]);
        if falls_short(softer_db, 2.0) || falls_short(longer_db, 0.5) {
            let name = &preset.name;
            failures.push(format!("{name}: {softer_db:.1} dB, {longer_db:.1} dB"));
        }
    }
    assert_none(failures);
}
