//! The window fits the screen's usable area, and follows its scale.

use testkit::Desktop;
use testkit::clack_extensions::gui::{PluginGui, Window};
use testkit::daw::{Clap, Format, Pixels, Track, isolated};
use testkit::places::WINDOW;
use x11rb::protocol::randr::{ConnectionExt as _, MonitorInfo};
use x11rb::protocol::xproto::{AtomEnum, ConnectionExt, PropMode};
use x11rb::rust_connection::RustConnection;
use x11rb::{connection::Connection, wrapper::ConnectionExt as _};

use super::OtherClient;

/// What the manual leaves for the host's frame, in logical pixels.
const FRAME_HEIGHT: u32 = 96;

/// States the area that panels leave free, as a window manager does.
fn set_work_area((width, height): Pixels) {
    let (x11, screen) = RustConnection::connect(None).unwrap();
    let key = x11.intern_atom(false, b"_NET_WORKAREA").unwrap();
    let (root, key) = (x11.setup().roots[screen].root, key.reply().unwrap().atom);
    let area = [0, 0, width, height];
    let change = x11.change_property32(PropMode::REPLACE, root, key, AtomEnum::CARDINAL, &area);
    change.unwrap().check().unwrap();
}

/// Makes the display's top left a monitor of its own, and puts the pointer there.
pub fn set_monitor((width, height): Pixels) {
    let (x11, screen) = RustConnection::connect(None).unwrap();
    let root = x11.setup().roots[screen].root;
    let resources = x11.randr_get_screen_resources(root).unwrap().reply();
    let monitor = MonitorInfo {
        name: AtomEnum::PRIMARY.into(),
        width: width as u16,
        height: height as u16,
        outputs: resources.unwrap().outputs,
        ..MonitorInfo::default()
    };
    (x11.randr_set_monitor(root, monitor).unwrap().check()).unwrap();
    let moved = x11.warp_pointer(x11rb::NONE, root, 0, 0, 0, 0, 5, 5);
    moved.unwrap().check().unwrap();
}

/// The default window's shape at this height.
fn with_height(height: u32) -> Pixels {
    ((height * WINDOW.0 + WINDOW.1 / 2) / WINDOW.1, height)
}

/// Waits until the window has this size, and reports it.
#[track_caller]
fn wait_for_size(track: &mut Track, wanted: Pixels) {
    let display = OtherClient::new();
    track.wait_for(&format!("a size of {wanted:?}"), |track| {
        track.window_size() == wanted && display.editor_size() == wanted
    });
}

in_every_host!(a_new_window_fits_a_laptop_at_150_percent);
fn a_new_window_fits_a_laptop_at_150_percent(format: Format) {
    set_monitor((1920, 1080));
    set_work_area((1920, 1008));
    let wanted = with_height(1008 - FRAME_HEIGHT * 3 / 2);
    let mut track = Track::new(format);
    assert_eq!(track.open_window_at_scale(Some(1.5)).window_size(), wanted);
    wait_for_size(track.wait_for_picture(), wanted);
}

in_every_host!(a_project_from_a_larger_screen_fits_and_keeps_its_size);
fn a_project_from_a_larger_screen_fits_and_keeps_its_size(format: Format) {
    let large = with_height(1560);
    let project = (Track::new(format).open_window().resize_window(large)).save_state();

    set_monitor((1366, 768));
    let mut track = Track::new(format);
    assert!(track.load_state(&project));
    wait_for_size(track.open_window(), with_height(768 - FRAME_HEIGHT));
    assert!(track.run(0.2).close_window().save_state() == project);
}

/// As when the host opens the window on another monitor than the pointer's.
#[test]
fn a_window_that_opens_on_a_smaller_monitor_than_expected_shrinks() {
    isolated(|| {
        let mut track = Track::new(Format::Clap);
        let (gui, plugin) = (track.inner::<Clap>()).extension::<PluginGui>();
        gui.create(&plugin, super::opening::EMBEDDED).unwrap();
        assert_eq!(gui.get_size(&plugin).unwrap().height, WINDOW.1);

        set_monitor((1366, 768));
        let desktop = Desktop::connect().unwrap();
        let parent = Window::from_x11_handle(desktop.frame(0).unwrap().into());
        // SAFETY: the frame lasts until the window is destroyed below.
        unsafe { gui.set_parent(&plugin, parent) }.unwrap();
        wait_for_size(&mut track, with_height(768 - FRAME_HEIGHT));
        let (gui, plugin) = (track.inner::<Clap>()).extension::<PluginGui>();
        gui.destroy(&plugin);
    });
}

in_every_host!(an_open_window_follows_the_scale_that_changed_last);
fn an_open_window_follows_the_scale_that_changed_last(format: Format) {
    let desktop = Desktop::connect().unwrap();
    desktop.set_dots_per_inch(144).unwrap();
    let mut track = Track::new(format);
    assert_eq!(track.open_window().window_size(), with_height(1170));
    for (scale, height) in [(1.0, 780), (1.25, 975)] {
        set_host_scale(&mut track, format, scale);
        wait_for_size(&mut track, with_height(height));
    }
    desktop.set_dots_per_inch(96).unwrap();
    wait_for_size(&mut track, WINDOW);
}

fn set_host_scale(track: &mut Track, format: Format, scale: f64) {
    if format == Format::Clap {
        let (gui, plugin) = track.inner::<Clap>().extension::<PluginGui>();
        gui.set_scale(&plugin, scale).unwrap();
    } else {
        super::vst3_view::set_scale(track, scale as f32);
    }
}
