//! A recording of a real cello is withheld, and played from its two neighbours.

use std::path::PathBuf;

use testkit::{Signal, key_hz, public_data};

use super::player::Player;
use crate::analysis;
use crate::import::{self, Request};
use crate::patch::Param;
use crate::preset::Preset;

const SECONDS: f64 = 1.4;

fn file(key: u8, strength: &str) -> PathBuf {
    public_data(&format!("instruments/cello/{key}-{strength}.flac"))
}

/// The distance from the withheld recording of a note that is blended from `neighbours`, over that
/// of a note that is not.
fn gain_of_blend(key: u8, withheld: &str, neighbours: [PathBuf; 2]) -> f64 {
    let request = Request {
        paths: neighbours.into(),
        ..Request::default()
    };
    let mut preset = Preset::default();
    let imported = import::run(&request, &|_| true).unwrap();
    imported.put_on(0, &mut preset).unwrap();
    preset.patch.set_value(Param::Humanize, 0.0);
    let mut take = analysis::read_file(&file(key, withheld)).unwrap();
    take.mix_to_mono();
    let original = Signal::new(take.channels.remove(0), take.rate.into());
    let mut player = Player::at(take.rate.into());
    let [plain, blended] = [0.0, 1.0].map(|blend| {
        preset.patch.set_value(Param::Blend, blend);
        let heard = player
            .begin(&preset)
            .press_keys(&[key], 64)
            .render(SECONDS + 0.1)
            .left;
        heard
            .distance_from(&original.between(0.0, SECONDS), Some(key_hz(key)))
            .whole_db
    });
    blended / plain
}

/// `docs/blending.md` has the medians over all notes, which are 0.7 times a sampler's.
#[test]
#[cfg_attr(not(public_data), ignore = "needs ../shared/data")]
fn a_blend_is_clearly_nearer_to_a_withheld_strength_or_key_than_its_neighbour_is() {
    let keys = [48, 54, 60];
    let strengths = keys.map(|key| gain_of_blend(key, "mf", ["mp", "f"].map(|it| file(key, it))));
    let pitches =
        keys.map(|key| gain_of_blend(key, "mf", [key - 3, key + 3].map(|it| file(it, "mf"))));
    for ratios in [strengths, pitches] {
        assert!(ratios.iter().sum::<f64>() / 3.0 < 0.85, "{ratios:?}");
    }
}
