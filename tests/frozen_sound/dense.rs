//! A pianist's performance, in which most voices are in the background. Their noise is drawn
//! otherwise than the release drew it, and their phases drift, so the levels are compared over the
//! whole performance.

use std::fs;
use std::path::{Path, PathBuf};

use testkit::Performance;

use crate::portrait::Portrait;
use crate::{MOST_CHANGE_DB, SECOND, THIRD, phrase};

/// The mono piano and the stereo one, each with the portrait that the third release gave it.
pub fn pianos() -> [(PathBuf, PathBuf); 2] {
    [(SECOND, "mono"), (THIRD, "stereo")].map(|(release, name)| {
        let portrait = THIRD.fixtures().join(format!("pianist-{name}.portrait"));
        (release.fixtures().join("studio-grand.argand"), portrait)
    })
}

pub fn portrait(program: &Path, preset: &Path) -> Portrait {
    let song = Performance::new(false).midi_file(true);
    let settings = ["Voices=64", "Reverb=0 %"];
    Portrait::of(&phrase::render(
        program,
        preset,
        (&song, Performance::SECONDS),
        &settings,
    ))
}

#[test]
fn a_pianist_s_performance_keeps_the_level_of_every_band() {
    for (preset, frozen) in pianos() {
        let then = Portrait::parse(&fs::read_to_string(frozen).unwrap());
        let now = portrait(Path::new(env!("CARGO_BIN_EXE_argand")), &preset);
        let change = (now.over_all_time()).first_change_from(&then.over_all_time(), MOST_CHANGE_DB);
        assert_eq!(change, None, "{preset:?}");
    }
}
