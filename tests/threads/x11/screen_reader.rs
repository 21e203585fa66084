//! The embedded window as a screen reader and a keyboard use it, with no mouse.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use testkit::daw::{Format, Track, isolated};

use super::OtherClient;
use super::atspi::{Object, SessionBus, heard};
use super::keyboard::wait_for_focus;
use crate::with_window;

fn run(program: &str, arguments: &[&str]) {
    let status = Command::new(program).args(arguments).status();
    assert!(status.unwrap().success());
}

fn keys(keys: &str) {
    let arguments: Vec<_> = ["key"].into_iter().chain(keys.split(' ')).collect();
    run("xdotool", &arguments);
}

fn find(track: &mut Track, role: &str, name: &str) -> Object {
    let mut found = None;
    track.wait_for(name, |_| {
        found = Object::desktop().find(role, name);
        found.is_some()
    });
    found.unwrap()
}

/// Does `action`, and waits until the reader has been told something that contains `words`.
fn hear(track: &mut Track, words: &str, action: impl FnOnce()) {
    let before = heard().len();
    action();
    track.wait_for(words, |_| {
        heard()[before..].iter().any(|it| it.contains(words))
    });
}

/// The text of the user's only preset.
fn saved_preset() -> String {
    let folder = env::var("ARGAND_PRESETS").unwrap();
    let files = fs::read_dir(Path::new(&folder)).unwrap().flatten();
    let mut presets =
        (files.map(|it| it.path())).filter(|it| it.extension() == Some("argand".as_ref()));
    fs::read_to_string(presets.next().unwrap()).unwrap()
}

fn reader_threads() -> usize {
    let threads = fs::read_dir("/proc/self/task").unwrap().flatten();
    let names = threads.flat_map(|it| fs::read_to_string(it.path().join("comm")));
    names
        .filter(|it| ["argand-a11y", "argand-atspi"].contains(&it.trim()))
        .count()
}

#[test]
fn a_preset_is_found_changed_routed_and_saved_without_a_mouse() {
    isolated(|| {
        let bus = SessionBus::start();
        bus.start_reader();
        let track = &mut Track::new(Format::Clap);
        track.open_window();
        let presets = find(track, "button", "Presets");
        let display = &OtherClient::new();
        wait_for_focus(track, display, display.editor);

        hear(track, "Search, entry", || presets.click());
        run("xdotool", &["type", "deep sub"]);
        let search = find(track, "entry", "Search");
        track.wait_for("the search", |_| search.text() == "deep sub");
        find(track, "list item", "Deep Sub");
        hear(track, "Preset: Deep Sub", || keys("Return"));

        let cutoff = find(track, "slider", "Cutoff");
        hear(track, "Cutoff, slider", || cutoff.focus());
        cutoff.set_number(500.0);
        track.wait_for("500 Hz", |_| cutoff.value() == "500 Hz");
        let before = track.position("Cutoff");
        keys("Up");
        track.wait_for("a step", |it| {
            (it.position("Cutoff") - before - 0.02).abs() < 1e-4
        });
        hear(track, "Cutoff takes", || keys("9 x Return"));
        keys("7 5 0 Return");
        track.wait_for("750 Hz", |_| cutoff.value() == "750 Hz");

        hear(track, "Type a value, menu item", || keys("shift+F10"));
        hear(track, "LFO 4, menu item", || keys("l f o space 4"));
        hear(track, "Cutoff, slider", || keys("Return"));

        hear(track, "Name, entry", || keys("ctrl+s"));
        let name = find(track, "entry", "Name");
        name.set_text("Unseen");
        track.wait_for("the name", |_| name.text() == "Unseen");
        hear(track, "Saved “Unseen”", || keys("Return"));
        let saved = saved_preset();
        assert!(saved.contains("Cutoff = 750 Hz"), "{saved}");
        let is_route = |line: &str| line.contains("LFO 4");
        assert!(
            saved.lines().any(is_route) && saved.matches("Cutoff").count() > 1,
            "{saved}"
        );
    });
}

#[test]
fn each_window_is_served_once_a_reader_starts_and_leaves_no_thread() {
    isolated(|| {
        let bus = SessionBus::start();
        let [mut first, mut second] = [Format::Clap, Format::Vst3].map(with_window);
        bus.start_reader();
        let windows = || {
            let applications = Object::desktop().children().into_iter();
            applications
                .filter(|it| it.find("slider", "Cutoff").is_some())
                .count()
        };
        first.wait_for("two windows", |_| windows() == 2);
        assert_eq!(reader_threads(), 4);
        second.close_window();
        first.wait_for("one window", |_| windows() == 1);
        drop(bus);
        first.close_window();
        first.wait_for("the threads to end", |_| reader_threads() == 0);
        first.open_window().wait_for_picture();
    });
}

/// The keys are given by their X11 numbers: Ctrl+Z, and then ´ e, ^ space, AltGr+q and ` A.
#[test]
fn a_german_keyboard_composes_accents_and_has_its_own_z() {
    isolated(|| {
        let bus = SessionBus::start();
        bus.start_reader();
        let track = &mut with_window(Format::Vst3);
        run("setxkbmap", &["de"]);
        let display = &OtherClient::new();
        wait_for_focus(track, display, display.editor);
        hear(track, "Nothing to undo", || keys("37+29"));
        hear(track, "Name, entry", || keys("ctrl+s"));
        keys("21 26 49 65 108+24 50+21 50+38");
        let name = find(track, "entry", "Name");
        track.wait_for("the accents", |_| name.text() == "é^@À");
    });
}
