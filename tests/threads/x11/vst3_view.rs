//! What Reaper and Bitwig do with a VST3 view: their keys, and their answers to a new size.

use std::env;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use nice_plug::wrapper::vst3::vst3::Steinberg::VirtualKeyCodes_::{
    KEY_BACK, KEY_RETURN, KEY_SPACE,
};
use nice_plug::wrapper::vst3::vst3::Steinberg::*;
use nice_plug::wrapper::vst3::vst3::{Class, ComPtr, ComWrapper};
use testkit::Desktop;
use testkit::daw::{Format, Track, Vst3, isolated};
use testkit::places::{SAVE, WINDOW};
use x11rb::protocol::xproto::ConnectionExt;

use super::OtherClient;
use super::fitting::set_monitor;
use super::keyboard::wait_for_focus;
use crate::with_window;

fn view(track: &mut Track) -> ComPtr<IPlugView> {
    track.inner::<Vst3>().view.clone().unwrap()
}

pub fn set_scale(track: &mut Track, scale: f32) {
    let view = view(track).cast::<IPlugViewContentScaleSupport>().unwrap();
    // SAFETY: the view is alive.
    assert_eq!(unsafe { view.setContentScaleFactor(scale) }, kResultOk);
}

/// Offers a key's press and release, and returns whether the view took each.
fn offer_key(track: &mut Track, code: VirtualKeyCodes) -> [bool; 2] {
    let view = view(track);
    // SAFETY: the view is alive.
    unsafe {
        let press = view.onKeyDown(0, code as i16, 0);
        track.run(0.3);
        [press, view.onKeyUp(0, code as i16, 0)].map(|it| it == kResultOk)
    }
}

#[test]
fn a_space_that_the_host_intercepts_is_typed_into_a_name_and_is_otherwise_the_hosts() {
    isolated(|| {
        let (track, display) = (&mut with_window(Format::Vst3), &OtherClient::new());
        let desktop = Desktop::connect().unwrap();
        assert_eq!(offer_key(track, KEY_SPACE), [false; 2]);

        wait_for_focus(track.click(SAVE), display, display.editor);
        for (letters, code) in [("Big", KEY_SPACE), ("Padx", KEY_BACK), ("s", KEY_RETURN)] {
            track.react_to(|it| {
                desktop.act(&format!("type {letters}")).unwrap();
                it
            });
            assert_eq!(offer_key(track.run(0.5), code), [true; 2]);
        }
        let preset = env::home_dir().unwrap().join("Presets/big-pads.argand");
        track.wait_for("the preset's file", |_| preset.exists());

        wait_for_focus(track, display, display.frame);
        assert_eq!(offer_key(track, KEY_SPACE), [false; 2]);
    });
}

/// A frame that answers `resizeView` but neither calls `onSize` nor resizes the parent. In a host
/// with no run loop, the view makes its request during the next `getSize`.
struct PassiveFrame {
    answer: tresult,
    requests: AtomicUsize,
}

impl Class for PassiveFrame {
    type Interfaces = (IPlugFrame,);
}

impl IPlugFrameTrait for PassiveFrame {
    unsafe fn resizeView(&self, _: *mut IPlugView, _: *mut ViewRect) -> tresult {
        self.requests.fetch_add(1, Relaxed);
        self.answer
    }
}

fn give_passive_frame(track: &mut Track, answer: tresult) -> ComWrapper<PassiveFrame> {
    let requests = AtomicUsize::new(0);
    let frame = ComWrapper::new(PassiveFrame { answer, requests });
    // SAFETY: the view keeps its own reference to the frame.
    unsafe { view(track).setFrame(frame.as_com_ref().unwrap().as_ptr()) };
    frame
}

#[test]
fn the_window_takes_a_size_that_is_granted_without_on_size_and_not_one_that_is_refused() {
    isolated(|| {
        let (track, display) = (
            &mut with_window(Format::Vst3WithoutRunLoop),
            OtherClient::new(),
        );
        for (answer, scale, wanted) in [(kResultFalse, 2.0, WINDOW), (kResultOk, 1.5, (1920, 1170))]
        {
            let frame = give_passive_frame(track, answer);
            set_scale(track, scale);
            assert_eq!(track.window_size(), wanted);
            assert_eq!(display.editor_size(), wanted);
            assert_eq!(frame.requests.load(Relaxed), 1);
        }
    });
}

#[test]
fn a_restored_size_that_is_too_large_is_corrected_only_after_attached_returns() {
    isolated(|| {
        set_monitor((1366, 768));
        let (track, display) = (
            &mut with_window(Format::Vst3WithoutRunLoop),
            OtherClient::new(),
        );
        let (frame, view) = (give_passive_frame(track, kResultOk), view(track));
        let mut large = ViewRect {
            left: 0,
            top: 0,
            right: 2560,
            bottom: 1560,
        };
        let parent = display.frame as usize as *mut _;
        // SAFETY: the track keeps the parent until it removes the view.
        unsafe {
            assert_eq!(view.removed(), kResultOk);
            assert_eq!(view.onSize(&mut large), kResultOk);
            assert_eq!(
                view.attached(parent, kPlatformTypeX11EmbedWindowID),
                kResultOk
            );
        }
        assert_eq!(frame.requests.load(Relaxed), 0);
        assert_eq!(track.window_size().1, 768 - 96);
        assert_eq!(frame.requests.load(Relaxed), 1);
    });
}

#[test]
fn a_size_that_is_refused_before_the_window_shows_is_requested_again() {
    isolated(|| {
        let (track, display) = (
            &mut with_window(Format::Vst3WithoutRunLoop),
            OtherClient::new(),
        );
        let (x11, view) = (&display.x11, view(track));
        x11.unmap_window(display.frame).unwrap().check().unwrap();
        let parent = display.frame as usize as *mut _;
        // SAFETY: the track keeps the parent until it removes the view.
        unsafe {
            view.removed();
            view.attached(parent, kPlatformTypeX11EmbedWindowID);
        }
        give_passive_frame(track, kResultFalse);
        set_scale(track, 1.5);
        assert_eq!(track.window_size(), WINDOW);

        give_passive_frame(track, kResultOk);
        x11.map_window(display.frame).unwrap().check().unwrap();
        track.wait_for("the larger size", |it| it.window_size() == (1920, 1170));
    });
}
