//! `Damping`: each partial decays at a rate that depends on its frequency.

use super::prelude::*;
use crate::dsp::KeptRow;
use crate::dsp::math::{WIDE, Wide, exp2, flush, load_wide, store_wide};
use crate::engine::spectrum::units::{DECIBELS_PER_DOUBLING, SILENT};
use crate::model::NOISE_BANDS;

/// A partial at f has lost (f / 1 kHz)^curve times as many decibels as one at 1 kHz.
#[derive(Clone, Copy, PartialEq)]
pub struct Damping {
    /// How often the level of a partial of ratio 1 has halved since the strike.
    halvings: f32,
    curve: f32,
}

/// Each partial's [`Damping::rate`], cached for a curve and a revision of the ratios.
type Rates = KeptRow<(f32, u64)>;

impl Stage for Damping {
    const ACCESS: Access = Access::new(&[Buffer::Ratios, Buffer::Filtered], &[Buffer::Decayed]);
    type State = Rates;

    fn new(controls: &StageControls<impl Fn(Param) -> f64>) -> Option<Self> {
        (controls.lost_db > 0.0).then(|| {
            let curve = controls.value(Param::DampingCurve) as f32;
            let kilohertz = controls.fundamental_hertz as f32 / 1000.0;
            Self {
                halvings: controls.lost_db as f32 / DECIBELS_PER_DOUBLING * kilohertz.powf(curve),
                curve,
            }
        })
    }

    #[inline(always)]
    fn run<S: Simd>(
        &self,
        simd: S,
        _: Pass,
        rates: &mut Rates,
        buffers: &mut Buffers,
        scratch: &mut Scratch,
    ) {
        let missing = rates.missing((self.curve, buffers.ratios.revision), buffers.in_band);
        let octaves = buffers.ratios.octaves(simd, missing);
        for at in missing.iter() {
            rates.row.set_wide(at, self.rate(octaves.wide(simd, at)));
        }
        let decayed = scratch.decayed.set();
        for at in buffers.in_band.iter() {
            let level = buffers.filtered.wide(simd, at) * self.gain(rates.row.wide(simd, at));
            decayed.set_wide(at, flush(level, SILENT));
        }
    }

    #[inline(always)]
    fn shape_noise<S: Simd>(&self, simd: S, pass: Pass, noise: &mut NoiseParts) {
        let (to_octaves, gains) = (noise.to_ratio.log2(), noise.decay_gains.set());
        for at in (0..NOISE_BANDS).step_by(WIDE) {
            let octaves = load_wide(simd, &pass.setup.tables.noise.octaves, at) + to_octaves;
            store_wide(gains, at, self.gain(self.rate(octaves)));
        }
    }
}

impl Damping {
    /// How many times as fast a partial decays as one of ratio 1.
    #[inline(always)]
    fn rate<S: Simd>(self, ratio_octaves: Wide<S>) -> Wide<S> {
        exp2(ratio_octaves * self.curve)
    }

    #[inline(always)]
    fn gain<S: Simd>(self, rate: Wide<S>) -> Wide<S> {
        exp2(rate * -self.halvings)
    }
}
