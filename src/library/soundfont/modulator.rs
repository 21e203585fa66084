//! Modulators, with every controller at rest: only key and velocity still move them.

use super::generator::{ATTENUATION, CUTOFF};
use super::riff::u16_at;
use crate::library::fit::Note;

/// A source is a bit field: an index, these flags, and from bit 10 a curve.
const IS_CONTROLLER: u16 = 1 << 7;
const IS_FALLING: u16 = 1 << 8;
const IS_BIPOLAR: u16 = 1 << 9;
const ABSOLUTE_VALUE: u16 = 2;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Modulator {
    source: u16,
    pub destination: usize,
    amount: i16,
    amount_source: u16,
    transform: u16,
}

/// The defaults that have an effect at rest: velocity and volume (CC 7), each by the square law.
/// The default from velocity to the cutoff is absent, as it is in FluidSynth.
pub const DEFAULTS: [Modulator; 2] = [
    Modulator::attenuating(0x0502),
    Modulator::attenuating(0x0587),
];

impl Modulator {
    const fn attenuating(source: u16) -> Self {
        Self {
            source,
            destination: ATTENUATION,
            amount: 960,
            amount_source: 0,
            transform: 0,
        }
    }

    pub fn parse(record: &[u8]) -> Self {
        Self {
            source: u16_at(record, 0),
            destination: u16_at(record, 2).into(),
            amount: u16_at(record, 4) as i16,
            amount_source: u16_at(record, 6),
            transform: u16_at(record, 8),
        }
    }

    /// A modulator replaces an earlier one that has the same sources and destination.
    pub fn identity(&self) -> (u16, usize, u16) {
        (self.source, self.destination, self.amount_source)
    }

    /// What it adds to its destination.
    pub fn at(&self, note: Note) -> f32 {
        if self.source & 0xff == 0 || self.identity() == (0x0102, CUTOFF, 0x0c02) {
            return 0.0;
        }
        let value =
            f32::from(self.amount) * source(self.source, note) * source(self.amount_source, note);
        if self.transform == ABSOLUTE_VALUE {
            value.abs()
        } else {
            value
        }
    }
}

/// From 0 to 1, or from −1 if it is bipolar. A source that is not defined gives 0.
fn source(bits: u16, note: Note) -> f32 {
    let position = match (bits & IS_CONTROLLER != 0, bits & 0x7f) {
        (false, 0) => return 1.0,
        (false, 2) => note.velocity,
        (false, 3) => note.key,
        // The pitch wheel, balance, pan and the sound controllers rest in the middle.
        (false, 14) | (true, 8 | 10 | 70..=79) => 63.5,
        // The pitch wheel's range, in semitones.
        (false, 16) => 2.0,
        (true, 7) => 100.0,
        (true, 11) => 127.0,
        (false, 10 | 13) | (true, _) => 0.0,
        (false, _) => return 0.0,
    } / 127.0;
    let x = if bits & IS_FALLING != 0 {
        1.0 - position
    } else {
        position
    };
    let is_bipolar = bits & IS_BIPOLAR != 0;
    let curve: fn(f32) -> f32 = match bits >> 10 {
        0 => |x| x,
        1 => concave,
        2 => convex,
        3 if x >= 0.5 => return 1.0,
        3 if is_bipolar => return -1.0,
        _ => return 0.0,
    };
    if is_bipolar {
        curve((2.0 * x - 1.0).abs()).copysign(x - 0.5)
    } else {
        curve(x)
    }
}

/// Times 96 dB, this is the attenuation of a gain of (1 − x)².
fn concave(x: f32) -> f32 {
    (-40.0 / 96.0 * (1.0 - x).max(1e-6).log10()).min(1.0)
}

pub fn convex(x: f32) -> f32 {
    1.0 - concave(1.0 - x)
}
