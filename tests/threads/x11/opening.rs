//! Opening, showing and closing the window.

use std::{env, fs};

use testkit::clack_extensions::gui::{GuiApiType, GuiConfiguration, PluginGui, Window};
use testkit::daw::{Clap, Format, Track, isolated};
use testkit::places::WINDOW;
use x11rb::protocol::xproto::{ConnectionExt, MapState};

use super::OtherClient;
use super::minimised::{is_first_pixel_marked, mark_first_pixel};
use crate::with_window;

pub const EMBEDDED: GuiConfiguration = GuiConfiguration {
    api_type: GuiApiType::X11,
    is_floating: false,
};

in_every_host!(a_scale_that_is_set_before_the_window_opens_counts);
fn a_scale_that_is_set_before_the_window_opens_counts(format: Format) {
    let (mut track, wanted) = (Track::new(format), (WINDOW.0 * 3 / 2, WINDOW.1 * 3 / 2));
    assert_eq!(track.open_window_at_scale(Some(1.5)).window_size(), wanted);
    track.wait_for_picture();
    assert_eq!(OtherClient::new().editor_size(), wanted);
}

in_every_host!(closing_the_window_logs_no_warning);
fn closing_the_window_logs_no_warning(format: Format) {
    let log = env::home_dir().unwrap().join("log");
    // SAFETY: the test has a process of its own, whose only other threads are asleep.
    unsafe { env::set_var("NICE_LOG", &log) };
    let mut track = Track::new(format);
    for _ in 0..8 {
        track.open_window().run(0.1).close_window();
    }
    // The log is buffered, so refused states flush it. They also prove that this file is the log.
    let mut state = track.save_state();
    let key = br#""format":""#;
    let place = state.windows(key.len()).position(|it| it == key).unwrap();
    state[place + key.len()] = b'9';
    (0..200).for_each(|_| assert!(!track.load_state(&state)));
    let text = fs::read_to_string(&log).unwrap();
    let (before, _) = text.split_once("refuses the saved state").unwrap();
    assert!(!before.contains("WARN"), "{before}");
}

/// Replaces the track's window with one that has a parent, and for which `show` was not called.
fn recreate(track: &mut Track, is_hidden_first: bool) -> OtherClient {
    let frame = OtherClient::new().frame;
    let (gui, plugin) = track.inner::<Clap>().extension::<PluginGui>();
    gui.destroy(&plugin);
    gui.create(&plugin, EMBEDDED).unwrap();
    if is_hidden_first {
        gui.hide(&plugin).unwrap();
    }
    // SAFETY: the track keeps its frame until it closes the window.
    unsafe { gui.set_parent(&plugin, Window::from_x11_handle(frame.into())) }.unwrap();
    OtherClient::new()
}

/// The first window's pixels are still on the screen, so a picture alone would prove nothing.
fn wait_for_frame(track: &mut Track, display: &OtherClient) {
    mark_first_pixel(display);
    (track.automate("Tilt")).wait_for("a frame", |track| !is_first_pixel_marked(track));
}

fn is_mapped(display: &OtherClient) -> bool {
    let attributes = display.x11.get_window_attributes(display.editor).unwrap();
    attributes.reply().unwrap().map_state == MapState::VIEWABLE
}

/// Bitwig never calls `show`.
#[test]
fn a_clap_window_appears_without_a_call_of_show() {
    isolated(|| {
        let track = &mut with_window(Format::Clap);
        let (gui, plugin) = track.inner::<Clap>().extension::<PluginGui>();
        gui.hide(&plugin).unwrap();
        let display = recreate(track, false);
        track.wait_for("the window to be mapped", |_| is_mapped(&display));
        wait_for_frame(track, &display);
    });
}

/// As when a CLAP host restores the window's size before it shows it.
#[test]
fn a_window_that_is_resized_while_hidden_is_painted_when_shown() {
    isolated(|| {
        let track = &mut with_window(Format::Clap);
        let display = recreate(track, true);
        track.resize_window((WINDOW.0 + 20, WINDOW.1)).run(0.5);
        assert!(!is_mapped(&display));
        let (gui, plugin) = track.inner::<Clap>().extension::<PluginGui>();
        gui.show(&plugin).unwrap();
        wait_for_frame(track, &display);
    });
}
