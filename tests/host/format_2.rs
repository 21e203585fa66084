//! Checks format 2 against a state and a preset that use each feature that it added.

use testkit::{Host, Score, cents, key_hz};

use crate::RATE;
use crate::frozen::rendered;
use crate::state::Saved;

pub fn state() -> Saved {
    Saved(serde_json::from_str(include_str!("../fixtures/state-2.json")).unwrap())
}

#[test]
fn a_state_of_format_2_loads_whole_and_sounds_like_its_preset() {
    let mut host = Host::new(RATE);
    assert!(state().load_into(&mut host));
    let saved = Saved::of(&mut host);
    for table in ["params", "fields"] {
        for (key, value) in state().0[table].as_object().unwrap() {
            assert_eq!(&saved.0[table][key], value, "{key}");
        }
    }
    let heard = host.reset().render(&Score::new().on(57), 0.5).left;
    // The macro adds an octave, and the drawn LFO a semitone.
    assert!(cents(heard.after(0.1).pitch_hz(), key_hz(70)).abs() < 1.0);
    assert!(rendered("preset-2.argand")[..heard.len()] == heard[..]);
}

#[test]
fn a_state_is_in_format_1_until_it_holds_what_that_cannot() {
    let mut host = Host::new(RATE);
    assert_eq!(
        Saved::of(host.set("Partials", "9")).0["fields"]["format"],
        "1"
    );
    assert_eq!(
        Saved::of(host.set("Reverb", "9 %")).0["fields"]["format"],
        "2"
    );
}

#[test]
fn a_bad_field_of_format_2_changes_nothing() {
    let mut host = Host::new(RATE);
    let before = Saved::of(host.set("Partials", "9"));
    let recording = state().0["fields"]["recording_a"]
        .as_str()
        .unwrap()
        .to_owned();
    for (key, text) in [
        ("mod_9_source", "Macro 9"),
        ("mod_9_destination", "Partials"),
        ("lfo_3_curve", "0 NaN"),
        ("learned", "20=nothing"),
        ("recording_a", &recording[..recording.len() - 8]),
    ] {
        assert!(
            !state().with("fields", key, text).load_into(&mut host),
            "{key}"
        );
        assert_eq!(Saved::of(&mut host), before, "{key}");
    }
}
