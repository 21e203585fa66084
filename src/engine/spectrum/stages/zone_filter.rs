//! The low-pass that a sample library gives a zone.

use super::prelude::*;
use crate::dsp::Chunks;
use crate::dsp::math::{Wide, cos_sin, load_wide, mix, splat, store_wide};
use crate::engine::spectrum::noise::all_bands;
use crate::engine::zones::ZoneFilter;

/// A sampler's filter is digital, and falls faster near half the sample rate than an analogue one.
/// This is its response at 48 kHz, whatever the engine's rate.
const DESIGN_RATE_HERTZ: f32 = 48_000.0;
const HIGHEST_HERTZ: f32 = 0.499 * DESIGN_RATE_HERTZ;
const LOWEST_CUTOFF_HERTZ: f32 = 1.0;

/// A pair of poles lowers the power by at most this, so that three pairs overflow nothing.
const MOST_LOSS: f32 = 1e12;

#[derive(Clone, Copy, PartialEq)]
pub struct ZoneLowPass {
    /// Of A and B. The two sides share their oscillators, so their gains are mixed.
    filters: [Option<ZoneFilter>; 2],
    share_of_b: f32,
    fundamental_hertz: f32,
}

impl Stage for ZoneLowPass {
    const ACCESS: Access = Access::new(
        &[Buffer::Ratios, Buffer::InBand, Buffer::FilterGains],
        &[Buffer::FilterGains],
    );
    type State = ();

    fn new(controls: &StageControls<impl Fn(Param) -> f64>) -> Option<Self> {
        let filters = controls.zones.filters();
        filters.iter().any(Option::is_some).then(|| Self {
            filters,
            share_of_b: controls.zones.share_of_b(controls.value(Param::Morph)) as f32,
            fundamental_hertz: controls.fundamental_hertz as f32,
        })
    }

    /// A restrike can bring another cutoff.
    #[inline(always)]
    fn advance(_: &mut (), Update { new, old, .. }: Update<Self>) -> Change {
        Change::jumped_if(new.map(|it| it.filters) != old.map(|it| it.filters))
    }

    #[inline(always)]
    fn run<S: Simd>(
        &self,
        simd: S,
        _: Pass,
        _: &mut (),
        buffers: &mut Buffers,
        scratch: &mut Scratch,
    ) {
        let has_gains = scratch.filter_gains.get().is_some();
        let gains = (scratch.filter_gains.set().as_mut_slice(), has_gains);
        self.apply(
            simd,
            buffers.in_band,
            (buffers.ratios.row.as_slice(), 1.0),
            gains,
        );
    }

    #[inline(always)]
    fn shape_noise<S: Simd>(&self, simd: S, pass: Pass, noise: &mut NoiseParts) {
        let has_gains = noise.filter_gains.get_mut().is_some();
        let ratios = (&pass.setup.tables.noise.centres_hertz[..], noise.to_ratio);
        self.apply(
            simd,
            all_bands(),
            ratios,
            (noise.filter_gains.set(), has_gains),
        );
    }
}

impl ZoneLowPass {
    /// Writes the gains at `ratios` times `scale`, or multiplies by them if there are gains already.
    #[inline(always)]
    fn apply<S: Simd>(
        &self,
        simd: S,
        chunks: Chunks,
        (ratios, scale): (&[f32], f32),
        (gains, has_gains): (&mut [f32], bool),
    ) {
        let [a, b] = self.filters.map(|it| it.map(Response::new));
        for at in chunks.iter() {
            let hertz = load_wide(simd, ratios, at) * (scale * self.fundamental_hertz);
            let (cos, sin) = cos_sin(hertz.min(HIGHEST_HERTZ) * (0.5 / DESIGN_RATE_HERTZ));
            let warped = sin / cos;
            let mut gain = mix(gain_at(&a, warped), gain_at(&b, warped), self.share_of_b);
            if has_gains {
                gain *= load_wide(simd, gains, at);
            }
            store_wide(gains, at, gain);
        }
    }
}

/// The bilinear transform of an analogue low-pass: f becomes tan(π·f / rate).
struct Response {
    per_warped_cutoff: f32,
    per_q_squared: f32,
    poles: u8,
}

impl Response {
    fn new(filter: ZoneFilter) -> Self {
        let hertz = filter.hertz.clamp(LOWEST_CUTOFF_HERTZ, HIGHEST_HERTZ);
        Self {
            per_warped_cutoff: (std::f32::consts::PI * hertz / DESIGN_RATE_HERTZ)
                .tan()
                .recip(),
            per_q_squared: filter.q.powi(-2),
            poles: filter.poles,
        }
    }
}

/// With x the frequency over the cutoff, one pole divides the power by 1 + x², and each pair by
/// (1 − x²)² + (x/Q)².
#[inline(always)]
fn gain_at<S: Simd>(response: &Option<Response>, warped: Wide<S>) -> Wide<S> {
    let Some(it) = response else {
        return splat(warped.token(), 1.0);
    };
    let x = warped * it.per_warped_cutoff;
    let (square, below) = (x * x, x.mul_add(-x, 1.0));
    let pair = (below.mul_add(below, square * it.per_q_squared)).min(MOST_LOSS);
    let loss = match it.poles {
        1 => square + 1.0,
        2 => pair,
        4 => pair * pair,
        _ => pair * pair * pair,
    };
    loss.sqrt().recip()
}
