//! The levels that `Keep Bass` takes from the unison copies.

use fearless_simd::Simd;

use super::output::{Levels, Output};
use crate::dsp::{Chunks, Row, Sounding};
use crate::engine::spectrum::pass::Pass;
use crate::engine::spectrum::shield::Shield;

#[derive(Clone)]
pub struct BassOutput {
    pub output: Output,
    /// Whether the last write had levels.
    is_split: bool,
    /// Whether it was written in this block.
    is_written: bool,
}

impl BassOutput {
    pub const SILENT: Self = Self {
        output: Output::SILENT,
        is_split: false,
        is_written: false,
    };

    pub fn restart(&mut self) {
        (self.output.sounding, self.is_split, self.is_written) = (Sounding::NONE, false, false);
    }

    #[inline(always)]
    pub fn write<S: Simd>(&mut self, simd: S, pass: Pass, levels: Option<&Row>, in_band: Chunks) {
        let was_split = std::mem::replace(&mut self.is_split, levels.is_some());
        if !was_split && !self.is_split {
            return;
        }
        let (start, end, sounding) = self.output.swap();
        match levels {
            Some(levels) => end.write(simd, levels, None, Shield::CHUNKS & in_band, sounding),
            None => end.write(simd, &Row::ZERO, None, Chunks::NONE, sounding),
        }
        if !was_split {
            start.silence();
        }
        self.output.has_moved =
            (pass.is_recorded || !pass.is_first) && end.differ_from(simd, start);
        self.is_written = true;
    }

    /// Called once in each block, after the chain. Tells whether the levels move in it.
    #[inline(always)]
    pub fn finish_block<S: Simd>(&mut self) -> bool {
        let is_written = std::mem::take(&mut self.is_written);
        if !is_written && self.is_sounding() {
            self.output.sounding.hold::<S>();
        }
        is_written && self.output.has_moved
    }

    #[inline(always)]
    pub fn is_sounding(&self) -> bool {
        self.output.sounding.chunks().next().is_some()
    }

    /// The levels at the end of the block, and those at its start if they `have_moved`.
    pub fn ends(&self, have_moved: bool) -> (&Levels, Option<&Levels>) {
        (
            self.output.newest(),
            have_moved.then(|| self.output.earlier()),
        )
    }
}
