//! The MIDI Tuning Standard, and master tuning.

use serde_json::Value;
use testkit::sysex::{
    self, NON_REAL_TIME, REAL_TIME, all_keys, bulk_dump, dump, octave, single_notes, some_keys,
    tuning,
};
use testkit::{Host, Note, Score, assert_near, key_hz};

use crate::{
    HALF_UP, MODES, Midi, QUADRATURE, assert_host_leaves, assert_leaves, host, outcome, play,
};

const PROGRAM: u8 = 3;
const BANK: u8 = 4;

/// C is 25 cents sharp, and A is 50 cents flat.
const CENTS: [i8; 12] = [25, 0, 0, 0, 0, 0, 0, 0, 0, -50, 0, 0];

fn sent(message: Vec<u8>) -> Score {
    Score::new().sysex(message)
}

/// Equal steps of so many semitones from middle C, loaded as a project's scale.
fn load_scale(host: &mut Host, step: f64) {
    let mut state: Value = serde_json::from_str(&host.save_json()).unwrap();
    state["fields"]["scale"] = format!("Steps\n1\n{:.1}\n", 100.0 * step).into();
    assert!(host.load_json(&state.to_string()));
}

#[test]
fn every_form_of_the_standard_retunes_its_keys() {
    let pitch = |key: f64| key + f64::from(CENTS[key as usize % 12]) / 100.0;
    let changes = some_keys(&[48, 69, 84].map(|key| (key, pitch(key.into()))));
    let one_byte = CENTS.map(|cents| (cents + 64) as u8);
    // Two bytes span ±100 cents, so the high one counts 64ths of a semitone.
    let two_bytes = CENTS.map(|cents| [(64 + i32::from(cents) * 64 / 100) as u8, 0]);
    let two_bytes = two_bytes.as_flattened();
    let for_all_channels = [&[3, 0x7f, 0x7f], two_bytes].concat();
    let messages = [
        bulk_dump(0, pitch),
        bulk_dump(17, pitch),
        tuning(REAL_TIME, 2, &[&[0], &changes[..]].concat()),
        dump(4, &[1, 2], &all_keys(pitch)),
        dump(5, &[0, 0], &one_byte),
        dump(6, &[0, 0], two_bytes),
        tuning(REAL_TIME, 7, &[&[0, 0], &changes[..]].concat()),
        tuning(NON_REAL_TIME, 7, &[&[0, 0], &changes[..]].concat()),
        octave(REAL_TIME, 0xffff, CENTS),
        octave(NON_REAL_TIME, 0xffff, CENTS),
        tuning(REAL_TIME, 9, &for_all_channels),
        tuning(NON_REAL_TIME, 9, &for_all_channels),
    ];
    for message in messages {
        let case = format!("{:02x?}", &message[..6]);
        let score = sent(message).chord([48, 69, 76, 84]);
        assert_host_leaves(&mut host(&[]), &score, &[48.25, 68.5, 76.0, 84.25], case);
    }
}

#[test]
fn the_finest_step_is_heard_and_three_bytes_of_7f_change_nothing() {
    let score = sent(tuning(
        REAL_TIME,
        2,
        &[0, 2, 60, 69, 0, 1, 84, 0x7f, 0x7f, 0x7f],
    ));
    let hz = outcome(&[], &score.clone().on(60)).left.pitch_hz();
    assert_near(testkit::cents(hz, 440.0), 100.0 / 16_384.0, 0.002, "a step");
    assert_leaves(&[], &score.on(84), &[84.0]);
}

#[test]
fn the_longest_message_arrives_whole() {
    let changes = Vec::from_iter((0..127).map(|key| (key, 60.0 + f64::from(key) / 4.0)));
    let message = tuning(REAL_TIME, 7, &[&[0, 0], &some_keys(&changes)[..]].concat());
    assert_leaves(&[], &sent(message).chord([0, 126]), &[60.0, 91.5]);
}

#[test]
fn a_real_time_change_moves_a_sounding_note_and_any_other_waits_for_the_next() {
    let held = Score::new().on(69).at(0.1);
    for mode in MODES {
        let mode = [("Voice Mode", mode)];
        for (id, key) in [(REAL_TIME, 68.5), (NON_REAL_TIME, 69.0)] {
            let score = held.clone().sysex(octave(id, 1, CENTS));
            assert_leaves(&mode, &score, &[key]);
            assert_leaves(&mode, &score.at(0.2).off(69).at(0.4).on(69), &[68.5]);
        }
    }
    let audio = play(&[QUADRATURE], &held.sysex(single_notes(&[(69, 70.0)])), 0.2);
    assert_near(audio.keys().at(0.099), 69.0, 0.001, "before");
    assert_near(audio.keys().at(0.125), 70.0, 0.001, "after");
    let click = audio.left.after(0.05).worst_click(key_hz(70));
    assert!(click.db < -50.0, "{click:?}");
}

#[test]
fn an_octave_tuning_reaches_only_the_channels_that_it_names() {
    for channel in [0, 6, 7, 13, 14, 15] {
        let score = sent(octave(REAL_TIME, 1 << channel, CENTS))
            .on(Note::key(60).channel(channel))
            .on(Note::key(72).channel((channel + 1) % 16));
        assert_leaves(&[], &score, &[60.25, 72.0]);
    }
}

#[test]
fn rpn_3_and_4_choose_among_the_stored_tunings() {
    let stored = sent(bulk_dump(1, |key| key + 0.25))
        .sysex(dump(4, &[2, 1], &all_keys(|key| key + 0.5)))
        .sysex(bulk_dump(5, |key| key + 0.75));
    let chosen = stored.rpn(0, PROGRAM, 1).rpn(1, BANK, 2).rpn(1, PROGRAM, 1);
    let score = (0..4).fold(chosen.rpn(2, PROGRAM, 9), |score, channel| {
        score.on(Note::key(48 + 12 * channel).channel(channel))
    });
    assert_leaves(&[], &score, &[48.25, 60.5, 72.0, 84.75]);
    // Program 0 is for the last channel alone, which has chosen none.
    let score = score.at(0.1).sysex(bulk_dump(0, |key| key - 1.0));
    assert_leaves(&[], &score, &[48.25, 60.5, 72.0, 83.0]);
}

#[test]
fn master_tuning_moves_every_key() {
    // 1524 tenths of a cent, where 1024 is in tune.
    let gs = vec![
        0xf0, 0x41, 0x10, 0x42, 0x12, 0x40, 0, 0, 0, 5, 15, 4, 0x28, 0xf7,
    ];
    let xg = vec![0xf0, 0x43, 0x10, 0x4c, 0, 0, 0, 0, 5, 15, 4, 0xf7];
    for (message, semitones) in [
        (sysex::master(3, HALF_UP), 0.5),
        (sysex::master(3, 0), -1.0),
        (sysex::master(4, 59 << 7), -5.0),
        (gs, 0.5),
        (xg, 0.5),
    ] {
        let score = Score::new().on(60).at(0.1).sysex(message);
        let keys = [60.0 + semitones, 72.0 + semitones];
        assert_leaves(&[], &score.on(Note::key(72).channel(9)), &keys);
    }
}

#[test]
fn frequency_master_tuning_and_the_wheel_add_to_a_retuned_key() {
    let score = sent(single_notes(&[(60, 64.25)]))
        .sysex(sysex::master(4, 66 << 7))
        .bend(0, HALF_UP);
    assert_leaves(&[("Frequency", "880 Hz")], &score.on(60), &[79.25]);
}

#[test]
fn sysex_outranks_the_scale_until_a_reset_or_another_scale() {
    let mut host = host(&[]);
    load_scale(&mut host, 2.0);
    let retuned = || sent(single_notes(&[(61, 55.5)])).sysex(sysex::master(3, 0));
    let chord = |before: Score| before.chord([61, 70]);
    assert_host_leaves(&mut host, &chord(retuned()), &[54.5, 79.0], "SysEx");
    let reset = retuned().sysex(sysex::GM_ON);
    assert_host_leaves(host.reset(), &chord(reset), &[62.0, 80.0], "a reset");

    host.reset().render(&retuned(), 0.01);
    load_scale(&mut host, 3.0);
    assert_host_leaves(&mut host, &chord(Score::new()), &[63.0, 90.0], "a scale");
}

#[test]
fn scale_pull_draws_partials_to_the_retuned_keys() {
    let settings = [("Partials", "3"), ("Scale Pull", "100 %")];
    let flat_g = [0, 0, 0, 0, 0, 0, 0, -25, 0, 0, 0, 0];
    let audio = outcome(&settings, &sent(octave(REAL_TIME, 0xffff, flat_g)).on(60));
    let third_hz = audio.left.pitch_near(key_hz(78.75));
    assert_near(testkit::cents(third_hz, key_hz(78.75)), 0.0, 0.01, "G5");
}
