//! A D-Bus message and its wire format.

use std::io::Read;

use super::value::Value::{self, *};
use super::value::{Reader, pad, signature_of};

/// No request of AT-SPI comes near this.
const MAX_BYTES: usize = 1 << 20;
const NO_REPLY_EXPECTED: u8 = 1;
const NO_AUTO_START: u8 = 2;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Kind {
    #[default]
    Call = 1,
    Reply,
    Error,
    Signal,
}

/// An empty text is a field that is absent.
#[derive(Default)]
pub struct Message {
    pub kind: Kind,
    flags: u8,
    serial: u32,
    pub reply_serial: Option<u32>,
    pub path: String,
    pub interface: String,
    pub member: String,
    error: String,
    destination: String,
    sender: String,
    pub body: Vec<Value>,
}

impl Message {
    /// `method` is the interface and the member, joined by a dot.
    pub fn call(destination: &str, path: &str, method: &str, body: Vec<Value>) -> Self {
        Self {
            kind: Kind::Call,
            destination: destination.into(),
            ..Self::signal(path, method, body)
        }
    }

    /// The call fails if its destination is not running, rather than starting it.
    pub fn without_starting(self) -> Self {
        Self {
            flags: NO_AUTO_START,
            ..self
        }
    }

    pub fn signal(path: &str, name: &str, body: Vec<Value>) -> Self {
        let (interface, member) = name.rsplit_once('.').unwrap_or_default();
        Self {
            kind: Kind::Signal,
            path: path.into(),
            interface: interface.into(),
            member: member.into(),
            body,
            ..Self::default()
        }
    }

    /// The reply to this call, unless it wants none. An error is the last word of a standard name.
    pub fn reply(&self, result: Result<Vec<Value>, &str>) -> Option<Self> {
        let (kind, error, body) = match result {
            Ok(body) => (Kind::Reply, String::new(), body),
            Err(name) => {
                let error = format!("org.freedesktop.DBus.Error.{name}");
                (Kind::Error, error, vec![Value::text(&self.member)])
            }
        };
        (self.flags & NO_REPLY_EXPECTED == 0).then(|| Self {
            kind,
            reply_serial: Some(self.serial),
            destination: self.sender.clone(),
            error,
            body,
            ..Self::default()
        })
    }

    pub fn to_bytes(&self, serial: u32) -> Vec<u8> {
        let mut body = Vec::new();
        self.body.iter().for_each(|value| value.write(&mut body));
        let present = |text: &String| Some(text.clone()).filter(|it| !it.is_empty());
        let fields = [
            (1, present(&self.path).map(Path)),
            (2, present(&self.interface).map(Text)),
            (3, present(&self.member).map(Text)),
            (4, present(&self.error).map(Text)),
            (5, self.reply_serial.map(U32)),
            (6, present(&self.destination).map(Text)),
            (8, present(&signature_of(&self.body)).map(Signature)),
        ];
        let fields = (fields.into_iter())
            .filter_map(|(code, value)| Some(Struct(vec![Byte(code), value?.variant()])));
        let mut bytes = vec![b'l', self.kind as u8, self.flags, 1];
        bytes.extend([body.len() as u32, serial].map(u32::to_le_bytes).concat());
        Value::array("(yv)", fields).write(&mut bytes);
        pad(&mut bytes, 8);
        bytes.extend(body);
        bytes
    }

    /// `None` once the stream has ended. A body that cannot be read is left empty.
    pub fn read(stream: &mut impl Read) -> Option<Self> {
        let mut start = [0; 16];
        stream.read_exact(&mut start).ok()?;
        let reader = |bytes, place| Reader {
            bytes,
            place,
            is_big_endian: start[0] == b'B',
        };
        let number = |place| reader(&start, place).u32();
        let body_start = (16 + number(12)? as usize).next_multiple_of(8);
        let length = body_start + number(4)? as usize;
        let mut bytes = start.to_vec();
        bytes.resize(length.min(MAX_BYTES), 0);
        stream.read_exact(&mut bytes[16..]).ok()?;
        let mut excess = stream.take((length - bytes.len()) as u64);
        std::io::copy(&mut excess, &mut std::io::sink()).ok()?;

        let mut message = Self {
            kind: match start[1] {
                1 => Kind::Call,
                2 => Kind::Reply,
                3 => Kind::Error,
                _ => Kind::Signal,
            },
            flags: start[2],
            serial: number(8)?,
            ..Self::default()
        };
        let Array(_, fields) = reader(&bytes, 12).values("a(yv)", 0)?.pop()? else {
            return None;
        };
        for field in fields {
            let Struct(field) = field else { continue };
            let [Byte(code), Variant(value)] = &field[..] else {
                continue;
            };
            match (code, (**value).clone()) {
                (1, Path(path)) => message.path = path,
                (2, Text(name)) => message.interface = name,
                (3, Text(name)) => message.member = name,
                (5, U32(serial)) => message.reply_serial = Some(serial),
                (7, Text(name)) => message.sender = name,
                (8, Signature(types)) => {
                    let body = reader(&bytes, body_start).values(&types, 0);
                    message.body = body.unwrap_or_default();
                }
                _ => {}
            }
        }
        Some(message)
    }
}
