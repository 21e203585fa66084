//! The spectrum of `Breath`: noise around each partial.

use fearless_simd::i32x16;

use super::prelude::*;
use crate::dsp::math::{WIDE, exp2, flush, load_wide, log2, store_wide};
use crate::engine::spectrum::noise::{Bands, SILENT_BAND};
use crate::engine::spectrum::power::Power;
use crate::model::NOISE_BANDS;
use crate::model::noise::{CORNER_HERTZ, HIGHEST_HERTZ, LOWEST_HERTZ};

/// A partial's breath halves in power at this distance from it, as a part of the note's frequency.
/// The breath of neighbouring harmonics then joins up to within 2 dB.
const HALF_POWER_DISTANCE: f32 = 0.4;

/// Keeps the skirts from running into denormal numbers.
const LEAST_POWER: f32 = 1e-18;

/// Computes the spectrum at 100 %, so that a change of the amount need not compute it again.
#[derive(Clone, Copy, PartialEq)]
pub struct Breath {
    /// The bands are fixed in hertz, so the spectrum depends on the pitch.
    fundamental_hertz: f32,
}

impl Stage for Breath {
    const ACCESS: Access = Access::new(&[Buffer::Ratios, Buffer::Unfiltered], &[Buffer::Breath]);
    type State = ();

    fn new(controls: &StageControls<impl Fn(Param) -> f64>) -> Option<Self> {
        (controls.value(Param::Breath) as f32 > 0.0).then_some(Self {
            fundamental_hertz: controls.fundamental_hertz as f32,
        })
    }

    #[inline(always)]
    fn run<S: Simd>(
        &self,
        simd: S,
        pass: Pass,
        _: &mut (),
        buffers: &mut Buffers,
        _: &mut Scratch,
    ) {
        let to_ratio = buffers.noise.ratio_per_hertz(pass);
        let (powers, total) = band_powers(simd, buffers, to_ratio);
        add_skirts(simd, pass, (&powers, total), to_ratio, &mut buffers.breath);
    }
}

/// Shares the power of each partial between the two bands around it. Also gives the total.
#[inline(always)]
fn band_powers<S: Simd>(simd: S, buffers: &Buffers, to_ratio: f32) -> (Bands, Power<S>) {
    // The inverse of `model::noise::hertz_at`, less a half, so that centres are whole numbers.
    let low = LOWEST_HERTZ + CORNER_HERTZ;
    let bands_per_octave = NOISE_BANDS as f32 / ((HIGHEST_HERTZ + CORNER_HERTZ) / low).log2();
    let per_ratio = (to_ratio * low).recip();

    // Two rows, since in one each partial would wait for its neighbour's sum.
    let (mut lower, mut upper) = ([LEAST_POWER; NOISE_BANDS], [0.0; NOISE_BANDS + 1]);
    let mut total = Power::new(simd);
    for at in buffers.in_band.iter() {
        let level = flush(buffers.unfiltered.wide(simd, at), SILENT_BAND);
        total.add(level);
        let octaves =
            log2((buffers.ratios.row.wide(simd, at)).mul_add(per_ratio, CORNER_HERTZ / low));
        let place = octaves.mul_add(bands_per_octave, -0.5);
        let (place, power) = (
            place.max(0.0).min(NOISE_BANDS as f32 - 1.001),
            level * level,
        );
        let (bands, above) = (place.to_int::<i32x16<S>>(), power * place.fract());
        let below = power - above;
        for lane in 0..WIDE {
            let band = bands[lane] as usize % NOISE_BANDS;
            lower[band] += below[lane];
            upper[band + 1] += above[lane];
        }
    }
    lower.iter_mut().zip(upper).for_each(|(sum, it)| *sum += it);
    (lower, total)
}

/// Spreads the power of each band over its neighbours, and keeps the total.
#[inline(always)]
fn add_skirts<S: Simd>(
    simd: S,
    pass: Pass,
    (powers, total): (&Bands, Power<S>),
    to_ratio: f32,
    levels: &mut Bands,
) {
    // What is left of a skirt after crossing each band.
    let mut left = [0.0; NOISE_BANDS];
    for at in (0..NOISE_BANDS).step_by(WIDE) {
        let width = load_wide(simd, &pass.setup.tables.noise.widths_hertz, at) * to_ratio;
        store_wide(&mut left, at, exp2(width * (-1.0 / HALF_POWER_DISTANCE)));
    }
    let [mut from_below, mut from_above] = [[0.0; NOISE_BANDS]; 2];
    let (mut upwards, mut downwards) = (0.0, 0.0);
    for (rising, falling) in (0..NOISE_BANDS).zip((0..NOISE_BANDS).rev()) {
        upwards = upwards * left[rising] + powers[rising];
        downwards *= left[falling];
        (from_below[rising], from_above[falling]) = (upwards, downwards);
        downwards += powers[falling];
    }
    let mut spread = Power::new(simd);
    for at in (0..NOISE_BANDS).step_by(WIDE) {
        let left = load_wide(simd, &left, at);
        let skirts = load_wide(simd, &from_below, at) + load_wide(simd, &from_above, at);
        let level = (skirts * (-left + 1.0) / (left + 1.0)).max(0.0).sqrt();
        spread.add(level);
        store_wide(levels, at, level);
    }
    let factor = spread.factor_to(total);
    levels.iter_mut().for_each(|level| *level *= factor);
}
