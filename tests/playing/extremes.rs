//! Extreme bend, tuning or modulation takes partials out of the band in silence.

use testkit::{ALGORITHMS, Expression, Note, Score, db};

use crate::{FULL_DB, Midi, QUADRATURE, assert_leaves, octave_from, play};

/// Ways to push key 105 (3520 Hz) far above the band at 0.1 s, and to bring it back at 0.3 s.
fn pushes() -> [Score; 4] {
    let note = Score::new().rpn(0, 0, 127).on(105).at(0.1);
    let tune = |score: Score, semitones| score.express(105, Expression::Tuning, semitones);
    let modulate = |score: Score, offset| score.modulate_note(105, "Frequency", offset);
    [
        note.clone().bend(0, 16_383).at(0.3).bend(0, 8192),
        tune(tune(note.clone(), 120.0).at(0.3), 0.0),
        modulate(modulate(note.clone(), 1.0).at(0.3), 0.0),
        note.set("Transpose", "48").at(0.3).set("Transpose", "0"),
    ]
}

#[test]
fn a_sine_leaves_the_band_with_no_burst_and_returns_in_tune() {
    for algorithm in ALGORITHMS {
        for (index, score) in pushes().iter().enumerate() {
            let settings = [QUADRATURE, ("Algorithm", algorithm)];
            let audio = play(&settings, score, 0.5);
            let case = format!("{algorithm}, push {index}");
            assert!(
                audio.is_clean() && audio.between(0.15, 0.3).is_silent(),
                "{case}"
            );
            let over_db = db(audio.amplitudes().peak()) - FULL_DB;
            assert!(over_db < 0.5, "{case}: {over_db} dB too loud");
            assert_leaves(&settings, score, &[105.0]);
        }
    }
}

#[test]
fn many_partials_leave_the_band_with_no_alias() {
    for (index, score) in pushes().iter().enumerate() {
        let audio = play(&[("Partials", "64"), ("Tilt", "0")], score, 0.5);
        let below = audio
            .left
            .between(0.05, 0.16)
            .spectrum()
            .strongest_between(0.0, 2500.0);
        assert!(below.db < FULL_DB - 50.0, "push {index}: {below:?}");
        assert!(audio.between(0.15, 0.3).is_silent());
    }
}

#[test]
fn everything_pushed_at_once_either_way_gives_silence() {
    let settings = [&octave_from("Velocity")[..], &[("Partials", "16")]].concat();
    for (key, bend, top) in [(127, 16_383, 1.0), (0, 0, 0.0)] {
        let score = Score::new()
            .on(key)
            .at(0.05)
            .rpn(0, 0, 127)
            .rpn(0, 2, key)
            .bend(0, bend);
        let score = score.express(Note::ANY, Expression::Tuning, 240.0 * top - 120.0);
        let score = ["Frequency", "Transpose", "Mod 1 Amount"]
            .iter()
            .fold(score, |score, name| score.set(name, top));
        let audio = play(&settings, &score, 0.3);
        assert!(
            audio.is_clean() && audio.peak() < 1.0 && audio.after(0.15).is_silent(),
            "key {key}"
        );
    }
}
