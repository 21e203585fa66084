//! A knob's edits reach the host whole, in order and on the right thread, which the host checks.

use testkit::daw::{Call, Format, Track};
use testkit::places::{ABOVE_KNOB, KNOB, KNOB_NAME};

use crate::{wait_for_call, with_window};

/// Asserts that the host was sent one upward drag, ending at the parameter's present position.
#[track_caller]
fn assert_one_drag(track: &mut Track, start: f64) {
    let (id, calls) = (track.id(KNOB_NAME), track.catch_up().take_calls());
    let [Call::Begin(begun), edits @ .., Call::End(ended)] = &calls[..] else {
        panic!("{calls:?} is not one gesture");
    };
    assert_eq!((*begun, *ended), (id, id));
    let last = edits.iter().fold(start, |earlier, edit| match *edit {
        Call::Edit(edited, position) if edited == id && position >= earlier => position,
        _ => panic!("{calls:?} is not an upward drag of {KNOB_NAME}"),
    });
    assert!(last > start, "the knob has not moved");
    assert!((track.position(KNOB_NAME) - last).abs() < 1e-6);
}

in_every_host!(a_drag_is_one_gesture);
fn a_drag_is_one_gesture(format: Format) {
    let mut track = with_window(format);
    let start = track.position(KNOB_NAME);
    track.automate("Cutoff").drag(KNOB, ABOVE_KNOB);
    wait_for_call(&mut track, format, "the gesture's end", |it| {
        matches!(it, Call::End(_))
    });
    assert_one_drag(&mut track, start);
}

in_every_host!(closing_the_window_delivers_a_drag_and_ends_it);
fn closing_the_window_delivers_a_drag_and_ends_it(format: Format) {
    let mut track = with_window(format);
    let start = track.position(KNOB_NAME);
    track.react_to(|it| it.point(KNOB));
    track.react_without_ui_loop(|it| it.hold_button(true));
    for rise in [6, 12, 24, 40] {
        track.react_without_ui_loop(|it| it.point((KNOB.0, KNOB.1 - rise)));
    }
    track.close_window().hold_button(false);
    assert_one_drag(&mut track, start);
}

#[test]
fn a_drag_reaches_a_clap_host_that_is_not_processing() {
    testkit::daw::isolated(|| {
        let mut track = with_window(Format::Clap);
        let start = track.position(KNOB_NAME);
        track.deactivate().drag(KNOB, ABOVE_KNOB);
        wait_for_call(&mut track, Format::Clap, "the gesture's end", |it| {
            matches!(it, Call::End(_))
        });
        assert_one_drag(&mut track, start);
    });
}

/// A VST3 host sends each step back to the audio thread, some time later.
#[test]
fn an_earlier_step_that_comes_back_does_not_pull_a_drag_back() {
    testkit::daw::isolated(|| {
        let mut track = with_window(Format::Vst3);
        let (id, start) = (track.id(KNOB_NAME), track.position(KNOB_NAME));
        track.begin_drag(KNOB, ABOVE_KNOB);
        track.wait_for("the drag", |it| it.position(KNOB_NAME) > start);
        let echo = testkit::daw::Message::Set(id, start);
        assert!(track.send(echo).catch_up().position(KNOB_NAME) > start);

        (track.hold_button(false)).wait_for("the drag's end", |it| !it.is_in_gesture());
        assert_eq!(track.send(echo).catch_up().position(KNOB_NAME), start);
    });
}
