//! The time by which playheads move on in one go: a block, or a coarse segment.

use crate::engine::setup::Setup;

#[derive(Clone, Copy)]
pub struct Interval {
    pub blocks: f64,
    pub seconds: f64,
    /// For [`crate::dsp::Smoother::approach`].
    pub speed: f64,
}

impl Interval {
    #[inline]
    pub fn new(blocks: usize, setup: &Setup) -> Self {
        let blocks = blocks as f64;
        Self {
            blocks,
            seconds: blocks / setup.blocks_per_second,
            speed: (blocks * setup.speeds.slow).min(1.0),
        }
    }
}
