//! System exclusive messages, and what a controller sends only once.

use testkit::sysex::GM_ON;
use testkit::{Audio, assert_near, db, key_hz};

use super::host::{BEND, Vst3Host};
use crate::state::drawn_and_tuned;
use crate::{RATE, assert_pitch};

/// The MIDI Tuning Standard's single note change: key 69 to half a semitone above key 70.
const RETUNE: &[u8] = &[0xf0, 0x7f, 0x7f, 8, 2, 0, 1, 69, 70, 64, 0, 0xf7];
const SYSTEM_RESET: &[u8] = &[0xff];

/// A bend range of 12, and a channel that is at volume 64 and panned fully left.
fn set_up(host: &mut Vst3Host) -> &mut Vst3Host {
    let controllers = [(101, 0.0), (100, 0.0), (6, 12.0), (7, 64.0), (10, 0.0)];
    (controllers.into_iter()).fold(host, |host, (number, value)| host.cc(0, number, &[value]))
}

fn bent_down(host: &mut Vst3Host) -> Audio {
    host.cc(0, BEND, &[0.0]).on(69).listen()
}

#[test]
fn a_tuning_message_is_obeyed_on_its_sample() {
    let mut host = Vst3Host::new();
    let audio = host.on(69).sysex(RETUNE).on_sample(36_000).listen();
    assert_pitch(&audio.between(0.0, 0.44), 440.0);
    assert_pitch(&host.listen(), key_hz(70.5));
}

#[test]
fn the_set_up_and_the_tuning_outlast_a_restart_at_any_rate() {
    let mut host = Vst3Host::new();
    let before = bent_down(set_up(&mut host).sysex(RETUNE));
    for rate in [RATE, 44_100.0] {
        let audio = bent_down(host.restart(rate));
        assert_pitch(&audio, key_hz(58.5));
        assert!(audio.right.peak() < 1e-4);
        assert_near(db(audio.peak()), db(before.peak()), 0.01, rate);
    }
}

#[test]
fn a_zone_outlasts_a_restart() {
    let mut host = Vst3Host::new();
    host.cc(0, 101, &[0.0]).cc(0, 100, &[6.0]).cc(0, 6, &[15.0]);
    host.process(0, &mut []).restart(44_100.0);
    // Only in a zone does the first channel's bend reach the second.
    let audio = host.cc(0, BEND, &[0.0]).on(69).on_channel(1).listen();
    assert_pitch(&audio, key_hz(67));
}

#[test]
fn a_reset_forgets_the_set_up_but_not_the_one_that_comes_with_it() {
    for reset in [GM_ON, SYSTEM_RESET] {
        let mut host = Vst3Host::new();
        set_up(&mut host).sysex(RETUNE).listen();
        let audio = bent_down(host.sysex(reset));
        assert_pitch(&audio, key_hz(67));
        assert_near(audio.right.level_db(key_hz(67)), -12.0, 0.01, "the level");

        let audio = bent_down(set_up(host.restart(RATE)).sysex(reset));
        assert_pitch(&audio, key_hz(57));
    }
}

#[test]
fn a_projects_scale_takes_the_place_of_a_tuning_message() {
    let mut host = Vst3Host::new();
    assert_pitch(&host.sysex(RETUNE).on(69).listen(), key_hz(70.5));
    assert!(host.load(&drawn_and_tuned()));
    assert_pitch(&host.listen(), 400.0);
}

#[test]
fn a_flood_of_messages_or_a_very_long_one_loses_nothing_else() {
    let mut host = Vst3Host::new();
    host.sysex(&[0xf0; 100_000]).sysex(&[]);
    for _ in 0..500 {
        host.sysex(GM_ON);
    }
    assert_pitch(&host.sysex(RETUNE).on(69).listen(), key_hz(70.5));
}
