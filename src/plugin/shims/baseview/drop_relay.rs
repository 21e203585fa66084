//! Brings dragged files to an embedded window on X11.
//!
//! File managers send XDND messages only to the top-level window under the pointer, which is the
//! host's. So a hidden window is set as its `XdndProxy`, and forwards each drag: to the editor while
//! the pointer is over it, and to the host otherwise.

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

/// The data of an XDND message. The first word is the sender's window.
type Words = [u32; 5];

struct Drag {
    /// The source's `XdndEnter`, which is replayed to each new receiver.
    enter: Words,
    /// The top-level window that the source addresses. Replies must name it as their sender.
    addressee: Window,
    receiver: Option<Window>,
}

pub struct DropRelay {
    /// A separate connection, since the library discards messages that it does not expect.
    x11: RustConnection,
    atoms: Atoms,
    root: Window,
    proxy: Window,
    editor: Window,
    /// The host's window, while its `XdndProxy` is ours.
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

    /// Sets our proxy on the host's window while the editor is visible, unless it already has one.
    /// A host may move the editor to another window, so call this periodically.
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
        // XDND counts a proxy as valid only if its own `XdndProxy` points to itself.
        let is_taken =
            |host| (self.read(host, key)).is_some_and(|it| self.read(it, key) == Some(it));
        self.host = host.filter(|&host| {
            !is_taken(host) && (self.write(host, key, AtomEnum::WINDOW, self.proxy)).is_some()
        });
    }

    pub fn forward_messages(&mut self) {
        while let Ok(Some(event)) = self.x11.poll_for_event() {
            if let Event::ClientMessage(message) = event {
                self.forward(message.window, message.type_, message.data.as_data32());
            }
        }
    }

    fn forward(&mut self, addressee: Window, kind: Atom, words: Words) -> Option<()> {
        let atoms = self.atoms;
        if kind == atoms.XdndEnter {
            self.set_receiver(None);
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
            self.set_receiver(self.receiver_at(words[2]));
            self.send_to_receiver(kind, words, Some(atoms.XdndStatus));
        } else if kind == atoms.XdndDrop {
            self.send_to_receiver(kind, words, Some(atoms.XdndFinished));
            self.drag.as_mut()?.receiver = None;
        } else if kind == atoms.XdndLeave {
            self.set_receiver(None);
        } else if kind == atoms.XdndStatus || kind == atoms.XdndFinished {
            self.send_to_source(kind, words);
        }
        Some(())
    }

    /// `position` packs the pointer's x and y on the screen into 16 bits each.
    fn receiver_at(&self, position: u32) -> Option<Window> {
        let (x, y) = ((position >> 16) as i16, position as i16);
        let inside = self.x11.translate_coordinates(self.root, self.editor, x, y);
        let inside = inside.ok()?.reply().ok()?;
        let size = self.x11.get_geometry(self.editor).ok()?.reply().ok()?;
        let fits = |at: i16, side: u16| u16::try_from(at).is_ok_and(|at| at < side);
        if fits(inside.dst_x, size.width) && fits(inside.dst_y, size.height) {
            return Some(self.editor);
        }
        (self.host).filter(|&host| self.read(host, self.atoms.XdndAware).is_some())
    }

    fn set_receiver(&mut self, receiver: Option<Window>) -> Option<()> {
        let enter = (self.drag.as_ref().filter(|drag| drag.receiver != receiver))?.enter;
        self.send_to_receiver(self.atoms.XdndLeave, [enter[0], 0, 0, 0, 0], None);
        self.drag.as_mut()?.receiver = receiver;
        self.send_to_receiver(self.atoms.XdndEnter, enter, None)
    }

    /// If there is no receiver, the source gets an empty `answer`, which refuses the drag.
    fn send_to_receiver(&self, kind: Atom, mut words: Words, answer: Option<Atom>) -> Option<()> {
        let Some(receiver) = self.drag.as_ref()?.receiver else {
            return self.send_to_source(answer?, [0; 5]);
        };
        // The host replies straight to the source. The editor's replies must come through the proxy,
        // which puts the host's window in them as the sender.
        if receiver == self.editor {
            words[0] = self.proxy;
            // The library accepts any action, and after a move the source may delete the file.
            if kind == self.atoms.XdndPosition {
                words[4] = self.atoms.XdndActionCopy;
            }
        }
        self.send(receiver, kind, words)
    }

    fn send_to_source(&self, kind: Atom, mut words: Words) -> Option<()> {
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
