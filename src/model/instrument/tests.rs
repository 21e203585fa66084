use std::sync::Arc;

use super::*;
use crate::model::tests::{curves, zone};
use crate::model::{
    Articulation, LevelEnvelope, LoopMode, LowPass, RecordingCurves, StageTime, Trigger,
};
use crate::parallel;

pub fn format_2_text(zones: Vec<Zone>) -> String {
    format_2::write(&Instrument::new(zones).unwrap())
}

/// Tests run side by side and share the cache, so each that counts on it has its own pitches.
fn zone_at(hertz: f32) -> Zone {
    let curves = RecordingCurves { hertz, ..curves() };
    Zone {
        name: format!("{hertz}.wav"),
        ..Zone::new(Arc::new(Recording::new(&curves).unwrap()))
    }
}

fn from_a_library(zone: Zone) -> Zone {
    let time = |seconds| StageTime {
        seconds,
        velocity_seconds: -0.1,
        doublings_per_key: 0.02,
    };
    let articulation = Articulation {
        trigger: Trigger::Release {
            decibels_per_second: 3.0,
            waits_for_pedal: true,
        },
        velocity_gains: vec![(0, 0.1), (127, 1.0)],
        loop_mode: Some(LoopMode::UntilRelease),
        envelope: Some(LevelEnvelope {
            delay: time(0.1),
            attack: time(0.2),
            hold: time(0.3),
            decay: time(0.4),
            sustain: 0.5,
            release: time(0.6),
        }),
        low_pass: Some(LowPass {
            hertz: 900.0,
            velocity_octaves: 2.0,
            octaves_per_key: 0.05,
            poles: 4,
            q: 1.5,
        }),
        ..Articulation::default()
    };
    Zone {
        articulation: Some(articulation),
        loop_decibels_per_second: 2.0,
        ..zone
    }
}

/// Each character in turn is replaced by another that base 64 has.
fn changed_texts(text: &str) -> impl Iterator<Item = String> {
    (0..text.len()).map(|at| {
        let other = if &text[at..=at] == "A" { "B" } else { "A" };
        format!("{}{other}{}", &text[..at], &text[at + 1..])
    })
}

#[test]
fn a_corrected_instrument_comes_back_from_its_text() {
    let instrument = Instrument::new(vec![zone(), zone()]).unwrap();
    let corrected = instrument.corrected(1, |zone| {
        zone.name = "🎻".repeat(500);
        (zone.root, zone.keys, zone.loop_seconds) = (60.0, 55..=200, [9.0, 0.1]);
    });
    assert_eq!(corrected.zones()[1].keys, 55..=127);
    assert_eq!(corrected.zones()[1].loop_seconds, [0.1, 0.5]);
    assert_ne!(corrected, instrument);
    assert_eq!(Instrument::from_text(&corrected.text()), Ok(corrected));
}

#[test]
fn a_note_takes_the_zone_that_covers_it_or_else_the_nearest() {
    let at = |keys, velocities| Zone {
        keys,
        velocities,
        ..zone()
    };
    let zones = vec![
        at(0..=50, 0..=127),
        at(60..=70, 0..=63),
        at(60..=70, 64..=127),
    ];
    let instrument = Instrument::new(zones).unwrap();
    let notes = [(50.4, 1.0), (57.0, 0.2), (65.0, 0.49), (127.0, 0.51)];
    let found = notes.map(|(key, velocity)| instrument.zone_for(key, velocity).unwrap());
    assert_eq!(found, [0, 1, 1, 2]);
}

#[test]
fn a_librarys_zones_come_back_whole_and_share_their_recording() {
    let zones = vec![from_a_library(zone()), zone()];
    let text = Instrument::new(zones.clone()).unwrap().text();
    let read = Instrument::from_text(&text).unwrap();
    assert_eq!(read.zones(), zones);
    assert_eq!(read.recordings().len(), 1);
    assert_eq!(first_format([&read].into_iter()), 3);
}

#[test]
fn any_changed_character_is_refused_whether_or_not_the_recording_is_in_use() {
    let instrument = Instrument::new(vec![from_a_library(zone_at(101.0))]).unwrap();
    let text = instrument.text();
    let is_refused = |text: String| Instrument::from_text(&text).is_err();
    assert!(changed_texts(&text).all(is_refused));
    drop(instrument);
    assert!(changed_texts(&text).all(is_refused));
    assert!(
        (0..text.len())
            .map(|end| text[..end].into())
            .all(is_refused)
    );
}

#[test]
fn format_2_is_kept_until_it_cannot_hold_the_instrument() {
    let text = format_2_text(vec![zone(); 32]);
    let read = Instrument::from_text(&text).unwrap();
    assert_eq!((read.text(), first_format([&read].into_iter())), (text, 2));
    let grown = read.with_zones(vec![zone(); 33]).unwrap();
    assert_eq!(first_format([&grown].into_iter()), 3);
    assert_eq!(Instrument::from_text(&grown.text()), Ok(grown));
}

#[test]
fn a_changed_heading_of_format_2_never_plays_louder_than_the_analysis_could_have_made_it() {
    let text = format_2_text(vec![Zone {
        gain: 0.7,
        ..zone()
    }]);
    let (heading, recording) = text.split_once('.').unwrap();
    for at in 0..heading.len() {
        for other in ('A'..='Z').chain('a'..='z').chain('0'..='9') {
            let changed = format!(
                "{}{other}{}.{recording}",
                &heading[..at],
                &heading[at + 1..]
            );
            if let Ok(read) = Instrument::from_text(&changed) {
                assert!(read.zones()[0].gain <= 1.501, "{changed}");
            }
        }
    }
}

#[test]
fn equal_recordings_are_unpacked_once_and_freed_with_their_last_instrument() {
    let texts = [
        format_2_text(vec![zone_at(102.0)]),
        Instrument::new(vec![zone_at(102.0)]).unwrap().text(),
    ];
    let read = |text: &String| Instrument::from_text(text).unwrap();
    let instruments = parallel::try_map(&[&texts[0], &texts[1], &texts[0]], |it| {
        Ok::<_, ()>(read(it))
    })
    .unwrap();
    let first = Arc::downgrade(&instruments[0].recordings()[0]);
    for instrument in &instruments {
        assert_eq!(Arc::as_ptr(&instrument.recordings()[0]), first.as_ptr());
    }
    drop(instruments);
    assert!(first.upgrade().is_none());
}

#[test]
fn a_file_is_read_only_for_recordings_that_are_not_in_use() {
    let (stored, file) = Instrument::new(vec![zone_at(103.0)])
        .unwrap()
        .moved_to_file()
        .unwrap();
    let edited = stored
        .with_zones(vec![zone_at(103.0), zone_at(104.0)])
        .unwrap();
    let edited = edited.corrected(0, |zone| zone.root = 50.0);
    let (text, zones) = (edited.text(), format!("{edited:?}"));
    let read = Instrument::from_text_and_file(&text, |_| panic!("the file was read"));
    assert_eq!(read, Ok(edited));
    drop((stored, read));
    let read = Instrument::from_text_and_file(&text, |_| Ok(file)).unwrap();
    assert_eq!((read.missing(), format!("{read:?}")), (None, zones));
}

#[test]
fn an_instrument_whose_file_is_absent_damaged_or_another_is_silent_and_keeps_its_text() {
    let stored = |hertz| {
        let (stored, file) = Instrument::new(vec![zone_at(hertz)])
            .unwrap()
            .moved_to_file()
            .unwrap();
        (stored.text(), file)
    };
    let ((text, mut damaged), (_, another)) = (stored(105.0), stored(106.0));
    *damaged.last_mut().unwrap() ^= 1;
    let files = [
        (Err(Fault::new("gone")), "gone"),
        (Ok(damaged), "damaged"),
        (Ok(another), "another instrument"),
    ];
    for (file, cause) in files {
        let read = Instrument::from_text_and_file(&text, |_| file).unwrap();
        assert!(read.missing().unwrap().contains(cause), "{cause}");
        assert_eq!(read.recordings()[0].oscillators, 0);
        assert_eq!(read.corrected(0, |zone| zone.root = 1.0).text(), text);
        assert!(read.embedded().is_err());
    }
}

#[test]
fn limits_are_refused_by_name() {
    let cause = |text: &str| Instrument::from_text(text).unwrap_err().cause;
    assert!(cause(&"A".repeat(32_000_001)).contains("32 MB"));
    assert!(cause(&",".repeat(32)).contains("32 recordings"));
    let too_many = Instrument::new(vec![zone(); MAX_ZONES + 1]);
    assert!(too_many.unwrap_err().cause.contains("16384 zones"));
}

#[test]
fn the_most_zones_and_recordings_come_back_from_their_text() {
    let recordings = Vec::from_iter((0..MAX_RECORDINGS).map(|it| zone_at(200.0 + it as f32)));
    let zones = recordings
        .into_iter()
        .map(from_a_library)
        .cycle()
        .take(MAX_ZONES);
    let instrument = Instrument::new(zones.collect()).unwrap();
    assert!(Instrument::from_text(&instrument.text()).unwrap() == instrument);
}
