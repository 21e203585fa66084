//! A recording as packed rows, which the engine reads at any place with no allocation.
//!
//! Each frame has an index with an entry for each chunk of sixteen oscillators. A chunk that sounds
//! has data of its own, and all frames through which it is silent share one set. So a piano's tail
//! takes only the memory of the partials that are left.

mod column;
mod frame;
mod packed;
mod prefetch;
mod unpack;

use super::NOISE_BANDS;
use crate::dsp::math::WIDE;
pub use frame::Frame;
pub use packed::{PackedChunk, PackedFrame};
pub use unpack::bytes_per_frame;

/// Whatever is stored, levels and ratios stay within these.
const MOST_LEVEL: f32 = 16.0;
const LEAST_RATIO: f32 = 1e-5;
const MOST_RATIO: f32 = 24_000.0;

/// The least level that is not silence (−140 dB), so that no product of levels is denormal.
const LEAST_LEVEL: f32 = 1e-7;

/// A time, as `fraction` (0 to 1) of the way from `frame` to the next, which always exists.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Place {
    pub frame: usize,
    pub fraction: f32,
}

/// A word for each lane of a chunk. A chunk has two such lines in mono and four in stereo:
///
/// | line | bits |
/// |---|---|
/// | 0 | the ratio, as an `f32` |
/// | 1 | the top 24 of the level's `f32`, and 8 of the phase in 256ths of a turn |
/// | 2 | the mid's sine and cosine weights, 16 each |
/// | 3 | the side's |
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Line([u32; WIDE]);

const PHASE_MASK: u32 = 0xff;

/// In stereo, a band's word has the top 16 bits of its level's `f32`, 8 of its left power and 8 of
/// its side level: see [`NoiseImage`](super::NoiseImage). In mono it is the whole `f32`.
const STEREO_NOISE_MASK: u32 = 0xffff_0000;
const LEFT_POWER_OF_ONE: f32 = 127.0;
const SIDE_LEVEL_OF_ONE: f32 = 255.0;

/// Set in the index entry of a silent chunk. Its ratios are to be multiplied by the frame's pitch.
const SILENT_FLAG: u32 = 1 << 31;

pub struct Frames {
    pub seconds: Vec<f64>,
    /// For as many equal spans of time as there are frames, the frame in which each begins.
    span_frames: Vec<u32>,
    spans_per_second: f64,
    pub slots: usize,
    is_stereo: bool,
    /// By frame and chunk: the chunk's first line.
    index: Vec<u32>,
    lines: Vec<Line>,
    noise: Vec<[u32; NOISE_BANDS]>,
    pitches: Vec<f32>,
    totals: Vec<f32>,
    /// The integral of the total level squared, up to each frame.
    pub energies: Vec<f64>,
    /// The memory that all of this takes.
    pub bytes: usize,
}

impl Frames {
    /// The last frame that begins by this time and has a next, or else the first.
    pub fn at(&self, seconds: f64) -> usize {
        let span = ((seconds * self.spans_per_second) as u32 as usize).min(self.seconds.len());
        let [first, last] = [span, span + 1].map(|span| self.span_frames[span] as usize);
        first + self.seconds[first + 1..last + 1].partition_point(|&time| time <= seconds)
    }

    #[inline(always)]
    pub fn get(&self, frame: usize) -> PackedFrame<'_> {
        let chunks = self.slots / WIDE;
        PackedFrame {
            index: &self.index[frame * chunks..][..chunks],
            lines: &self.lines,
            noise: &self.noise[frame],
            noise_mask: if self.is_stereo {
                STEREO_NOISE_MASK
            } else {
                u32::MAX
            },
            pitch: self.pitches[frame],
            level: self.totals[frame],
        }
    }
}
