//! The arpeggio through CLAP. `src/engine/tests/arpeggio` has its rules in full.

use testkit::{Host, Note, Score, key_hz};

use crate::{RATE, assert_pitch};

#[test]
fn it_waits_for_the_songs_beat_and_the_host_hears_each_note_end_once() {
    let mut host = Host::new(RATE);
    host.set_all(&[
        ("Arpeggio", "Down"),
        ("Arpeggio Rate", "1/4"),
        ("Arpeggio Octaves", "2"),
    ]);
    let notes = [Note::key(57).id(1), Note::key(60).id(2)];
    let score = Score::new().tempo(100.0).play_from(7.5).chord(notes);
    let audio = host.render(&score.at(1.8).off(notes[0]).off(notes[1]), 2.2);
    assert!((14_400..14_403).contains(&audio.left.first_sound().unwrap()));
    for (start, key) in [(0.3, 72), (0.9, 69), (1.5, 60)] {
        assert_pitch(&audio.between(start + 0.02, start + 0.28), key_hz(key));
    }
    let ended = Vec::from_iter(host.take_ended().iter().map(|end| end.note));
    assert_eq!(ended, notes);
}
