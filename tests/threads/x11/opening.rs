//! The window's first size, and its last moments.

use std::{env, fs};

use testkit::clack_extensions::gui::{GuiApiType, GuiConfiguration, PluginGui, Window};
use testkit::daw::{Clap, Format, Track, isolated};
use testkit::places::WINDOW;
use x11rb::protocol::xproto::ConnectionExt;

use super::Neighbour;
use super::minimised::{is_smudged, smudge};
use crate::with_window;

in_every_host!(a_scale_that_is_set_before_the_window_opens_counts);
fn a_scale_that_is_set_before_the_window_opens_counts(format: Format) {
    let (mut track, wanted) = (Track::new(format), (WINDOW.0 * 3 / 2, WINDOW.1 * 3 / 2));
    assert_eq!(track.open_window_at_scale(Some(1.5)).window_size(), wanted);
    track.wait_for_picture();
    let Neighbour { x11, editor, .. } = Neighbour::new();
    let real = x11.get_geometry(editor).unwrap().reply().unwrap();
    assert_eq!((real.width.into(), real.height.into()), wanted);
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
    // The log is buffered, so refusals of a state push the rest out, and show that this is the log.
    let mut state = track.save_state();
    let key = br#""format":""#;
    let place = state.windows(key.len()).position(|it| it == key).unwrap();
    state[place + key.len()] = b'9';
    (0..200).for_each(|_| assert!(!track.load_state(&state)));
    let text = fs::read_to_string(&log).unwrap();
    let (before, _) = text.split_once("refuses the saved state").unwrap();
    assert!(!before.contains("WARN"), "{before}");
}

/// As when a CLAP host restores the window's size before it shows it.
#[test]
fn a_window_that_is_resized_while_hidden_is_painted_when_shown() {
    isolated(|| {
        let mut track = with_window(Format::Clap);
        let frame = Neighbour::new().frame;
        let (gui, plugin) = track.inner::<Clap>().extension::<PluginGui>();
        gui.destroy(&plugin);
        let api_type = GuiApiType::X11;
        gui.create(
            &plugin,
            GuiConfiguration {
                api_type,
                is_floating: false,
            },
        )
        .unwrap();
        // SAFETY: the track keeps its frame until it closes the window.
        unsafe { gui.set_parent(&plugin, Window::from_x11_handle(frame.into())) }.unwrap();
        track.resize_window((WINDOW.0 + 20, WINDOW.1)).run(0.5);
        let (gui, plugin) = track.inner::<Clap>().extension::<PluginGui>();
        gui.show(&plugin).unwrap();
        // The first window's pixels are still on the screen, so a picture would prove nothing.
        smudge(&Neighbour::new());
        (track.automate("Tilt")).wait_for("a frame", |track| !is_smudged(track));
    });
}
