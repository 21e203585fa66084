//! When the notes are played.

use super::*;
use crate::engine::tests::rig::{RATE, joined};
use crate::patch::{ArpeggioRate, Choice};

/// A host that tells the song's position with each buffer of 480 samples.
fn song(rig: &mut Rig, tempo: f64, from_beats: f64, buffers: usize) -> Signal {
    joined(&Vec::from_iter((0..buffers).map(|n| {
        rig.engine
            .set_transport(tempo, Some(from_beats + n as f64 * tempo / 6000.0));
        rig.listen(0.01)
    })))
}

#[test]
fn a_step_has_the_samples_of_a_note_played_by_hand() {
    let arpeggio = rig(Arpeggio::Up)
        .set(Param::ArpeggioGate, 0.25)
        .on(60)
        .on(67)
        .listen(0.25);
    let mut rig = rig(Arpeggio::Off);
    let by_hand = [60, 67].map(|key| [rig.on(key).listen(0.03125), rig.off(key).listen(0.09375)]);
    assert_eq!(arpeggio.to_vec(), joined(by_hand.as_flattened()).to_vec());
}

#[test]
fn each_rate_is_its_note_value_to_the_nearest_sample() {
    for (index, name) in ArpeggioRate::NAMES.iter().enumerate() {
        let (value, kind) = name[2..].split_once(' ').unwrap_or((&name[2..], ""));
        let factor = match kind {
            "Dotted" => 1.5,
            "Triplet" => 2.0 / 3.0,
            _ => 1.0,
        };
        let seconds = factor * 4.0 / value.parse::<f64>().unwrap() * 60.0 / 133.0;
        let mut rig = rig(Arpeggio::Up);
        rig.choose(Param::ArpeggioRate, index)
            .engine
            .set_transport(133.0, None);
        let expected = [0.0, 1.0, 2.0, 3.0].map(|n| (n * seconds * RATE).round() as usize);
        assert_eq!(
            onsets(&rig.on(69).listen(3.9 * seconds)),
            expected,
            "{name}"
        );
    }
}

#[test]
fn swing_delays_every_second_step() {
    let sound = rig(Arpeggio::Up)
        .set(Param::ArpeggioSwing, 0.5)
        .on(69)
        .listen(0.5);
    assert_eq!(onsets(&sound), [0, 7500, 12_000, 19_500]);
}

#[test]
fn a_key_waits_for_the_songs_next_step_unless_it_is_only_just_late() {
    let start = |beats| {
        song(rig(Arpeggio::Up).on(69), 120.0, beats, 20)
            .first_sound()
            .unwrap()
    };
    assert_eq!(start(8.125) - start(8.0), 3000);
    assert_eq!(start(-0.125) - start(8.0), 3000);
    assert_eq!(start(8.05), start(8.0));
}

#[test]
fn the_pattern_keeps_its_place_in_the_song() {
    let mut rig = rig(Arpeggio::Up);
    set_pattern(&mut rig, "0; +1; +2");
    rig.engine.set_transport(120.0, Some(1.0));
    assert_eq!(line(rig.on(70), 3), [71.0, 72.0, 70.0]);
}

#[test]
fn a_change_of_tempo_moves_the_step_that_is_awaited() {
    let mut rig = rig(Arpeggio::Up);
    let parts = [
        song(rig.on(69), 120.0, 0.0, 20),
        song(&mut rig, 60.0, 0.4, 40),
    ];
    assert_eq!(onsets(&joined(&parts)), [0, 6000, 14_400, 26_400]);
}

#[test]
fn each_pass_of_a_loop_has_the_same_notes() {
    for mode in [Arpeggio::Up, Arpeggio::Random] {
        let mut rig = rig(mode);
        rig.on(60).on(64).on(67);
        let [first, second] = [(); 2].map(|()| {
            rig.engine.set_transport(120.0, Some(4.0));
            line(&mut rig, 4)
        });
        assert_eq!(first, second);
    }
}

#[test]
fn a_loop_that_ends_within_a_buffer_plays_its_first_step_once() {
    let mut rig = rig(Arpeggio::Up);
    rig.set(Param::ArpeggioGate, 0.05);
    let parts = [
        song(rig.on(69), 120.0, 0.0, 27),
        song(&mut rig, 120.0, 0.04, 20),
    ];
    assert_eq!(onsets(&joined(&parts)), [0, 6000, 12_000, 18_000]);
}
