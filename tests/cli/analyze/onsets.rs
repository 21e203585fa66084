//! What comes before the note: stray noises go, and soft beginnings stay.

use testkit::assert_near;

use super::*;

/// Half a second that begins with a tone of 2 kHz, `below_db` under the peak of `sound`, and then
/// that sound. Returns what is printed, and when the playing first comes to half of its peak.
fn after_a_blip(seconds: f64, below_db: f64, sound: &Signal) -> (String, f64) {
    let top = |it: &[f32]| it.iter().fold(0.0, |top, it| it.abs().max(top));
    let amplitude = f64::from(top(sound)) * testkit::gain(-below_db);
    let lead = Signal::from_fn(RATE, 0.5, |time| {
        amplitude * f64::from(time < seconds) * (TAU * 2000.0 * time).sin()
    });
    let take = Signal::new([&lead[..], &sound[..]].concat(), RATE);
    let (sandbox, printed) = Sandbox::with_analysed(&take, &["--root", "C4"]);
    let heard = sandbox.play("C4", 1.0, &[]);
    let half = top(&heard) / 2.0;
    let loud = heard.iter().position(|it| it.abs() > half).unwrap();
    (printed, loud as f64 / RATE)
}

#[test]
fn a_tick_or_a_bump_before_a_note_is_passed_over() {
    for (seconds, below_db) in [(0.001, 30.0), (0.001, 15.0), (0.03, 25.0)] {
        let (printed, loud) = after_a_blip(seconds, below_db, &plucked(220.0, &REED));
        assert!(loud < 0.015, "{loud} s late after {seconds} s");
        assert!(printed.contains("not looped"), "{printed}");
    }
}

#[test]
fn a_soft_first_stroke_or_syllable_is_kept() {
    let strokes = noise(1.0, |time| 0.2 * (-30.0 * (time % 0.25)).exp());
    let (_, loud) = after_a_blip(0.02, 28.0, &strokes);
    assert_near(loud, 0.5, 0.015, "after a stroke");
    let (_, loud) = after_a_blip(0.08, 25.0, &held(220.0, 0.4));
    assert_near(loud, 0.5, 0.015, "after a syllable");
}
