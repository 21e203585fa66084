//! An edit of saved state other than a parameter marks the project as changed, once. Nothing else does.

use testkit::daw::{Call, Format, Message, Track};
use testkit::places::{BARS, GRIP, NEXT_PRESET, UNDO, WINDOW};

use crate::{wait_for_call, with_window};

fn take_marks(track: &mut Track) -> usize {
    let calls = track.catch_up().take_calls();
    calls.iter().filter(|&&call| call == Call::Dirty).count()
}

#[track_caller]
fn assert_marks_once(
    track: &mut Track,
    format: Format,
    edit: impl FnOnce(&mut Track) -> &mut Track,
) {
    let before = track.save_state();
    edit(track).wait_for("the state to change", |it| it.save_state() != before);
    wait_for_call(track, format, "a dirty mark", |&it| it == Call::Dirty);
    // Time for a second mark to come.
    track.run(0.3).window_size();
    assert_eq!(take_marks(track), 1);
}

in_every_host!(each_edit_marks_the_project_once);
fn each_edit_marks_the_project_once(format: Format) {
    let track = &mut with_window(format);
    assert_marks_once(track, format, |it| it.drag(BARS[0], BARS[1]));
    assert_marks_once(track, format, |it| it.click(UNDO));
    assert_marks_once(track, format, |it| it.click(NEXT_PRESET));
    assert_eq!(take_marks(track.close_window()), 0);
}

#[cfg(target_os = "linux")]
in_every_host!(loading_a_scale_marks_the_project_once);
/// On Windows the home folder, where the dialog opens, cannot be replaced.
#[cfg(target_os = "linux")]
fn loading_a_scale_marks_the_project_once(format: Format) {
    let home = std::env::home_dir().unwrap();
    std::fs::write(home.join("fifths.scl"), "Fifths alone\n2\n3/2\n2/1\n").unwrap();
    let track = &mut with_window(format);
    assert_marks_once(track, format, |it| {
        testkit::places::TO_SCALE.into_iter().fold(it, Track::click)
    });
    assert!(String::from_utf8_lossy(&track.save_state()).contains("Fifths alone"));
}

in_every_host!(closing_the_window_in_mid_stroke_marks_the_project);
fn closing_the_window_in_mid_stroke_marks_the_project(format: Format) {
    let track = &mut with_window(format);
    let before = track.save_state();
    track.begin_drag(BARS[0], BARS[1]);
    track.wait_for("a bar to be drawn", |it| it.save_state() != before);
    track.close_window();
    assert_eq!(take_marks(track.hold_button(false)), 1);
}

in_every_host!(opening_resizing_playing_and_loading_mark_nothing);
fn opening_resizing_playing_and_loading_mark_nothing(format: Format) {
    let mut track = Track::new(format);
    let first = track.save_state();
    track.automate("Cutoff").send(Message::On(60));
    track.open_window().wait_for_picture();
    track
        .begin_drag(GRIP, (GRIP.0 + 80, GRIP.1 + 48))
        .hold_button(false);
    wait_for_call(&mut track, format, "a resize", |it| {
        matches!(it, Call::Resize(_))
    });
    track.react_to(|it| it.resize_window((WINDOW.0 + 160, WINDOW.1 + 100)));
    let second = track.save_state();
    assert!(first != second && track.load_state(&first));
    track.run(0.3).activate(44_100.0).close_window();
    assert!(track.load_state(&second));
    track.open_window().wait_for_picture().close_window();

    let mut calls = track.catch_up().take_calls();
    calls.retain(|call| !matches!(call, Call::Resize(_) | Call::Rescan));
    assert_eq!(calls, []);
}

#[test]
fn a_vst3_host_reads_the_values_again_once_a_learned_controller_rests() {
    testkit::daw::isolated(|| {
        let track = &mut with_window(Format::Vst3);
        assert!(track.load_state(include_bytes!("../fixtures/state-2.json")));
        // Ardour 7 holds a lock while it loads, and takes it again to read the values.
        assert_eq!(track.catch_up().run(0.1).take_calls(), []);
        track.send(Message::Controller(20, 127));
        wait_for_call(track, Format::Vst3, "a rescan", |&it| it == Call::Rescan);
        assert_eq!(track.position("Cutoff"), 1.0);
        assert_eq!(track.run(0.3).take_calls(), [Call::Rescan]);

        track.close_window().send(Message::Controller(20, 0));
        assert_eq!(track.catch_up().open_window().run(0.4).take_calls(), []);
    });
}
