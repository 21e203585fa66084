//! The controls that only a recording has.

use crate::engine::setup::Setup;
use crate::patch::{Loop, Param};

#[derive(Clone, Copy, PartialEq)]
pub struct Transport {
    pub speed: f64,
    /// From 0 to 1 of the recording's length.
    pub position: f64,
    pub looping: Loop,
    pub keep_formants: f32,
    pub noise_gain: f32,
    /// 1 leaves a stereo recording as it is.
    pub width: f32,
    pub transpose_semitones: f32,
    /// The note's pitch with no bend, glide or modulation, as a key in equal temperament.
    pub pitch_as_key: f32,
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
                width: value(Param::RecordingWidth) as f32,
                transpose_semitones: transpose as f32,
                pitch_as_key: (69.0 + 12.0 * octaves + transpose) as f32,
            }
        })
    }
}
