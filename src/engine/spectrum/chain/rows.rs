//! A voice's partials after each step of the chain.

use fearless_simd::prelude::*;

use super::{Pass, StageScratch};
use crate::dsp::math::log2;
use crate::dsp::{Chunks, KeptRow, Row, Sounding};
use crate::engine::spectrum::band::Band;
use crate::engine::spectrum::damping::Rates;
use crate::engine::spectrum::levels::Levels;
use crate::engine::spectrum::scale_pull::Degrees;
use crate::engine::spectrum::settings::Step;
use crate::engine::spectrum::source::{Amplitudes, Source};

#[derive(Clone)]
pub struct Rows {
    pub ratios: Row,
    /// log₂ of the ratios.
    pub(super) octaves: KeptRow,
    pub(super) degrees: Degrees,
    damping_rates: Rates,
    pub(super) formant_gains: Row,
    pub(super) has_formant_gains: bool,
    /// The levels after the formant.
    pub(super) weights: Row,
    pub(super) band_gains: Row,
    pub(super) loudness: f32,
    /// The levels after the filter; zero outside `in_band`.
    pub(super) filtered: Row,
    levels: [Levels; 2],
    newest: usize,
    pub sounding: Sounding,
    /// The chunks that have ratios, those still fading out included.
    pub(super) placed: Chunks,
    /// Those of them with a partial below the top of the band.
    pub(super) in_band: Chunks,
    /// Those whose partials each glided on their own in the last update.
    pub gliding: Chunks,
    /// Among the partials that the source has: the lowest ratio in each chunk, and overall.
    pub(super) lowest_ratios: [f32; Chunks::COUNT],
    pub(super) lowest_ratio: f32,
    /// Only in a fade can a partial that sounds lie higher.
    pub highest_ratio: f32,
    /// Whether the last update changed them.
    pub ratios_moved: bool,
    levels_moved: bool,
}

/// What a source has supplied for one block.
pub(super) struct Supply<'a> {
    amplitudes: Amplitudes<'a>,
    /// The chunks that were in the band before it.
    were_in_band: Chunks,
    /// Its [`Source::EVOLVES`].
    evolves: bool,
}

impl Rows {
    pub(super) fn new() -> Self {
        Self {
            ratios: Row::ZERO,
            octaves: KeptRow::UNKNOWN,
            degrees: Degrees::UNKNOWN,
            damping_rates: Rates::UNKNOWN,
            formant_gains: Row::ZERO,
            has_formant_gains: false,
            weights: Row::ZERO,
            band_gains: Row::ZERO,
            loudness: 0.0,
            filtered: Row::ZERO,
            levels: [Levels::SILENT; 2],
            newest: 0,
            sounding: Sounding::NONE,
            placed: Chunks::NONE,
            in_band: Chunks::NONE,
            gliding: Chunks::NONE,
            lowest_ratios: [0.0; Chunks::COUNT],
            lowest_ratio: 1.0,
            highest_ratio: 1.0,
            ratios_moved: false,
            levels_moved: false,
        }
    }

    pub(super) fn restart(&mut self) {
        self.filtered.clear(std::mem::take(&mut self.in_band));
        self.sounding = Sounding::NONE;
        self.degrees.forget();
    }

    /// The levels at the start of the block, if they differ from those at its end.
    pub fn earlier_levels(&self) -> Option<&Levels> {
        self.levels_moved.then(|| &self.levels[1 - self.newest])
    }

    pub fn levels(&self) -> &Levels {
        &self.levels[self.newest]
    }

    /// Whether no partial is at an edge of the band.
    pub(super) fn fit(&self, band: Band) -> bool {
        band.passes_whole(self.lowest_ratio, self.highest_ratio)
    }

    /// Lets a block go by in which nothing moves.
    #[inline(always)]
    pub(super) fn hold<S: Simd>(&mut self) {
        (self.ratios_moved, self.levels_moved, self.gliding) = (false, false, Chunks::NONE);
        self.sounding.hold::<S>();
    }

    #[inline(always)]
    pub(super) fn prepare_octaves<S: Simd>(&mut self, simd: S, chunks: Chunks) {
        for at in self.octaves.missing((), chunks).iter() {
            self.octaves
                .row
                .set_wide(at, log2(self.ratios.wide(simd, at)));
        }
    }

    /// Redoes what needs the source from `step` on, and gives its levels if they are to be weighed.
    #[inline(always)]
    pub(super) fn read_source<'a, S: Simd, P: Source>(
        &mut self,
        simd: S,
        pass: Pass,
        step: Step,
        source: &'a mut P,
        scratch: &mut StageScratch,
    ) -> Option<Supply<'a>> {
        (self.ratios_moved, self.gliding) = (step == Step::Ratios, Chunks::NONE);
        if self.ratios_moved {
            for at in self.sounding.chunks() {
                (scratch.earlier_ratios).set_wide(at, self.ratios.wide(simd, at));
            }
            self.place(simd, pass, source, &mut scratch.row, &mut scratch.glides);
            self.damping_rates.forget();
        }
        if step > Step::Weights {
            return None;
        }
        // In a fade, partials that are leaving are not among the lowest ratios.
        let mut in_band = self.placed;
        if !pass.is_fading() {
            in_band = in_band & pass.band.below_top(simd, &self.lowest_ratios);
        }
        self.filtered.clear(self.in_band.without(in_band));
        Some(Supply {
            were_in_band: std::mem::replace(&mut self.in_band, in_band),
            amplitudes: source.amplitudes(simd, pass, in_band, &self.ratios),
            evolves: P::EVOLVES,
        })
    }

    /// Redoes the rest of the chain. It is the same for every source, and so is compiled once.
    #[inline(always)]
    pub(super) fn shape<S: Simd>(
        &mut self,
        simd: S,
        pass: Pass,
        step: Step,
        supply: Option<Supply>,
        scratch: &mut StageScratch,
    ) {
        if step == Step::Noise {
            return self.hold::<S>();
        }
        let evolves = supply.as_ref().is_some_and(|it| it.evolves);
        if let Some(it) = supply {
            self.weigh(simd, pass, it.amplitudes, it.were_in_band, scratch);
        }
        if step <= Step::Filter {
            self.filter(simd, pass, &mut scratch.gains);
        }

        let (damping, spread) = (pass.settings.damping, pass.settings.spread);
        if let Some(damping) = damping {
            self.prepare_octaves(simd, self.in_band);
            damping.prepare(
                simd,
                &mut self.damping_rates,
                &self.octaves.row,
                self.in_band,
            );
        }
        if spread > 0.0 {
            (scratch.spread).prepare(simd, pass.setup.tables, spread, self.in_band);
        }
        self.newest = 1 - self.newest;
        let [first, second] = &mut self.levels;
        let (levels, earlier) = match self.newest {
            0 => (first, second),
            _ => (second, first),
        };
        levels.write(
            simd,
            &self.filtered,
            damping.map(|damping| (damping, &self.damping_rates.row)),
            (spread > 0.0).then_some(&scratch.spread),
            self.in_band,
            &mut self.sounding,
        );
        // A drawn sound is there at once, and the envelope shapes its start.
        if pass.is_first && evolves {
            earlier.silence();
        }
        self.levels_moved = (evolves || !pass.is_first) && levels.differ_from(simd, earlier);
    }
}
