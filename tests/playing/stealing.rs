//! Which voice is stolen at the limit of `Voices`, and how it fades.

use testkit::{Audio, Note, Score, Signal, assert_near, db, gain, key_hz};

use crate::{FULL_DB, QUADRATURE, RATE, SUSTAIN, assert_leaves, outcome, play};

#[test]
fn a_released_voice_goes_first_then_a_pedalled_one_then_the_oldest() {
    let [pedalled, released] = [Note::key(60).channel(1), Note::key(64)];
    let full = Score::new().cc(1, SUSTAIN, 127).on(48).at(0.01).on(55);
    let full = full.at(0.02).on(pedalled).at(0.03).on(released);
    let mut score = full.at(0.1).off(pedalled).off(released).at(0.2);

    let keys = [48, 55, 60, 64, 72, 76, 79, 84];
    let steps = [
        (72, [48, 55, 60, 72]),
        (76, [48, 55, 72, 76]),
        (79, [55, 72, 76, 79]),
        (84, [72, 76, 79, 84]),
    ];
    for (key, expected) in steps {
        score = score.on(key);
        let audio = outcome(&[("Voices", "4"), ("Release", "20 s")], &score);
        let sounds = |&key: &u8| audio.left.level_db(key_hz(key)) > -80.0;
        assert_eq!(
            keys.into_iter().filter(sounds).collect::<Vec<_>>(),
            expected
        );
    }
}

#[test]
fn a_key_struck_again_counts_as_new() {
    let score = Score::new().chord([60, 64]).at(0.1).on(60).at(0.2).on(67);
    assert_leaves(&[("Voices", "2")], &score, &[60.0, 67.0]);
}

#[test]
fn lifting_the_key_of_a_taken_voice_ends_no_other() {
    let score = Score::new().on(60).at(0.1).on(64).at(0.2).off(60);
    assert_leaves(&[("Voices", "1")], &score, &[64.0]);
}

/// What is left of `count` held notes from the moment at which as many new ones take their voices,
/// and the same notes undisturbed. The new notes are subtracted, so they must come on time.
fn taken_and_undisturbed(count: u8) -> (Audio, Audio) {
    let voices = count.to_string();
    let play = |score| play(&[QUADRATURE, ("Voices", &voices)], &score, 0.12).after(0.1);
    let chord =
        |channel: u8| (0..count).map(move |n| Note::key(n ^ (64 + channel)).channel(channel));
    let old = Score::new().chord(chord(0));
    let both = play(old.clone().at(0.1).chord(chord(1)));
    let new = play(Score::new().at(0.1).chord(chord(1)));
    let taken = Audio {
        left: both.left.minus(&new.left),
        right: both.right.minus(&new.right),
    };
    (taken, play(old))
}

#[test]
fn a_taken_voice_fades_over_5_ms_and_the_new_note_is_not_delayed() {
    let fade = taken_and_undisturbed(1).0.amplitudes();
    assert_near(db(fade.at(0.0)), FULL_DB, 0.01, "the start");
    assert_near(db(fade.at(0.0025)), FULL_DB - 6.0, 1.0, "halfway");
    assert!(db(fade.after(0.005).peak()) < -100.0);
    assert!(fade.largest_step() < 2.0 * gain(FULL_DB) / (0.005 * RATE));
}

#[test]
fn any_number_of_voices_taken_at_once_fade_as_one_does() {
    let fade = taken_and_undisturbed(1).0.amplitudes();
    for count in [16, 17, 100, 128] {
        let (taken, undisturbed) = taken_and_undisturbed(count);
        let faded = |seconds| undisturbed.left.at(seconds) * fade.at(seconds) / gain(FULL_DB);
        taken
            .left
            .assert_alike(&Signal::from_fn(RATE, 0.02, faded), count);
    }
}

#[test]
fn a_chord_larger_than_the_limit_leaves_exactly_the_limit_sounding() {
    let keys: Vec<u8> = (0..12).map(|n| 60 + 3 * n).collect();
    let chord = Score::new().chord(keys.clone());
    for limit in [1, 5, 11] {
        let last: Vec<f64> = keys[12 - limit..].iter().map(|&key| key.into()).collect();
        assert_leaves(&[("Voices", &limit.to_string())], &chord, &last);
    }
}

#[test]
fn lowering_the_limit_takes_the_oldest_voices() {
    let score = Score::new()
        .chord([60, 64, 67, 72])
        .at(0.1)
        .set("Voices", "2");
    assert_leaves(&[], &score, &[67.0, 72.0]);
}
