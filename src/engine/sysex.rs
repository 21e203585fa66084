//! The System Exclusive messages that Argand obeys, whichever device they are addressed to.
//!
//! Checksums are not checked. Senders disagree about which bytes they cover, and some send none.

use crate::tuning::Retuning;

/// Longer messages are ignored. A single note tuning change of 127 keys has 517 bytes.
pub const MAX_SYSEX_BYTES: usize = 520;

const NON_REAL_TIME: u8 = 0x7e;
const REAL_TIME: u8 = 0x7f;
const ROLAND: u8 = 0x41;
const YAMAHA: u8 = 0x43;
const TUNING_STANDARD: u8 = 0x08;

#[derive(Debug, PartialEq)]
pub enum SystemMessage<'a> {
    /// General MIDI 1 or 2 on or off, a GS reset, XG on, or an MT-32's reset.
    Reset,
    /// 0 to 1.
    Volume(f64),
    /// −1 to 1.
    Balance(f64),
    FineTuning {
        semitones: f64,
    },
    CoarseTuning {
        semitones: f64,
    },
    Retuning(Retuning<'a>),
}

impl<'a> SystemMessage<'a> {
    /// `None` for a message that is unknown or damaged. `F0` and `F7` may be left out.
    pub fn parse(bytes: &'a [u8]) -> Option<Self> {
        let body = body(bytes);
        if bytes.len() > MAX_SYSEX_BYTES || !body.is_ascii() {
            return None;
        }
        match *body {
            [
                kind @ (NON_REAL_TIME | REAL_TIME),
                _,
                TUNING_STANDARD,
                form,
                ref data @ ..,
            ] => Retuning::parse(form, data, kind == REAL_TIME).map(Self::Retuning),
            [NON_REAL_TIME, _, 0x09, 1..=3] => Some(Self::Reset),
            [REAL_TIME, _, 0x04, control, low, high] => Self::device_control(control, low, high),
            [ROLAND, _, 0x42, 0x12, ref address_and_data @ ..] => Self::gs(address_and_data),
            [ROLAND, _, 0x16, 0x12, 0x7f, ..] => Some(Self::Reset),
            [YAMAHA, 0x10..=0x1f, 0x4c, 0, 0, ref address_and_data @ ..] => {
                Self::xg(address_and_data)
            }
            _ => None,
        }
    }

    /// Whether a message begins as a tuning does, but cannot be read as one.
    pub fn is_damaged_tuning(bytes: &[u8]) -> bool {
        let is_tuning = matches!(
            body(bytes),
            [
                NON_REAL_TIME | REAL_TIME,
                _,
                TUNING_STANDARD,
                1 | 2 | 4..=9,
                ..
            ]
        );
        is_tuning && SystemMessage::parse(bytes).is_none()
    }

    fn device_control(control: u8, low: u8, high: u8) -> Option<Self> {
        let value = f64::from(high) * 128.0 + f64::from(low);
        let centred = (value - 8192.0) / 8192.0;
        Some(match control {
            1 => Self::Volume(value / 16_383.0),
            2 => Self::Balance(centred),
            3 => Self::FineTuning { semitones: centred },
            4 => Self::key_shift(high),
            _ => return None,
        })
    }

    fn gs(address_and_data: &[u8]) -> Option<Self> {
        Some(match *address_and_data {
            // The second address is the SC-88's choice of mode, which resets it too.
            [0x40 | 0x00, 0, 0x7f, _, ..] => Self::Reset,
            [0x40, 0, 0, a, b, c, d, ..] => Self::master_tune([a, b, c, d]),
            [0x40, 0, 4, volume, ..] => Self::Volume(f64::from(volume) / 127.0),
            [0x40, 0, 5, shift, ..] => Self::key_shift(shift),
            [0x40, 0, 6, pan, ..] => Self::Balance((f64::from(pan) - 64.0) / 63.0),
            _ => return None,
        })
    }

    fn xg(address_and_data: &[u8]) -> Option<Self> {
        Some(match *address_and_data {
            [0x7e | 0x7f, 0] => Self::Reset,
            [0, a, b, c, d] => Self::master_tune([a, b, c, d]),
            [4, volume] => Self::Volume(f64::from(volume) / 127.0),
            [6, shift] => Self::key_shift(shift),
            _ => return None,
        })
    }

    /// Four bits to a byte, in tenths of a cent, centred at 1024.
    fn master_tune(nibbles: [u8; 4]) -> Self {
        let value = (nibbles.iter()).fold(0, |value, nibble| value << 4 | u16::from(nibble & 15));
        Self::FineTuning {
            semitones: (f64::from(value.min(2047)) - 1024.0) / 1000.0,
        }
    }

    fn key_shift(value: u8) -> Self {
        Self::CoarseTuning {
            semitones: f64::from(value) - 64.0,
        }
    }
}

fn body(bytes: &[u8]) -> &[u8] {
    let bytes = bytes.strip_prefix(&[0xf0]).unwrap_or(bytes);
    bytes.strip_suffix(&[0xf7]).unwrap_or(bytes)
}
