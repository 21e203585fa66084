//! The plugin plays with its window open, and takes edits while it is bypassed.

use testkit::Profile;
use testkit::daw::{Call, Format, Message, isolated};
use testkit::places::{ABOVE_KNOB, KNOB, KNOB_NAME};

use crate::{wait_for_call, with_window};

in_every_host!(it_plays_with_its_window_open);
fn it_plays_with_its_window_open(format: Format) {
    let mut track = with_window(format);
    assert!(track.catch_up().silent_seconds() > 0.0);
    assert_eq!(
        track
            .send(Message::On(60))
            .catch_up()
            .catch_up()
            .silent_seconds(),
        0.0
    );
    assert!(track.picture().is_painted());
    track.send(Message::Off(60));
    track.wait_for("the note to end", |it| it.silent_seconds() > 0.1);
}

fn edits_count_while_reaper_bypasses_it(format: Format) {
    let mut track = Profile::Reaper.during(|| with_window(format));
    let (cutoff, start) = (track.id("Cutoff"), track.position(KNOB_NAME));
    track.bypass(true).catch_up().edit(cutoff, 0.25);
    assert_eq!(track.catch_up().position("Cutoff"), 0.25);

    track.drag(KNOB, ABOVE_KNOB);
    wait_for_call(&mut track, format, "the gesture's end", |it| {
        matches!(it, Call::End(_))
    });
    let dragged = track.catch_up().position(KNOB_NAME);
    assert!(dragged > start);
    assert_eq!(track.bypass(false).catch_up().position(KNOB_NAME), dragged);
}

#[test]
fn clap_edits_count_while_reaper_bypasses_it() {
    isolated(|| edits_count_while_reaper_bypasses_it(Format::Clap));
}

#[test]
fn vst3_edits_count_while_reaper_bypasses_it() {
    isolated(|| edits_count_while_reaper_bypasses_it(Format::Vst3));
}
