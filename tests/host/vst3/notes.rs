//! Notes, their expressions, and the calls that bring them.

use std::ptr;

use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::NoteExpressionTypeIDs_::*;
use testkit::{db, key_hz};

use super::host::Vst3Host;
use crate::assert_pitch;

#[test]
fn note_offs_and_pedals_count_in_a_call_without_audio() {
    let none = ptr::null_mut();
    for (samples, mut channels) in [(0, vec![none; 2]), (64, vec![]), (64, vec![none; 2])] {
        let mut host = Vst3Host::new();
        assert_pitch(&host.cc(0, 64, &[127.0]).on(69).listen(), 440.0);
        host.cc(0, 64, &[0.0])
            .off(69)
            .process(samples, &mut channels);
        assert!(host.listen().is_silent());
    }
}

#[test]
fn no_time_passes_in_a_call_without_audio() {
    let [mut plain, mut interrupted] = [Vst3Host::new(), Vst3Host::new()];
    assert!(plain.on(69).listen().peak() > 0.1);
    interrupted.on(69).listen();
    let audio = interrupted.process(0, &mut []).listen();
    assert_eq!(audio.first_difference(&plain.listen()), None);
}

#[test]
fn a_note_on_timed_before_the_buffer_stays_ahead_of_its_note_off() {
    let mut host = Vst3Host::new();
    host.on(69).on_sample(-3).off(69).on_sample(40_000);
    assert!(host.listen().peak() > 0.1);
    assert!(host.listen().is_silent());
}

#[test]
fn an_impossible_key_is_no_wildcard() {
    assert_pitch(&Vst3Host::new().on(69).off(128).listen(), 440.0);
}

#[test]
fn a_note_on_brings_its_own_tuning() {
    assert_pitch(
        &Vst3Host::new().on_detuned(69, 25.0).listen(),
        key_hz(69.25),
    );
}

#[test]
fn expressions_find_a_note_that_a_hundred_others_have_followed() {
    let mut host = Vst3Host::new();
    host.on(120);
    for key in 10..110 {
        host.on(key).off(key);
    }
    host.express(120, kTuningTypeID, 0.5 - 24.0 / 240.0);
    let audio = host.express(120, kVolumeTypeID, 0.125).listen();
    assert_pitch(&audio, key_hz(96));
    assert!((audio.left.level_db(key_hz(96)) + 12.0 - db(0.5)).abs() < 0.01);

    let audio = host.express(120, kPanTypeID, 1.0).listen();
    assert!(audio.left.peak() < 1e-4 && audio.right.peak() > 0.1);
}

#[test]
fn brightness_and_not_expression_drives_the_matrix() {
    let mut host = Vst3Host::new();
    host.set_text("Mod 1 Source", "CC 74")
        .set_text("Mod 1 Destination", "Pitch");
    host.set("Mod 1 Amount", &[0.75])
        .on(69)
        .express(69, kBrightnessTypeID, 0.0);
    assert_pitch(&host.express(69, kExpressionTypeID, 1.0).listen(), 440.0);
    assert_pitch(&host.express(69, kBrightnessTypeID, 1.0).listen(), 880.0);
}
