//! Noise, as the analysis measures it and the engine plays it.
//!
//! The spectrum is cut into narrow bands, evenly spaced in mel. Each band is one sine whose
//! frequency is drawn anew, at random, about as often as the band is wide. Its phase is then
//! decorrelated from one draw to the next, so it has no line in its spectrum, and the bands add up
//! to a flat noise. Unlike filtered noise, a band has exactly the level that it is
//! given, and its skirts fall by 12 dB for each doubling of the distance from its centre.

use fearless_simd::Simd;

use crate::dsp::math::{Wide, log2};

pub const NOISE_BANDS: usize = 128;

pub const LOWEST_HERTZ: f32 = 10.0;
pub const HIGHEST_HERTZ: f32 = 22_050.0;

/// The corner of the mel scale: bands have a constant width in hertz well below it, and in octaves
/// well above it.
pub const CORNER_HERTZ: f32 = 700.0;

/// A band's sine ranges over this many widths. The overlap leaves a ripple of under 0.3 dB.
pub const OVERLAP: f32 = 1.5;

/// The frequency at a place among the bands: band b lies from b to b + 1.
pub fn hertz_at(place: f32) -> f32 {
    let (low, high) = (LOWEST_HERTZ + CORNER_HERTZ, HIGHEST_HERTZ + CORNER_HERTZ);
    low * libm::powf(high / low, place / NOISE_BANDS as f32) - CORNER_HERTZ
}

/// The inverse of [`hertz_at`], within 1e-4 of a band.
#[inline(always)]
pub fn places_of<S: Simd>(hertz: Wide<S>) -> Wide<S> {
    let (low, high) = (LOWEST_HERTZ + CORNER_HERTZ, HIGHEST_HERTZ + CORNER_HERTZ);
    log2((hertz + CORNER_HERTZ) * low.recip()) * (NOISE_BANDS as f32 / (high / low).log2())
}

pub fn centre_hertz(band: usize) -> f32 {
    hertz_at(band as f32 + 0.5)
}

pub fn width_hertz(band: usize) -> f32 {
    hertz_at(band as f32 + 1.0) - hertz_at(band as f32)
}

/// The frequencies of the bands' sines, block after block. Only `new` is slow.
#[derive(Clone)]
pub struct BandFrequencies {
    centres: [f32; NOISE_BANDS],
    ranges: [f32; NOISE_BANDS],
    hertz: [f32; NOISE_BANDS],
    /// How far each band is on its way to the next draw, which comes at 1.
    progress: [f32; NOISE_BANDS],
    /// A linear congruential generator for each band, so that the loop runs in vectors.
    states: [u32; NOISE_BANDS],
    start_turns: [f32; NOISE_BANDS],
}

impl BandFrequencies {
    pub fn new() -> Self {
        let mut frequencies = Self {
            centres: std::array::from_fn(centre_hertz),
            ranges: std::array::from_fn(|band| OVERLAP * width_hertz(band)),
            hertz: [0.0; NOISE_BANDS],
            progress: [0.0; NOISE_BANDS],
            states: [0; NOISE_BANDS],
            start_turns: [0.0; NOISE_BANDS],
        };
        frequencies.restart(0);
        frequencies
    }

    /// The same seed gives the same noise.
    pub fn restart(&mut self, seed: u64) {
        let mut random = fastrand::Rng::with_seed(seed);
        for band in 0..NOISE_BANDS {
            self.states[band] = random.u32(..);
            self.progress[band] = random.f32();
            self.start_turns[band] = random.f32();
            self.hertz[band] = self.centres[band] + (random.f32() - 0.5) * self.ranges[band];
        }
    }

    /// The phase at which each band's sine starts. If all started alike, they would click.
    pub fn start_turns(&self) -> &[f32; NOISE_BANDS] {
        &self.start_turns
    }

    /// The frequencies to hold, with no glide, through the next block. For noise that is transposed,
    /// multiply both `block_seconds` and the result by the transposition. `Speed` has no part here.
    #[inline(always)]
    pub fn advance(&mut self, block_seconds: f32) -> &[f32; NOISE_BANDS] {
        for band in 0..NOISE_BANDS {
            let state = (self.states[band].wrapping_mul(1_664_525)).wrapping_add(1_013_904_223);
            let draw = state as i32 as f32 / 4_294_967_296.0;
            let progress = self.progress[band] + (self.ranges[band] * block_seconds).min(1.0);
            // A factor and not a choice, which would become a masked store: those are slow on AMD.
            let due = f32::from(progress >= 1.0);
            let drawn = self.centres[band] + draw * self.ranges[band];
            self.states[band] = state;
            self.progress[band] = progress - due;
            self.hertz[band] = due * drawn + (1.0 - due) * self.hertz[band];
        }
        &self.hertz
    }
}
