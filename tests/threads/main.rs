//! The plugin as a DAW uses it: a UI thread, an audio thread and a window at once, in each format.
//! Every test has a process and a display of its own, and a real mouse.
#![cfg(any(target_os = "linux", windows))]

/// Makes a test of this scenario for each format in Bitwig and in Reaper, and for a VST3 host with
/// no run loop.
macro_rules! in_every_host {
    ($scenario:ident) => {
        mod $scenario {
            in_every_host!($scenario, clap_in_bitwig, Clap, Bitwig);
            in_every_host!($scenario, clap_in_reaper, Clap, Reaper);
            in_every_host!($scenario, vst3_in_bitwig, Vst3, Bitwig);
            in_every_host!($scenario, vst3_in_reaper, Vst3, Reaper);
            #[cfg(target_os = "linux")]
            in_every_host!(
                $scenario,
                vst3_without_run_loop,
                Vst3WithoutRunLoop,
                Standard
            );
        }
    };
    ($scenario:ident, $name:ident, $format:ident, $profile:ident) => {
        #[test]
        fn $name() {
            let scenario = || super::$scenario(testkit::daw::Format::$format);
            testkit::daw::isolated(|| testkit::Profile::$profile.during(scenario));
        }
    };
}

mod automation;
mod gestures;
mod marks;
mod picture;
mod playing;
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

/// Waits for a call. A host with no run loop is notified only when it next calls the view.
#[track_caller]
fn wait_for_call(track: &mut Track, format: Format, what: &str, is_it: fn(&Call) -> bool) {
    track.wait_for(what, |track| {
        if format == Format::Vst3WithoutRunLoop {
            track.window_size();
        }
        track.calls().iter().any(is_it)
    });
}
