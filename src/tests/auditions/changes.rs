//! Browsing the bank while a note sounds.

use std::path::Path;

use testkit::{Signal, db};

use super::{assert_none, bank};
use crate::preset::{EXTENSION, Entry, Preset};
use crate::tests::player::Player;

/// At this rate there is a band above the highest partial, in which only a click has energy.
const SAMPLE_RATE: f64 = 96_000.0;
const HIGHEST_PARTIAL_HZ: f64 = 24_000.0;

/// The limit in dBFS. A step of a fiftieth of a typical note leaves about this much above the band.
const MAX_CLICK_DB: f64 = -66.0;
const MAX_PEAK_DB: f64 = -3.0;

/// These presets click on purpose.
const TICKING: [&str; 2] = ["Taylor Buzz", "Exact Ticks"];

/// The level above the band and the peak, both in dBFS, around the change from one to the other.
fn change(player: &mut Player, from: &Preset, to: &Preset) -> (f64, f64) {
    player.begin(from).press_keys(&[57], 100).render(0.035);
    let before = player.render(0.005).left;
    let after = player.load(to).render(0.025).left;
    let around = Signal::new([&before[..], &after].concat(), SAMPLE_RATE);
    let peak_db = db(around.peak());
    (around.worst_click(HIGHEST_PARTIAL_HZ).db + peak_db, peak_db)
}

/// Each preset is changed to those at these offsets in the list, which covers its neighbours and
/// most other categories. The presets in `tests/fixtures/sound-1` are also tried in all pairs.
const STRIDES: [isize; 12] = [-55, -34, -21, -13, -5, -1, 1, 8, 17, 28, 45, 63];

#[test]
fn loading_one_preset_over_another_in_mid_note_makes_no_click_and_no_burst() {
    let (player, mut failures) = (&mut Player::at(SAMPLE_RATE), Vec::new());
    let smooth = Vec::from_iter(
        bank()
            .iter()
            .filter(|it| !TICKING.contains(&it.name.as_str())),
    );
    let frozen = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/sound-1");
    let frozen = testkit::files_in(&frozen, EXTENSION);
    let names = Vec::from_iter(frozen.iter().map(|it| Entry::of_file(it).unwrap().name));
    let is_in_sound_1 = |preset: &Preset| names.contains(&preset.name);
    let sound_1 = Vec::from_iter(smooth.iter().copied().filter(|it| is_in_sound_1(it)));
    assert_eq!(sound_1.len(), names.len() - TICKING.len());
    for (index, from) in smooth.iter().enumerate() {
        let strided = STRIDES
            .map(|it| smooth[(index as isize + it).rem_euclid(smooth.len() as isize) as usize]);
        let peers = sound_1.iter().copied().filter(|_| is_in_sound_1(from));
        for to in strided.into_iter().chain(peers) {
            let (click_db, peak_db) = change(player, from, to);
            let is_smooth = click_db <= MAX_CLICK_DB && peak_db <= MAX_PEAK_DB;
            if !is_smooth {
                failures.push(format!(
                    "{} to {}: a click of {click_db:.0} dB, a peak of {peak_db:.0} dB",
                    from.name, to.name
                ));
            }
        }
    }
    assert_none(failures);
}
