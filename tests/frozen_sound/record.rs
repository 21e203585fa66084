//! Makes a release's states and portraits from its own builds, once its presets are in its folder:
//!
//! ```sh
//! ARGAND_CLAP=Argand.clap ARGAND_PROGRAM=argand cargo test --test frozen_sound -- --ignored
//! ```

use std::fs;
use std::path::{Path, PathBuf};

use testkit::files_in;

use crate::portrait::Portrait;
use crate::random_state::random_state;
use crate::{FIRST, Release, SECOND, THIRD, dense, phrase, portrait_path};

#[test]
#[ignore = "writes the fixtures, and needs a release's builds"]
fn record_the_sounds_that_have_no_portrait() {
    let program = PathBuf::from(std::env::var_os("ARGAND_PROGRAM").expect("ARGAND_PROGRAM"));
    assert!(std::env::var_os("ARGAND_CLAP").is_some(), "ARGAND_CLAP");
    for release in [FIRST, SECOND, THIRD] {
        record(&release, &program);
    }
    for (preset, path) in dense::pianos().into_iter().filter(|it| !it.1.exists()) {
        fs::write(path, dense::portrait(&program, &preset).to_string()).unwrap();
    }
}

fn record(release: &Release, program: &Path) {
    let folder = release.fixtures();
    for seed in release.seeds.clone() {
        let path = folder.join(format!("state-{seed:02}.json"));
        if !path.exists() {
            fs::write(path, random_state(seed, release.format)).unwrap();
        }
    }
    let [states, presets] = ["json", "argand"].map(|kind| files_in(&folder, kind));
    for sound in states
        .iter()
        .chain(&presets)
        .filter(|it| !portrait_path(it).exists())
    {
        let portrait = Portrait::of(&if states.contains(sound) {
            phrase::on_state(sound)
        } else {
            phrase::on_preset(program, sound)
        });
        assert!(portrait.loudest_db() > -60.0, "{sound:?} is hardly heard");
        fs::write(portrait_path(sound), portrait.to_string()).unwrap();
    }
}
