//! The initial values of the fast kernels. The phasor steps to the middle of the block by w¹⁶, and
//! to its end by w¹⁶ again. The samples to either side of the middle come from y[n±1] = 2cos ω·y[n]
//! − y[n∓1]: one multiply-add each.
//!
//! That recurrence starts afresh from the phasor in every block, so its errors never accumulate.
//! Rounding 2cos ω (by 6e-8 at most) costs n²/2 times as much at n samples from the middle, which
//! keeps every spur 115 dB below its partial.

use fearless_simd::prelude::*;

use super::{Bank, Pair, correction};
use crate::dsp::{Algorithm, BLOCK};

pub const STRIDE: usize = BLOCK / 2;

/// One sample of each of the `N` vectors of a batch.
pub type Samples<S, const N: usize> = [<S as Simd>::f32s; N];

/// What becomes of z at the end of the block.
#[derive(Clone, Copy)]
pub enum StateUpdate {
    Discard,
    Keep,
    /// Keeps z and renormalizes it, which costs least while z is in a register.
    Correct(Algorithm),
}

/// Sines of unit level in the middle of the block, with the samples to either side.
pub struct InitialValues<S: Simd, const N: usize> {
    pub before: Samples<S, N>,
    pub middle: Samples<S, N>,
    pub after: Samples<S, N>,
    pub twice_cos: Samples<S, N>,
}

impl<S: Simd, const N: usize> InitialValues<S, N> {
    #[inline(always)]
    pub fn silent(simd: S) -> Self {
        let zeros = [S::f32s::splat(simd, 0.0); N];
        Self {
            before: zeros,
            middle: zeros,
            after: zeros,
            twice_cos: zeros,
        }
    }

    /// Takes one vector's phasor in the middle of the block, and its step.
    #[inline(always)]
    pub fn set(&mut self, vector: usize, z: Pair<S>, w: Pair<S>) {
        // The sines of z/w, z and z·w. A sine is −Im z.
        let (sine, across) = (-z.1, z.0 * w.1);
        self.before[vector] = sine.mul_add(w.0, across);
        self.middle[vector] = sine;
        self.after[vector] = sine.mul_sub(w.0, across);
        self.twice_cos[vector] = w.0 + w.0;
    }

    /// Also advances the phasors by the block, as `update` says.
    #[inline(always)]
    pub fn of_bank(
        simd: S,
        bank: &mut Bank,
        slots: &[usize; N],
        lead: Option<(f32, f32)>,
        update: StateUpdate,
    ) -> Self {
        let mut initial = Self::silent(simd);
        for (i, &at) in slots.iter().enumerate() {
            let (z, w) = middle_and_step(simd, bank, at, update);
            initial.set(i, z.advanced_by(simd, lead), w);
        }
        initial
    }
}

/// One vector's z in the middle of the block, and its w. Advances z by the block, as `update` says.
#[inline(always)]
pub fn middle_and_step<S: Simd>(
    simd: S,
    bank: &mut Bank,
    at: usize,
    update: StateUpdate,
) -> (Pair<S>, Pair<S>) {
    let cell = &mut bank.cells[at];
    let (w, stride) = (cell.step.load(simd, at), cell.stride.load(simd, at));
    let z = cell.state.load(simd, at).times(stride);
    match update {
        StateUpdate::Discard => {}
        StateUpdate::Keep => cell.state.store(at, z.times(stride)),
        StateUpdate::Correct(algorithm) => {
            let end = z.times(stride);
            cell.state.store(
                at,
                end.scaled(correction::factor::<S>(algorithm, end.square())),
            );
        }
    }
    (z, w)
}
