//! The passes that run the stages of level.

use fearless_simd::prelude::*;

use super::{Pass, Rows, StageScratch};
use crate::dsp::math::{Wide, flush, mix, splat};
use crate::dsp::{Chunks, Row};
use crate::engine::spectrum::SILENT;
use crate::engine::spectrum::formant::Formant;
use crate::engine::spectrum::loudness::{Loudness, Power};
use crate::engine::spectrum::source::Amplitudes;

impl Rows {
    /// Works out the levels that go into the filter.
    #[inline(always)]
    pub(super) fn weigh<S: Simd>(
        &mut self,
        simd: S,
        pass: Pass,
        source: Amplitudes,
        were_in_band: Chunks,
        scratch: &mut StageScratch,
    ) {
        let tract = pass.settings.formant.map(Formant::tract);
        if let Some(tract) = &tract {
            let ratios = (self.ratios.as_slice(), 1.0);
            tract.write_gains(simd, self.in_band, ratios, scratch.gains.as_mut_slice());
        }
        let is_inside_band = !pass.is_fading() && self.fit(pass.band);
        let (mut supplied, mut shaped) = (Power::new(simd), Power::new(simd));
        for at in self.in_band.iter() {
            let (ratio, mut level) = (self.ratios.wide(simd, at), source.levels.wide(simd, at));
            let band_gain = match is_inside_band {
                true => splat(simd, 1.0),
                false => pass.band.gain(ratio),
            };
            if pass.is_fading() {
                level *= scratch.row.wide(simd, at);
                // The band's edge does not wait for the fade.
                let fall = band_gain / self.band_gains.wide(simd, at).max(SILENT);
                self.filtered
                    .set_wide(at, self.filtered.wide(simd, at) * fall.min(1.0));
            }
            if tract.is_some() {
                supplied.add(level * band_gain);
                let mut gain = scratch.gains.wide(simd, at);
                if pass.formant_part < 1.0 && self.has_formant_gains && were_in_band.contains(at) {
                    gain = mix(self.formant_gains.wide(simd, at), gain, pass.formant_part);
                }
                self.formant_gains.set_wide(at, gain);
                level *= gain;
            }
            shaped.add(level * band_gain);
            self.weights.set_wide(at, level);
            self.band_gains.set_wide(at, band_gain);
        }
        self.has_formant_gains = tract.is_some();
        self.loudness = match source.loudness {
            Loudness::OfSine(height) => height * shaped.normalizer(&self.weights, self.in_band),
            Loudness::AsSupplied if tract.is_some() => shaped.factor_to(supplied),
            Loudness::AsSupplied => 1.0,
        };
    }

    /// The chunks that [`Self::unfiltered`] knows.
    pub(in crate::engine::spectrum) fn in_band(&self) -> Chunks {
        self.in_band
    }

    #[inline(always)]
    pub(in crate::engine::spectrum) fn unfiltered<S: Simd>(&self, simd: S, at: usize) -> Wide<S> {
        self.weights.wide(simd, at) * self.band_gains.wide(simd, at) * self.loudness
    }

    /// Takes the filtered levels a part of the way to where the settings put them.
    #[inline(always)]
    pub(super) fn filter<S: Simd>(&mut self, simd: S, pass: Pass, gains: &mut Row) {
        let filter = pass.settings.filter;
        if let Some(filter) = filter {
            self.prepare_octaves(simd, self.in_band);
            let octaves = self.octaves.row.as_slice();
            filter.write_gains(simd, self.in_band, octaves, gains.as_mut_slice());
        }
        for at in self.in_band.iter() {
            let mut level = self.unfiltered(simd, at);
            if filter.is_some() {
                level *= gains.wide(simd, at);
            }
            if pass.is_fading() {
                level = mix(self.filtered.wide(simd, at), level, pass.part);
            }
            self.filtered.set_wide(at, flush(level, SILENT));
        }
    }
}
