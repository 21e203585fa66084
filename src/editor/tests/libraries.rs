//! Sample libraries and large instruments in the window.

use std::f32::consts::TAU;
use std::fs;
use std::sync::Arc;

use egui::{Key, vec2};
use testkit::key_hz;

use super::recordings::{middle_c, record, roots, zones};
use super::rig::Rig;
use crate::model::{Articulation, Instrument, LoopMode, RoundRobin, Trigger, Zone};
use crate::patch::Param::{FollowLibrary, Loop, Velocity};

fn with_library(text: &str) -> Rig {
    let mut rig = Rig::new();
    record(&rig, "Kit/low.wav", 48, 0.6);
    record(&rig, "Kit/high.wav", 72, 0.6);
    fs::write(rig.home.path().join("Kit/kit.sfz"), text).unwrap();
    rig.drop_files(&["Kit/kit.sfz"]);
    rig.settle();
    rig
}

#[test]
fn a_dropped_library_plays_and_names_its_missing_sample_and_what_is_left_out() {
    let mut rig = with_library(
        "<region> sample=low.wav lokey=0 hikey=65 pitch_keycenter=48 pitchlfo_depth=50 pitchlfo_freq=5\n\
         <region> sample=gone.wav lokey=66 hikey=127",
    );
    assert!(middle_c(&mut rig, key_hz(60)).0.abs() < 2.0);
    let notice = rig.reading("Notice");
    let folder = rig.home.path().to_string_lossy().into_owned();
    assert!(
        notice.contains("gone.wav") && !notice.contains(&folder),
        "{notice}"
    );
    rig.engine.reset();
    rig.listen(0.1);
    rig.click("Details");
    assert!(rig.says("Left out") && rig.says("gone.wav"));
    rig.click("Close");
    rig.click("Import details");
    assert!(rig.says("Left out"));
}

#[test]
fn a_library_of_several_programs_asks_which_and_can_be_searched() {
    let mut rig = with_library(
        "<global> sw_lokey=24 sw_hikey=25\n\
         <region> sample=low.wav lokey=36 pitch_keycenter=48 sw_last=24 sw_label=Bowed\n\
         <region> sample=high.wav lokey=36 pitch_keycenter=72 sw_last=25 sw_label=Plucked",
    );
    assert!(rig.has("Bowed") && roots(&rig, 0).is_empty() && rig.take_marks() == 0);
    rig.write("pluck");
    assert!(rig.has("Plucked") && !rig.has("Bowed"));
    rig.key(Key::Enter);
    assert_eq!((roots(&rig, 0), rig.take_marks()), (vec![72.0], 1));

    rig.click("Programs");
    rig.type_text("bow", Key::ArrowDown);
    rig.click("Bowed");
    assert_eq!(roots(&rig, 0), [48.0]);
}

#[test]
fn the_loop_bar_of_a_library_s_zone_turns_on_that_zone_s_own_loop() {
    let mut rig = with_library("<region> sample=low.wav loop_mode=no_loop");
    rig.automate(&[(FollowLibrary, "On")]);
    rig.drag(rig.place("Loop end").center(), vec2(-20.0, 0.0));
    let mode = zones(&rig, 0).remove(0).articulation.unwrap().loop_mode;
    assert_eq!(
        (mode, rig.text(Loop).as_str()),
        (Some(LoopMode::Forward), "Off")
    );
}

#[test]
fn a_dropped_file_keeps_its_stereo_until_mono_is_switched_on() {
    let mut rig = Rig::new();
    let spec = hound::WavSpec {
        channels: 2,
        sample_rate: 16_000,
        bits_per_sample: 32,
        sample_format: hound::SampleFormat::Float,
    };
    let mut file = hound::WavWriter::create(rig.home.path().join("wide.wav"), spec).unwrap();
    for frame in 0..8000u16 {
        let (left, right) = (TAU * 220.0 * f32::from(frame) / 16_000.0).sin_cos();
        file.write_sample(0.5 * left).unwrap();
        file.write_sample(0.3 * right).unwrap();
    }
    file.finalize().unwrap();
    let drop_is_stereo = |rig: &mut Rig| {
        rig.drop_files(&["wide.wav"]);
        rig.settle();
        zones(rig, 0)[0].recording.is_stereo
    };
    assert!(drop_is_stereo(&mut rig));
    for name in ["Load recordings", "Import in mono", "Close"] {
        rig.click(name);
    }
    assert!(!drop_is_stereo(&mut rig));
}

#[test]
fn the_browser_opens_a_whole_folder_in_depth() {
    let mut rig = Rig::new();
    record(&rig, "Set/a/one.wav", 50, 0.4);
    record(&rig, "Set/b/deeper/two.wav", 62, 0.4);
    for name in ["Load recordings", "Set", "Whole folder"] {
        rig.click(name);
    }
    assert_eq!(roots(&rig, 0), [50.0, 62.0]);
}

/// 88 keys of 8 layers of 4 round robins, and then a release sample for each key.
fn piano(note: &Zone) -> Instrument {
    let zone = |key: u8, velocities, articulation| Zone {
        root: key.into(),
        keys: key..=key,
        velocities,
        articulation: Some(articulation),
        ..note.clone()
    };
    let mut zones = Vec::new();
    for (key, index) in (21..=108).flat_map(|key| (0..32).map(move |index: u8| (key, index))) {
        let (softest, position) = (16 * (index / 4), index % 4);
        let round_robin = RoundRobin {
            position,
            length: 4,
        };
        zones.push(zone(
            key,
            softest..=softest + 15,
            Articulation {
                round_robin,
                ..Default::default()
            },
        ));
    }
    let trigger = Trigger::Release {
        decibels_per_second: 0.0,
        waits_for_pedal: true,
    };
    zones.extend((21..=108).map(|key| {
        zone(
            key,
            0..=127,
            Articulation {
                trigger,
                ..Default::default()
            },
        )
    }));
    Instrument::new(zones).unwrap()
}

#[test]
fn the_map_of_thousands_of_zones_adds_no_shapes_and_clicks_reach_each_that_overlaps() {
    let mut rig = with_library("<region> sample=low.wav");
    let shapes_of_one = rig.ui.output().shapes.len();
    let piano = piano(&zones(&rig, 0)[0]);
    rig.recorder.document.lock().unwrap().content.recordings[0] = Some(Arc::new(piano));
    rig.settle();
    assert_eq!(rig.reading("Key map"), format!("{} boxes", 88 * 8 + 88));
    // The rows in view add a few.
    assert!(rig.ui.output().shapes.len() < shapes_of_one + 200);

    let map = rig.place("Key map");
    let softest = map.left_bottom() + vec2(map.width() * 60.5 / 128.0, -1.0);
    let first = (60 - 21) * 32;
    for take in [1, 2, 3, 4, 1] {
        rig.click_at(softest);
        rig.settle();
        assert_eq!(rig.selected_zone(), first + take - 1);
        assert_eq!(
            rig.reading(&format!("Recording {}", first + take)),
            format!("take {take} of 4")
        );
    }
    rig.click_at(egui::pos2(softest.x, map.min.y + 2.0));
    rig.settle();
    assert_eq!(rig.selected_zone(), 88 * 32 + 60 - 21);
}

#[test]
fn velocity_comes_back_on_when_a_library_goes() {
    for button in ["Back to drawn", "Remove the recording"] {
        let mut rig = with_library("<region> sample=low.wav");
        assert_eq!(rig.patch().position(Velocity), 0.0);
        rig.click("Recording page");
        rig.click(button);
        assert_eq!(
            rig.patch().position(Velocity),
            Velocity.default_position(),
            "{button}"
        );
    }
}

#[test]
fn a_path_pasted_as_the_browser_opens_is_loaded_and_its_folder_is_remembered() {
    let mut rig = with_library("<region> sample=low.wav key=50");
    rig.click("Back to drawn");
    rig.click("Load recordings");
    rig.write("Kit/kit.sfz");
    rig.key(Key::Enter);
    rig.settle();
    assert_eq!(roots(&rig, 0), [50.0]);
    rig.click("Load recordings");
    assert!(rig.has("high.wav"));
}
