//! Keeps z near the unit circle: renormalization, the guard that limits |z| in the algorithms
//! without it, and the gradual recovery from a drift.

use fearless_simd::prelude::*;

use super::cells::Pairs;
use super::{Bank, Method};
use crate::dsp::math::{WIDE, exp2, log2};
use crate::dsp::word_length::{FULL_WORD, GUARD_CEILING, GUARD_FLOOR};
use crate::dsp::{Algorithm, BLOCK, Sounding, smoothstep};

/// At full word length a level needs hours to move by a decibel, so the guard can be rare.
const SLOW_GUARD_INTERVAL: u32 = 4096;

/// 43 ms at 48 kHz.
const RECOVERY_BLOCKS: u32 = 64;

/// One correction may remove at most this error of |z|², which is a step of −72 dB.
const SMALL_DRIFT: f32 = 5e-4;

/// Replaces the |z|² of a lane that was never started, which is zero.
const LEAST_SQUARE: f32 = GUARD_FLOOR / 4.0;

/// What z is multiplied by, given |z|². An algorithm with no correction has only the guard.
#[inline(always)]
pub fn factor<S: Simd>(algorithm: Algorithm, square: S::f32s) -> S::f32s {
    match algorithm {
        Algorithm::PhasorTaylor => square.mul_add(-0.5, 1.5),
        Algorithm::PhasorExact => square.max(LEAST_SQUARE).sqrt().recip(),
        _ => (square.max(GUARD_FLOOR).min(GUARD_CEILING) / square.max(LEAST_SQUARE)).sqrt(),
    }
}

/// Applies [`factor`] to sixteen phasors.
#[inline(always)]
pub fn correct<S: Simd>(simd: S, algorithm: Algorithm, phasors: &mut Pairs) {
    for vector in 0..WIDE / S::f32s::LEN {
        let z = phasors.load(simd, vector * S::f32s::LEN);
        phasors.store(
            vector * S::f32s::LEN,
            z.scaled(factor::<S>(algorithm, z.square())),
        );
    }
}

impl Bank {
    /// Advances the count by a block. Bit n of the result is set if a correction or the guard is
    /// due after sample n.
    #[inline(always)]
    pub(super) fn corrections_due(&mut self, method: Method) -> u32 {
        let interval = match method.word_length {
            _ if method.corrects() => method.renorm_interval,
            FULL_WORD => SLOW_GUARD_INTERVAL,
            _ => BLOCK as u32,
        };
        if self.since_correction >= interval {
            self.since_correction %= interval;
        }
        let (mut due, mut next) = (0, interval - self.since_correction);
        while next <= BLOCK as u32 {
            due |= 1 << (next - 1);
            next += interval;
        }
        self.since_correction = interval + BLOCK as u32 - next;
        due
    }

    /// After a change of method. A phasor that has drifted far recovers gradually, because one
    /// correction would click and Taylor's might diverge.
    #[inline(always)]
    pub(super) fn begin_recovery_if_drifted<S: Simd>(&mut self, simd: S, sounding: &Sounding) {
        let mut has_drifted = false;
        for at in sounding.vectors() {
            let drift = (self.cells[at].state.load(simd, at).square() - 1.0).abs();
            has_drifted |= drift.simd_gt(SMALL_DRIFT).any_true();
        }
        if self.recovery_blocks == 0 && has_drifted {
            self.recovery_blocks = RECOVERY_BLOCKS;
        }
    }

    /// Scales a newly computed w so that z spirals a part of the way to the unit circle in this
    /// block.
    #[inline(always)]
    pub(super) fn scale_step_to_recover<S: Simd>(&mut self, simd: S, sounding: &Sounding) {
        let left = |blocks: u32| smoothstep(f64::from(blocks) / f64::from(RECOVERY_BLOCKS));
        let part = (1.0 - left(self.recovery_blocks - 1) / left(self.recovery_blocks)) as f32;
        for at in sounding.chunks() {
            let (z, w) = (
                self.cells[at].state.wide(simd),
                self.cells[at].step.wide(simd),
            );
            let drift = log2((z.0 * z.0 + z.1 * z.1).max(LEAST_SQUARE));
            let gain = exp2((drift * (part / BLOCK as f32) + log2(w.0 * w.0 + w.1 * w.1)) * -0.5);
            self.cells[at].step.set_wide((w.0 * gain, w.1 * gain));
        }
    }
}
