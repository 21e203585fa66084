//! Each partial's frequency over the note's.

use fearless_simd::Simd;

use crate::dsp::math::log2;
use crate::dsp::{Chunks, KeptRow, Row};
use crate::engine::spectrum::band::Band;

#[derive(Clone)]
pub struct Ratios {
    pub row: Row,
    /// Counts the writes of `row`. It is the key of whatever is cached from the ratios.
    pub revision: u64,
    /// log₂ of the ratios, computed on demand by [`Self::octaves`].
    pub octaves: KeptRow,
    /// The chunks that have ratios, those still fading out included.
    pub chunks: Chunks,
    /// The chunks for which `Scratch::glides` was written along with `row`.
    pub gliding: Chunks,
    /// Among the partials that the source has: the lowest ratio in each chunk, and overall.
    pub lowest_in_chunk: [f32; Chunks::COUNT],
    pub lowest: f32,
    /// Only in a fade can a partial that sounds lie higher.
    pub highest: f32,
}

impl Ratios {
    pub const NONE: Self = Self {
        row: Row::ZERO,
        revision: 0,
        octaves: KeptRow::UNKNOWN,
        chunks: Chunks::NONE,
        gliding: Chunks::NONE,
        lowest_in_chunk: [0.0; Chunks::COUNT],
        lowest: 1.0,
        highest: 1.0,
    };

    /// Whether the band passes every partial at full level.
    pub fn fit(&self, band: Band) -> bool {
        band.passes_whole(self.lowest, self.highest)
    }

    /// log₂ of the ratios, valid within `chunks`.
    #[inline(always)]
    pub fn octaves<S: Simd>(&mut self, simd: S, chunks: Chunks) -> &Row {
        for at in self.octaves.missing((), chunks).iter() {
            let octaves = log2(self.row.wide(simd, at));
            self.octaves.row.set_wide(at, octaves);
        }
        &self.octaves.row
    }
}
