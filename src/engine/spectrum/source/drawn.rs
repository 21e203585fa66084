//! The source for two drawn spectra: harmonics, whose levels morph from A's bars to B's.

use fearless_simd::prelude::*;

use crate::dsp::Chunks;
use crate::dsp::math::mix;
use crate::engine::spectrum::buffers::{Buffers, Scratch};
use crate::engine::spectrum::pass::Pass;
use crate::engine::spectrum::power::TargetPower;

#[inline(always)]
pub fn write_ratios<S: Simd>(
    simd: S,
    pass: Pass,
    fading: Chunks,
    buffers: &mut Buffers,
    scratch: &mut Scratch,
) {
    let (chunks, numbers) = (
        Chunks::of_first(pass.tone.count) | fading,
        &pass.setup.tables.numbers,
    );
    for at in chunks.iter() {
        scratch.target_ratios.set_wide(at, numbers.wide(simd, at));
    }
    (scratch.supplied.chunks, scratch.supplied.unnumbered) = (chunks, Chunks::NONE);
    buffers.has_images = false;
    // The noise of a recording that is fading out keeps its transposition.
    if !pass.is_fading() {
        buffers.noise.transposition = 1.0;
    }
}

#[inline(always)]
pub fn write_levels<S: Simd>(simd: S, pass: Pass, buffers: &mut Buffers, scratch: &mut Scratch) {
    let (tone, setup, levels) = (*pass.tone, pass.setup, &mut buffers.drawn_levels);
    let [a, b] = &setup.drawn;
    for at in (levels.missing((tone, setup.tables_revision), buffers.in_band)).iter() {
        let bars = mix(a.levels.wide(simd, at), b.levels.wide(simd, at), tone.morph);
        (levels.row).set_wide(at, tone.of_bars(bars, setup.tables, at));
    }
    // The tallest bar sets the power, so that a spectrum drawn lower is quieter.
    let height = a.tallest_of_first(tone.count) * (1.0 - tone.morph)
        + b.tallest_of_first(tone.count) * tone.morph;
    scratch.supplied.power = TargetPower::OfSine(height);
}
