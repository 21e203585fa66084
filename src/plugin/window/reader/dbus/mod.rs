//! As much of a D-Bus client as AT-SPI needs. It starts no thread, and closing its sockets ends
//! every wait.

mod message;
mod value;

pub use message::{Kind, Message};
pub use value::Value;

use std::collections::VecDeque;
use std::ffi::OsStr;
use std::io::{BufRead, BufReader, Write};
use std::net::Shutdown;
use std::os::linux::net::SocketAddrExt;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::net::{SocketAddr, UnixStream};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use crate::plugin::lock;

/// A bus that has stopped reading is given up after this, so that it cannot hang the window.
const WRITE_TIMEOUT: Duration = Duration::from_secs(2);

/// Every open socket, or `None` once they are closed.
pub struct Sockets(Mutex<Option<Vec<UnixStream>>>);

impl Sockets {
    pub fn new() -> Self {
        Self(Mutex::new(Some(Vec::new())))
    }

    pub fn close(&self) {
        for socket in lock(&self.0).take().unwrap_or_default() {
            let _ = socket.shutdown(Shutdown::Both);
        }
    }
}

/// The writing half of a connection, with the serial number of its last message.
#[derive(Clone)]
pub struct Sender(Arc<Mutex<(UnixStream, u32)>>);

impl Sender {
    /// Returns the message's serial number. A failure closes the connection.
    pub fn send(&self, message: &Message) -> u32 {
        let (socket, serial) = &mut *lock(&self.0);
        *serial = serial.checked_add(1).unwrap_or(1);
        if socket.write_all(&message.to_bytes(*serial)).is_err() {
            let _ = socket.shutdown(Shutdown::Both);
        }
        *serial
    }
}

pub struct Connection {
    pub sender: Sender,
    /// The name that the bus has given it.
    pub name: String,
    stream: BufReader<UnixStream>,
    /// What arrived while a reply was awaited.
    postponed: VecDeque<Message>,
}

impl Connection {
    /// `addresses` is a list in D-Bus's notation. Only Unix sockets are tried.
    pub fn open(addresses: &str, sockets: &Sockets) -> Option<Self> {
        let mut addresses = addresses.split(';').filter_map(socket_address);
        let mut socket = addresses.find_map(|it| UnixStream::connect_addr(&it).ok())?;
        socket.set_write_timeout(Some(WRITE_TIMEOUT)).ok()?;
        lock(&sockets.0).as_mut()?.push(socket.try_clone().ok()?);
        let mut stream = BufReader::new(socket.try_clone().ok()?);
        // The bus learns who we are from the socket.
        for (request, wanted) in [("\0AUTH EXTERNAL\r\n", "DATA"), ("DATA\r\n", "OK")] {
            let mut answer = String::new();
            socket.write_all(request.as_bytes()).ok()?;
            stream.read_line(&mut answer).ok()?;
            answer.starts_with(wanted).then_some(())?;
        }
        socket.write_all(b"BEGIN\r\n").ok()?;
        let mut connection = Self {
            sender: Sender(Arc::new(Mutex::new((socket, 0)))),
            name: String::new(),
            stream,
            postponed: VecDeque::new(),
        };
        let Value::Text(name) = connection.call_bus("Hello", Vec::new())?.pop()? else {
            return None;
        };
        Some(Self { name, ..connection })
    }

    /// `None` once the connection is closed.
    pub fn receive(&mut self) -> Option<Message> {
        (self.postponed.pop_front()).or_else(|| Message::read(&mut self.stream))
    }

    /// Waits for the reply. `None` for an error.
    pub fn call(&mut self, call: &Message) -> Option<Vec<Value>> {
        let serial = self.sender.send(call);
        loop {
            let message = Message::read(&mut self.stream)?;
            if message.reply_serial == Some(serial) {
                return (message.kind == Kind::Reply).then_some(message.body);
            }
            self.postponed.push_back(message);
        }
    }

    pub fn call_bus(&mut self, member: &str, body: Vec<Value>) -> Option<Vec<Value>> {
        const BUS: &str = "org.freedesktop.DBus";
        let method = format!("{BUS}.{member}");
        self.call(&Message::call(BUS, "/org/freedesktop/DBus", &method, body))
    }
}

fn socket_address(address: &str) -> Option<SocketAddr> {
    let mut fields = address.strip_prefix("unix:")?.split(',');
    fields.find_map(|field| match field.split_once('=')? {
        ("path", path) => SocketAddr::from_pathname(OsStr::from_bytes(&unescape(path)?)).ok(),
        ("abstract", name) => SocketAddr::from_abstract_name(unescape(name)?).ok(),
        _ => None,
    })
}

fn unescape(text: &str) -> Option<Vec<u8>> {
    let mut parts = text.split('%');
    let mut bytes = parts.next()?.as_bytes().to_vec();
    for part in parts {
        let (digits, rest) = part.split_at_checked(2)?;
        bytes.push(u8::from_str_radix(digits, 16).ok()?);
        bytes.extend(rest.bytes());
    }
    Some(bytes)
}
