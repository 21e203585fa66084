//! The two passes over the samples that a partial costs: demodulating it, and subtracting it.
//!
//! A partial is Re(c·e^(iψ)). The carrier's frequency, dψ/dt, and the complex envelope c both move
//! in straight lines from frame to frame, and ψ is 0 at the first frame. The channels share the
//! carrier, and each has its own envelope.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};
use realfft::num_complex::Complex32;

use crate::analysis::phasors::Phasors;
use crate::analysis::signal::RATE_HERTZ;
use crate::dsp::math::{WIDE, Wide, series, splat};

#[derive(Clone, Copy)]
pub struct Carrier<'a> {
    pub instruction_set: Level,
    /// The samples at which the frames lie, whole vectors apart.
    pub ticks: &'a [usize],
    pub hertz: &'a [f32],
}

/// ψ at each frame, in turns.
pub fn carrier_turns(ticks: &[usize], hertz: &[f32]) -> Vec<f64> {
    let mut turns = vec![0.0; ticks.len()];
    for frame in 1..turns.len() {
        let seconds = (ticks[frame] - ticks[frame - 1]) as f64 / f64::from(RATE_HERTZ);
        let hertz = (f64::from(hertz[frame - 1]) + f64::from(hertz[frame])) / 2.0;
        turns[frame] = turns[frame - 1] + hertz * seconds;
    }
    turns
}

impl Carrier<'_> {
    /// For each frame, the integral in seconds of 2·samples·e^(−iψ) under a triangle that peaks at
    /// that frame and ends at its neighbours.
    pub fn project<const N: usize>(self, channels: &[Vec<f32>; N]) -> Vec<Phasors<N>> {
        dispatch!(self.instruction_set, simd => self.project_with(simd, channels))
    }

    pub fn subtract<const N: usize>(self, envelope: &[Phasors<N>], channels: &mut [Vec<f32>; N]) {
        dispatch!(self.instruction_set, simd => self.subtract_with(simd, envelope, channels));
    }

    #[inline(always)]
    fn project_with<S: Simd, const N: usize>(
        self,
        simd: S,
        channels: &[Vec<f32>; N],
    ) -> Vec<Phasors<N>> {
        let turns = carrier_turns(self.ticks, self.hertz);
        let mut sums = vec![Phasors::<N>::ZERO; turns.len()];
        for frame in 0..turns.len() - 1 {
            let mut sweep = Sweep::new(simd, self, frame, turns[frame]);
            let span = self.ticks[frame]..self.ticks[frame + 1];
            let vectors = channels
                .each_ref()
                .map(|it| it[span.clone()].as_chunks::<WIDE>().0);
            let mut totals = [[splat(simd, 0.0); 4]; N];
            for at in 0..span.len() / WIDE {
                let (fraction, (cos, sin)) = sweep.next();
                for ([re, im, late_re, late_im], vectors) in totals.iter_mut().zip(&vectors) {
                    let vector = Wide::<S>::from_slice(simd, &vectors[at]);
                    let (x, y) = (vector * cos, vector * sin);
                    (*re, *im) = (*re + x, *im - y);
                    (*late_re, *late_im) = (x.mul_add(fraction, *late_re), *late_im - y * fraction);
                }
            }
            for (channel, [re, im, late_re, late_im]) in totals.into_iter().enumerate() {
                let all = Complex32::new(re.reduce_sum(), im.reduce_sum()) * (2.0 / RATE_HERTZ);
                let late =
                    Complex32::new(late_re.reduce_sum(), late_im.reduce_sum()) * (2.0 / RATE_HERTZ);
                sums[frame].0[channel] += all - late;
                sums[frame + 1].0[channel] += late;
            }
        }
        sums
    }

    #[inline(always)]
    fn subtract_with<S: Simd, const N: usize>(
        self,
        simd: S,
        envelope: &[Phasors<N>],
        channels: &mut [Vec<f32>; N],
    ) {
        let turns = carrier_turns(self.ticks, self.hertz);
        for frame in 0..turns.len() - 1 {
            let (start, rise) = (envelope[frame], envelope[frame + 1] - envelope[frame]);
            if start == Phasors::ZERO && rise == Phasors::ZERO {
                continue;
            }
            let mut sweep = Sweep::new(simd, self, frame, turns[frame]);
            let span = self.ticks[frame]..self.ticks[frame + 1];
            let mut vectors = channels
                .each_mut()
                .map(|it| it[span.clone()].as_chunks_mut::<WIDE>().0);
            for at in 0..span.len() / WIDE {
                let (fraction, (cos, sin)) = sweep.next();
                for (channel, vectors) in vectors.iter_mut().enumerate() {
                    let re = fraction.mul_add(rise.0[channel].re, start.0[channel].re);
                    let im = fraction.mul_add(rise.0[channel].im, start.0[channel].im);
                    let vector = &mut vectors[at];
                    (im.mul_add(sin, Wide::<S>::from_slice(simd, vector)) - re * cos)
                        .store_slice(vector);
                }
            }
        }
    }
}

/// The carrier from one frame to the next, a vector at a time.
struct Sweep<S: Simd> {
    /// How far each sample is on its way to the next frame.
    fraction: Wide<S>,
    stride: f32,
    /// ψ in turns is a polynomial in the fraction, with these terms.
    terms: [f32; 3],
}

impl<S: Simd> Sweep<S> {
    #[inline(always)]
    fn new(simd: S, carrier: Carrier, frame: usize, turns: f64) -> Self {
        let length = (carrier.ticks[frame + 1] - carrier.ticks[frame]) as f32;
        let [start, end] = [carrier.hertz[frame], carrier.hertz[frame + 1]];
        let lanes: [f32; WIDE] = std::array::from_fn(|lane| lane as f32);
        Self {
            fraction: Wide::<S>::from_slice(simd, &lanes) * (1.0 / length),
            stride: WIDE as f32 / length,
            terms: [
                turns.fract() as f32,
                start * length / RATE_HERTZ,
                (end - start) * length / (2.0 * RATE_HERTZ),
            ],
        }
    }

    #[inline(always)]
    fn next(&mut self) -> (Wide<S>, (Wide<S>, Wide<S>)) {
        let (fraction, [constant, linear, square]) = (self.fraction, self.terms);
        self.fraction = fraction + self.stride;
        let turns = fraction.mul_add(square, linear).mul_add(fraction, constant);
        (fraction, rough_cos_sin(turns))
    }
}

/// (cos, sin) of 2π·`turns` to within −100 dB, at half the cost of the engine's exact pair.
#[inline(always)]
fn rough_cos_sin<S: Simd>(turns: Wide<S>) -> (Wide<S>, Wide<S>) {
    let x = turns - turns.round_ties_even();
    // Least-squares fits over half a turn each way.
    let cos = series(
        x * x,
        [
            0.9999992, -19.738981, 64.92866, -85.2716, 58.79038, -21.070906,
        ],
    );
    let sin = series(x * x, [6.283054, -41.33112, 81.36547, -74.47079, 32.768528]);
    (cos, sin * x)
}
