//! A partial's complex amplitude in each of `N` channels.

use std::ops::{Add, AddAssign, Mul, Sub};

use realfft::num_complex::Complex32;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Phasors<const N: usize>(pub [Complex32; N]);

impl<const N: usize> Phasors<N> {
    pub const ZERO: Self = Self([Complex32::ZERO; N]);

    /// The squared level, as a mean over the channels.
    #[inline(always)]
    pub fn power(&self) -> f32 {
        let mut sum = self.0[0].norm_sqr();
        for channel in 1..N {
            sum += self.0[channel].norm_sqr();
        }
        sum / N as f32
    }

    /// The mean of self·conj(other). Its angle is how far this is ahead of `other`.
    #[inline(always)]
    pub fn dot(&self, other: &Self) -> Complex32 {
        let mut sum = self.0[0] * other.0[0].conj();
        for channel in 1..N {
            sum += self.0[channel] * other.0[channel].conj();
        }
        sum / N as f32
    }
}

impl<const N: usize> AddAssign for Phasors<N> {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        for channel in 0..N {
            self.0[channel] += other.0[channel];
        }
    }
}

impl<const N: usize> Add for Phasors<N> {
    type Output = Self;

    #[inline(always)]
    fn add(mut self, other: Self) -> Self {
        self += other;
        self
    }
}

impl<const N: usize> Sub for Phasors<N> {
    type Output = Self;

    #[inline(always)]
    fn sub(mut self, other: Self) -> Self {
        for channel in 0..N {
            self.0[channel] -= other.0[channel];
        }
        self
    }
}

/// By a real or a complex factor.
impl<const N: usize, T: Copy> Mul<T> for Phasors<N>
where
    Complex32: Mul<T, Output = Complex32>,
{
    type Output = Self;

    #[inline(always)]
    fn mul(mut self, factor: T) -> Self {
        for channel in 0..N {
            self.0[channel] = self.0[channel] * factor;
        }
        self
    }
}
