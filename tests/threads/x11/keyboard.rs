//! Keys go to the host, except while the editor needs them.

use std::iter;
use std::process::Command;

use testkit::daw::{Format, Track, isolated};
use testkit::places::{KNOB, TUNING};
use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{ChangeWindowAttributesAux, ConnectionExt, EventMask};

use super::OtherClient;
use crate::with_window;

fn host_hears(display: &OtherClient, key: &str) -> bool {
    assert!(
        Command::new("xdotool")
            .args(["key", key])
            .status()
            .unwrap()
            .success()
    );
    // After a round trip, every earlier event has arrived.
    display.x11.get_input_focus().unwrap().reply().unwrap();
    let events = iter::from_fn(|| display.x11.poll_for_event().unwrap());
    events.filter(|it| matches!(it, Event::KeyPress(_))).count() > 0
}

pub fn wait_for_focus(track: &mut Track, display: &OtherClient, window: u32) {
    let focus = || {
        display
            .x11
            .get_input_focus()
            .unwrap()
            .reply()
            .unwrap()
            .focus
    };
    track.wait_for("the focus to move", |_| focus() == window);
}

#[test]
fn the_space_bar_reaches_the_host_unless_a_dialog_is_open() {
    isolated(|| {
        let (track, display) = (&mut with_window(Format::Vst3), &OtherClient::new());
        let listens = ChangeWindowAttributesAux::new().event_mask(EventMask::KEY_PRESS);
        let change = display
            .x11
            .change_window_attributes(display.frame, &listens);
        change.unwrap().check().unwrap();

        track.react_to(|it| it.point(KNOB));
        assert!(host_hears(display, "space"), "with the pointer over a knob");
        track.click(KNOB);
        assert!(host_hears(display, "space"), "after a click");

        wait_for_focus(track.click(TUNING), display, display.editor);
        assert!(!host_hears(display, "Escape"), "in a dialog");
        wait_for_focus(track, display, display.frame);
        assert!(host_hears(display, "space"), "after the dialog");
    });
}
