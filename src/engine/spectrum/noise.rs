//! The level of each band of a voice's noise.

use fearless_simd::prelude::*;

use super::pass::Pass;
use crate::dsp::Chunks;
use crate::dsp::math::{WIDE, flush, load_wide, mix, splat, store_wide};
use crate::model::NOISE_BANDS;

/// All bands at this level would add up to −119 dB.
pub const SILENT_BAND: f32 = 1e-7;

/// One number for each band.
pub type Bands = [f32; NOISE_BANDS];

pub const NO_NOISE: Bands = [0.0; NOISE_BANDS];

/// Where each band lies between the channels, as two fractions of its power: half of the left's
/// excess over the right's, and the power of (left − right)/2. Both are 0 in the centre, and both
/// mix linearly when noises are added.
pub type NoiseImage = [Bands; 2];

pub fn all_bands() -> Chunks {
    Chunks::of_slots(0..NOISE_BANDS)
}

/// What the source and the stages contribute to the noise of one block.
pub struct NoiseParts {
    /// A band's hertz times this is its ratio to the note's frequency.
    pub to_ratio: f32,
    /// The levels of a recording's own noise.
    pub recorded: OptionalBands,
    /// Holds only if `has_image`.
    pub recorded_image: NoiseImage,
    pub has_image: bool,
    /// The power of `Breath` and `Strike`.
    pub added_powers: OptionalBands,
    pub filter_gains: OptionalBands,
    /// Gains that depend on time, and so bypass the fade.
    pub decay_gains: OptionalBands,
    /// The fraction of the way to their targets that `Blur` lets the levels go.
    pub lag_part: f32,
}

impl NoiseParts {
    pub const NONE: Self = Self {
        to_ratio: 1.0,
        recorded: OptionalBands::UNSET,
        recorded_image: [NO_NOISE; 2],
        has_image: false,
        added_powers: OptionalBands::UNSET,
        filter_gains: OptionalBands::UNSET,
        decay_gains: OptionalBands::UNSET,
        lag_part: 1.0,
    };

    #[inline(always)]
    pub fn begin(&mut self) {
        (self.recorded.is_set, self.added_powers.is_set) = (false, false);
        (self.filter_gains.is_set, self.decay_gains.is_set) = (false, false);
        (self.has_image, self.lag_part) = (false, 1.0);
    }

    pub fn has_any(&self) -> bool {
        self.recorded.is_set || self.added_powers.is_set
    }
}

/// Bands that cost nothing unless something writes them.
#[repr(align(64))]
pub struct OptionalBands {
    bands: Bands,
    is_set: bool,
}

impl OptionalBands {
    const UNSET: Self = Self {
        bands: NO_NOISE,
        is_set: false,
    };

    #[inline(always)]
    pub fn get_mut(&mut self) -> Option<&mut Bands> {
        self.is_set.then_some(&mut self.bands)
    }

    /// The caller must write every band.
    #[inline(always)]
    pub fn set(&mut self) -> &mut Bands {
        self.is_set = true;
        &mut self.bands
    }

    #[inline(always)]
    fn or<'a>(&'a self, default: &'a Bands) -> &'a Bands {
        if self.is_set { &self.bands } else { default }
    }
}

#[derive(Clone)]
pub struct NoiseLevels {
    /// At the end of the block.
    pub levels: Bands,
    /// Multiplies the frequency of every band.
    pub transposition: f32,
    /// The chunks in which a band has a level.
    pub heard: Chunks,
    /// All zeros unless `is_stereo`.
    pub image: NoiseImage,
    pub is_stereo: bool,
    /// The levels before the band's edge and the decay gains. A fade starts from them.
    filtered: Bands,
}

impl NoiseLevels {
    pub const SILENT: Self = Self {
        levels: NO_NOISE,
        transposition: 1.0,
        heard: Chunks::NONE,
        image: [NO_NOISE; 2],
        is_stereo: false,
        filtered: NO_NOISE,
    };

    pub fn is_silent(&self) -> bool {
        self.heard == Chunks::NONE
    }

    /// Of all bands, where a sine of level 1 has 1.
    #[inline(always)]
    pub fn power<S: Simd>(&self, simd: S) -> f32 {
        let mut power = splat(simd, 0.0);
        for at in (0..NOISE_BANDS).step_by(WIDE) {
            let level = load_wide(simd, &self.levels, at);
            power = level.mul_add(level, power);
        }
        power.reduce_sum()
    }

    /// A band's hertz times this is its ratio to the note's frequency.
    pub(super) fn ratio_per_hertz(&self, pass: Pass) -> f32 {
        self.transposition / pass.fundamental_hertz
    }

    /// Adds the parts in power, and applies their gains.
    #[inline(always)]
    pub(super) fn combine<S: Simd>(&mut self, simd: S, pass: Pass, parts: &NoiseParts) {
        let (recorded, added) = (
            parts.recorded.or(&NO_NOISE),
            parts.added_powers.or(&NO_NOISE),
        );
        let [filter_gains, decay_gains] =
            [&parts.filter_gains, &parts.decay_gains].map(|it| it.or(&[1.0; NOISE_BANDS]));
        let (tops_hertz, mut heard) = (&pass.setup.tables.noise.tops_hertz, 0);
        for at in (0..NOISE_BANDS).step_by(WIDE) {
            let recorded = load_wide(simd, recorded, at);
            let power = recorded.mul_add(recorded, load_wide(simd, added, at));
            let mut level = power.sqrt() * load_wide(simd, filter_gains, at);
            if parts.lag_part < 1.0 {
                // A level that rises slowly must be let through the threshold of silence.
                let old = load_wide(simd, &self.filtered, at);
                let lagging = mix(old, level, parts.lag_part.min(pass.part));
                let is_silent = lagging.max(level).simd_lt(SILENT_BAND);
                level = is_silent.select(splat(simd, 0.0), lagging);
            } else {
                if pass.is_fading() {
                    level = mix(load_wide(simd, &self.filtered, at), level, pass.part);
                }
                level = flush(level, SILENT_BAND);
            }
            store_wide(&mut self.filtered, at, level);
            level *= (pass.band).gain(load_wide(simd, tops_hertz, at) * parts.to_ratio);
            level = flush(level * load_wide(simd, decay_gains, at), SILENT_BAND);
            store_wide(&mut self.levels, at, level);
            heard |= u64::from(level.simd_gt(0.0).any_true()) << (at / WIDE);
        }
        self.heard = Chunks(heard);
        if parts.has_image || self.is_stereo {
            self.combine_images(simd, pass, parts);
        }
    }

    /// `Breath` and `Strike` are in the centre, and narrow the recorded noise by their part of the power.
    #[inline(always)]
    fn combine_images<S: Simd>(&mut self, simd: S, pass: Pass, parts: &NoiseParts) {
        let recorded = if parts.has_image {
            parts.recorded.or(&NO_NOISE)
        } else {
            &NO_NOISE
        };
        for at in (0..NOISE_BANDS).step_by(WIDE) {
            let level = load_wide(simd, recorded, at);
            let added = load_wide(simd, parts.added_powers.or(&NO_NOISE), at);
            let share = level * level / level.mul_add(level, added).max(1e-30);
            for (row, target) in self.image.iter_mut().zip(&parts.recorded_image) {
                let target = load_wide(simd, target, at) * share;
                let image = mix(load_wide(simd, row, at), target, pass.part);
                store_wide(row, at, image);
            }
        }
        self.is_stereo = parts.has_image || pass.is_fading();
    }
}
