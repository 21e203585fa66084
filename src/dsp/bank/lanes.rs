//! The small vector types that the kernels share.

use fearless_simd::{f32x4, prelude::*};

use crate::dsp::math::{WIDE, Wide};
use crate::dsp::{BLOCK, Block};

/// True for AVX-512. The kernels allow the other instruction sets 16.
pub const fn has_32_registers<S: Simd>() -> bool {
    S::f32s::LEN == WIDE
}

/// A wide vector in memory.
pub type Lanes = [f32; WIDE];

/// The real and the imaginary parts of sixteen numbers.
pub type Complex<S> = (Wide<S>, Wide<S>);

#[inline(always)]
pub fn times<S: Simd>(z: Complex<S>, w: Complex<S>) -> Complex<S> {
    (z.0.mul_sub(w.0, z.1 * w.1), z.0.mul_add(w.1, z.1 * w.0))
}

/// Two vectors, most often the real and imaginary parts of complex numbers.
#[derive(Clone, Copy)]
pub struct Pair<S: Simd>(pub S::f32s, pub S::f32s);

impl<S: Simd> Pair<S> {
    /// The complex product.
    #[inline(always)]
    pub fn times(self, w: Self) -> Self {
        Self(
            self.0.mul_sub(w.0, self.1 * w.1),
            self.0.mul_add(w.1, self.1 * w.0),
        )
    }

    #[inline(always)]
    pub fn scaled(self, factor: S::f32s) -> Self {
        Self(self.0 * factor, self.1 * factor)
    }

    /// |z|².
    #[inline(always)]
    pub fn square(self) -> S::f32s {
        self.0.mul_add(self.0, self.1 * self.1)
    }

    /// Advances the phase by the angle with this (cos, sin), if there is one.
    #[inline(always)]
    pub fn advanced_by(self, simd: S, lead: Option<(f32, f32)>) -> Self {
        match lead {
            Some((cos, sin)) => {
                self.times(Self(S::f32s::splat(simd, cos), S::f32s::splat(simd, -sin)))
            }
            None => self,
        }
    }
}

/// Adds up the lanes of each sample's vector, once per block and not once per partial. It works on
/// four lanes at a time, since a shuffle of wider vectors costs more.
#[inline(always)]
pub fn sum_lanes<S: Simd>(sums: &[S::f32s; BLOCK], out: &mut Block) {
    for ([a, b, c, d], out) in sums.as_chunks().0.iter().zip(out.as_chunks_mut::<4>().0) {
        let even = add_zipped(fold::<S>(a), fold::<S>(c));
        let odd = add_zipped(fold::<S>(b), fold::<S>(d));
        add_zipped(even, odd).store_slice(out);
    }
}

/// Four lanes with the same sum as the vector's.
#[inline(always)]
fn fold<S: Simd>(vector: &S::f32s) -> f32x4<S> {
    let (simd, lanes) = (vector.token(), vector.as_slice());
    let mut sum = f32x4::from_slice(simd, &lanes[..4]);
    for group in 1..S::f32s::LEN / 4 {
        sum += f32x4::from_slice(simd, &lanes[4 * group..][..4]);
    }
    sum
}

/// (a₀ + a₂, b₀ + b₂, a₁ + a₃, b₁ + b₃).
#[inline(always)]
fn add_zipped<S: Simd>(a: f32x4<S>, b: f32x4<S>) -> f32x4<S> {
    let (low, high) = a.interleave(b);
    low + high
}
