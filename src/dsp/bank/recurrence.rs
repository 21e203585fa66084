//! The recurrences of `oscillator.rs` on vectors. All turn clockwise, as z does.

use std::ops::{Div, Mul, Sub};

use fearless_simd::prelude::*;

use super::{Bank, Pair};

/// Replaces the sin ω of lanes that were never tuned, which is zero.
pub const LEAST_SIN_OMEGA: f32 = 1e-9;

/// The coefficients of one vector of oscillators.
pub trait Recurrence<S: Simd>: Copy {
    fn load(simd: S, bank: &Bank, at: usize) -> Self;

    fn step(self, state: Pair<S>) -> Pair<S>;

    /// The z that a state stands for. It is linear in the state.
    #[inline(always)]
    fn phasor(self, state: Pair<S>) -> Pair<S> {
        state
    }
}

#[derive(Clone, Copy)]
pub struct Phasor<S: Simd> {
    w: Pair<S>,
}

impl<S: Simd> Recurrence<S> for Phasor<S> {
    #[inline(always)]
    fn load(simd: S, bank: &Bank, at: usize) -> Self {
        Self {
            w: bank.cells[at].step.load(simd, at),
        }
    }

    #[inline(always)]
    fn step(self, z: Pair<S>) -> Pair<S> {
        z.times(self.w)
    }
}

#[derive(Clone, Copy)]
pub struct TwoPole<S: Simd> {
    k: S::f32s,
    sin_omega: S::f32s,
}

impl<S: Simd> Recurrence<S> for TwoPole<S> {
    #[inline(always)]
    fn load(simd: S, bank: &Bank, at: usize) -> Self {
        let Pair(k, sin_omega) = bank.cells[at].step.load(simd, at);
        Self {
            k,
            sin_omega: sin_omega.max(LEAST_SIN_OMEGA),
        }
    }

    #[inline(always)]
    fn step(self, Pair(y, d): Pair<S>) -> Pair<S> {
        let d = y.mul_add(-self.k, d);
        Pair(y + d, d)
    }

    #[inline(always)]
    fn phasor(self, Pair(y, d): Pair<S>) -> Pair<S> {
        Pair(y, two_pole_im(y, d, self.k, self.sin_omega))
    }
}

#[derive(Clone, Copy)]
pub struct Shears<S: Simd> {
    k: Pair<S>,
    sign: S::f32s,
}

impl<S: Simd> Recurrence<S> for Shears<S> {
    #[inline(always)]
    fn load(simd: S, bank: &Bank, at: usize) -> Self {
        Self {
            k: bank.cells[at].step.load(simd, at),
            sign: bank.cells[at].stride.load(simd, at).0,
        }
    }

    #[inline(always)]
    fn step(self, Pair(u, v): Pair<S>) -> Pair<S> {
        let Pair(k1, k2) = self.k;
        let t = v.mul_add(-k1, u);
        let v = t.mul_add(k2, v);
        let u = v.mul_add(-k1, t);
        Pair(u, v).scaled(self.sign)
    }
}

/// The Im z that a two-pole's state stands for; Re z is y. Works on scalars and on vectors.
#[inline(always)]
pub fn two_pole_im<T>(y: T, d: T, k: T, sin_omega: T) -> T
where
    T: Mul<Output = T> + Mul<f32, Output = T> + Sub<Output = T> + Div<Output = T>,
{
    (d - y * k * 0.5) / sin_omega
}
