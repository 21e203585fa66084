//! The time by which playheads move on in one go: a block, or a coarse segment.

use crate::engine::setup::Setup;

#[derive(Clone, Copy)]
pub struct Interval {
    pub blocks: usize,
    pub block_seconds: f64,
    /// For [`crate::dsp::Smoother::approach`], in one block.
    pub speed: f64,
}

impl Interval {
    #[inline]
    pub fn new(blocks: usize, setup: &Setup) -> Self {
        Self {
            blocks,
            block_seconds: setup.blocks_per_second.recip(),
            speed: setup.speeds.slow,
        }
    }

    #[inline]
    pub fn seconds(self) -> f64 {
        self.blocks as f64 * self.block_seconds
    }
}
