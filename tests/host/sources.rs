//! Modulation sources that act only through the matrix arrive in both formats.

use testkit::{Audio, Host, Note, Score, assert_near, cents};

use crate::RATE;
use crate::state::Saved;
use crate::vst3::host::Vst3Host;

/// The source raises the pitch by up to an octave, and a note takes long to end.
fn pitched_by(source: &str) -> Saved {
    Saved::of(Host::new(RATE).set_all(&[("Release", "20 s"), ("Mod 9 Amount", "50 %")]))
        .with("fields", "format", "2")
        .with("fields", "mod_9_source", source)
        .with("fields", "mod_9_destination", "Pitch")
}

#[track_caller]
fn assert_octaves(audio: &Audio, octaves: f64, case: &str) {
    let measured = cents(audio.left.pitch_hz(), 440.0);
    assert_near(measured, 1200.0 * octaves, 0.5, case);
}

#[test]
fn every_controller_arrives_in_vst3() {
    let (mut host, state) = (Vst3Host::new(), pitched_by("CC 0"));
    for number in 0..120 {
        let source = format!("CC {number}");
        assert!(host.load(&state.clone().with("fields", "mod_9_source", &*source)));
        let audio = host.restart(8_000.0).cc(0, number, &[96.0]).on(69).listen();
        assert_octaves(&audio, 96.0 / 127.0, &source);
    }
}

#[test]
fn a_note_offs_velocity_arrives_in_vst3() {
    let mut host = Vst3Host::new();
    assert!(host.load(&pitched_by("Release Velocity")));
    host.on(69).listen();
    assert_octaves(&host.off_at_speed(69, 0.25).listen(), 0.25, "VST3");
}

#[test]
fn a_note_offs_velocity_arrives_in_clap_and_is_64_where_midi_gives_none() {
    let held = || Score::new().on(69).at(0.1);
    for (score, velocity, case) in [
        (held().off(Note::key(69).velocity(0.25)), 0.25, "CLAP"),
        (held().midi([0x80, 69, 100]), 100.0 / 127.0, "MIDI"),
        (held().midi([0x90, 69, 0]), 64.0 / 127.0, "a note-on of 0"),
    ] {
        let mut host = Host::new(RATE);
        assert!(pitched_by("Release Velocity").load_into(&mut host));
        assert_octaves(&host.render(&score, 1.0).after(0.5), velocity, case);
    }
}
