//! Editing an instrument's recordings, and instruments that are kept in a file.

use std::fs;
use std::sync::Arc;

use testkit::key_hz;

use super::recordings::{middle_c, record, roots, zones};
use super::rig::Rig;
use crate::document::Side;
use crate::import::{self, Request};
use crate::loader::{InstrumentEdit, Job};
use crate::model::{Instrument, Origin};
use crate::patch::Param::Partials;
use crate::preset::Library;

fn instrument(rig: &Rig) -> Arc<Instrument> {
    rig.document().content.recordings[0].clone().unwrap()
}

fn with_a_note_and_two_files() -> Rig {
    let mut rig = Rig::new();
    for (name, key) in [("one.wav", 48), ("two.wav", 72), ("three.wav", 74)] {
        record(&rig, name, key, 0.4);
    }
    rig.drop_files(&["one.wav"]);
    rig.settle();
    rig.take_marks();
    rig
}

#[test]
fn one_recording_is_added_replaced_and_removed_each_in_one_step() {
    let mut rig = with_a_note_and_two_files();
    for name in ["Add recordings", "two.wav", "Analyse"] {
        rig.click(name);
    }
    assert_eq!((roots(&rig, 0), rig.selected_zone()), (vec![48.0, 72.0], 1));
    let keys = zones(&rig, 0)[1].keys.clone();

    rig.click("Replace the recording");
    rig.click("three.wav");
    assert_eq!(
        (roots(&rig, 0), &zones(&rig, 0)[1].keys),
        (vec![48.0, 74.0], &keys)
    );

    rig.click("Previous recording");
    rig.click("Remove the recording");
    assert_eq!((roots(&rig, 0), rig.take_marks()), (vec![74.0], 3));
    rig.click("Remove the recording");
    assert!(rig.has("Drawn spectrum"));
    for wanted in [&[74.0][..], &[48.0, 74.0], &[48.0, 72.0], &[48.0]] {
        rig.click("Undo");
        assert_eq!(roots(&rig, 0), wanted);
    }
}

#[test]
fn an_edit_of_an_instrument_that_has_gone_meanwhile_is_refused() {
    let mut rig = with_a_note_and_two_files();
    let (instrument, paths) = (instrument(&rig), vec![rig.home.path().join("two.wav")]);
    rig.click("Back to drawn");
    let edit = InstrumentEdit::Add {
        paths,
        is_mono: false,
    };
    rig.loader
        .start(Job::Edit {
            side: Side::A,
            instrument,
            edit,
        })
        .unwrap();
    rig.settle();
    assert!(roots(&rig, 0).is_empty() && rig.reading("Notice").contains("changed meanwhile"));
}

/// Side A names a file that lies in `Elsewhere`. Each test needs a `key` of its own, since equal
/// recordings that are in memory are shared.
fn with_a_missing_instrument(key: u8) -> Rig {
    let mut rig = Rig::new();
    record(&rig, "Notes/note.wav", key, 0.71);
    let (home, mut request) = (rig.home.path(), Request::default());
    request.paths.push(home.join("Notes"));
    let text = {
        let origin = Origin {
            name: "Old piano".into(),
            paths: vec![request.paths[0].to_string_lossy().into()],
            ..Origin::default()
        };
        let made = import::run(&request, &|_| true)
            .unwrap()
            .instrument
            .with_origin(origin);
        Library::at(home.join("Elsewhere"))
            .store(&made)
            .unwrap()
            .text()
    };
    let missing = Arc::new(Instrument::from_text(&text).unwrap());
    rig.recorder.document.lock().unwrap().content.recordings[0] = Some(missing);
    rig.automate(&[(Partials, "16")]);
    rig.settle();
    rig
}

#[test]
fn a_missing_instrument_is_named_on_either_side_and_found_and_then_embedded() {
    let mut rig = with_a_missing_instrument(53);
    let text = rig.reading("Missing instrument");
    assert!(
        text.contains("Old piano") && text.contains("Notes"),
        "{text}"
    );
    rig.click("Spectrum B");
    assert!(
        rig.reading("Notice")
            .contains("“Old piano” on A is missing")
    );
    for name in [
        "Show the missing instrument",
        "Find the instrument",
        "Elsewhere",
        "Search this folder",
    ] {
        rig.click(name);
    }
    assert!(instrument(&rig).missing().is_none() && !rig.has("Missing instrument"));
    assert!(
        Library::at(rig.home.path().join("Presets"))
            .path_of(&instrument(&rig))
            .is_some()
    );

    rig.take_marks();
    rig.click("Recording page");
    rig.click("Embed");
    assert!(instrument(&rig).file().is_none() && rig.take_marks() == 1);
    rig.click("Undo");
    assert!(instrument(&rig).file().is_some());
    assert!(middle_c(&mut rig, key_hz(60)).0.abs() < 2.0);
}

#[test]
fn a_missing_instrument_is_rebuilt_from_its_origin_or_from_where_that_has_moved() {
    let mut rig = with_a_missing_instrument(55);
    rig.click("Rebuild the instrument");
    assert_eq!(
        (roots(&rig, 0), instrument(&rig).missing()),
        (vec![55.0], None)
    );

    rig.click("Undo");
    fs::rename(rig.home.path().join("Notes"), rig.home.path().join("Moved")).unwrap();
    rig.click("Rebuild the instrument");
    assert!(rig.reading("Notice").contains("Notes") && rig.has("Missing instrument"));
    for name in ["Find the instrument", "Moved", "Rebuild from this folder"] {
        rig.click(name);
    }
    assert_eq!(
        (roots(&rig, 0), instrument(&rig).missing()),
        (vec![55.0], None)
    );
}
