//! The stereo images of one side's partials and noise: reading, crossfading and `Recording Width`.

use fearless_simd::prelude::*;

use crate::dsp::Row;
use crate::dsp::math::{WIDE, Wide, load_wide, mix, splat, store_wide};
use crate::engine::spectrum::noise::{NO_NOISE, NoiseImage};
use crate::model::image::CENTRE;
use crate::model::{NOISE_BANDS, PackedChunk, PackedFrame};

/// A crossfade restores the power of an image by at most this factor. Between two opposite images
/// the partial then dips, where it would otherwise change its sign at once.
const MOST_POWER_GAIN: f32 = 8.0;

/// Keeps a divisor above zero.
const TINY: f32 = 1e-12;

/// The images of sixteen partials: see [`crate::model::image`].
#[derive(Clone, Copy)]
pub struct Weights<S: Simd>(pub [Wide<S>; 4]);

impl<S: Simd> Weights<S> {
    #[inline(always)]
    pub fn centre(simd: S) -> Self {
        let [a, b, c, d] = CENTRE;
        Self([
            splat(simd, a),
            splat(simd, b),
            splat(simd, c),
            splat(simd, d),
        ])
    }

    #[inline(always)]
    pub fn load(simd: S, [a, b, c, d]: &[Row; 4], at: usize) -> Self {
        Self([
            a.wide(simd, at),
            b.wide(simd, at),
            c.wide(simd, at),
            d.wide(simd, at),
        ])
    }

    #[inline(always)]
    pub fn store(self, rows: &mut [Row; 4], at: usize) {
        for (row, weight) in rows.iter_mut().zip(self.0) {
            row.set_wide(at, weight);
        }
    }

    #[inline(always)]
    pub fn between(simd: S, from: PackedChunk, to: PackedChunk, fraction: f32) -> Self {
        let mut weights = from.images(simd);
        for (weight, to) in weights.iter_mut().zip(to.images(simd)) {
            *weight = mix(*weight, to, fraction);
        }
        Self(weights)
    }

    /// Goes `share` of the way to `other`. The channels' phases turn, and nothing cancels.
    #[inline(always)]
    pub fn towards(mut self, other: Self, share: Wide<S>) -> Self {
        let power = (other.power() - self.power()).mul_add(share, self.power());
        for (weight, other) in self.0.iter_mut().zip(other.0) {
            *weight = (other - *weight).mul_add(share, *weight);
        }
        self.with_power(power)
    }

    /// Below a `width` of 1, moves towards the centre. Above it, raises the side. Both keep the power.
    #[inline(always)]
    pub fn widened(mut self, simd: S, width: f32) -> Self {
        if width < 1.0 {
            return Self::centre(simd).towards(self, splat(simd, width));
        }
        let power = self.power();
        (self.0[2], self.0[3]) = (self.0[2] * width, self.0[3] * width);
        self.with_power(power)
    }

    #[inline(always)]
    pub fn power(self) -> Wide<S> {
        let [a, b, c, d] = self.0;
        a.mul_add(a, b * b) + c.mul_add(c, d * d)
    }

    #[inline(always)]
    fn with_power(mut self, power: Wide<S>) -> Self {
        let gain = ((power + TINY) / (self.power() + TINY))
            .min(MOST_POWER_GAIN)
            .sqrt();
        for weight in &mut self.0 {
            *weight *= gain;
        }
        self
    }
}

pub struct Images {
    /// If not, everything is in the centre, whatever the rows hold.
    pub is_stereo: bool,
    /// They mean nothing where a partial's level is zero.
    pub partials: [Row; 4],
    pub noise: NoiseImage,
}

impl Images {
    pub const MONO: Self = Self {
        is_stereo: false,
        partials: [Row::ZERO; 4],
        noise: [NO_NOISE; 2],
    };

    #[inline(always)]
    pub fn read_noise<S: Simd>(
        &mut self,
        simd: S,
        from: PackedFrame,
        to: PackedFrame,
        fraction: f32,
    ) {
        for at in (0..NOISE_BANDS).step_by(WIDE) {
            let (from, to) = (from.noise_image(simd, at), to.noise_image(simd, at));
            let side = mix(from[1], to[1], fraction);
            store_wide(&mut self.noise[0], at, mix(from[0], to[0], fraction) - 1.0);
            store_wide(&mut self.noise[1], at, side * side);
        }
    }

    /// The images of sixteen bands, `share` of the way to `other`'s.
    #[inline(always)]
    pub fn noise_towards<S: Simd>(&self, other: &Self, at: usize, share: Wide<S>) -> [Wide<S>; 2] {
        let simd = share.token();
        let mut image = [splat(simd, 0.0); 2];
        for (images, share) in [(self, -share + 1.0), (other, share)] {
            for (sum, row) in image
                .iter_mut()
                .zip(&images.noise)
                .filter(|_| images.is_stereo)
            {
                *sum = load_wide(simd, row, at).mul_add(share, *sum);
            }
        }
        image
    }
}

/// Multiplies the side of some bands of noise by `width`, and keeps their power.
#[inline(always)]
pub fn widen_noise<S: Simd>([balance, side]: [Wide<S>; 2], width: f32) -> [Wide<S>; 2] {
    // In a narrower image, the mid takes the power that the side loses.
    let gain = splat(side.token(), width) / side.mul_add(width * width - 1.0, 1.0).max(1.0);
    [balance * gain, side * gain * width]
}
