//! Serves AccessKit's tree over AT-SPI, as one application for each window.
//!
//! `accesskit_unix` would do this, but its threads never end, it gives no value as text, and it
//! adds more than fifty crates to the build. Here the threads end with the window.
//!
//! | Module | Job |
//! |---|---|
//! | `object` | a node as AT-SPI describes it |
//! | `server`, `methods`, `text` | the answers to a screen reader's calls |
//! | `events` | a change of the tree as signals |

mod events;
mod methods;
mod object;
mod server;
mod text;

use std::env;
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle, ScopedJoinHandle};

use baseview::WindowContext;
use egui::accesskit::{ActivationHandler, TreeUpdate};

use super::Requests;
use super::dbus::{Connection, Kind, Message, Sockets, Value};
use crate::plugin::lock;
use crate::plugin::window::platform::origin;
use server::Server;

/// On the session bus, this service says whether AT-SPI is in use, and where its own bus is.
const LAUNCHER: &str = "org.a11y.Bus";
const LAUNCHER_PATH: &str = "/org/a11y/bus";

pub struct Adapter {
    shared: Arc<Shared>,
    thread: Option<JoinHandle<Option<()>>>,
}

struct Shared {
    sockets: Sockets,
    requests: Requests,
    /// `None` while AT-SPI is not in use.
    server: Mutex<Option<Server>>,
}

impl Adapter {
    /// `None` where there is no session bus.
    pub fn new(_: &WindowContext, requests: Requests) -> Option<Self> {
        let usual = |_| env::var("XDG_RUNTIME_DIR").map(|it| format!("unix:path={it}/bus"));
        let address = env::var("DBUS_SESSION_BUS_ADDRESS").or_else(usual).ok()?;
        let shared = Arc::new(Shared {
            sockets: Sockets::new(),
            requests,
            server: Mutex::new(None),
        });
        let watched = shared.clone();
        let thread = thread::Builder::new().name("argand-a11y".into());
        let thread = Some(thread.spawn(move || watched.watch(&address)).ok()?);
        Some(Self { shared, thread })
    }

    pub fn poll(&self, context: &WindowContext) {
        if let Some(server) = &mut *lock(&self.shared.server) {
            server.origin = origin(context).unwrap_or_default();
        }
    }

    pub fn update(&self, tree: TreeUpdate, has_focus: bool) {
        if let Some(server) = &mut *lock(&self.shared.server) {
            events::update(server, tree, has_focus);
        }
    }
}

/// Joins the threads, since the host may unload the plugin's code next.
impl Drop for Adapter {
    fn drop(&mut self) {
        self.shared.sockets.close();
        self.thread.take().map(JoinHandle::join);
    }
}

impl Shared {
    /// Follows the launcher until the window closes, and serves the tree once it is wanted.
    fn watch(&self, address: &str) -> Option<()> {
        let mut session = Connection::open(address, &self.sockets)?;
        for rule in [
            format!("type='signal',member='PropertiesChanged',path='{LAUNCHER_PATH}'"),
            format!("type='signal',member='NameOwnerChanged',arg0='{LAUNCHER}'"),
        ] {
            session.call_bus("AddMatch", vec![Value::Text(rule)])?;
        }
        thread::scope(|scope| {
            let mut serving: Option<ScopedJoinHandle<_>> = None;
            loop {
                let has_reader = is_set(&mut session, "ScreenReaderEnabled");
                self.requests.set_reader(has_reader);
                if (has_reader || is_set(&mut session, "IsEnabled"))
                    && serving.as_ref().is_none_or(|it| it.is_finished())
                    && let Some(address) = bus_address(&mut session)
                {
                    serving.take().map(ScopedJoinHandle::join);
                    let thread = thread::Builder::new().name("argand-atspi".into());
                    serving = thread
                        .spawn_scoped(scope, move || self.serve(&address))
                        .ok();
                }
                if session.receive().is_none() {
                    // The end of a scope does not wait for the thread's last instructions.
                    return serving?.join().ok()?;
                }
            }
        })
    }

    fn serve(&self, address: &str) -> Option<()> {
        let mut bus = Connection::open(address, &self.sockets)?;
        *lock(&self.server) = Some(Server::new(&bus, self.requests.clone()));
        self.requests.clone().request_initial_tree();
        while let Some(message) = bus.receive() {
            let mut server = lock(&self.server);
            match message.kind {
                Kind::Call => server.as_mut()?.answer(&message),
                Kind::Reply => server.as_mut()?.note_desktop(message),
                Kind::Error | Kind::Signal => {}
            }
        }
        lock(&self.server).take().map(drop)
    }
}

fn is_set(session: &mut Connection, property: &str) -> bool {
    let body = ["org.a11y.Status", property].map(Value::text).to_vec();
    let get = "org.freedesktop.DBus.Properties.Get";
    let call = Message::call(LAUNCHER, LAUNCHER_PATH, get, body).without_starting();
    session.call(&call) == Some(vec![Value::Bool(true).variant()])
}

fn bus_address(session: &mut Connection) -> Option<String> {
    let chosen = env::var("AT_SPI_BUS_ADDRESS").ok();
    chosen.filter(|it| !it.is_empty()).or_else(|| {
        let call = Message::call(LAUNCHER, LAUNCHER_PATH, "org.a11y.Bus.GetAddress", vec![]);
        match session.call(&call)?.pop()? {
            Value::Text(address) => Some(address),
            _ => None,
        }
    })
}
