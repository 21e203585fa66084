//! Wavetables, pictures and built-in models in the window.

use std::fs;

use super::recordings::{record, zones};
use super::rig::Rig;
use crate::patch::Param;
use crate::preset::model;

#[test]
fn a_dropped_cycle_replaces_a_picture_and_each_is_one_step() {
    let mut rig = Rig::new();
    let picture = include_bytes!("../../../tests/fixtures/turned.jpg");
    fs::write(rig.home.path().join("photo.jpg"), picture).unwrap();
    // 80 samples of three harmonics at 196 Hz.
    record(&rig, "short.wav", 55, 0.005);
    rig.drop_files(&["photo.jpg"]);
    rig.settle();
    assert_eq!(zones(&rig, 0)[0].name, "photo.jpg");

    for name in ["Load recordings", "Read as"] {
        rig.click(name);
    }
    rig.choose("Read as one cycle");
    for name in ["short.wav", "Analyse"] {
        rig.click(name);
    }
    let bars = rig.document().content.spectra.a;
    assert!(rig.has("Drawn spectrum") && bars[0] > 0.0 && bars[40..] == [0.0; 984]);
    rig.click("Undo");
    assert_eq!(zones(&rig, 0)[0].name, "photo.jpg");
    rig.click("Undo");
    assert!(rig.patch() == Default::default() && rig.document().content == Default::default());
}

#[test]
fn the_file_browser_puts_a_built_in_model_on_b() {
    let mut rig = Rig::new();
    for name in ["Load recordings", "Onto B", "Built-in model"] {
        rig.click(name);
    }
    rig.choose("tabla");
    assert!(rig.document().content.recordings == [None, model("tabla").ok()]);
    assert_eq!(rig.patch().value(Param::Morph), 1.0);
}
