//! What the source and every stage are told about the block that they compute.

use super::band::Band;
use super::tone::Tone;
use crate::engine::setup::Setup;

#[derive(Clone, Copy)]
pub struct Pass<'a> {
    pub setup: &'a Setup,
    pub tone: &'a Tone,
    pub fundamental_hertz: f32,
    pub band: Band,
    /// The fraction of the way from the last block's values to the targets: 1, except in a fade.
    pub part: f32,
    /// Whether that fade leads to other spectra, recordings or another tuning.
    pub fades_tables: bool,
    /// Whether this is the note's first block.
    pub is_first: bool,
    /// Whether A or B is a recording. If so, every buffer is stale in every block, the levels rise
    /// from silence in the first, and each partial's own glide is rendered.
    pub is_recorded: bool,
}

impl Pass<'_> {
    pub fn is_fading(self) -> bool {
        self.part < 1.0
    }
}
