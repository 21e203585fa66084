//! What every reader gives: programs, each a list of regions that play samples.

use std::ops::RangeInclusive;

use super::Sample;
use super::fit::Area;
use crate::model::Articulation;

#[derive(Debug)]
pub struct SampleLibrary {
    /// There is at least one, and the first is the default.
    pub programs: Vec<Program>,
    /// Each sample once, however many regions play it.
    pub samples: Vec<Sample>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Program {
    pub name: String,
    /// What `--program` takes as its number: General MIDI's from 1, or its place in the list. No
    /// two programs of a library have the same.
    pub number: Option<u32>,
    /// At least one has a sample.
    pub regions: Vec<Region>,
    /// What the library asks for and Argand does not do, each in a few words and once.
    pub left_out: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Region {
    /// An index into [`SampleLibrary::samples`]. With `None` the region is silent, and is there only to
    /// choke others.
    pub sample: Option<usize>,
    pub keys: RangeInclusive<u8>,
    pub velocities: RangeInclusive<u8>,
    /// The key that plays the sample as recorded, before `tune_semitones`. `None` leaves it to the
    /// sample's header.
    pub root: Option<f32>,
    /// A key sounds (key − root) · `key_tracking` + `tune_semitones` above the recording.
    pub tune_semitones: f32,
    /// Multiplies the sample's values, in each channel, at the top of the velocity curve.
    pub gain: f32,
    /// The first frame that plays.
    pub start: u64,
    /// The frame after the last that plays; `None` for the sample's end.
    pub end: Option<u64>,
    /// The loop's first frame and the one after its last. `None` leaves one to the sample's header
    /// or, if that has no loop, to the sample's own start or end.
    pub loop_frames: [Option<u64>; 2],
    /// Its `span_seconds` is worked out later, from `start` and `end`. With no `loop_mode`, the
    /// region loops if its sample's header has a loop.
    pub articulation: Articulation,
}

impl Region {
    /// Plays the whole sample at its own level.
    pub(super) fn new(sample: Option<usize>, area: &Area) -> Self {
        Self {
            sample,
            keys: area.keys.clone(),
            velocities: area.velocities.clone(),
            root: None,
            tune_semitones: 0.0,
            gain: 1.0,
            start: 0,
            end: None,
            loop_frames: [None; 2],
            articulation: Articulation::default(),
        }
    }
}
