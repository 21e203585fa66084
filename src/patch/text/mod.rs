//! Values as text: what a parameter shows, and what a person may type.

mod field;
mod filter_curve;
mod read;
mod route_names;
mod steps;
mod write;

pub use field::Field;
pub use read::key_of_note_name;

use super::Unit;

const VOWELS: [&str; 5] = ["A", "E", "I", "O", "U"];

impl Unit {
    /// The spellings of the unit, each with its size in the value's terms. The first is the one
    /// shown, and the one that a bare number means.
    fn spellings(self) -> &'static [(&'static str, f64)] {
        match self {
            Self::Plain | Self::Vowel => &[("", 1.0)],
            Self::Hertz => &[("Hz", 1.0), ("kHz", 1e3), ("k", 1e3)],
            Self::Seconds => &[("s", 1.0), ("ms", 1e-3), ("sec", 1.0), ("seconds", 1.0)],
            Self::Percent => &[("%", 0.01)],
            Self::Decibels => &[("dB", 1.0)],
            Self::DecibelsPerOctave => &[("dB/oct", 1.0), ("dB/octave", 1.0), ("dB", 1.0)],
            Self::DecibelsPerSecond => &[("dB/s", 1.0), ("dB", 1.0)],
            Self::Semitones => &[("st", 1.0), ("semitones", 1.0), ("semitone", 1.0)],
            Self::Cents => &[("cents", 1.0), ("cent", 1.0), ("ct", 1.0)],
            Self::Samples => &[("samples", 1.0), ("sample", 1.0)],
            Self::Bits => &[("bits", 1.0), ("bit", 1.0)],
        }
    }
}

#[cfg(test)]
mod tests;
