use std::f64::consts::TAU;
use std::fs;

use egui::{Key, vec2};
use testkit::{cents, key_hz};

use super::host::assert_well_formed;
use super::rig::Rig;
use crate::model::Zone;
use crate::patch::Param::*;

const RATE: u32 = 16_000;

/// Writes a dying note with three harmonics.
pub fn record(rig: &Rig, name: &str, key: u8, seconds: f64) {
    let spec = hound::WavSpec {
        channels: 1,
        sample_rate: RATE,
        bits_per_sample: 16,
        sample_format: hound::SampleFormat::Int,
    };
    let path = rig.home.path().join(name);
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    let mut file = hound::WavWriter::create(path, spec).unwrap();
    for sample in 0..(seconds * f64::from(RATE)) as u32 {
        let time = f64::from(sample) / f64::from(RATE);
        let harmonics = [1.0, 2.0, 3.0].map(|k| (TAU * k * key_hz(key) * time).sin() / k);
        let level = 8000.0 * (-4.0 * time / seconds).exp();
        file.write_sample((level * harmonics.iter().sum::<f64>()) as i16)
            .unwrap();
    }
    file.finalize().unwrap();
}

pub fn zones(rig: &Rig, side: usize) -> Vec<Zone> {
    let instrument = rig.document().content.recordings[side].clone();
    instrument.map_or(Vec::new(), |it| it.zones().to_vec())
}

pub fn roots(rig: &Rig, side: usize) -> Vec<f32> {
    zones(rig, side)
        .iter()
        .map(|zone| zone.root.round())
        .collect()
}

fn with_a_note() -> Rig {
    let mut rig = Rig::new();
    record(&rig, "été 100%25.wav", 57, 0.8);
    rig.drop_files(&["été 100%25.wav"]);
    rig.settle();
    rig
}

/// How far key 60 sounds from middle C, and how strong its second harmonic is, in dB.
pub fn middle_c(rig: &mut Rig, hertz: f64) -> (f64, f64) {
    let humanize = rig.text(Humanize);
    rig.automate(&[(Humanize, "0 %")]);
    rig.engine.reset();
    rig.strike(60);
    let tone = rig.listen(0.4).after(0.1);
    rig.automate(&[(Humanize, &humanize)]);
    (
        cents(tone.pitch_near(hertz), hertz),
        tone.level_db(2.0 * hertz) - tone.level_db(hertz),
    )
}

#[test]
fn a_dropped_recording_plays_in_tune_as_one_step_and_goes_back_to_drawn() {
    let mut rig = with_a_note();
    let (error, second_db) = middle_c(&mut rig, key_hz(60));
    assert!(
        error.abs() < 2.0 && (second_db + 6.02).abs() < 0.5,
        "{error} cents, {second_db} dB"
    );
    assert_eq!(
        (
            rig.take_marks(),
            rig.reading("Root of recording 1").as_str()
        ),
        (1, "A3")
    );
    rig.step();
    assert_eq!(rig.reading("Recording picture"), "1 playheads");

    rig.click("Back to drawn");
    assert!(roots(&rig, 0).is_empty() && rig.has("Drawn spectrum"));
    rig.click("Undo");
    assert_eq!(roots(&rig, 0), [57.0]);
    rig.click("Undo");
    assert!(roots(&rig, 0).is_empty() && rig.patch() == Default::default());
}

#[test]
fn several_files_chosen_in_the_browser_make_one_instrument_on_b() {
    let mut rig = Rig::new();
    for (name, key) in [
        ("Notes/low.wav", 48),
        ("Notes/mid.WAV", 60),
        ("Notes/high.wav", 72),
    ] {
        record(&rig, name, key, 0.4);
    }
    for name in [
        "Load recordings",
        "Notes",
        "Select all",
        "mid.WAV",
        "Onto B",
        "Analyse",
    ] {
        rig.click(name);
    }
    let mut found = roots(&rig, 1);
    found.sort_by(f32::total_cmp);
    assert_eq!((roots(&rig, 0), found), (vec![], vec![48.0, 72.0]));
    assert_eq!(rig.text(Morph), "100 %");

    rig.drop_files(&["Notes"]);
    rig.settle();
    assert_eq!(roots(&rig, 1).len(), 3);
}

#[test]
fn a_bad_file_is_named_and_the_earlier_sound_stays() {
    let mut rig = with_a_note();
    record(&rig, "good.wav", 64, 0.3);
    let before = (rig.patch(), rig.document());
    for name in ["text.wav", "notes.txt", "bad.argand"] {
        fs::write(rig.home.path().join(name), "not what it seems").unwrap();
        rig.drop_files(&["good.wav", name]);
        rig.settle();
        assert!(
            rig.reading("Notice").contains(&format!("{name}: ")),
            "{}",
            rig.reading("Notice")
        );
        assert!((rig.patch(), rig.document()) == before);
    }
}

#[test]
fn the_window_works_on_during_an_analysis_and_can_cancel_it() {
    let mut rig = Rig::new();
    record(&rig, "long.wav", 40, 30.0);
    rig.drop_files(&["long.wav"; 8]);
    assert!(rig.reading("Analysis").starts_with("Analysing for A"));
    rig.click_at(rig.place("Drawn spectrum").center());
    rig.click("Cancel the analysis");
    assert!(!rig.has("Analysis") && !rig.has("Notice") && roots(&rig, 0).is_empty());
    assert_ne!(rig.text(Partials), "1");
}

#[test]
fn an_analysis_that_ends_with_the_window_closed_is_applied_marked_and_undone_in_one_step() {
    let mut rig = Rig::new();
    record(&rig, "note.wav", 57, 0.8);
    rig.drop_files(&["note.wav"]);
    rig.ui.state_mut().close();
    while rig.loader.is_busy() {
        std::thread::sleep(std::time::Duration::from_millis(2));
    }
    assert_eq!((roots(&rig, 0), rig.take_marks()), (vec![57.0], 1));

    rig.open();
    assert_ne!(rig.text(Partials), "1");
    assert_well_formed(&rig.take_calls());
    assert!(rig.reading("Notice").contains("note") && rig.take_marks() == 0);
    rig.click("Undo");
    assert!(roots(&rig, 0).is_empty() && rig.patch() == Default::default());
}

#[test]
fn the_root_and_the_keys_are_corrected_by_typing_and_dragging() {
    let mut rig = with_a_note();
    rig.take_marks();
    rig.click("Root of recording 1");
    rig.type_text("a4", Key::Enter);
    assert!(middle_c(&mut rig, key_hz(48)).0.abs() < 2.0);
    rig.engine.reset();
    rig.listen(0.1);
    rig.drag(
        rig.place("Low key of recording 1").center(),
        vec2(0.0, -72.0),
    );
    assert_eq!(
        (zones(&rig, 0)[0].keys.clone(), rig.take_marks()),
        (12..=127, 2)
    );
    rig.click("High key of recording 1");
    rig.type_text("H2", Key::Enter);
    assert!(rig.reading("Notice").contains("takes C-1 to G9"));
}

#[test]
fn position_and_the_loop_follow_the_pointer() {
    let mut rig = with_a_note();
    let (picture, zone) = (rig.place("Recording picture"), zones(&rig, 0).remove(0));
    rig.drag(picture.center(), vec2(picture.width() / 4.0, 0.0));
    assert_eq!(rig.text(Position), "75 %");

    let ([start, end], tenth) = (zone.loop_seconds, zone.recording.seconds() / 10.0);
    rig.take_marks();
    for (handle, tenths, wanted) in [
        ("Loop end", -1.0, [start, end - tenth]),
        ("Whole loop", 1.0, [start + tenth, end]),
        ("Loop start", -20.0, [0.0, end]),
    ] {
        rig.drag(
            rig.place(handle).center(),
            vec2(tenths * picture.width() / 10.0, 0.0),
        );
        let moved = zones(&rig, 0)[0].loop_seconds;
        assert!(
            (0..2).all(|end| (moved[end] - wanted[end]).abs() < 1e-3),
            "{handle}: {moved:?}, not {wanted:?}"
        );
        assert_eq!(rig.take_marks(), 1);
    }
    assert_eq!(rig.text(Loop), "Forward");

    rig.click("Keyboard control");
    rig.focus("Loop start");
    rig.key(egui::Key::PageUp);
    assert!((zones(&rig, 0)[0].loop_seconds[0] - tenth / 2.0).abs() < 1e-3);
}
