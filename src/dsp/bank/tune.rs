//! Gives the oscillators new frequencies or a new algorithm. Both leave z as it is, so phase and
//! level are continuous.

use fearless_simd::mask32x16;
use fearless_simd::prelude::*;

use super::coefficients::clockwise;
use super::recurrence::{LEAST_SIN_OMEGA, two_pole_im};
use super::{Bank, Partials};
use crate::dsp::Algorithm;
use crate::dsp::math::{Wide, splat};

/// A silent lane in a sounding vector still runs, so frequencies are clamped to where every
/// recurrence is stable.
const LOWEST_TURNS_PER_SAMPLE: f32 = 1e-6;
const HIGHEST_TURNS_PER_SAMPLE: f32 = 0.497;

/// Incremental changes accumulate rounding errors, so w is computed from its angle after so many
/// blocks, and when the pitch stops moving.
const MOST_INCREMENTAL_BLOCKS: u32 = 7;

/// In turns per sample.
#[inline(always)]
pub fn frequencies<S: Simd>(ratios: Wide<S>, turns_per_sample: f64) -> Wide<S> {
    (ratios * turns_per_sample as f32)
        .max(LOWEST_TURNS_PER_SAMPLE)
        .min(HIGHEST_TURNS_PER_SAMPLE)
}

impl Bank {
    /// Does nothing if nothing moved. Tells whether the phasors are recovering from a drift in this
    /// block.
    #[inline(always)]
    pub(super) fn tune<S: Simd>(&mut self, simd: S, partials: &Partials) -> bool {
        let is_in_tune = self.tuned == Some((partials.method, partials.turns_per_sample))
            && partials.earlier_ratios.is_none()
            && !partials.sounding.any_started()
            && self.recovery_blocks == 0;
        if is_in_tune && self.incremental_blocks == 0 {
            return false;
        }
        let may_increment = !is_in_tune
            && self.incremental_blocks < MOST_INCREMENTAL_BLOCKS
            && partials.method.can_stride();
        let increment_from = (self.tuned)
            .filter(|&(method, pitch)| {
                may_increment && method == partials.method && !pitch.is_nan()
            })
            .map(|(_, pitch)| pitch);
        self.incremental_blocks = increment_from.map_or(0, |_| self.incremental_blocks + 1);
        simd.vectorize(
            #[inline(always)]
            || self.retune(simd, partials, increment_from),
        )
    }

    /// `increment_from` is the pitch of the last block, if w may be changed incrementally from
    /// there.
    #[inline(always)]
    fn retune<S: Simd>(
        &mut self,
        simd: S,
        partials: &Partials,
        increment_from: Option<f64>,
    ) -> bool {
        let Partials {
            method, sounding, ..
        } = *partials;
        let old_method = self.tuned.map(|(method, _)| method);
        if old_method.is_some_and(|old| old.algorithm == Algorithm::TwoPole) {
            for at in sounding.chunks() {
                let ((y, d), (k, sin_omega)) = (
                    self.cells[at].state.wide(simd),
                    self.cells[at].step.wide(simd),
                );
                self.cells[at]
                    .state
                    .set_wide((y, two_pole_im(y, d, k, sin_omega.max(LEAST_SIN_OMEGA))));
            }
        }
        if self.starts_any(sounding) {
            self.start_new_partials(simd, partials);
        }
        if !method.corrects() {
            self.recovery_blocks = 0;
        } else if old_method.is_some_and(|old| old != method) {
            self.begin_recovery_if_drifted(simd, sounding);
        }

        let earlier_ratios = partials.earlier_ratios.unwrap_or(partials.ratios);
        for at in sounding.chunks() {
            let turns_per_sample =
                frequencies(partials.ratios.wide(simd, at), partials.turns_per_sample);
            if let (Some(pitch), None) = (increment_from, sounding.silent_lanes_if_starting(at)) {
                let earlier = frequencies(earlier_ratios.wide(simd, at), pitch);
                if self.tune_incrementally(at, turns_per_sample - earlier) {
                    continue;
                }
            }
            match method.algorithm {
                Algorithm::TwoPole => self.tune_two_pole(at, turns_per_sample, method.word_length),
                Algorithm::LevineVicanek => {
                    self.tune_shears(at, turns_per_sample, method.word_length)
                }
                _ => self.tune_phasor(at, turns_per_sample, method.word_length),
            }
        }
        self.tuned = Some((method, partials.turns_per_sample));

        let is_recovering = self.recovery_blocks > 0;
        if is_recovering {
            self.scale_step_to_recover(simd, sounding);
            self.recovery_blocks -= 1;
            // The scaled w is valid for one block only.
            self.forget_tuning();
        }
        is_recovering
    }

    #[inline(always)]
    pub(super) fn start_new_partials<S: Simd>(&mut self, simd: S, partials: &Partials) {
        let (
            Partials {
                sounding, ratios, ..
            },
            phases,
        ) = (partials, self.phases);
        for at in sounding.chunks() {
            let lanes = match self.tuned {
                None => Some(u64::MAX),
                Some(_) => sounding.silent_lanes_if_starting(at),
            };
            let Some(lanes) = lanes else { continue };
            let mut turns = (phases.numbers.wide(simd, at) - 1.0).mul_add(
                phases.per_partial,
                phases
                    .scattered
                    .wide(simd, at)
                    .mul_add(phases.scatter, phases.all),
            );
            if let Some(known) = partials.start_turns {
                turns += known.wide(simd, at);
            } else if self.turns > 0.0 {
                for (lane, turns) in turns.as_mut_slice().iter_mut().enumerate() {
                    *turns += (f64::from(ratios[at + lane]) * self.turns).fract() as f32;
                }
            }
            let (old, new) = (
                self.cells[at].state.wide(simd),
                if turns.simd_eq(0.0).all_true() {
                    (splat(simd, 1.0), splat(simd, 0.0))
                } else {
                    clockwise(turns)
                },
            );
            let lanes = mask32x16::from_bitmask(simd, lanes);
            self.cells[at]
                .state
                .set_wide((lanes.select(new.0, old.0), lanes.select(new.1, old.1)));
        }
    }
}
