//! Recordings to an instrument: samples in, a model out. `docs/resynthesis.md` gives the method.
//!
//! ```text
//! input → signal → pitch → partials → noise → tracks → oscillators     for each take
//!                                             sustain → keymap   for the instrument
//! ```

pub mod cycles;
mod decimation;
mod findings;
mod grid;
mod header_loop;
mod image;
mod input;
mod keymap;
mod kick;
mod labels;
mod loudness;
mod member;
mod mix;
mod noise;
mod noise_curves;
mod note;
mod onset;
mod oscillators;
mod partials;
mod parts;
mod phasors;
mod phrase;
mod pitch;
mod progress;
mod resample;
mod signal;
mod spectrum;
mod sustain;
mod swing;
pub mod table;
mod take;
#[cfg(test)]
mod tests;
mod thin;
mod tracks;

use std::fmt;

use crate::file::Fault;
pub use input::{
    EXTENSIONS, WAVETABLE_EXTENSION, read_bytes, read_file, read_wavetable, seconds_of_file,
    seconds_of_start, stated_cycle_size,
};
pub use keymap::{add, lay_out, remove};
pub use member::{Member, analyze};
use progress::Cancelled;
pub use take::Take;

/// The most text for a second of sound. With the rest of a preset, it stays under 100 kB.
pub const MOST_BYTES_PER_SECOND: usize = 90_000;

#[derive(Debug)]
pub enum Error {
    Cancelled,
    Take(Fault),
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Cancelled => write!(out, "the analysis was cancelled"),
            Self::Take(fault) => fault.fmt(out),
        }
    }
}

impl std::error::Error for Error {}

impl From<Cancelled> for Error {
    fn from(_: Cancelled) -> Self {
        Self::Cancelled
    }
}
