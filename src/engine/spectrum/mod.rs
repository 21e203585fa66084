//! A voice's partials and noise: a source supplies them, and a chain of stages shapes them.
//!
//! ```text
//! ratios:  source → structure → stretch → scale pull → FM → frequency shift
//! levels:  source → band → hard sync → FM → formant → loudness → filter → blur → damping → spread
//! noise:   source → frequency shift → formant, + breath and strike → filter → blur → band → damping
//! ```
//!
//! Each stage declares the buffers that it reads and writes. The chain keeps their contents from
//! block to block, and runs only the stages that write a stale buffer.

mod band;
mod buffers;
mod chain;
mod dependencies;
mod fade;
mod noise;
mod pass;
mod power;
mod shield;
mod source;
mod stage;
mod stages;
mod tables;
mod tone;
mod tract;
mod units;

pub use buffers::{Buffers, Levels};
pub use chain::{Chain, ChainScratch, Settings};
pub use noise::{Bands, NO_NOISE, NoiseLevels, SILENT_BAND};
pub use power::Power;
pub use source::{Playhead, Transport, Weights};
pub use stage::StageControls;
pub use stages::filter_gains;
pub use tables::{Drawn, Tables};
