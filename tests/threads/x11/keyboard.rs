//! Keys go to the host, except while the editor needs them.

use std::path::PathBuf;
use std::process::Command;
use std::time::Duration;
use std::{env, fs, iter, thread};

use testkit::daw::{Format, Track, isolated};
use testkit::places::{KNOB, TUNING};
use x11rb::CURRENT_TIME;
use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{ChangeWindowAttributesAux, ConnectionExt, EventMask, InputFocus};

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

#[test]
fn with_keyboard_control_the_window_takes_the_keys_when_its_host_comes_to_the_front() {
    isolated(|| {
        let folder = PathBuf::from(env::var("ARGAND_PRESETS").unwrap());
        fs::create_dir_all(&folder).unwrap();
        fs::write(folder.join("settings.txt"), "Keyboard Control = On").unwrap();
        let (track, display) = (&mut with_window(Format::Clap), &OtherClient::new());
        wait_for_focus(track, display, display.editor);

        // The window looks at the focus a few times a second, and must see that it is away.
        let give_focus = |window| {
            let change = (display.x11).set_input_focus(InputFocus::PARENT, window, CURRENT_TIME);
            change.unwrap().check().unwrap();
        };
        track.wait_for("the focus to come back", |_| {
            for window in [display.root, display.frame] {
                give_focus(window);
                thread::sleep(Duration::from_millis(600));
            }
            let focus = display.x11.get_input_focus().unwrap().reply();
            focus.unwrap().focus == display.editor
        });
    });
}
