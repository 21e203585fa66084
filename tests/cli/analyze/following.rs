//! Sounds whose pitch moves.

use testkit::{assert_near, cents, db};

use super::*;

#[test]
fn a_slide_of_an_octave_is_followed() {
    let hertz = |time: f64| 200.0 * (time / 1.5).exp2();
    let turns = |time: f64| (hertz(time) - 200.0) * 1.5 / 2_f64.ln();
    let slide = Signal::from_fn(RATE, 1.5, |it| {
        held_level(it, 1.5) * harmonics(&REED, turns(it))
    });
    let (sandbox, printed) = Sandbox::with_analysed(&slide, &["--root", "C4"]);
    assert!(printed.contains("not looped"), "{printed}");
    let heard = sandbox.play("C4", 1.5, &["--set", "Noise=0"]);
    for time in [0.15, 0.4, 0.7, 1.0, 1.3] {
        let [original, moment] = [&slide, &heard].map(|it| it.between(time - 0.025, time + 0.025));
        for number in [1.0, 3.0, 5.0] {
            let expected = number * hertz(time);
            assert_near(cents(moment.pitch_near(expected), expected), 0.0, 3.0, time);
            let level_db = |it: &Signal| it.level_db(expected) - it.level_db(hertz(time));
            assert_near(level_db(&moment), level_db(&original), 0.5, time);
        }
    }
}

/// The formants of the vowels in "father", "heed" and "hoot", each 0.35 s after the last.
const VOWELS: [[f64; 3]; 3] = [
    [730.0, 1090.0, 2440.0],
    [270.0, 2290.0, 3010.0],
    [300.0, 870.0, 2240.0],
];
const SYLLABLE_SECONDS: f64 = 0.35;
const VOWEL_SECONDS: f64 = 0.25;

/// It rises from 110 to 150 Hz and falls again, as in a question and its answer.
fn voice_hertz(time: f64) -> f64 {
    130.0 - 20.0 * (TAU * time).cos()
}

/// Three vowels, each followed by a hiss.
fn speech() -> Signal {
    let voiced = Signal::from_fn(RATE, 3.0 * SYLLABLE_SECONDS, |time| {
        let (vowel, since) = ((time / SYLLABLE_SECONDS) as usize, time % SYLLABLE_SECONDS);
        let level = (since.min(VOWEL_SECONDS - since) / 0.03).clamp(0.0, 1.0);
        let amplitude = |number: u32| {
            let hertz = f64::from(number) * voice_hertz(time);
            let formant = |centre: &f64| 1.0 / ((hertz - centre) / 80.0).hypot(1.0);
            0.2 * VOWELS[vowel].iter().map(formant).sum::<f64>() / f64::from(number).sqrt()
        };
        let amplitudes: Vec<f64> = (1..=30).map(amplitude).collect();
        level * harmonics(&amplitudes, 130.0 * time - 20.0 / TAU * (TAU * time).sin())
    });
    with_noise(&voiced, |time| {
        if time % SYLLABLE_SECONDS > VOWEL_SECONDS {
            0.02
        } else {
            1e-4
        }
    })
}

#[test]
fn speech_keeps_its_melody_its_vowels_and_its_hisses() {
    let speech = speech();
    let (sandbox, printed) = Sandbox::with_analysed(&speech, &["--root", "C3"]);
    assert!(printed.contains("not looped"), "{printed}");
    let heard = sandbox.play("C3", 1.05, &[]);
    let partials = sandbox.play("C3", 1.05, &["--set", "Noise=0"]);
    let gain_db = db(heard.between(0.0, 1.0).rms() / speech.between(0.0, 1.0).rms());
    for (syllable, formants) in (0..).map(f64::from).zip(VOWELS) {
        let time = syllable * SYLLABLE_SECONDS + VOWEL_SECONDS / 2.0;
        let [original, vowel] = [&speech, &partials].map(|it| it.between(time - 0.04, time + 0.04));
        let hertz = 2.0 * voice_hertz(time);
        assert_near(cents(vowel.pitch_near(hertz), hertz), 0.0, 10.0, time);
        for centre in formants {
            let level_db = |it: &Signal| band_db(it, centre - 150.0, centre + 150.0);
            assert_near(level_db(&vowel) - gain_db, level_db(&original), 0.5, centre);
        }

        let start = syllable * SYLLABLE_SECONDS + VOWEL_SECONDS + 0.02;
        let hiss_db = |it: &Signal| db(it.between(start, start + 0.06).rms()) - gain_db;
        assert_near(hiss_db(&heard), db(0.02), 1.5, start);
        assert!(
            hiss_db(&partials) < db(0.02) - 10.0,
            "the hiss at {start} s is partials"
        );
    }
}
