//! The source for two drawn spectra: harmonics, whose levels morph from A's bars to B's.

use fearless_simd::prelude::*;

use super::{Amplitudes, Pitches, Present, Source, Tone};
use crate::dsp::math::mix;
use crate::dsp::{Chunks, KeptRow, Row};
use crate::engine::spectrum::Tables;
use crate::engine::spectrum::chain::Pass;
use crate::engine::spectrum::loudness::Loudness;

#[derive(Clone)]
pub struct DrawnSource {
    /// For a tone and a revision of the tables.
    levels: KeptRow<(Tone, u64)>,
}

impl DrawnSource {
    pub const UNWRITTEN: Self = Self {
        levels: KeptRow::UNKNOWN,
    };
}

impl Source for DrawnSource {
    const EVOLVES: bool = false;

    #[inline(always)]
    fn pitches<S: Simd>(&mut self, _: S, pass: Pass, lingering: Chunks) -> Pitches<'_> {
        let (count, tables): (_, &'static Tables) = (pass.settings.tone.count, pass.setup.tables);
        Pitches {
            chunks: Chunks::of_first(count) | lingering,
            ratios: &tables.numbers,
            numbers: &tables.numbers,
            unnumbered: Chunks::NONE,
            present: Present::UpToNumber(count),
        }
    }

    #[inline(always)]
    fn amplitudes<S: Simd>(
        &mut self,
        simd: S,
        pass: Pass,
        wanted: Chunks,
        _: &Row,
    ) -> Amplitudes<'_> {
        let (tone, setup) = (pass.settings.tone, pass.setup);
        let [a, b] = &setup.drawn;
        for at in (self.levels.missing((tone, setup.tables_revision), wanted)).iter() {
            let bars = mix(a.levels.wide(simd, at), b.levels.wide(simd, at), tone.morph);
            self.levels
                .row
                .set_wide(at, tone.of_bars(bars, setup.tables, at));
        }
        // The tallest bar counts, so that a spectrum drawn lower is quieter.
        let height = a.tallest_of_first(tone.count) * (1.0 - tone.morph)
            + b.tallest_of_first(tone.count) * tone.morph;
        Amplitudes {
            levels: &self.levels.row,
            loudness: Loudness::OfSine(height),
        }
    }
}
