//! A window that nobody can see does no work.

use testkit::Desktop;
use testkit::daw::{Format, Message, Track, isolated};
use testkit::places::WHITE_KEY;
use x11rb::protocol::xproto::ConnectionExt;

use super::OtherClient;
use crate::with_window;

/// Paints the editor's first pixel, which stays so until the next frame.
pub fn mark_first_pixel(display: &OtherClient) {
    Desktop::connect()
        .unwrap()
        .mark_first_pixel(display.editor)
        .unwrap();
}

pub fn is_first_pixel_marked(track: &mut Track) -> bool {
    track.run(0.1).picture().is_first_pixel_marked()
}

/// A window manager that shows previews keeps a minimised window mapped, and only marks it.
#[test]
fn a_minimised_window_draws_nothing_until_it_is_restored() {
    isolated(|| {
        let (mut track, display) = (with_window(Format::Vst3), OtherClient::new());
        track.automate("Cutoff").send(Message::On(60));
        display.set_frame_property("_NET_WM_STATE", &[display.atom("_NET_WM_STATE_HIDDEN")]);
        track.wait_for("two seconds without a frame", |track| {
            mark_first_pixel(&display);
            is_first_pixel_marked(track.run(2.0))
        });
        display.set_frame_property("_NET_WM_STATE", &[]);
        track.wait_for("a frame", |track| !is_first_pixel_marked(track));
    });
}

/// An unmapped window is not sent the mouse's release.
#[test]
fn a_window_that_is_unmapped_lifts_its_key_and_is_painted_again_when_it_returns() {
    isolated(|| {
        let (mut track, display) = (with_window(Format::Clap), OtherClient::new());
        track.react_to(|it| it.point(WHITE_KEY)).hold_button(true);
        track.wait_for("the key to sound", |it| it.silent_seconds() == 0.0);
        display
            .x11
            .unmap_window(display.frame)
            .unwrap()
            .check()
            .unwrap();
        track.wait_for("silence", |it| it.silent_seconds() > 0.2);
        display
            .x11
            .map_window(display.frame)
            .unwrap()
            .check()
            .unwrap();
        track.hold_button(false).wait_for_picture();
    });
}
