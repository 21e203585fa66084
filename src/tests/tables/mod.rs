//! Wavetables, single cycles and pictures, from their files to the sound.

mod pictures;
mod wavetables;

use std::fs;

use testkit::{Signal, key_hz};

use super::player::Player;
use crate::import::{self, Imported, ReadAs, Request};
use crate::patch::Param;
use crate::preset::Preset;

const KEY: u8 = 45;

fn import_as(name: &str, bytes: &[u8], read_as: ReadAs) -> Result<Imported, String> {
    let folder = tempfile::tempdir().unwrap();
    let request = Request {
        paths: vec![folder.path().join(name)],
        read_as,
        ..Request::default()
    };
    fs::write(&request.paths[0], bytes).unwrap();
    import::run(&request, &|_| true).map_err(|it| it.to_string())
}

/// As it comes back from its text.
fn preset_of(name: &str, bytes: &[u8]) -> Preset {
    let (imported, mut preset) = (import_as(name, bytes, ReadAs::Found), Preset::default());
    imported.unwrap().put_on(0, &mut preset).unwrap();
    Preset::parse(&preset.to_text()).unwrap()
}

#[track_caller]
fn assert_refused(name: &str, bytes: &[u8], cause: &str) {
    let error = import_as(name, bytes, ReadAs::Found).err().unwrap();
    assert!(error.contains(name) && error.contains(cause), "{error}");
}

fn frozen_at(preset: &Preset, position: f64) -> Signal {
    let (mut player, mut preset) = (Player::new(), preset.clone());
    preset.patch.set_value(Param::Speed, 0.0);
    preset.patch.set_value(Param::Position, position);
    let audio = player.begin(&preset).press_keys(&[KEY], 127).render(0.7);
    audio.left.after(0.2)
}

fn harmonic_db(tone: &Signal, number: usize) -> f64 {
    tone.level_db(number as f64 * key_hz(KEY))
}

#[test]
fn a_built_in_model_goes_on_either_side_by_name() {
    let (mut by_import, mut by_setting) = (Preset::default(), Preset::default());
    let imported = Imported::built_in("Pan Pipes").unwrap();
    imported.put_on(1, &mut by_import).unwrap();
    by_setting.set("recording b", "Built-in pan-pipes").unwrap();
    let model = crate::preset::model("pan-pipes").unwrap();
    for preset in [by_import, by_setting] {
        assert_eq!(
            preset.patch.value(Param::Partials),
            model.oscillators() as f64
        );
        assert!(preset.content.recordings == [None, Some(model.clone())]);
    }
    let error = Imported::built_in("celo").err().unwrap().to_string();
    assert!(error.contains("cello"), "{error}");
}
