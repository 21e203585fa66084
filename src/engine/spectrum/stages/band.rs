//! Applies the audible band: skips the chunks above it, and fades the partials at its edges.

use super::prelude::*;
use crate::dsp::math::splat;
use crate::engine::spectrum::band::Band;
use crate::engine::spectrum::power::Power;
use crate::engine::spectrum::units::SILENT;

/// Finds the chunks whose levels are worth computing.
#[derive(Clone, Copy, PartialEq)]
pub struct InBand;

#[derive(Clone, Default)]
pub struct LastBand {
    band: Band,
    passed_all_partials: bool,
}

impl Stage for InBand {
    const ACCESS: Access = Access::new(&[Buffer::Ratios], &[Buffer::InBand]);
    type State = LastBand;

    fn new(_: &StageControls<impl Fn(Param) -> f64>) -> Option<Self> {
        Some(Self)
    }

    /// A change of pitch changes no level unless a partial is at an edge of the band.
    #[inline(always)]
    fn advance(last: &mut LastBand, Update { block, .. }: Update<Self>) -> Change {
        Change::moved_if(
            std::mem::replace(&mut last.band, block.band) != block.band
                && !(last.passed_all_partials && block.buffers.ratios.fit(block.band)),
        )
    }

    #[inline(always)]
    fn run<S: Simd>(
        &self,
        simd: S,
        pass: Pass,
        last: &mut LastBand,
        buffers: &mut Buffers,
        _: &mut Scratch,
    ) {
        // `lowest_in_chunk` leaves out the partials that are fading out, so a fade keeps all chunks.
        let mut in_band = buffers.ratios.chunks;
        if !pass.is_fading() {
            in_band = in_band & pass.band.below_top(simd, &buffers.ratios.lowest_in_chunk);
        }
        buffers.filtered.clear(buffers.in_band.without(in_band));
        buffers.in_band = in_band;
        last.passed_all_partials = buffers.ratios.fit(pass.band);
    }
}

/// Begins the unfiltered levels from the source's, with each partial's gain in the band.
#[derive(Clone, Copy, PartialEq)]
pub struct BandGains;

impl Stage for BandGains {
    const ACCESS: Access = Access::new(
        &[Buffer::Ratios, Buffer::InBand, Buffer::SourceLevels],
        &[Buffer::Unfiltered],
    );
    type State = ();

    fn new(_: &StageControls<impl Fn(Param) -> f64>) -> Option<Self> {
        Some(Self)
    }

    #[inline(always)]
    fn run<S: Simd>(
        &self,
        simd: S,
        pass: Pass,
        _: &mut (),
        buffers: &mut Buffers,
        scratch: &mut Scratch,
    ) {
        let source_levels = match pass.is_recorded {
            true => &scratch.supplied.recorded_levels,
            false => &buffers.drawn_levels.row,
        };
        let passes_all = !pass.is_fading() && buffers.ratios.fit(pass.band);
        let (unfiltered, mut power) = (&mut buffers.unfiltered, Power::new(simd));
        for at in buffers.in_band.iter() {
            let mut level = source_levels.wide(simd, at);
            let gain = match passes_all {
                true => splat(simd, 1.0),
                false => pass.band.gain(buffers.ratios.row.wide(simd, at)),
            };
            if pass.is_fading() {
                level *= scratch.staying.wide(simd, at);
                // The level that the fade starts from falls with the band at once, or it would alias.
                let fall = gain / unfiltered.band_gains.wide(simd, at).max(SILENT);
                let filtered = buffers.filtered.wide(simd, at) * fall.min(1.0);
                buffers.filtered.set_wide(at, filtered);
            }
            power.add(level * gain);
            unfiltered.levels.set_wide(at, level);
            unfiltered.band_gains.set_wide(at, gain);
        }
        (scratch.supplied.level, scratch.supplied.is_reshaped) = (power.level(), false);
    }
}
