//! Strings that ring in sympathy. Each partial is a phasor that also takes in the sound:
//! z ← z·w + g·x, where |w| is just below 1.

use fearless_simd::prelude::*;

use super::math::{WIDE, Wide, load_wide, splat, store_wide};

/// A phasor this small (−180 dB) is set to zero, long before it could become denormal.
const LEAST: f32 = 1e-9;

type Lanes = [f32; WIDE];

/// One string's partials. Each pair is a real and an imaginary part.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct Resonators {
    state: [Lanes; 2],
    step: [Lanes; 2],
    coupling: [Lanes; 2],
}

/// For one sample, each partial's sum over the strings, in the left and the right channel.
pub type Sums = [Lanes; 2];

impl Resonators {
    /// `turn` is (cos, sin) of the partial's angle in a sample, and `loss` what it loses of its
    /// level in one. A sine at its frequency comes out times `gain`, a complex number.
    pub fn tune(&mut self, lane: usize, turn: [f32; 2], loss: f32, gain: [f32; 2]) {
        for part in 0..2 {
            self.step[part][lane] = turn[part] * (1.0 - loss);
            self.coupling[part][lane] = 2.0 * gain[part] * loss;
        }
    }

    pub fn stop(&mut self) {
        self.state = Default::default();
    }

    /// Drops what has died away, and tells whether anything rings.
    pub fn flush(&mut self) -> bool {
        let ([re, im], mut rings) = (&mut self.state, false);
        for (re, im) in re.iter_mut().zip(im) {
            let is_over = re.abs().max(im.abs()) < LEAST;
            (*re, *im) = if is_over { (0.0, 0.0) } else { (*re, *im) };
            rings |= !is_over;
        }
        rings
    }

    /// Adds the real parts to the left sums and the imaginary parts to the right. Two strings run
    /// side by side, since each step of one must wait for its last.
    #[inline(always)]
    pub fn add_pair<S: Simd>(
        simd: S,
        strings: [&mut Self; 2],
        inputs: [&[f32]; 2],
        sums: &mut [Sums],
    ) {
        let [a, b] = strings;
        let (mut z_a, mut z_b) = (load(simd, &a.state), load(simd, &b.state));
        for ((sums, &x_a), &x_b) in sums.iter_mut().zip(inputs[0]).zip(inputs[1]) {
            (z_a, z_b) = (a.next(simd, z_a, x_a), b.next(simd, z_b, x_b));
            for (sum, (a, b)) in sums.iter_mut().zip(z_a.into_iter().zip(z_b)) {
                let total = load_wide(simd, sum, 0) + (a + b);
                store_wide(sum, 0, total);
            }
        }
        for part in 0..2 {
            store_wide(&mut a.state[part], 0, z_a[part]);
            store_wide(&mut b.state[part], 0, z_b[part]);
        }
    }

    #[inline(always)]
    fn next<S: Simd>(&self, simd: S, [re, im]: [Wide<S>; 2], input: f32) -> [Wide<S>; 2] {
        let ([cos, sin], [to_re, to_im]) = (load(simd, &self.step), load(simd, &self.coupling));
        let input = splat(simd, input);
        [
            re.mul_add(cos, (-im).mul_add(sin, to_re * input)),
            im.mul_add(cos, re.mul_add(sin, to_im * input)),
        ]
    }
}

#[inline(always)]
fn load<S: Simd>(simd: S, [re, im]: &[Lanes; 2]) -> [Wide<S>; 2] {
    [load_wide(simd, re, 0), load_wide(simd, im, 0)]
}
