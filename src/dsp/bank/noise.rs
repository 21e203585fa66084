//! Plays noise as `BANDS` sines, each of which takes a new frequency in every block.
//!
//! Phases are continuous from block to block, so the sum has no steps. `Algorithm` and `Word
//! Length` do not apply to these sines.

use fearless_simd::prelude::*;

use super::Pair;
use super::coefficients::clockwise;
use super::initial::{InitialValues, STRIDE};
use super::lanes::sum_lanes;
use super::ramp::Ramps;
use crate::dsp::block::load;
use crate::dsp::math::{WIDE, Wide, load_wide, splat, store_wide};
use crate::dsp::{BLOCK, Block};

const BATCH_VECTORS: usize = 4;

/// The bands that are tuned together: enough for one batch on any instruction set.
const SPAN: usize = BATCH_VECTORS * WIDE;

#[derive(Clone)]
pub struct NoiseBank<const BANDS: usize> {
    turns: [f32; BANDS],
}

impl<const BANDS: usize> NoiseBank<BANDS> {
    pub fn new(start_turns: [f32; BANDS]) -> Self {
        Self { turns: start_turns }
    }

    /// One block of `TAPS` weighted sums of the sines. Over it, each weight moves in a straight line
    /// from its place in `levels` to its place in `targets`, which `levels` then takes.
    /// A band's turns per sample are its `hertz` times `seconds_per_sample`.
    #[inline(always)]
    pub fn render<S: Simd, const TAPS: usize>(
        &mut self,
        simd: S,
        hertz: &[f32; BANDS],
        seconds_per_sample: f32,
        levels: &mut [[f32; BANDS]; TAPS],
        targets: &[[f32; BANDS]; TAPS],
    ) -> [Block; TAPS] {
        const { assert!(BANDS.is_multiple_of(SPAN)) };
        let mut sums = [[S::f32s::splat(simd, 0.0); BLOCK]; TAPS];
        let mut phasors = Phasors::SILENT;
        for first in (0..BANDS).step_by(SPAN) {
            phasors.is_heard = [false; _];
            for offset in (0..SPAN).step_by(WIDE) {
                let at = first + offset;
                let mut either = splat(simd, 0.0);
                for (levels, targets) in levels.iter().zip(targets) {
                    either +=
                        load_wide(simd, levels, at).abs() + load_wide(simd, targets, at).abs();
                }
                if either.simd_gt(0.0).any_true() {
                    let turns = load_wide(simd, &self.turns, at);
                    let turns_per_sample =
                        (load_wide(simd, hertz, at) * seconds_per_sample).min(0.5);
                    phasors.tune(offset, turns, turns_per_sample);
                    let turns = turns_per_sample.mul_add(BLOCK as f32, turns).fract();
                    store_wide(&mut self.turns, at, turns);
                }
            }
            phasors.add::<S, BANDS, TAPS>(simd, first, [levels, targets], &mut sums);
        }
        *levels = *targets;
        let mut blocks = [[0.0; BLOCK]; TAPS];
        for (sums, block) in sums.iter().zip(&mut blocks) {
            sum_lanes::<S>(sums, block);
        }
        blocks
    }
}

/// The real and imaginary parts of some bands' phasors, in the middle of the block, and their steps.
struct Phasors {
    z: [[f32; SPAN]; 2],
    w: [[f32; SPAN]; 2],
    is_heard: [bool; SPAN / WIDE],
}

impl Phasors {
    const SILENT: Self = Self {
        z: [[0.0; SPAN]; 2],
        w: [[0.0; SPAN]; 2],
        is_heard: [false; _],
    };

    #[inline(always)]
    fn tune<S: Simd>(&mut self, at: usize, start_turns: Wide<S>, turns_per_sample: Wide<S>) {
        let middle = turns_per_sample.mul_add(STRIDE as f32, start_turns);
        for ([re, im], turns) in [(&mut self.z, middle), (&mut self.w, turns_per_sample)] {
            let point = clockwise(turns);
            store_wide(re, at, point.0);
            store_wide(im, at, point.1);
        }
        self.is_heard[at / WIDE] = true;
    }

    /// Takes the first band of the span, and each tap's levels at the start and the end of the block.
    #[inline(always)]
    fn add<S: Simd, const BANDS: usize, const TAPS: usize>(
        &self,
        simd: S,
        first: usize,
        [start, end]: [&[[f32; BANDS]; TAPS]; 2],
        sums: &mut [[S::f32s; BLOCK]; TAPS],
    ) {
        let batch_bands = BATCH_VECTORS * S::f32s::LEN;
        for batch in (0..SPAN).step_by(batch_bands) {
            if !self.is_heard[batch / WIDE..][..batch_bands / WIDE].contains(&true) {
                continue;
            }
            let mut initial = InitialValues::<S, BATCH_VECTORS>::silent(simd);
            let mut ramps = Ramps::silent(simd);
            for vector in 0..BATCH_VECTORS {
                let at = batch + vector * S::f32s::LEN;
                let z = Pair(load(simd, &self.z[0], at), load(simd, &self.z[1], at));
                let w = Pair(load(simd, &self.w[0], at), load(simd, &self.w[1], at));
                initial.set(vector, z, w);
                for (tap, (start, end)) in start.iter().zip(end).enumerate() {
                    ramps.set_ends(
                        tap,
                        vector,
                        load(simd, start, first + at),
                        load(simd, end, first + at),
                    );
                }
            }
            ramps.add_block(&initial, sums);
        }
    }
}
