//! The source when A or B is a recording.
//!
//! `playback` moves a playhead through each side's recording, `reading` takes the partials from
//! under it, `colour` applies the controls of tone, and `morph` makes one sound of the two sides.

mod colour;
mod cursor;
mod formants;
mod head;
mod layout;
mod morph;
mod pairing;
mod playback;
mod reading;
mod seam;

pub use morph::{Readings, RecordedNoise};
pub use playback::{Playback, Playhead};

use crate::engine::setup::Setup;
use crate::patch::{Loop, Param};

/// The controls that only a recording has.
#[derive(Clone, Copy, PartialEq)]
pub struct Transport {
    speed: f64,
    /// From 0 to 1 of the recording's length.
    position: f64,
    looping: Loop,
    keep_formants: f32,
    noise_gain: f32,
    transpose_semitones: f32,
    /// The note's pitch with no bend, glide or modulation, as a key in equal temperament.
    pitch_as_key: f32,
}

impl Transport {
    /// `None` if both sides are drawn.
    pub fn new(setup: &Setup, value: impl Fn(Param) -> f64, key_octaves: f64) -> Option<Self> {
        setup.instruments().iter().any(Option::is_some).then(|| {
            let transpose = setup.resolved.transpose_semitones;
            let octaves =
                (value(Param::Frequency) / 440.0).log2() + value(Param::KeyTrack) * key_octaves;
            Self {
                speed: value(Param::Speed),
                position: value(Param::Position),
                looping: setup.resolved.looping,
                keep_formants: value(Param::KeepFormants) as f32,
                noise_gain: value(Param::Noise) as f32,
                transpose_semitones: transpose as f32,
                pitch_as_key: (69.0 + 12.0 * octaves + transpose) as f32,
            }
        })
    }
}
