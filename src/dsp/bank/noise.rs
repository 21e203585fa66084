//! Plays noise as `BANDS` sines, each of which takes a new frequency in every block.
//!
//! Phases are continuous from block to block, so the sum has no steps. `Algorithm` and `Word
//! Length` do not apply to these sines.

use fearless_simd::prelude::*;

use super::symmetric::SinesScratch;
use crate::dsp::math::{
    WIDE, cos_sin_in_quadrant, load_wide, mix, rough_cos_sin, splat, store_wide,
};
use crate::dsp::{BLOCK, Block};

#[derive(Clone)]
#[repr(align(64))]
pub struct NoiseBank<const BANDS: usize> {
    turns: [f32; BANDS],
}

/// One block of noise. It has a channel for each row of `levels`.
pub struct NoiseBlock<'a, const BANDS: usize> {
    /// A band's turns per sample are its hertz times this.
    pub seconds_per_sample: f32,
    /// Each moves in a straight line, by `part` of the way to its target.
    pub levels: &'a mut [[f32; BANDS]],
    pub targets: &'a [[f32; BANDS]],
    pub part: f32,
}

impl<const BANDS: usize> NoiseBank<BANDS> {
    pub fn new(start_turns: [f32; BANDS]) -> Self {
        Self { turns: start_turns }
    }

    #[inline(always)]
    pub fn render<S: Simd>(
        &mut self,
        simd: S,
        hertz: &[f32; BANDS],
        block: NoiseBlock<BANDS>,
        scratch: &mut SinesScratch,
        out: &mut [Block],
    ) {
        let mut count = 0;
        for at in (0..BANDS).step_by(WIDE) {
            let mut either = splat(simd, 0.0);
            for (levels, targets) in block.levels.iter().zip(block.targets) {
                either += load_wide(simd, levels, at).abs() + load_wide(simd, targets, at).abs();
            }
            if !either.simd_gt(0.0).any_true() {
                continue;
            }
            let (turns, sines) = (load_wide(simd, &self.turns, at), &mut scratch.sines[count]);
            let step = (load_wide(simd, hertz, at) * block.seconds_per_sample).min(0.5);
            store_wide(
                &mut self.turns,
                at,
                step.mul_add(BLOCK as f32, turns).fract(),
            );
            sines.tune(cos_sin_in_quadrant(step * 0.5));
            let (cos, sin) = rough_cos_sin(step.mul_add((BLOCK - 1) as f32 / 2.0, turns));
            for (channel, (levels, targets)) in
                block.levels.iter_mut().zip(block.targets).enumerate()
            {
                let start = load_wide(simd, levels, at);
                let end = mix(start, load_wide(simd, targets, at), block.part);
                store_wide(levels, at, end);
                let (middle, rise) = ((end - start).mul_add(0.5, start), end - start);
                sines.set(2 * channel, middle * sin, middle * cos);
                sines.set(2 * channel + 1, rise * sin, rise * cos);
            }
            count += 1;
        }
        scratch.render(simd, count, out);
    }
}
