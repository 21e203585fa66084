//! Numbers in, numbers out. Start with `oscillator.rs`: the bank is that, made fast.

mod bank;
pub mod bessel;
mod block;
mod chunks;
mod curvature;
mod curve;
pub mod effects;
mod envelope;
mod instruction_set;
mod lfo;
pub mod math;
mod memo;
pub mod modes;
mod oscillator;
mod resonators;
mod row;
mod smoother;
mod sounding;
mod warp;
mod word_length;

pub use bank::{
    Bank, CoarseSamples, CoarseSegment, CoarseSums, MOST_COARSE_BLOCKS, MOST_PHASED_TAPS,
    MOST_SEGMENT_PARTIALS, Method, NoiseBank, NoiseBlock, Partials, PhasedTap, Segment,
    SegmentBlock, SinesScratch, StartPhases, Tap,
};
pub use block::{BLOCK, Block, add_product, add_ramped, fade_in_over};
pub(crate) use chunks::in_steps;
pub use chunks::{Chunks, ones};
pub use curve::Curve;
pub use envelope::{Envelope, EnvelopeShape, FADE_SECONDS};
pub use instruction_set::chosen_instruction_set;
#[cfg(test)]
pub use instruction_set::instruction_sets;
pub use lfo::{LfoShape, seeded_bipolar};
pub use memo::{KeptRow, Memo};
pub use oscillator::{Algorithm, Oscillator};
pub use resonators::{Resonators, Sums};
pub use row::{GROUP, Row, slot_of, slots_for};
pub use smoother::Smoother;
pub use sounding::Sounding;
pub use warp::{add_glides, bend_evenly, correctable, glide_radians};

/// The most partials that a voice has.
pub const MAX_PARTIALS: usize = 1024;

/// Rises from 0 to 1 as `x` does, with no corner at either end.
pub fn smoothstep(x: f64) -> f64 {
    x * x * (3.0 - 2.0 * x)
}
