//! What every reader gives: programs, each a list of regions that play samples.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use crate::model::Articulation;

pub struct Library {
    /// There is at least one.
    pub programs: Vec<Program>,
    /// Each sample once, however many regions play it.
    pub samples: Vec<Sample>,
}

pub struct Program {
    pub name: String,
    /// What `--program` takes as its number: General MIDI's from 1, or its place in the list.
    pub number: Option<u32>,
    pub regions: Vec<Region>,
    /// What the library asks for and Argand does not do, each in a few words and once.
    pub left_out: Vec<String>,
}

pub struct Region {
    /// An index into [`Library::samples`].
    pub sample: usize,
    pub keys: RangeInclusive<u8>,
    pub velocities: RangeInclusive<u8>,
    /// The key, with its tuning as a fraction, that plays the sample as recorded. `None` leaves it
    /// to the sample's header.
    pub root: Option<f32>,
    /// Multiplies the sample's values, in each channel, at the top of the velocity curve.
    pub gain: f32,
    /// The first frame that plays.
    pub start: u64,
    /// The frame after the last that plays; `None` for the sample's end.
    pub end: Option<u64>,
    /// The loop's first frame and the one after its last; `None` leaves one to the sample's header.
    pub loop_frames: [Option<u64>; 2],
    /// Its `span_seconds` is worked out later, from `start` and `end`. With no `loop_mode`, the
    /// region loops if its sample's header has a loop.
    pub articulation: Articulation,
}

/// Where a sound lies. Nothing is decoded until it is asked for.
pub enum Sample {
    File(PathBuf),
}
