//! The plugin as a DAW uses it: a UI thread, an audio thread and a window at once, in each format.
//! Every test has a process and a display of its own, and a real mouse.
#![cfg(any(target_os = "linux", windows))]

/// Makes a test of this scenario for each kind of host.
macro_rules! in_every_host {
    ($scenario:ident) => {
        mod $scenario {
            use testkit::daw::{Format, isolated};

            #[test]
            fn clap() {
                isolated(|| super::$scenario(Format::Clap));
            }

            #[test]
            fn vst3() {
                isolated(|| super::$scenario(Format::Vst3));
            }

            #[cfg(target_os = "linux")]
            #[test]
            fn vst3_without_run_loop() {
                isolated(|| super::$scenario(Format::Vst3WithoutRunLoop));
            }
        }
    };
}

mod automation;
mod gestures;
mod marks;
mod storm;
#[cfg(target_os = "linux")]
mod x11;

use testkit::daw::{Call, Format, Track};

/// A new instance, whose window is ready for the mouse.
fn with_window(format: Format) -> Track {
    let mut track = Track::new(format);
    track.open_window().wait_for_picture().take_calls();
    track
}

/// Waits for a call. A host with no run loop hears only when it next speaks to the window.
#[track_caller]
fn wait_for_call(track: &mut Track, format: Format, what: &str, is_it: fn(&Call) -> bool) {
    track.wait_for(what, |track| {
        if format == Format::Vst3WithoutRunLoop {
            track.window_size();
        }
        track.calls().iter().any(is_it)
    });
}
