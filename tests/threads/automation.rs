//! Automation from the audio thread, while the UI thread opens and closes the window.

use testkit::daw::{Format, Message, Track};
use testkit::places::WINDOW;

in_every_host!(the_window_opens_and_closes_under_automation);
fn the_window_opens_and_closes_under_automation(format: Format) {
    let mut track = Track::new(format);
    track.automate("Cutoff").send(Message::On(60)).catch_up();
    for opening in 0..6 {
        track.open_window();
        if opening % 3 == 0 {
            track.wait_for_picture();
            track.resize_window((WINDOW.0 + 10 * opening, WINDOW.1));
        }
        track.catch_up().close_window().catch_up();
    }
    assert_eq!(track.silent_seconds(), 0.0, "the note has stopped");

    let cutoff = track.id("Cutoff");
    track.stop_automation().send(Message::Set(cutoff, 0.25));
    assert_eq!(track.catch_up().position("Cutoff"), 0.25);
    // The track is removed with its window open and its automation running.
    track.automate("Cutoff").open_window().catch_up();
}
