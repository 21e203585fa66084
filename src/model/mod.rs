//! Recordings as partials and noise: what the analysis makes, presets keep and the engine plays.
//!
//! ```text
//! RecordingCurves (curves) → bytes → Recording (rows of frames) → Zone → Instrument
//! ```
//!
//! A [`Recording`] is only ever made from its stored bytes, so a fresh one and a loaded one are the same.

mod articulation;
mod brush;
mod bytes;
mod curve;
mod curves;
mod frames;
pub mod image;
mod instrument;
mod loop_span;
pub mod modes;
mod neighbours;
pub mod noise;
mod ranges;
mod recording;
#[cfg(test)]
mod stereo_tests;
mod stored;
mod stored_image;
mod table_kind;
#[cfg(test)]
mod tests;
mod vibrato;
mod zone;

pub use articulation::{
    Articulation, Choke, Crossfade, LevelEnvelope, LoopMode, LowPass, RoundRobin, StageTime,
    Trigger,
};
pub use brush::{Area, Stroke};
pub use curve::Curve;
pub use curves::{NoiseImage, RecordingCurves, Track};
pub use frames::{Frame, PackedChunk, PackedFrame, Place, bytes_per_frame};
pub use image::{ImageCurve, ImagePoint};
#[cfg(test)]
pub use instrument::MAX_EMBEDDED_BYTES;
pub use instrument::{
    Instrument, Origin, StoredFile, check_recording_count, check_total, check_zone_count,
    first_format,
};
pub use loop_span::LoopSpan;
pub use neighbours::Neighbours;
pub use noise::{BandFrequencies, NOISE_BANDS};
pub use recording::Recording;
pub use table_kind::TableKind;
pub use vibrato::Vibrato;
pub use zone::{Zone, hertz_of_key, key_of_hertz};

/// The most recordings in one instrument, and the most zones that play them.
pub const MAX_RECORDINGS: usize = 4096;
pub const MAX_ZONES: usize = 16_384;

/// The most memory that one instrument's frames may take.
pub const MAX_DECODED_BYTES: usize = 4_000_000_000;

/// The longest recording.
pub const MAX_SECONDS: f32 = 60.0;
