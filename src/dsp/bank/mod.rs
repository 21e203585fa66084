//! Up to 1024 oscillators, a vector at a time. The code is generic over the instruction set.
//!
//! `stepwise` runs any algorithm exactly as `oscillator.rs` does. At full word length the phasors
//! use faster kernels, which start from the values in `initial`: `steady` for constant levels,
//! `ramp` for levels that move, `solo` for one partial, `phased` for a stereo recording,
//! `symmetric` for `noise` and the packed partials of a `segment`, and `coarse` for faint voices.

mod cells;
mod coarse;
mod coefficients;
mod correction;
mod initial;
mod lanes;
mod noise;
mod phased;
mod ramp;
mod recurrence;
mod render;
mod segment;
mod solo;
mod steady;
mod stepwise;
mod symmetric;
#[cfg(test)]
mod tests;
mod tune;

use super::word_length::{FULL_WORD, usable_interval};
use super::{Algorithm, BLOCK, Row, Sounding};
use cells::Cells;
pub use coarse::{CoarseSamples, CoarseSegment, CoarseSums, MOST_COARSE_BLOCKS};
use lanes::Pair;
pub use noise::{NoiseBank, NoiseBlock};
pub use phased::{MOST_PHASED_TAPS, PhasedTap};
use recurrence::two_pole_im;
pub use segment::{MOST_SEGMENT_PARTIALS, Segment, SegmentBlock};
pub use symmetric::SinesScratch;

/// How the oscillators compute.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Method {
    algorithm: Algorithm,
    word_length: u32,
    renorm_interval: u32,
}

impl Method {
    pub fn new(algorithm: Algorithm, word_length: u32, renorm_interval: u32) -> Self {
        Self {
            algorithm,
            word_length,
            renorm_interval: usable_interval(renorm_interval, word_length),
        }
    }

    pub fn has_full_word(self) -> bool {
        self.word_length == FULL_WORD
    }

    fn corrects(self) -> bool {
        matches!(
            self.algorithm,
            Algorithm::PhasorTaylor | Algorithm::PhasorExact
        )
    }

    /// Whether the fast kernels apply. They step by w¹⁶, which would hide a short word's drift, and
    /// they correct at most once a block.
    fn can_stride(self) -> bool {
        self.has_full_word()
            && (self.algorithm == Algorithm::PhasorFree
                || self.corrects() && self.renorm_interval >= BLOCK as u32)
    }
}

/// What the bank plays in one block.
pub struct Partials<'a> {
    pub method: Method,
    /// Frequencies are this times the ratios.
    pub turns_per_sample: f64,
    pub ratios: &'a Row,
    /// Those of the last block, if they differ. Only the chunks that sounded in it are read.
    pub earlier_ratios: Option<&'a Row>,
    pub sounding: &'a Sounding,
    /// The phases of the partials that start in this block, if the source knows them. If not, each
    /// gets the phase that it would have had it sounded from the start of the note.
    pub start_turns: Option<&'a Row>,
}

/// Partial k starts at `all` + (k − 1)·`per_partial` + `scatter`·`scattered`[k], in turns.
#[derive(Clone, Copy)]
pub struct StartPhases {
    pub all: f32,
    pub per_partial: f32,
    pub scatter: f32,
    pub scattered: &'static Row,
    pub numbers: &'static Row,
}

impl StartPhases {
    const ALIGNED: Self = Self {
        all: 0.0,
        per_partial: 0.0,
        scatter: 0.0,
        scattered: &Row::ZERO,
        numbers: &Row::ZERO,
    };
}

/// One weighted sum of the partials: Σ level·sin(phase + lead).
#[derive(Clone, Copy)]
pub struct Tap<'a> {
    /// At the end of the block.
    pub levels: &'a Row,
    /// At its start, if they differ. Each level moves in a straight line.
    pub earlier_levels: Option<&'a Row>,
    /// The (cos, sin) of the phase lead, or `None` for no lead. (0, 1) gives the cosines.
    pub lead: Option<(f32, f32)>,
}

impl<'a> Tap<'a> {
    #[inline(always)]
    fn start_levels(&self) -> &'a Row {
        self.earlier_levels.unwrap_or(self.levels)
    }

    /// Whether one pass of a kernel can render both.
    #[inline(always)]
    fn pairs_with(&self, other: &Self) -> bool {
        self.lead == other.lead && self.earlier_levels.is_some() == other.earlier_levels.is_some()
    }
}

#[derive(Clone)]
pub struct Bank {
    cells: Cells,
    /// What the coefficients were made for; `None` before the first block of a note.
    tuned: Option<(Method, f64)>,
    /// The phase of a partial of ratio 1. Partials that start late take theirs from it, so that a
    /// sawtooth keeps its shape.
    turns: f64,
    phases: StartPhases,
    since_correction: u32,
    /// Blocks left in which drifted phasors return to the unit circle.
    recovery_blocks: u32,
    /// Blocks since every w was last computed from its angle.
    incremental_blocks: u32,
}

impl Bank {
    /// For partials in the first `slots`.
    pub fn new(slots: usize) -> Self {
        Self {
            cells: Cells::new(slots),
            tuned: None,
            turns: 0.0,
            phases: StartPhases::ALIGNED,
            since_correction: 0,
            recovery_blocks: 0,
            incremental_blocks: 0,
        }
    }

    /// Takes over the oscillators of another bank in the chunks at these slots. Allocates nothing.
    pub fn copy_from(&mut self, other: &Self, chunks: impl Iterator<Item = usize>) {
        chunks.for_each(|at| self.cells[at] = other.cells[at]);
        (self.tuned, self.turns, self.phases) = (other.tuned, other.turns, other.phases);
        (self.since_correction, self.recovery_blocks) =
            (other.since_correction, other.recovery_blocks);
        self.incremental_blocks = other.incremental_blocks;
    }

    /// Begins anew, `turns` after the start phases. Banks with different `stagger` correct in
    /// different blocks.
    pub fn restart(&mut self, phases: StartPhases, turns: f64, stagger: u32) {
        self.phases = phases;
        (self.tuned, self.turns, self.recovery_blocks) = (None, turns, 0);
        self.since_correction = stagger % 128 * BLOCK as u32;
    }

    pub fn turns(&self) -> f64 {
        self.turns
    }

    /// Skips a block. Partials may begin to sound meanwhile, so all are started again afterwards,
    /// from the phase at which the bank stopped.
    pub fn pause(&mut self) {
        (self.tuned, self.recovery_blocks) = (None, 0);
    }

    /// The next block computes each w anew.
    fn forget_tuning(&mut self) {
        // NaN equals no frequency.
        self.tuned = self.tuned.map(|(method, _)| (method, f64::NAN));
    }

    /// Whether the next block starts any oscillator, and so reads `Partials::start_turns`.
    #[inline(always)]
    pub fn starts_any(&self, sounding: &Sounding) -> bool {
        self.tuned.is_none() || sounding.any_started()
    }

    /// The point z of a slot that sounds.
    pub fn phasor(&self, slot: usize) -> (f32, f32) {
        let (a, b) = self.cells[slot].state.lane(slot);
        match self.tuned {
            Some((
                Method {
                    algorithm: Algorithm::TwoPole,
                    ..
                },
                _,
            )) => {
                let (k, sin_omega) = self.cells[slot].step.lane(slot);
                (a, two_pole_im(a, b, k, sin_omega))
            }
            _ => (a, b),
        }
    }
}
