//! Events and a patch in, samples out. Knows no framework.
//!
//! `allocation` and `controllers` hold the rules of playing, and `zones` those of sample libraries.
//! A `voice` turns a note into samples, with the partials that `spectrum` gives it and the
//! modulation of the `matrix`. `synthesizer` joins them all.

mod allocation;
mod arpeggio;
mod background;
mod clock;
mod controllers;
mod effects;
mod event;
mod humanize;
mod matrix;
mod pool;
mod setup;
mod shared;
mod spectrum;
mod sympathy;
mod synthesizer;
mod sysex;
#[cfg(test)]
mod tests;
mod timing;
mod voice;
mod zones;

pub use controllers::{CHANNELS_PER_PORT, PORTS};
pub use event::{Event, Expression, Note, Pattern};
pub use pool::MAX_VOICES;
pub use spectrum::filter_gains;
pub use synthesizer::{Engine, Snapshot, TuningInForce};
pub use sysex::{MAX_SYSEX_BYTES, SystemMessage};
pub use voice::{PartialView, VoiceView};
