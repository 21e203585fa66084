//! The drawn filter curve, with `Curve Depth` and `Curve Shift`.

use arrayvec::ArrayVec;

use super::prelude::*;
use crate::dsp::math::{Wide, exp2, load_wide, splat, store_wide};
use crate::dsp::{Chunks, Curve};
use crate::engine::spectrum::noise::all_bands;
use crate::engine::spectrum::units::DECIBELS_PER_DOUBLING;
use crate::patch::FilterCurve;

/// A steeper piece is widened to a semitone, or a partial that crossed it would click.
const LEAST_WIDTH_OCTAVES: f32 = 1.0 / 12.0;

/// The points are not among the settings: a new curve fades in, as a new spectrum does.
#[derive(Clone, Copy, PartialEq)]
pub struct DrawnFilter {
    depth: f32,
    /// The fundamental's distance above the shifted curve's left end.
    fundamental_octaves: f32,
}

impl Stage for DrawnFilter {
    const ACCESS: Access = Access::new(
        &[Buffer::Ratios, Buffer::InBand, Buffer::FilterGains],
        &[Buffer::FilterGains],
    );
    type State = ();

    fn new(controls: &StageControls<impl Fn(Param) -> f64>) -> Option<Self> {
        Self::of_values(&controls.values, controls.fundamental_hertz)
    }

    #[inline(always)]
    fn run<S: Simd>(
        &self,
        simd: S,
        pass: Pass,
        _: &mut (),
        buffers: &mut Buffers,
        scratch: &mut Scratch,
    ) {
        let (curve, chunks) = (&pass.setup.content.filter_curve, buffers.in_band);
        let octaves = buffers.ratios.octaves(simd, chunks).as_slice();
        let has_gains = scratch.filter_gains.get().is_some();
        let gains = scratch.filter_gains.set().as_mut_slice();
        self.apply(simd, curve, chunks, octaves, (gains, has_gains));
    }

    #[inline(always)]
    fn shape_noise<S: Simd>(&self, simd: S, pass: Pass, noise: &mut NoiseParts) {
        let filter = Self {
            fundamental_octaves: self.fundamental_octaves + noise.to_ratio.log2(),
            ..*self
        };
        let has_gains = noise.filter_gains.get_mut().is_some();
        filter.apply(
            simd,
            &pass.setup.content.filter_curve,
            all_bands(),
            &pass.setup.tables.noise.octaves,
            (noise.filter_gains.set(), has_gains),
        );
    }
}

impl DrawnFilter {
    pub fn of_values(value: impl Fn(Param) -> f64, note_hertz: f64) -> Option<Self> {
        let depth = value(Param::CurveDepth) as f32;
        (depth != 0.0).then(|| Self {
            depth,
            fundamental_octaves: (note_hertz as f32 / FilterCurve::HERTZ[0]).log2()
                - value(Param::CurveShift) as f32 / 12.0,
        })
    }

    /// Writes the gains so many `octaves` above the fundamental, or multiplies by them if there are
    /// gains already.
    #[inline(always)]
    pub fn apply<S: Simd>(
        self,
        simd: S,
        curve: &FilterCurve,
        chunks: Chunks,
        octaves: &[f32],
        (gains, has_gains): (&mut [f32], bool),
    ) {
        let (points, mut ramps) = (
            curve.0.points(),
            ArrayVec::<_, { Curve::MAX_POINTS }>::new(),
        );
        ramps.extend(points.windows(2).map(|ends| Ramp::new(ends[0], ends[1])));
        let doublings = self.depth * FilterCurve::DECIBELS / DECIBELS_PER_DOUBLING;
        for at in chunks.iter() {
            let octaves = load_wide(simd, octaves, at) + self.fundamental_octaves;
            let mut gain = exp2(value(points, &ramps, octaves) * doublings);
            if has_gains {
                gain *= load_wide(simd, gains, at);
            }
            store_wide(gains, at, gain);
        }
    }
}

/// The piece between two points, in octaves from the curve's left end.
struct Ramp {
    start: f32,
    end: f32,
    slope: f32,
}

impl Ramp {
    fn new(from: [f32; 2], to: [f32; 2]) -> Self {
        let [start, end] = [from[0], to[0]].map(|phase| phase * FilterCurve::OCTAVES);
        let margin = (LEAST_WIDTH_OCTAVES - (end - start)).max(0.0) / 2.0;
        let (start, end) = (start - margin, end + margin);
        Self {
            start,
            end,
            slope: (to[1] - from[1]) / (end - start),
        }
    }
}

/// Adds up only the ramps that the chunk spans, which for most chunks is one.
#[inline(always)]
fn value<S: Simd>(points: &[[f32; 2]], ramps: &[Ramp], octaves: Wide<S>) -> Wide<S> {
    let (lowest, highest) = (octaves.reduce_min(), octaves.reduce_max());
    let first = ramps.partition_point(|ramp| ramp.end <= lowest);
    let mut value = splat(octaves.token(), points[first][1]);
    for ramp in &ramps[first..] {
        if ramp.start >= highest {
            break;
        }
        value = (octaves.max(ramp.start).min(ramp.end) - ramp.start).mul_add(ramp.slope, value);
    }
    value
}
