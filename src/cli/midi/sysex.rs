//! Joins the packets into which a file may cut one System Exclusive message.

use crate::engine::{MAX_SYSEX_BYTES, SystemMessage};

pub const START: u8 = 0xf0;
/// Ends a message. As an event's status, it continues a message or escapes arbitrary bytes.
pub const END: u8 = 0xf7;

#[derive(Default)]
pub struct Packets {
    unfinished: Vec<u8>,
}

impl Packets {
    /// Adds a packet, and returns the message once it is complete.
    pub fn join(&mut self, status: u8, packet: &[u8]) -> Option<Vec<u8>> {
        let mut message = std::mem::take(&mut self.unfinished);
        if status == START {
            message = vec![START];
        }
        message.extend(packet);
        if message.first() != Some(&START) || message.len() > MAX_SYSEX_BYTES {
            return None;
        }
        // Some programs omit the final F7.
        if message.last() == Some(&END) || SystemMessage::parse(&message).is_some() {
            return Some(message);
        }
        self.unfinished = message;
        None
    }
}
