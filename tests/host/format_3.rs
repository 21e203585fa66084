//! Checks format 3 against a stored library: one stereo sine of 220 Hz, whose right channel is half
//! of its left, in two round robins. The first has its root on key 45 and is tuned a semitone up.
//! The second has its root on key 57, and loops.

use testkit::{Host, Score, cents, db, key_hz};

use crate::RATE;
use crate::frozen::rendered;
use crate::state::Saved;

fn stored_word() -> &'static str {
    let mut lines = include_str!("../fixtures/preset-3.argand").lines();
    let word = lines.find_map(|line| line.strip_prefix("Recording A = "));
    word.unwrap()
}

fn state_with(word: &str, host: &mut Host) -> Saved {
    host.set_all(&[
        ("Partials", "75"),
        ("Attack", "0 ms"),
        ("Velocity", "0 %"),
        ("Voices", "64"),
        ("Loop", "Forward"),
        ("Follow Library", "On"),
    ]);
    Saved::of(host).with("fields", "recording_a", word)
}

#[test]
fn a_state_of_format_3_loads_whole_and_sounds_like_its_preset() {
    let mut host = Host::new(RATE);
    assert!(state_with(stored_word(), &mut host).load_into(&mut host));
    assert_eq!(Saved::of(&mut host).0["fields"]["format"], "3");
    let saved = Saved::of(&mut host);
    let mut reopened = Host::new(RATE);
    assert!(saved.load_into(&mut reopened));

    let score = Score::new().on(57).at(0.5).off(57).at(1.0).on(57);
    let heard = reopened.reset().render(&score, 2.5);
    for (from, to, key) in [(0.1, 0.4, 70), (2.0, 2.4, 57)] {
        let [left, right] = [&heard.left, &heard.right].map(|it| it.between(from, to));
        assert!(cents(left.pitch_hz(), key_hz(key)).abs() < 1.0, "key {key}");
        assert!(
            (db(right.rms() / left.rms()) - db(0.5)).abs() < 0.3,
            "key {key}"
        );
    }
    let held = (0.4 * RATE) as usize;
    assert!(rendered("preset-3.argand")[..held] == heard.left[..held]);
}

#[test]
fn a_changed_character_in_a_recording_changes_nothing() {
    let mut host = Host::new(RATE);
    let word = stored_word();
    for at in [10, word.len() / 2] {
        let other = if &word[at..=at] == "A" { "B" } else { "A" };
        let changed = state_with(
            &format!("{}{other}{}", &word[..at], &word[at + 1..]),
            &mut host,
        );
        let before = Saved::of(&mut host);
        assert!(!changed.load_into(&mut host));
        assert_eq!(Saved::of(&mut host), before);
    }
}
