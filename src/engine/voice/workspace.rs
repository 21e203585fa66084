//! Scratch space that all voices share.

use arrayvec::ArrayVec;

use super::stereo::StereoTaps;
use crate::dsp::{
    BLOCK, Block, CoarseSums, MOST_COARSE_BLOCKS, MOST_PHASED_TAPS, Row, SinesScratch,
};
use crate::engine::spectrum::ChainScratch;

pub struct Workspace {
    pub(super) chain: ChainScratch,
    pub(super) glide_weights: [Row; 2],
    pub(super) recorded_turns: Row,
    pub(super) stereo_taps: StereoTaps,
    pub(super) tapped: [Block; MOST_PHASED_TAPS],
    pub sines: SinesScratch,
    /// For each sample of a span: the power of the noise that the voices leave to the shared one.
    /// Empty while that is silent, and between spans.
    pub noise_powers: ArrayVec<f32, { MOST_COARSE_BLOCKS * BLOCK }>,
    pub(super) mean_ratios: Row,
    pub(super) coarse_sums: CoarseSums,
    /// The block of a coarse segment in which it is cut short.
    pub(super) cut_block: [Block; 2],
}

impl Workspace {
    pub fn new() -> Self {
        Self {
            chain: ChainScratch::new(),
            glide_weights: [Row::ZERO; 2],
            recorded_turns: Row::ZERO,
            stereo_taps: [const { [Row::ZERO; 2] }; _],
            tapped: [[0.0; BLOCK]; _],
            sines: SinesScratch::EMPTY,
            noise_powers: ArrayVec::new(),
            mean_ratios: Row::ZERO,
            coarse_sums: CoarseSums::EMPTY,
            cut_block: [[0.0; BLOCK]; _],
        }
    }
}
