//! The embedded window among other programs' on X11: a file manager's, a window manager's and the
//! host's own.

mod atspi;
mod drops;
mod fitting;
mod keyboard;
mod loading;
mod minimised;
mod opening;
mod screen_reader;
mod vst3_view;

use x11rb::connection::Connection;
use x11rb::protocol::xproto::{Atom, AtomEnum, ConnectionExt, MapState, PropMode, Window};
use x11rb::rust_connection::RustConnection;
use x11rb::wrapper::ConnectionExt as _;

/// Another X11 client on a display where one track has its window open.
struct OtherClient {
    x11: RustConnection,
    root: Window,
    /// The host's window.
    frame: Window,
    editor: Window,
}

impl OtherClient {
    fn new() -> Self {
        let (x11, screen) = RustConnection::connect(None).unwrap();
        let root = x11.setup().roots[screen].root;
        let children = |window| x11.query_tree(window).unwrap().reply().unwrap().children;
        let is_shown = |&window: &Window| {
            let attributes = x11.get_window_attributes(window).unwrap().reply();
            attributes.is_ok_and(|it| it.map_state == MapState::VIEWABLE)
        };
        let frame = children(root).into_iter().rfind(is_shown).unwrap();
        let editor = children(frame)[0];
        Self {
            x11,
            root,
            frame,
            editor,
        }
    }

    fn editor_size(&self) -> (u32, u32) {
        let size = self.x11.get_geometry(self.editor).unwrap().reply().unwrap();
        (size.width.into(), size.height.into())
    }

    fn atom(&self, name: &str) -> Atom {
        let atom = self.x11.intern_atom(false, name.as_bytes());
        atom.unwrap().reply().unwrap().atom
    }

    /// Gives the frame a property that is a list of atoms.
    fn set_frame_property(&self, key: &str, atoms: &[Atom]) {
        let (mode, key) = (PropMode::REPLACE, self.atom(key));
        let change = (self.x11).change_property32(mode, self.frame, key, AtomEnum::ATOM, atoms);
        change.unwrap().check().unwrap();
    }
}
