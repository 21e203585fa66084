//! Space that all voices share. What an update leaves here holds until the next, of any voice.

use crate::dsp::Row;
use crate::engine::spectrum::buffers::Scratch;
use crate::engine::spectrum::source::{Playback, Readings};

pub struct ChainScratch {
    pub(super) stages: Scratch,
    pub(super) readings: Readings,
    /// The playheads at the end of a segment.
    pub(super) ahead: Playback,
}

impl ChainScratch {
    pub fn new() -> Self {
        Self {
            stages: Scratch::EMPTY,
            readings: Readings::EMPTY,
            ahead: Playback::default(),
        }
    }

    /// The ratios that sounded in the last block, if `Buffers::ratios_moved`.
    pub fn earlier_ratios(&self) -> &Row {
        &self.stages.earlier_ratios
    }

    /// How far each ratio has moved since the last block, within `Buffers::gliding`.
    pub fn glides(&self) -> &Row {
        &self.stages.glides
    }

    /// The partials' stereo images, if `Buffers::has_images`, and the source's levels. An image
    /// means nothing where that level is zero.
    pub fn images(&self) -> (&[Row; 4], &Row) {
        let supplied = &self.stages.supplied;
        (&supplied.images, &supplied.recorded_levels)
    }
}
