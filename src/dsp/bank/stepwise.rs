//! The kernel that takes every step of a recurrence, one sample after another.

use fearless_simd::prelude::*;

use super::lanes::sum_lanes;
use super::recurrence::Recurrence;
use super::{Bank, Pair, Tap, correction};
use crate::dsp::block::fade_in_over;
use crate::dsp::{Algorithm, BLOCK, Block, Row, Sounding};

/// Three vectors hide most of the latency and fit 16 registers.
const BATCH_VECTORS: usize = 3;

#[derive(Clone, Copy)]
pub struct Run<'a> {
    pub sounding: &'a Sounding,
    pub tap: &'a Tap<'a>,
    /// Weights of the partials' cosines, which are added to the tap.
    pub cosines: Option<&'a Row>,
    pub algorithm: Algorithm,
    /// Bit n asks for a correction after sample n.
    pub due: u32,
    /// Whether to store the state that the block ends in.
    pub keep: bool,
}

#[derive(Clone, Copy)]
struct Running<S: Simd, R> {
    recurrence: R,
    state: Pair<S>,
    /// What each half of the state adds to the tap.
    weights: Pair<S>,
}

/// Levels that move take two runs through the block, one with those of each end.
#[inline(always)]
pub fn render<S: Simd, R: Recurrence<S>>(simd: S, bank: &mut Bank, run: Run, out: &mut Block) {
    let ends = [
        (run.tap.earlier_levels, false),
        (Some(run.tap.levels), run.keep),
    ];
    let mut earlier = None;
    for (levels, keep) in ends {
        let Some(levels) = levels else { continue };
        let tap = &Tap { levels, ..*run.tap };
        render_steady::<S, R>(simd, bank, Run { tap, keep, ..run }, out);
        if let Some(earlier) = earlier.replace(*out) {
            fade_in_over(simd, out, &earlier);
        }
    }
}

#[inline(always)]
fn render_steady<S: Simd, R: Recurrence<S>>(simd: S, bank: &mut Bank, run: Run, out: &mut Block) {
    simd.vectorize(
        #[inline(always)]
        || {
            let mut sums = [S::f32s::splat(simd, 0.0); BLOCK];
            for batch in run.sounding.batches() {
                add_batch::<S, R>(simd, bank, batch, run, &mut sums);
            }
            sum_lanes::<S>(&sums, out);
        },
    );
}

#[inline(always)]
fn add_batch<S: Simd, R: Recurrence<S>>(
    simd: S,
    bank: &mut Bank,
    batch: [usize; BATCH_VECTORS],
    run: Run,
    sums: &mut [S::f32s; BLOCK],
) {
    let mut running = [Running::<S, R>::load(simd, bank, batch[0], run); BATCH_VECTORS];
    for i in 1..BATCH_VECTORS {
        running[i] = Running::load(simd, bank, batch[i], run);
    }
    for (n, sum) in sums.iter_mut().enumerate() {
        for Running {
            recurrence,
            state,
            weights,
        } in &mut running
        {
            *sum = state.0.mul_add(weights.0, state.1.mul_add(weights.1, *sum));
            *state = recurrence.step(*state);
        }
        if run.due >> n & 1 == 1 {
            for Running {
                recurrence, state, ..
            } in &mut running
            {
                let square = recurrence.phasor(*state).square();
                *state = state.scaled(correction::factor::<S>(run.algorithm, square));
            }
        }
    }
    if run.keep {
        for (&at, running) in batch.iter().zip(running) {
            bank.cells[at].state.store(at, running.state);
        }
    }
}

impl<S: Simd, R: Recurrence<S>> Running<S, R> {
    #[inline(always)]
    fn load(simd: S, bank: &Bank, at: usize, Run { tap, cosines, .. }: Run) -> Self {
        let recurrence = R::load(simd, bank, at);
        // The sine is −Im z.
        let (level, zero) = (-tap.levels.load(simd, at), S::f32s::splat(simd, 0.0));
        let mut weights = Pair(
            recurrence
                .phasor(Pair(level, zero))
                .advanced_by(simd, tap.lead)
                .1,
            recurrence
                .phasor(Pair(zero, level))
                .advanced_by(simd, tap.lead)
                .1,
        );
        if let Some(cosines) = cosines {
            // The cosine is Re z.
            let level = cosines.load(simd, at);
            weights.0 += recurrence.phasor(Pair(level, zero)).0;
            weights.1 += recurrence.phasor(Pair(zero, level)).0;
        }
        Self {
            recurrence,
            state: bank.cells[at].state.load(simd, at),
            weights,
        }
    }
}
