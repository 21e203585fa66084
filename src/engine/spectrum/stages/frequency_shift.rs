//! `Frequency Shift`: adds the same number of hertz to every partial. One that passes 0 Hz rises again.

use super::prelude::*;
use super::subsonic::least_ratio;
use crate::dsp::math::{WIDE, load_wide, log2, splat, store_wide};
use crate::engine::spectrum::noise::NO_NOISE;
use crate::engine::spectrum::shield::Shield;
use crate::model::NOISE_BANDS;
use crate::model::noise::{CORNER_HERTZ, HIGHEST_HERTZ, LOWEST_HERTZ};

#[derive(Clone, Copy, PartialEq)]
pub struct FrequencyShift {
    /// The shift over the note's frequency.
    ratio: f32,
    least_ratio: f32,
    shield: Option<Shield>,
}

impl Stage for FrequencyShift {
    const ACCESS: Access = Access::new(&[Buffer::TargetRatios], &[Buffer::TargetRatios]);
    type State = ();

    fn new(controls: &StageControls<impl Fn(Param) -> f64>) -> Option<Self> {
        let hertz = controls.value(Param::FrequencyShift);
        (hertz != 0.0).then(|| Self {
            ratio: (hertz / controls.fundamental_hertz) as f32,
            least_ratio: least_ratio(controls.fundamental_hertz),
            shield: Shield::new(&controls.values),
        })
    }

    #[inline(always)]
    fn run<S: Simd>(
        &self,
        simd: S,
        pass: Pass,
        _: &mut (),
        _: &mut Buffers,
        scratch: &mut Scratch,
    ) {
        let ratios = &mut scratch.target_ratios;
        for at in scratch.supplied.chunks.iter() {
            let mut shift = splat(simd, self.ratio);
            if let Some(shield) = self.shield.filter(|_| Shield::CHUNKS.contains(at)) {
                shift *= -shield.wide(pass.setup.tables.numbers.wide(simd, at)) + 1.0;
            }
            ratios.set_wide(
                at,
                (ratios.wide(simd, at) + shift).abs().max(self.least_ratio),
            );
        }
    }

    /// Shares the power of each band of a recording's noise between the two bands around its new
    /// frequency. `Breath` follows the partials anyway.
    #[inline(always)]
    fn shape_noise<S: Simd>(&self, simd: S, pass: Pass, noise: &mut NoiseParts) {
        let Some(levels) = noise.recorded.get_mut() else {
            return;
        };
        // The inverse of `model::noise::hertz_at`, less a half, so that centres are whole numbers.
        let low = LOWEST_HERTZ + CORNER_HERTZ;
        let bands_per_octave = NOISE_BANDS as f32 / ((HIGHEST_HERTZ + CORNER_HERTZ) / low).log2();
        let (mut places, mut powers) = (NO_NOISE, [0.0; NOISE_BANDS + 2]);
        for at in (0..NOISE_BANDS).step_by(WIDE) {
            let hertz = load_wide(simd, &pass.setup.tables.noise.centres_hertz, at);
            let hertz = (hertz + self.ratio / noise.to_ratio).abs();
            let place = log2((hertz + CORNER_HERTZ) / low).mul_add(bands_per_octave, -0.5);
            store_wide(&mut places, at, place.max(0.0).min(NOISE_BANDS as f32));
        }
        for (place, level) in places.into_iter().zip(*levels) {
            let (band, power) = (place as usize, level * level);
            let above = power * (place - band as f32);
            powers[band] += power - above;
            powers[band + 1] += above;
        }
        for at in (0..NOISE_BANDS).step_by(WIDE) {
            store_wide(levels, at, load_wide(simd, &powers, at).sqrt());
        }
    }
}
