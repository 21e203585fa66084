//! Files dragged from a file manager, which speaks XDND to the host's top-level window.

use std::path::{Path, PathBuf};
use std::{env, fs, iter};

use testkit::daw::{Call, Format, Pixels, Track, isolated};
use testkit::places::WINDOW;
use x11rb::CURRENT_TIME;
use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::*;
use x11rb::wrapper::ConnectionExt as _;

use super::OtherClient;
use crate::{wait_for_call, with_window};

const MIDDLE: Pixels = (WINDOW.0 / 2, WINDOW.1 / 2);

/// The XDND source, as a file manager would be.
pub struct Source {
    display: OtherClient,
    window: Window,
    uri: String,
}

impl Source {
    pub fn holding(path: &Path) -> Self {
        let display = OtherClient::new();
        let (x11, class) = (&display.x11, WindowClass::INPUT_ONLY);
        let (window, plain) = (x11.generate_id().unwrap(), CreateWindowAux::new());
        (x11.create_window(0, window, display.root, 0, 0, 1, 1, 0, class, 0, &plain)).unwrap();
        (x11.set_selection_owner(window, display.atom("XdndSelection"), CURRENT_TIME)).unwrap();
        let escape = |byte: u8| match byte {
            b'/' | b'.' | b'0'..=b'9' | b'a'..=b'z' => char::from(byte).to_string(),
            _ => format!("%{byte:02X}"),
        };
        let path: String = path.to_str().unwrap().bytes().map(escape).collect();
        let uri = format!("file://{path}\r\n");
        Self {
            display,
            window,
            uri,
        }
    }

    fn proxy(&self) -> Option<Window> {
        let OtherClient { x11, frame, .. } = &self.display;
        let key = self.display.atom("XdndProxy");
        let property = x11.get_property(false, *frame, key, AtomEnum::WINDOW, 0, 1);
        property.unwrap().reply().unwrap().value32()?.next()
    }

    fn say(&self, kind: &str, [a, b, c, d]: [u32; 4]) {
        let OtherClient { x11, frame, .. } = &self.display;
        let (to, words) = (self.proxy().unwrap_or(*frame), [self.window, a, b, c, d]);
        let message = ClientMessageEvent::new(32, *frame, self.display.atom(kind), words);
        let sent = x11.send_event(false, to, EventMask::NO_EVENT, message);
        sent.unwrap().check().unwrap();
    }

    /// Answers requests for the file's name until a message of this kind arrives.
    fn hear(&self, track: &mut Track, kind: &str) -> [u32; 5] {
        let (x11, mut answer) = (&self.display.x11, None);
        track.wait_for(kind, |_| {
            for event in iter::from_fn(|| x11.poll_for_event().unwrap()) {
                match event {
                    Event::SelectionRequest(request) => self.hand_over(request),
                    Event::ClientMessage(it) if it.type_ == self.display.atom(kind) => {
                        answer = Some(it.data.as_data32());
                    }
                    _ => {}
                }
            }
            answer.is_some()
        });
        // A source ignores a reply whose sender is not the window that it addressed.
        answer.filter(|it| it[0] == self.display.frame).unwrap()
    }

    fn hand_over(&self, request: SelectionRequestEvent) {
        let SelectionRequestEvent {
            requestor,
            selection,
            target,
            property,
            time,
            ..
        } = request;
        let (x11, uri) = (&self.display.x11, self.uri.as_bytes());
        (x11.change_property8(PropMode::REPLACE, requestor, property, target, uri)).unwrap();
        let notice = SelectionNotifyEvent {
            response_type: SELECTION_NOTIFY_EVENT,
            sequence: 0,
            time,
            requestor,
            selection,
            target,
            property,
        };
        let sent = x11.send_event(false, requestor, EventMask::NO_EVENT, notice);
        sent.unwrap().check().unwrap();
    }

    fn enter(&self, track: &mut Track) {
        track.wait_for("a proxy", |_| self.proxy().is_some());
        self.say(
            "XdndEnter",
            [5 << 24, self.display.atom("text/uri-list"), 0, 0],
        );
    }

    /// Offers to move the file. Returns whether the window would take it.
    fn hover(&self, track: &mut Track, (x, y): Pixels) -> bool {
        let action = self.display.atom("XdndActionMove");
        self.say("XdndPosition", [0, x << 16 | y, CURRENT_TIME, action]);
        let [_, flags, _, _, chosen] = self.hear(track, "XdndStatus");
        assert_ne!(chosen, action, "the user would lose the file");
        flags & 1 == 1
    }

    pub fn drop_on(&self, track: &mut Track) {
        self.enter(track);
        assert!(self.hover(track, MIDDLE));
        self.say("XdndDrop", [0, CURRENT_TIME, 0, 0]);
        self.hear(track, "XdndFinished");
    }
}

fn awkward_file(extension: &str, text: &str) -> PathBuf {
    let folder = env::home_dir().unwrap().join("Mes sons été 100%");
    fs::create_dir_all(&folder).unwrap();
    let path = folder.join(format!("Glöck%20chen #1 音.{extension}"));
    fs::write(&path, text).unwrap();
    path
}

in_every_host!(a_dropped_scale_or_preset_is_loaded_whatever_its_path);
fn a_dropped_scale_or_preset_is_loaded_whatever_its_path(format: Format) {
    let track = &mut with_window(format);
    for (extension, text, name) in [
        ("scl", "Fifths alone\n2\n3/2\n2/1\n", "Fifths alone"),
        ("argand", "Argand Preset = 1\nName = Dropped\n", "Dropped"),
    ] {
        Source::holding(&awkward_file(extension, text)).drop_on(track);
        wait_for_call(track, format, "a dirty mark", |&it| it == Call::Dirty);
        assert!(String::from_utf8_lossy(&track.save_state()).contains(name));
        track.take_calls();
    }
}

#[test]
fn only_the_editors_part_of_the_hosts_window_takes_a_drop_and_only_while_it_is_open() {
    isolated(|| {
        let track = &mut with_window(Format::Clap);
        let source = Source::holding(&awkward_file("scl", ""));
        source.enter(track);
        let below = (MIDDLE.0, WINDOW.1 + 5);
        let answers = [below, MIDDLE, below].map(|place| source.hover(track, place));
        assert_eq!(answers, [false, true, false]);
        source.say("XdndLeave", [0; 4]);

        source
            .display
            .x11
            .unmap_window(source.display.editor)
            .unwrap();
        track.wait_for("the proxy to go", |_| source.proxy().is_none());
    });
}
