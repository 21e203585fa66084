//! What Bitwig and Reaper do to a CLAP plugin. `docs/contributing/host-habits.md` has the sources.

use testkit::daw::{Clap, Format, Track};
use testkit::{Host, Note, Profile, Score};

use crate::{RATE, rich_host};

#[test]
fn a_note_off_without_an_id_ends_every_voice_stacked_on_its_key() {
    for seconds in [0.01, 0.2] {
        let mut host = Profile::Bitwig.during(|| Host::new(RATE));
        let stack = [1, 2, 3].map(|id| Note::key(60).id(id));
        let score = Score::new().chord(stack).at(seconds).off(stack[0]);
        let audio = host.render(&score, 0.6);
        assert!(
            audio.peak() > 0.1 && audio.after(0.4).is_silent(),
            "{seconds} s"
        );
        let mut ended = Vec::from_iter(host.take_ended().iter().map(|end| end.note));
        ended.sort_by_key(|note| note.id);
        assert_eq!(ended, stack);
    }
}

#[test]
fn values_read_from_within_a_rescan_are_those_of_the_loaded_state() {
    let state = Host::new(RATE).set("Tilt", 0.25).save_state();
    let mut track = Track::with_profile(Format::Clap, Profile::Bitwig);
    let tilt = track.id("Tilt");
    assert!(track.load_state(&state));
    assert_eq!(track.inner::<Clap>().rescanned_position(tilt), Some(0.25));
}

#[test]
fn repeated_values_and_flushes_between_buffers_change_no_sample() {
    let score = Score::new()
        .on(48)
        .at(0.05)
        .set("Tilt", 0.3)
        .set("Unison", "2");
    let score = score.at(0.1).on(61).at(0.2).off(48);
    let [standard, reaper] =
        [Profile::Standard, Profile::Reaper].map(|it| it.during(rich_host).render(&score, 0.4));
    assert!(standard.peak() > 0.0);
    assert_eq!(reaper.first_difference(&standard), None);
}
