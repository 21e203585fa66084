//! The events of one track.

use std::io::{self, Read, Seek};
use std::ops::Range;

use super::bytes::{Cursor, MidiFile};
use super::ports::PortName;
use super::sysex::{self, Packets};
use crate::engine::{MAX_SYSEX_BYTES, SystemMessage};
use crate::file::Fault;

const META: u8 = 0xff;
const DEVICE_NAME: u8 = 0x09;
const PORT: u8 = 0x21;
const END_OF_TRACK: u8 = 0x2f;
const SET_TEMPO: u8 = 0x51;

/// Devices are told apart by this much of their names.
const DEVICE_NAME_BYTES: u64 = 128;

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Item {
    Message([u8; 3]),
    SysEx(Vec<u8>),
    /// Microseconds per quarter note, never 0.
    Tempo(u32),
    /// An event that makes no sound.
    Other,
    End,
}

pub struct Track {
    number: usize,
    cursor: Cursor,
    /// Where the latest event begins in the file.
    event_start: u64,
    tick: u64,
    running_status: Option<u8>,
    packets: Packets,
    /// The port of the latest item, once the track has named one.
    pub port: Option<PortName>,
    /// Whether the user has been warned that this track's port exceeds the limit on ports.
    pub shares_a_port: bool,
}

impl Track {
    pub fn new((number, range): (usize, Range<u64>)) -> Self {
        Self {
            number,
            event_start: range.start,
            cursor: Cursor::new(range),
            tick: 0,
            running_status: None,
            packets: Packets::default(),
            port: None,
            shares_a_port: false,
        }
    }

    /// If the track names a port on its first tick, before any note, applies it from the first
    /// event. Notation programs write the port after the part's volume and pan.
    pub fn find_first_port(&mut self, file: &mut MidiFile<impl Read + Seek>) {
        let mut ahead = Self::new((self.number, self.cursor.position..self.cursor.end));
        file.without_warnings(|file| {
            while let Ok((0, item)) = ahead.next_item(file) {
                self.port.clone_from(&ahead.port);
                if matches!(self.port, Some(PortName::Number(_)))
                    || matches!(item, Item::End | Item::Message([0x90..0xa0, ..]))
                {
                    break;
                }
            }
        });
    }

    /// Whether the track has so far neither named a port nor used a channel.
    pub fn is_conductor(&self) -> bool {
        self.port.is_none() && self.running_status.is_none()
    }

    /// The next item and its tick. A track that is cut short ends there, with a warning.
    pub fn next_item(
        &mut self,
        file: &mut MidiFile<impl Read + Seek>,
    ) -> Result<(u64, Item), Fault> {
        self.event_start = self.cursor.position;
        match self.read_event(file) {
            Ok(item) => Ok((self.tick, item)),
            Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => {
                file.warn(|| self.locate("the track is cut short; anything after this is lost"));
                Ok((self.tick, Item::End))
            }
            Err(error) => Err(Fault::new(self.locate(&error.to_string()))),
        }
    }

    pub fn locate(&self, message: &str) -> String {
        format!(
            "track {}, byte {}: {message}",
            self.number, self.event_start
        )
    }

    fn read_event(&mut self, file: &mut MidiFile<impl Read + Seek>) -> io::Result<Item> {
        self.tick += self.read_quantity(file)?;
        let mut status = self.cursor.byte(file)?;
        if status < 0x80 {
            let orphan = || io::Error::other("data with no status byte before it");
            status = self.running_status.ok_or_else(orphan)?;
            self.cursor.position -= 1;
        }
        match status {
            ..0xf0 => self.read_message(status, file),
            META => self.read_meta(file),
            sysex::START | sysex::END => self.read_sysex(status, file),
            _ => {
                file.warn(|| {
                    self.locate(&format!(
                        "message {status:02X} has no place in a file, and is skipped"
                    ))
                });
                let data_bytes = match status {
                    0xf1 | 0xf3 => 1,
                    0xf2 => 2,
                    _ => 0,
                };
                self.cursor.skip(data_bytes).map(|()| Item::Other)
            }
        }
    }

    fn read_message(
        &mut self,
        status: u8,
        file: &mut MidiFile<impl Read + Seek>,
    ) -> io::Result<Item> {
        self.running_status = Some(status);
        let data = match status {
            0xc0..0xe0 => [self.cursor.byte(file)?, 0],
            _ => self.cursor.array(file)?,
        };
        if data.iter().any(|&byte| byte > 127) {
            file.warn(|| self.locate("a data byte above 127 is taken as 127"));
        }
        Ok(Item::Message([status, data[0].min(127), data[1].min(127)]))
    }

    fn read_sysex(
        &mut self,
        status: u8,
        file: &mut MidiFile<impl Read + Seek>,
    ) -> io::Result<Item> {
        let length = self.read_quantity(file)?;
        // One byte more than the limit shows that a message is too long.
        let packet = self.read_start(length, MAX_SYSEX_BYTES as u64 + 1, file)?;
        let Some(message) = self.packets.join(status, &packet) else {
            return Ok(Item::Other);
        };
        if SystemMessage::is_damaged_tuning(&message) {
            file.warn(|| self.locate("a tuning message is damaged, and is skipped"));
        }
        Ok(Item::SysEx(message))
    }

    fn read_meta(&mut self, file: &mut MidiFile<impl Read + Seek>) -> io::Result<Item> {
        let kind = self.cursor.byte(file)?;
        let length = self.read_quantity(file)?;
        match (kind, length) {
            (END_OF_TRACK, _) => {
                let unread = self.cursor.remaining();
                if unread > 0 {
                    file.warn(|| {
                        self.locate(&format!(
                            "the track ends {unread} bytes before its stated length"
                        ))
                    });
                }
                Ok(Item::End)
            }
            (PORT, 1..) => {
                self.port = Some(PortName::Number(self.cursor.byte(file)?));
                self.cursor.skip(length - 1).map(|()| Item::Other)
            }
            // A port number takes precedence over a device name.
            (DEVICE_NAME, 1..) if !matches!(self.port, Some(PortName::Number(_))) => {
                let name = self.read_start(length, DEVICE_NAME_BYTES, file)?;
                self.port = Some(PortName::Device(name));
                Ok(Item::Other)
            }
            (SET_TEMPO, 3..) => {
                let [high, middle, low] = self.cursor.array(file)?;
                self.cursor.skip(length - 3)?;
                match u32::from_be_bytes([0, high, middle, low]) {
                    0 => Err(io::Error::other("a tempo of 0 microseconds per beat")),
                    microseconds => Ok(Item::Tempo(microseconds)),
                }
            }
            (SET_TEMPO, _) => Err(io::Error::other("a tempo of fewer than 3 bytes")),
            _ => self.cursor.skip(length).map(|()| Item::Other),
        }
    }

    /// Consumes `length` bytes, and returns the first `most` of them.
    fn read_start(
        &mut self,
        length: u64,
        most: u64,
        file: &mut MidiFile<impl Read + Seek>,
    ) -> io::Result<Vec<u8>> {
        let start = (0..length.min(most)).map(|_| self.cursor.byte(file));
        let start = start.collect::<io::Result<_>>()?;
        self.cursor.skip(length.saturating_sub(most))?;
        Ok(start)
    }

    /// A variable-length quantity: seven bits a byte, highest first. The top bit says that more
    /// follow.
    fn read_quantity(&mut self, file: &mut MidiFile<impl Read + Seek>) -> io::Result<u64> {
        let mut quantity = 0;
        for _ in 0..4 {
            let byte = self.cursor.byte(file)?;
            quantity = quantity << 7 | u64::from(byte & 0x7f);
            if byte < 0x80 {
                return Ok(quantity);
            }
        }
        Err(io::Error::other("a time or a length of more than 4 bytes"))
    }
}
