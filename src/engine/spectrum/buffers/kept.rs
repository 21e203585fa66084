//! The buffers that a voice keeps from block to block.

use fearless_simd::Simd;

use super::bass::BassOutput;
use super::output::{Levels, Output};
use super::ratios::Ratios;
use super::sidebands::{Coincidences, SidebandSlots};
use crate::dsp::math::{WIDE, Wide};
use crate::dsp::{Chunks, KeptRow, Row, Sounding};
use crate::engine::spectrum::dependencies::{Buffer, BufferSet};
use crate::engine::spectrum::noise::{Bands, NO_NOISE, NoiseLevels};
use crate::engine::spectrum::tone::Tone;

#[derive(Clone)]
pub struct Buffers {
    pub ratios: Ratios,
    /// The chunks that are not kept for strays. This and the next four are part of `Buffer::Ratios`.
    pub numbered: Chunks,
    /// How many harmonics `Hard Sync` has made, or 0.
    pub synced_harmonics: usize,
    pub sidebands: SidebandSlots,
    pub coincidences: Coincidences,
    /// Whether a stage has added partials to the source's.
    pub has_added_partials: bool,
    /// The chunks that have a partial below the top of the band. Levels hold only within them.
    pub in_band: Chunks,
    /// `Buffer::SourceLevels` for drawn spectra, cached for a tone and a revision of the tables.
    pub drawn_levels: KeptRow<(Tone, u64)>,
    pub unfiltered: Unfiltered,
    /// Zero outside `in_band`.
    pub filtered: Row,
    pub output: Output,
    /// Part of `Buffer::Output`.
    pub bass: BassOutput,
    /// The noise of `Breath` at 100 %, before the filter.
    pub breath: Bands,
    pub noise: NoiseLevels,
    /// Whether the source has supplied stereo images in this block.
    pub has_images: bool,
    /// The buffers that were written in this block.
    pub written: BufferSet,
}

/// The levels that go into the filter, as three factors.
#[derive(Clone)]
pub struct Unfiltered {
    pub levels: Row,
    pub band_gains: Row,
    pub loudness: f32,
}

impl Unfiltered {
    #[inline(always)]
    pub fn wide<S: Simd>(&self, simd: S, at: usize) -> Wide<S> {
        self.levels.wide(simd, at) * self.band_gains.wide(simd, at) * self.loudness
    }
}

impl Buffers {
    pub fn new() -> Self {
        Self {
            ratios: Ratios::NONE,
            numbered: Chunks::ALL,
            synced_harmonics: 0,
            sidebands: SidebandSlots::NONE,
            coincidences: Coincidences::default(),
            has_added_partials: false,
            in_band: Chunks::NONE,
            drawn_levels: KeptRow::UNKNOWN,
            unfiltered: Unfiltered {
                levels: Row::ZERO,
                band_gains: Row::ZERO,
                loudness: 0.0,
            },
            filtered: Row::ZERO,
            output: Output::SILENT,
            bass: BassOutput::SILENT,
            breath: NO_NOISE,
            noise: NoiseLevels::SILENT,
            has_images: false,
            written: BufferSet::NONE,
        }
    }

    /// Silences what the last note left.
    pub fn restart(&mut self) {
        self.filtered.clear(std::mem::take(&mut self.in_band));
        self.output.sounding = Sounding::NONE;
        self.bass.restart();
        self.noise = NoiseLevels::SILENT;
    }

    /// Takes back the last pass of a recording, as far as the next pass reads its results.
    pub fn undo(&mut self, earlier_ratios: &Row) {
        for slot in self.output.sounding.chunks().flat_map(|at| at..at + WIDE) {
            self.ratios.row[slot] = earlier_ratios[slot];
        }
        self.output.undo();
        self.filtered.clear(self.in_band);
        let levels = self.output.newest();
        self.in_band = levels.chunks();
        // Only which of them are zero matters.
        for slot in self.in_band.iter().flat_map(|at| at..at + WIDE) {
            self.filtered[slot] = levels.channel(0)[slot].max(levels.channel(1)[slot]);
        }
    }

    pub fn ratios_moved(&self) -> bool {
        self.written.contains(Buffer::Ratios)
    }

    /// The chunks whose partials each glided on their own in this block.
    pub fn gliding(&self) -> Chunks {
        match self.ratios_moved() {
            true => self.ratios.gliding,
            false => Chunks::NONE,
        }
    }

    /// The levels at the end of the block.
    pub fn levels(&self) -> &Levels {
        self.output.newest()
    }

    /// The levels at the start of the block, if they differ from those at its end.
    pub fn earlier_levels(&self) -> Option<&Levels> {
        (self.written.contains(Buffer::Output) && self.output.has_moved)
            .then(|| self.output.earlier())
    }
}
