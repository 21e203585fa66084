//! Events that the framework would drop or misread. The CLAP and VST3 shims encode them as system
//! exclusive data, which the framework passes to the process callback unchanged.

use nice_plug::prelude::SysExMessage;

use super::sysex::SysExLocation;
use crate::engine::{Expression, Pattern};
use crate::patch::Param;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ShimMessage {
    /// The host gave no audio buffer: play the events, and let no time pass.
    NoAudio,
    /// Beats per minute, and the song position in beats while the song plays.
    Transport(f64, Option<f64>),
    /// A point of automation.
    Position(Param, f32),
    /// An offset to a parameter's position, for all notes.
    Modulation(Param, f32),
    Expression(Pattern, Expression, f32),
    SystemExclusive(SysExLocation),
    SystemReset,
}

/// The status byte, the kind, and five numbers of eight bytes. NaN stands for `None`.
pub type Bytes = [u8; 2 + 5 * 8];

/// MIDI leaves this status undefined, so no device sends a shim message by chance.
const STATUS: u8 = 0xF4;
const MIDI_SYSTEM_EXCLUSIVE: u8 = 0xF0;
const MIDI_SYSTEM_RESET: u8 = 0xFF;

/// Kinds 0 to 4 are these expressions.
const EXPRESSIONS: [Expression; 5] = [
    Expression::Tuning,
    Expression::Volume,
    Expression::Pan,
    Expression::Brightness,
    Expression::Pressure,
];
const NOTE_MODULATION: u8 = 5;
const MODULATION: u8 = 6;
const TRANSPORT: u8 = 7;
const NO_AUDIO: u8 = 8;
const POSITION: u8 = 9;
const SYSTEM_EXCLUSIVE: u8 = 10;
const SYSTEM_RESET: u8 = 11;

impl ShimMessage {
    /// The message for a host's SysEx event, which is also how VST3 sends a system reset.
    ///
    /// # Safety
    /// `start` is null, or the first of `length` bytes.
    pub unsafe fn system(start: *const u8, length: u32) -> Option<Self> {
        if length == 0 {
            return None;
        }
        // SAFETY: as the caller promises.
        let first = unsafe { start.as_ref() }?;
        Some(match (*first, length) {
            (MIDI_SYSTEM_RESET, 1) => Self::SystemReset,
            _ => Self::SystemExclusive(SysExLocation::in_host(start, length)),
        })
    }

    pub fn to_bytes(self) -> Bytes {
        let index = |param: Param| Some(param as usize as f64);
        let (kind, numbers): (u8, &[Option<f64>]) = match self {
            Self::NoAudio => (NO_AUDIO, &[]),
            Self::SystemReset => (SYSTEM_RESET, &[]),
            Self::Transport(tempo, beats) => (TRANSPORT, &[Some(tempo), beats]),
            Self::Position(param, value) => (POSITION, &[Some(value.into()), index(param)]),
            Self::Modulation(param, value) => (MODULATION, &[Some(value.into()), index(param)]),
            Self::SystemExclusive(SysExLocation { start, length }) => (
                SYSTEM_EXCLUSIVE,
                &[(start >> 32) as u32, start as u32, length].map(|it| Some(it.into())),
            ),
            Self::Expression(notes, expression, value) => {
                let kind = EXPRESSIONS.iter().position(|&known| known == expression);
                let param = match expression {
                    Expression::Modulation(param) => index(param),
                    _ => None,
                };
                let [channel, key] = [notes.channel, notes.key].map(|part| part.map(f64::from));
                let id = notes.id.map(f64::from);
                let kind = kind.map_or(NOTE_MODULATION, |kind| kind as u8);
                (kind, &[Some(value.into()), param, channel, key, id])
            }
        };
        let mut bytes = [STATUS; size_of::<Bytes>()];
        bytes[1] = kind;
        for (chunk, number) in bytes[2..].as_chunks_mut().0.iter_mut().zip(numbers) {
            *chunk = number.unwrap_or(f64::NAN).to_ne_bytes();
        }
        bytes
    }
}

impl SysExMessage for ShimMessage {
    type Buffer = Bytes;

    fn from_buffer(bytes: &[u8]) -> Option<Self> {
        match *bytes.first()? {
            MIDI_SYSTEM_RESET => return Some(Self::SystemReset),
            MIDI_SYSTEM_EXCLUSIVE => {
                return Some(Self::SystemExclusive(SysExLocation::keep(bytes)));
            }
            _ => {}
        }
        let [STATUS, kind, numbers @ ..] = Bytes::try_from(bytes).ok()? else {
            return None;
        };
        let number = |index: usize| {
            Some(f64::from_ne_bytes(numbers.as_chunks().0[index])).filter(|it| !it.is_nan())
        };
        let param = || Param::ALL.get(number(1)? as usize).copied();
        let expression = match kind {
            NO_AUDIO => return Some(Self::NoAudio),
            SYSTEM_RESET => return Some(Self::SystemReset),
            TRANSPORT => return Some(Self::Transport(number(0)?, number(1))),
            POSITION => return Some(Self::Position(param()?, number(0)? as f32)),
            MODULATION => return Some(Self::Modulation(param()?, number(0)? as f32)),
            SYSTEM_EXCLUSIVE => {
                return Some(Self::SystemExclusive(SysExLocation {
                    start: (number(0)? as u64) << 32 | number(1)? as u64,
                    length: number(2)? as u32,
                }));
            }
            NOTE_MODULATION => Expression::Modulation(param()?),
            _ => *EXPRESSIONS.get(usize::from(kind))?,
        };
        let notes = Pattern {
            channel: number(2).map(|channel| channel as u8),
            key: number(3).map(|key| key as u8),
            id: number(4).map(|id| id as i32),
        };
        Some(Self::Expression(notes, expression, number(0)? as f32))
    }

    fn as_buffer(&self) -> (Bytes, usize) {
        (self.to_bytes(), size_of::<Bytes>())
    }
}
