//! The kernel for sums in which each partial has a phase of its own, as a stereo recording needs.
//!
//! A weight of the sine and one of the cosine rotate and scale the phasor before the recurrence
//! starts, so a sample costs as much as in `steady`.

use fearless_simd::prelude::*;

use super::initial::{InitialValues, StateUpdate, middle_and_step};
use super::lanes::sum_lanes;
use super::recurrence::{Phasor, Shears, TwoPole};
use super::steady::{self, BATCH_VECTORS};
use super::{Bank, Pair, Partials, Tap, stepwise};
use crate::dsp::{Algorithm, BLOCK, Block, Row, Sounding};

pub const MOST_PHASED_TAPS: usize = 6;

/// The weights of one sum of the partials, Σ (a·sin + b·cos), as [a, b]. They are constant over the block.
pub type PhasedTap = [Row; 2];

impl Bank {
    /// As [`Self::render`], for up to [`MOST_PHASED_TAPS`].
    #[inline(always)]
    pub fn render_phased<S: Simd>(
        &mut self,
        simd: S,
        partials: &Partials,
        taps: &[PhasedTap],
        out: &mut [Block],
    ) {
        let Partials {
            method, sounding, ..
        } = *partials;
        let is_recovering = self.tune(simd, partials);
        let due = if is_recovering {
            0
        } else {
            self.corrections_due(method)
        };
        if method.can_stride() && !is_recovering {
            let update = match due {
                0 => StateUpdate::Keep,
                _ => StateUpdate::Correct(method.algorithm),
            };
            render_strides(simd, self, sounding, taps, update, out);
        } else {
            for (index, ([sines, cosines], out)) in taps.iter().zip(out).enumerate() {
                let run = stepwise::Run {
                    sounding,
                    tap: &Tap {
                        levels: sines,
                        earlier_levels: None,
                        lead: None,
                    },
                    cosines: Some(cosines),
                    algorithm: method.algorithm,
                    due,
                    keep: index + 1 == taps.len(),
                };
                match method.algorithm {
                    Algorithm::TwoPole => stepwise::render::<S, TwoPole<S>>(simd, self, run, out),
                    Algorithm::LevineVicanek => {
                        stepwise::render::<S, Shears<S>>(simd, self, run, out)
                    }
                    _ => stepwise::render::<S, Phasor<S>>(simd, self, run, out),
                }
            }
        }
        self.turns += partials.turns_per_sample * BLOCK as f64;
    }
}

#[inline(always)]
fn render_strides<S: Simd>(
    simd: S,
    bank: &mut Bank,
    sounding: &Sounding,
    taps: &[PhasedTap],
    update: StateUpdate,
    out: &mut [Block],
) {
    simd.vectorize(
        #[inline(always)]
        || {
            let zero = S::f32s::splat(simd, 0.0);
            let mut sums = [[zero; BLOCK]; MOST_PHASED_TAPS];
            for slots in sounding.batches::<BATCH_VECTORS>() {
                let mut phasors = [(Pair::<S>(zero, zero), Pair::<S>(zero, zero)); BATCH_VECTORS];
                for (phasor, &at) in phasors.iter_mut().zip(&slots) {
                    *phasor = middle_and_step(simd, bank, at, update);
                }
                for ([sines, cosines], sums) in taps.iter().zip(&mut sums) {
                    let mut initial = InitialValues::<S, BATCH_VECTORS>::silent(simd);
                    for (vector, (&(z, w), &at)) in phasors.iter().zip(&slots).enumerate() {
                        // z turns clockwise, so a lead is a negative angle.
                        let weight = Pair(sines.load(simd, at), -cosines.load(simd, at));
                        initial.set(vector, z.times(weight), w);
                    }
                    steady::add_block(initial, sums);
                }
            }
            for (sums, out) in sums[..taps.len()].iter().zip(out) {
                sum_lanes::<S>(sums, out);
            }
        },
    );
}
