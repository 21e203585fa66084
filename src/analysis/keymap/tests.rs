use std::f32::consts::TAU;
use std::ops::RangeInclusive;
use std::sync::LazyLock;

use super::*;
use crate::analysis::member::RootSource;
use crate::analysis::{MOST_BYTES_PER_SECOND, Take, analyze};
use crate::model::{Instrument, Trigger};

/// Normalised plucks on A3, from dull to bright.
static PLUCKS: LazyLock<[Member; 3]> = LazyLock::new(|| {
    [0.05, 0.3, 0.9].map(|second| {
        let sample = |n: u16| {
            let (seconds, radians) = (f32::from(n) / 8000.0, TAU * 220.0 * f32::from(n) / 8000.0);
            (-9.0 * seconds).exp() * (radians.sin() + second * (2.0 * radians).sin())
        };
        let take = Take {
            channels: vec![(0..4000).map(sample).collect()],
            rate: 8000,
            ..Take::default()
        };
        let member = analyze(take, MOST_BYTES_PER_SECOND, &mut |_| true).unwrap();
        Member {
            peak: 1.0,
            ..member
        }
    })
});

fn note(name: &str, root: f32, brightness: usize) -> Member {
    let mut member = PLUCKS[brightness].clone();
    (member.zone.name, member.zone.root) = (name.into(), root);
    member
}

fn drum(name: &str) -> Member {
    Member {
        root_source: RootSource::None,
        ..note(name, 60.0, 0)
    }
}

/// Keys, velocities, and the position and length of the round robin.
type Place = (RangeInclusive<u8>, RangeInclusive<u8>, Option<[u8; 2]>);

fn places(zones: &[Zone]) -> Vec<Place> {
    let turn = |it: &Articulation| [it.round_robin.position, it.round_robin.length];
    let place = |it: &Zone| {
        (
            it.keys.clone(),
            it.velocities.clone(),
            it.articulation.as_ref().map(turn),
        )
    };
    zones.iter().map(place).collect()
}

fn instrument(members: Vec<Member>) -> Instrument {
    Instrument::new(lay_out(members).zones).unwrap()
}

#[test]
fn names_outrank_the_sound_and_a_mark_has_the_same_velocities_on_every_key() {
    let layout = lay_out(vec![
        note("C4 f.wav", 60.0, 0),
        note("C4 pp.wav", 60.0, 2),
        note("C4 mf again.wav", 60.0, 1),
        note("C4 mf.wav", 60.0, 1),
        note("pp/E4.wav", 64.0, 0),
        note("f/E4.wav", 64.0, 0),
    ]);
    let expected = [
        (0..=62, 85..=127, None),
        (0..=62, 0..=41, None),
        (0..=62, 42..=84, Some([1, 2])),
        (0..=62, 42..=84, Some([0, 2])),
        (63..=127, 0..=84, None),
        (63..=127, 85..=127, None),
    ];
    assert_eq!(places(&layout.zones), expected);
}

#[test]
fn unnamed_normalised_takes_go_by_brightness_and_those_alike_take_turns() {
    let members = [("a", 2), ("b", 0), ("c", 1), ("d", 0)].map(|it| note(it.0, 57.0, it.1));
    let expected = [
        (0..=127, 85..=127, None),
        (0..=127, 0..=41, Some([0, 2])),
        (0..=127, 42..=84, None),
        (0..=127, 0..=41, Some([1, 2])),
    ];
    assert_eq!(places(&lay_out(members.into()).zones), expected);
}

#[test]
fn names_that_agree_with_most_of_a_set_mend_its_other_roots() {
    // Middle C is C3 here. One note was heard an octave low, and one as unpitched.
    let mut members = Vec::from(
        [("C3", 60.1), ("D3", 62.0), ("E3", 63.9), ("F3", 53.0)].map(|it| note(it.0, it.1, 0)),
    );
    members.extend([drum("G3"), drum("C3 release")]);
    let zones = lay_out(members).zones;
    for (zone, root) in zones.iter().zip([60.1, 62.0, 63.9, 65.0, 67.0, 60.0]) {
        assert!(
            (zone.root - root).abs() < 0.01,
            "{}: {}",
            zone.name,
            zone.root
        );
    }
    let trigger = zones[5].articulation.as_ref().unwrap().trigger;
    assert!(matches!(trigger, Trigger::Release { .. }));
    assert_eq!(zones[0].velocities, 0..=127);
}

#[test]
fn the_layers_and_takes_of_a_drum_share_its_key() {
    let names = [
        "kick",
        "snare/v2_rr1",
        "snare/v1_rr1",
        "snare/v1_rr2",
        "hat 1",
        "hat 2",
    ];
    let expected = [
        (0..=60, 0..=127, None),
        (61..=61, 64..=127, None),
        (61..=61, 0..=63, Some([0, 2])),
        (61..=61, 0..=63, Some([1, 2])),
        (62..=62, 0..=127, None),
        (63..=127, 0..=127, None),
    ];
    assert_eq!(places(&lay_out(names.map(drum).into()).zones), expected);
}

#[test]
fn drums_past_the_last_key_are_left_out_with_a_warning() {
    let layout = lay_out((0..130).map(|it| drum(&format!("hit {it}"))).collect());
    assert!(
        layout
            .zones
            .iter()
            .map(|it| it.keys.clone())
            .eq((0..128).map(|it| it..=it))
    );
    assert!(layout.warnings[0].contains("2 left out, beginning with hit 128"));
}

#[test]
fn thousands_of_recordings_are_laid_out_and_described_in_two_lines() {
    let named = |it: u16| {
        let (key, layer, take) = (21 + it / 32, it / 4 % 8, it % 4);
        note(&format!("{key}_v{layer}_rr{take}.wav"), key.into(), 0)
    };
    let layout = lay_out((0..88 * 32).map(named).collect());
    let summary = "notes: 88, on A0 to C8; velocity layers: 8; round robins: 4";
    assert_eq!(layout.findings[1..], [summary]);
}

#[test]
fn adding_a_recording_gives_the_places_of_a_new_layout_and_removing_it_the_old() {
    let members = vec![
        note("C4 p", 60.0, 0),
        note("C4 f", 60.0, 2),
        note("C5 p", 72.0, 0),
    ];
    let old = instrument(members.clone());
    for new in [
        note("G4 p", 67.0, 0),
        note("C4 f rr2", 60.0, 2),
        note("C5 f", 72.0, 0),
    ] {
        let added = add(&old, new.clone()).unwrap();
        let anew = lay_out([&members[..], &[new]].concat()).zones;
        assert_eq!(places(&added), places(&anew));
        assert_eq!(
            remove(Instrument::new(added).unwrap().zones().into(), 3),
            old.zones()
        );
    }
}

#[test]
fn an_added_layer_leaves_corrections_alone() {
    let old = instrument(vec![note("a", 60.0, 0), note("b", 60.0, 2)])
        .corrected(0, |it| {
            (it.velocities, it.root, it.gain) = (0..=99, 60.2, 0.5)
        })
        .corrected(1, |it| it.velocities = 100..=127);
    let zones = add(&old, note("c", 60.0, 1)).unwrap();
    assert_eq!((zones[0].root, zones[0].gain), (60.2, 0.5));
    let velocities = Vec::from_iter(zones.into_iter().map(|it| it.velocities));
    assert_eq!(velocities, [0..=49, 100..=127, 50..=99]);
}
