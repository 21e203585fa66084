//! How the effects' sound ends.

use testkit::{Score, db};

use crate::*;

const LONG: Settings = &[("Delay Feedback", "95 %"), ("Reverb Time", "30 s")];

#[test]
fn a_tail_falls_below_minus_90_db_and_then_ends_in_exact_silence() {
    for effect in ["Delay", "Reverb"] {
        let settings = [(effect, "50 %"), ("Reverb Time", "1 s")];
        let audio = host(&[&settings]).render(&Score::new().on(A4).at(0.2).off(A4), 8.0);
        let end = audio.left.last_sound().unwrap() as f64 / RATE;
        assert!(audio.is_clean() && end < 7.0, "{effect}: {end} s");
        let last_db = db(audio.between(end - 0.4, end).peak());
        assert!(last_db < -90.0, "{effect}: {last_db} dB");
    }
}

#[test]
fn all_sound_off_clears_them_within_10_ms_at_any_rate() {
    for rate in [8000.0, RATE] {
        // Songs send it to every channel, one message after another.
        let score = Score::new().on(57).at(0.5003).cc(0, 120, 0);
        let score = score.at(0.503).cc(1, 120, 0);
        let audio = host_at(rate, &[ALL_THREE, LONG]).render(&score, 1.5);
        assert!(audio.between(0.45, 0.5).peak() > 0.05);
        assert!(audio.after(0.51).is_silent(), "{rate} Hz");
        let click = audio.left.after(0.4).worst_click(1000.0);
        assert!(click.db < -45.0, "{click:?}");
    }
}

#[test]
fn all_sound_off_clears_a_tail_whose_note_has_ended_and_spares_the_next_note() {
    let score = Score::new().on(57).at(0.1).off(57).at(0.5).cc(0, 120, 0);
    let mut host = host(&[ALL_THREE, LONG]);
    assert!(host.render(&score, 1.0).after(0.51).is_silent());
    let next = host.render(&blip(), 1.0);
    assert!(next.after(0.5).peak() > 0.0);
}

#[test]
fn after_a_reset_they_play_as_in_a_new_instance() {
    let score = Score::new().at_sample(50).on(60);
    let mut used = host(&[ALL_THREE, LONG]);
    used.render(&Score::new().chord([40, 70]), 0.7003);
    assert!(used.reset().render(&Score::new(), 0.5).is_silent());
    used.render(&score, 0.3);
    let fresh = host(&[ALL_THREE, LONG]).render(&score, 0.5);
    let again = used.reset().render(&score, 0.5);
    assert_eq!(again.first_difference(&fresh), None);
}
