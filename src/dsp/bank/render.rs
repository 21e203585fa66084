//! Chooses the kernel for each tap of a block.

use fearless_simd::Simd;

use super::initial::StateUpdate;
use super::lanes::has_32_registers;
use super::recurrence::{Phasor, Shears, TwoPole};
use super::steady::BATCH_VECTORS;
use super::{Bank, Partials, Tap, ramp, solo, steady, stepwise};
use crate::dsp::{Algorithm, BLOCK, Block};

impl Bank {
    /// Renders each tap into the block of `out` with the same index, and advances by one block.
    #[inline(always)]
    pub fn render<S: Simd>(
        &mut self,
        simd: S,
        partials: &Partials,
        taps: &[Tap],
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
        let strides = method.can_stride() && !is_recovering;
        let mut done = 0;
        while let Some(tap) = taps.get(done) {
            let is_paired = taps.get(done + 1).is_some_and(|next| next.pairs_with(tap));
            let count = if is_paired && strides && sounding.solo().is_none() {
                2
            } else {
                1
            };
            // Each pass runs the block from the same state; the last one keeps the new state.
            let keep = done + count == taps.len();
            let update = match (keep, due) {
                (false, _) => StateUpdate::Discard,
                (true, 0) => StateUpdate::Keep,
                (true, _) => StateUpdate::Correct(method.algorithm),
            };
            let (taps, out) = (&taps[done..], &mut out[done..]);
            let run = stepwise::Run {
                sounding,
                tap,
                cosines: None,
                algorithm: method.algorithm,
                due,
                keep,
            };
            match (method.algorithm, sounding.solo()) {
                (_, Some(slot)) if strides => {
                    solo::render(simd, self, slot, tap, update, &mut out[0])
                }
                _ if strides => match (tap.earlier_levels, count) {
                    (None, 1) if const { has_32_registers::<S>() } => {
                        steady::render::<S, 1, 4>(simd, self, sounding, taps, update, out)
                    }
                    (None, 1) => steady::render::<S, 1, BATCH_VECTORS>(
                        simd, self, sounding, taps, update, out,
                    ),
                    (None, _) => steady::render::<S, 2, BATCH_VECTORS>(
                        simd, self, sounding, taps, update, out,
                    ),
                    (_, 1) => ramp::render::<S, 1, 4>(simd, self, sounding, taps, update, out),
                    _ if const { has_32_registers::<S>() } => {
                        ramp::render::<S, 2, 4>(simd, self, sounding, taps, update, out)
                    }
                    _ => ramp::render::<S, 2, 3>(simd, self, sounding, taps, update, out),
                },
                (Algorithm::TwoPole, _) => {
                    stepwise::render::<S, TwoPole<S>>(simd, self, run, &mut out[0])
                }
                (Algorithm::LevineVicanek, _) => {
                    stepwise::render::<S, Shears<S>>(simd, self, run, &mut out[0])
                }
                _ => stepwise::render::<S, Phasor<S>>(simd, self, run, &mut out[0]),
            }
            done += count;
        }
        self.turns += partials.turns_per_sample * BLOCK as f64;
    }
}
