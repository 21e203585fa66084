//! The spectral filter. It changes no phase, and its slope is any number.

use super::prelude::*;
use crate::dsp::math::{Wide, cos_sin, exp2, log2, splat};
use crate::dsp::{Chunks, in_steps};
use crate::engine::spectrum::noise::all_bands;
use crate::engine::spectrum::units::DECIBELS_PER_DOUBLING;
use crate::patch::FilterType;

/// `Filter Track` leaves the cutoff alone for a note at this pitch.
const MIDDLE_C_HERTZ: f64 = 261.625_565_300_598_6;

/// The resonant peak's full height (18 dB), and how far from the cutoff it has fallen by half.
const PEAK_DOUBLINGS: f32 = 3.0;
const PEAK_HALF_WIDTH_OCTAVES: f32 = 0.15;

#[derive(Clone, Copy, PartialEq)]
pub struct Filter {
    kind: FilterType,
    /// The fundamental's distance above the cutoff.
    fundamental_octaves: f32,
    /// The slope, where 1 is 6.02 dB/oct.
    order: f32,
    resonance: f32,
}

impl Stage for Filter {
    const ACCESS: Access = Access::new(&[Buffer::Ratios, Buffer::InBand], &[Buffer::FilterGains]);
    type State = ();

    fn new(controls: &StageControls<impl Fn(Param) -> f64>) -> Option<Self> {
        let kind = controls.setup.resolved.filter;
        Self::of_kind(kind, &controls.values, controls.fundamental_hertz)
    }

    #[inline(always)]
    fn advance(_: &mut (), Update { new, old, .. }: Update<Self>) -> Change {
        Change::jumped_if(new.map(|it| it.kind) != old.map(|it| it.kind))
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
        let octaves = buffers.ratios.octaves(simd, buffers.in_band).as_slice();
        let gains = scratch.filter_gains.set().as_mut_slice();
        self.write_gains(simd, buffers.in_band, octaves, gains);
    }

    #[inline(always)]
    fn shape_noise<S: Simd>(&self, simd: S, pass: Pass, noise: &mut NoiseParts) {
        let filter = Self {
            fundamental_octaves: self.fundamental_octaves + noise.to_ratio.log2(),
            ..*self
        };
        let octaves = &pass.setup.tables.noise.octaves;
        filter.write_gains(simd, all_bands(), octaves, noise.filter_gains.set());
    }
}

impl Filter {
    /// `None` if the filter is off.
    pub fn of_kind(
        kind: FilterType,
        value: impl Fn(Param) -> f64,
        note_hertz: f64,
    ) -> Option<Self> {
        (kind != FilterType::Off).then(|| {
            let tracking = match value(Param::FilterTrack) {
                0.0 => 0.0,
                part => part as f32 * ((note_hertz / MIDDLE_C_HERTZ) as f32).log2(),
            };
            let resonance = value(Param::Resonance) as f32;
            Self {
                kind,
                fundamental_octaves: ((note_hertz / value(Param::Cutoff)) as f32).log2() - tracking,
                order: value(Param::Slope) as f32 / DECIBELS_PER_DOUBLING,
                resonance,
            }
        })
    }

    /// The gains for partials so many `octaves` above the fundamental.
    #[inline(always)]
    pub fn write_gains<S: Simd>(self, simd: S, chunks: Chunks, octaves: &[f32], gains: &mut [f32]) {
        let offset = self.fundamental_octaves;
        match self.kind {
            FilterType::Off => {
                return in_steps!(simd, chunks, octaves => gains, |_, _| splat(simd, 1.0));
            }
            FilterType::LowPass | FilterType::HighPass => {
                let side = if self.kind == FilterType::LowPass {
                    1.0
                } else {
                    -1.0
                };
                in_steps!(simd, chunks, octaves => gains,
                    |octaves, _| self.loss(octaves.mul_add(side, side * offset)).sqrt().recip(),
                );
            }
            FilterType::BandPass => {
                self.write_band_powers(simd, chunks, octaves, gains, 0.5);
                in_steps!(simd, chunks, octaves => gains, |_, power| power.sqrt());
            }
            FilterType::Notch => {
                self.write_band_powers(simd, chunks, octaves, gains, 1.0 - 0.9 * self.resonance);
                return in_steps!(simd, chunks, octaves => gains, |_, band| (-band + 1.0).max(0.0));
            }
            FilterType::Comb => {
                let depth = 1.0 + 7.0 * self.resonance;
                return in_steps!(simd, chunks, octaves => gains,
                    |octaves, _| exp2((octaves + offset).min(16.0)),
                    |_, teeth| cos_sin(teeth * 0.5).1 * depth,
                    |_, valley| log2(valley.mul_add(valley, 1.0)),
                    |_, doublings| exp2(doublings * (-0.5 * self.order)),
                );
            }
        }
        if self.resonance > 0.0 {
            let peak = (PEAK_DOUBLINGS * self.resonance).exp2() - 1.0;
            in_steps!(simd, chunks, octaves => gains, |octaves, passed| {
                let distance = (octaves + offset) * (1.0 / PEAK_HALF_WIDTH_OCTAVES);
                passed.mul_add(splat(simd, peak) / distance.mul_add(distance, 1.0), passed)
            });
        }
    }

    /// 1 + x^(2·order) for x = 2^`octaves`: what a Butterworth low-pass divides the power by.
    #[inline(always)]
    fn loss<S: Simd>(self, octaves: Wide<S>) -> Wide<S> {
        exp2(octaves * (2.0 * self.order)) + 1.0
    }

    /// A low-pass above the cutoff and a high-pass below it, scaled to 1 at the cutoff.
    #[inline(always)]
    fn write_band_powers<S: Simd>(
        self,
        simd: S,
        chunks: Chunks,
        octaves: &[f32],
        powers: &mut [f32],
        half_width_octaves: f32,
    ) {
        let at_centre = self.loss(splat(simd, -half_width_octaves));
        let [lower, upper] =
            [-1.0, 1.0].map(|side| side * half_width_octaves - self.fundamental_octaves);
        in_steps!(simd, chunks, octaves => powers,
            |octaves, _| self.loss(octaves - upper),
            |octaves, loss| at_centre * at_centre / (loss * self.loss(-octaves + lower)),
        );
    }
}
