//! Brings dragged files to an embedded window on X11.
//!
//! File managers speak XDND only to the top-level window under the pointer, which is the host's.
//! So a hidden window stands proxy for it, and passes each drag on: to us while the pointer is over
//! us, and to the host elsewhere.

use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    Atom, AtomEnum, ClientMessageEvent, ConnectionExt, CreateWindowAux, EventMask, PropMode,
    Window, WindowClass,
};
use x11rb::rust_connection::RustConnection;
use x11rb::wrapper::ConnectionExt as _;

use super::x11::top_level;

const XDND_VERSION: u32 = 5;

x11rb::atom_manager! {
    Atoms: AtomsCookie {
        XdndAware, XdndProxy, XdndEnter, XdndPosition, XdndStatus, XdndLeave, XdndDrop,
        XdndFinished, XdndActionCopy,
    }
}

/// The first word names the sender.
type Words = [u32; 5];

struct Drag {
    /// The source's opening message, which each receiver must hear first.
    enter: Words,
    /// The top-level window that the source believes it is speaking to.
    addressee: Window,
    receiver: Option<Window>,
}

pub struct DropRelay {
    /// Its own, since the window library discards the messages that it does not expect.
    x11: RustConnection,
    atoms: Atoms,
    root: Window,
    proxy: Window,
    editor: Window,
    /// The host's window, while it names our proxy.
    host: Option<Window>,
    drag: Option<Drag>,
}

impl DropRelay {
    pub fn new(editor: Window) -> Option<Self> {
        let (x11, _) = RustConnection::connect(None).ok()?;
        let root = x11.query_tree(editor).ok()?.reply().ok()?.root;
        let (proxy, class) = (x11.generate_id().ok()?, WindowClass::INPUT_ONLY);
        let plain = CreateWindowAux::new();
        (x11.create_window(0, proxy, root, 0, 0, 1, 1, 0, class, 0, &plain)).ok()?;
        let atoms = Atoms::new(&x11).ok()?.reply().ok()?;
        let relay = Self {
            x11,
            atoms,
            root,
            proxy,
            editor,
            host: None,
            drag: None,
        };
        relay.write(proxy, atoms.XdndAware, AtomEnum::ATOM, XDND_VERSION)?;
        relay.write(proxy, atoms.XdndProxy, AtomEnum::WINDOW, proxy)?;
        Some(relay)
    }

    /// Stands proxy while the editor shows, unless another does. A host may move the editor to
    /// another of its windows, so call this from time to time.
    pub fn follow_host(&mut self, is_visible: bool) {
        let host = is_visible.then(|| top_level(&self.x11, self.editor));
        let host = host.flatten().filter(|&host| host != self.editor);
        if host == self.host {
            return;
        }
        let key = self.atoms.XdndProxy;
        if let Some(old) = self
            .host
            .filter(|&it| self.read(it, key) == Some(self.proxy))
        {
            // The host's window may have gone already.
            let _ = self.x11.delete_property(old, key).map(|it| it.check());
        }
        // A live proxy names itself.
        let is_taken =
            |host| (self.read(host, key)).is_some_and(|it| self.read(it, key) == Some(it));
        self.host = host.filter(|&host| {
            !is_taken(host) && (self.write(host, key, AtomEnum::WINDOW, self.proxy)).is_some()
        });
    }

    pub fn pass_on_messages(&mut self) {
        while let Ok(Some(event)) = self.x11.poll_for_event() {
            if let Event::ClientMessage(message) = event {
                self.pass_on(message.window, message.type_, message.data.as_data32());
            }
        }
    }

    fn pass_on(&mut self, addressee: Window, kind: Atom, words: Words) -> Option<()> {
        let atoms = self.atoms;
        if kind == atoms.XdndEnter {
            self.turn_to(None);
            self.drag = Some(Drag {
                enter: words,
                // Some sources address the proxy itself.
                addressee: if addressee == self.proxy {
                    self.host?
                } else {
                    addressee
                },
                receiver: None,
            });
        } else if kind == atoms.XdndPosition {
            self.turn_to(self.receiver_at(words[2]));
            self.tell_receiver(kind, words, Some(atoms.XdndStatus));
        } else if kind == atoms.XdndDrop {
            self.tell_receiver(kind, words, Some(atoms.XdndFinished));
            self.drag.as_mut()?.receiver = None;
        } else if kind == atoms.XdndLeave {
            self.turn_to(None);
        } else if kind == atoms.XdndStatus || kind == atoms.XdndFinished {
            self.tell_source(kind, words);
        }
        Some(())
    }

    /// `place` holds the pointer's x and y on the screen.
    fn receiver_at(&self, place: u32) -> Option<Window> {
        let (x, y) = ((place >> 16) as i16, place as i16);
        let inside = self.x11.translate_coordinates(self.root, self.editor, x, y);
        let inside = inside.ok()?.reply().ok()?;
        let size = self.x11.get_geometry(self.editor).ok()?.reply().ok()?;
        let fits = |at: i16, side: u16| u16::try_from(at).is_ok_and(|at| at < side);
        if fits(inside.dst_x, size.width) && fits(inside.dst_y, size.height) {
            return Some(self.editor);
        }
        (self.host).filter(|&host| self.read(host, self.atoms.XdndAware).is_some())
    }

    fn turn_to(&mut self, receiver: Option<Window>) -> Option<()> {
        let enter = (self.drag.as_ref().filter(|drag| drag.receiver != receiver))?.enter;
        self.tell_receiver(self.atoms.XdndLeave, [enter[0], 0, 0, 0, 0], None);
        self.drag.as_mut()?.receiver = receiver;
        self.tell_receiver(self.atoms.XdndEnter, enter, None)
    }

    /// Where nobody receives, the source gets an empty `answer`, which is a refusal.
    fn tell_receiver(&self, kind: Atom, mut words: Words, answer: Option<Atom>) -> Option<()> {
        let Some(receiver) = self.drag.as_ref()?.receiver else {
            return self.tell_source(answer?, [0; 5]);
        };
        // The host answers in the name that the source expects. The editor's answers need ours.
        if receiver == self.editor {
            words[0] = self.proxy;
            // The library agrees to any action, and after a move the source may delete the file.
            if kind == self.atoms.XdndPosition {
                words[4] = self.atoms.XdndActionCopy;
            }
        }
        self.send(receiver, kind, words)
    }

    fn tell_source(&self, kind: Atom, mut words: Words) -> Option<()> {
        let drag = self.drag.as_ref()?;
        words[0] = drag.addressee;
        self.send(drag.enter[0], kind, words)
    }

    fn send(&self, to: Window, kind: Atom, words: Words) -> Option<()> {
        let message = ClientMessageEvent::new(32, to, kind, words);
        let sent = self.x11.send_event(false, to, EventMask::NO_EVENT, message);
        sent.ok()?.check().ok()
    }

    fn read(&self, window: Window, key: Atom) -> Option<u32> {
        let property = (self.x11).get_property(false, window, key, AtomEnum::ANY, 0, 1);
        property.ok()?.reply().ok()?.value32()?.next()
    }

    fn write(&self, window: Window, key: Atom, kind: AtomEnum, value: u32) -> Option<()> {
        let written = (self.x11).change_property32(PropMode::REPLACE, window, key, kind, &[value]);
        written.ok()?.check().ok()
    }
}

impl Drop for DropRelay {
    fn drop(&mut self) {
        self.follow_host(false);
    }
}
