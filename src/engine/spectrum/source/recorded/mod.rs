//! The source when A or B is a recording.
//!
//! `playback` moves a playhead through each side's recording, `reading` interpolates the frames
//! at the playhead, `blend` mixes neighbouring zones, `colour` applies the controls of tone, and `morph` mixes the two sides.

mod blend;
mod colour;
mod cursor;
mod extend;
mod formants;
mod head;
mod image;
mod interval;
mod join;
mod layout;
mod morph;
mod morph_images;
mod pairing;
mod playback;
mod reader;
mod reading;
mod seam;
mod transport;
mod vibrato;
mod zone_level;

pub use image::Weights;
pub use morph::{Readings, RecordedSource};
pub use playback::{Playback, Playhead};
pub use transport::Transport;
