//! The level of each band of a voice's noise: a recording's own, `Breath` and `Strike`.

mod breath;

use fearless_simd::prelude::*;

use super::chain::{Pass, Rows};
use super::formant::Formant;
use super::loudness::Power;
use super::settings::Step;
use super::source::RecordedNoise;
use crate::dsp::Chunks;
use crate::dsp::math::{WIDE, flush, load_wide, mix, splat, store_wide};
use crate::model::NOISE_BANDS;
use crate::patch::Param;

/// The burst of `Strike` falls by 60 dB in 0.1 s, and is over at −100 dB.
const BURST_DB_PER_SECOND: f32 = 600.0;
const BURST_OVER: f32 = 1e-5;

/// All bands at this level would add up to −119 dB.
const SILENT_BAND: f32 = 1e-7;

type Bands = [f32; NOISE_BANDS];

static NO_NOISE: Bands = [0.0; NOISE_BANDS];

fn all_bands() -> Chunks {
    Chunks::of_slots(0..NOISE_BANDS)
}

#[derive(Clone, Copy, PartialEq)]
pub struct NoiseSettings {
    breath: f32,
    strike: f32,
}

impl NoiseSettings {
    pub fn new(value: impl Fn(Param) -> f64) -> Self {
        Self {
            breath: value(Param::Breath) as f32,
            strike: value(Param::Strike) as f32,
        }
    }
}

#[derive(Clone)]
pub struct NoiseLevels {
    /// At the end of the block.
    pub levels: Bands,
    /// Multiplies the frequency of every band.
    pub transposition: f32,
    pub is_silent: bool,
    /// The levels before damping.
    filtered: Bands,
    /// At `Breath` 100 %, before the filter.
    breath: Bands,
    /// The level of one sine with the burst's power.
    burst: f32,
    is_struck: bool,
}

impl NoiseLevels {
    pub const SILENT: Self = Self {
        levels: [0.0; NOISE_BANDS],
        transposition: 1.0,
        is_silent: true,
        filtered: [0.0; NOISE_BANDS],
        breath: [0.0; NOISE_BANDS],
        burst: 0.0,
        is_struck: false,
    };

    pub(super) fn restart(&mut self) {
        *self = Self::SILENT;
    }

    pub(super) fn strike(&mut self) {
        self.is_struck = true;
    }

    /// Moves on by a block, and tells whether the burst changed. `Strike` counts as it stands when
    /// the key is struck.
    #[inline]
    pub(super) fn advance_burst(
        &mut self,
        settings: NoiseSettings,
        blocks_per_second: f32,
    ) -> bool {
        let before = self.burst;
        if before > 0.0 {
            let burst = before * 10f32.powf(-BURST_DB_PER_SECOND / 20.0 / blocks_per_second);
            self.burst = if burst < BURST_OVER { 0.0 } else { burst };
        }
        if std::mem::take(&mut self.is_struck) {
            self.burst = self.burst.max(settings.strike);
        }
        before > 0.0 || self.burst > 0.0
    }

    /// Follows the partials, which have just been redone from `step` on.
    #[inline(always)]
    pub(super) fn run<S: Simd>(
        &mut self,
        simd: S,
        pass: Pass,
        step: Step,
        partials: &Rows,
        recorded: Option<&RecordedNoise>,
    ) {
        let settings = pass.settings;
        if self.is_silent && recorded.is_none() && settings.noise.breath == 0.0 && self.burst == 0.0
        {
            return;
        }
        // Noise that is fading out with its recording stays where it was.
        if recorded.is_some() || !pass.is_fading() {
            self.transposition = recorded.map_or(1.0, |noise| noise.transposition);
        }
        let to_ratio = self.transposition / settings.fundamental_hertz;
        if settings.noise.breath > 0.0 && step <= Step::Weights {
            breath::spread(simd, pass, partials, to_ratio, &mut self.breath);
        }
        // Each part borrows silence unless it sounds, as most do not.
        let (mut own, mut burst) = (recorded.map_or(&NO_NOISE, |noise| &noise.levels), &NO_NOISE);
        let (mut sung, mut struck);
        if let Some(formant) = settings.formant.filter(|_| recorded.is_some()) {
            sung = *own;
            sing(simd, pass, formant, to_ratio, &mut sung);
            own = &sung;
        }
        if self.burst > 0.0 {
            struck = NO_NOISE;
            breath::burst(simd, pass, to_ratio, self.burst, &mut struck);
            burst = &struck;
        }

        let (bands, to_octaves) = (&pass.setup.tables.noise, to_ratio.log2());
        let mut gains = [1.0; NOISE_BANDS];
        if let Some(filter) = settings.filter {
            let filter = filter.transposed(to_octaves);
            filter.write_gains(simd, all_bands(), &bands.octaves, &mut gains);
        }
        let mut loudest = splat(simd, 0.0);
        for at in (0..NOISE_BANDS).step_by(WIDE) {
            let (own, burst) = (load_wide(simd, own, at), load_wide(simd, burst, at));
            let breath = flush(
                load_wide(simd, &self.breath, at) * settings.noise.breath,
                SILENT_BAND,
            );
            let mut level = own
                .mul_add(own, breath.mul_add(breath, burst * burst))
                .sqrt()
                * load_wide(simd, &gains, at);
            if pass.is_fading() {
                level = mix(load_wide(simd, &self.filtered, at), level, pass.part);
            }
            level = flush(level, SILENT_BAND);
            store_wide(&mut self.filtered, at, level);
            level *= pass
                .band
                .gain(load_wide(simd, &bands.tops_hertz, at) * to_ratio);
            if let Some(damping) = settings.damping {
                let octaves = load_wide(simd, &bands.octaves, at) + to_octaves;
                level *= damping.gain(damping.rate(octaves));
            }
            level = flush(level, SILENT_BAND);
            store_wide(&mut self.levels, at, level);
            loudest = loudest.max(level);
        }
        self.is_silent = !loudest.simd_gt(0.0).any_true();
    }
}

/// Puts a recording's noise through the vocal tract, and keeps its power.
#[inline(always)]
fn sing<S: Simd>(simd: S, pass: Pass, formant: Formant, to_ratio: f32, levels: &mut Bands) {
    let (tract, mut recorded, mut shaped) = (formant.tract(), Power::new(simd), Power::new(simd));
    let (centres_hertz, mut gains) = (&pass.setup.tables.noise.centres_hertz, [0.0; NOISE_BANDS]);
    tract.write_gains(simd, all_bands(), (centres_hertz, to_ratio), &mut gains);
    for at in (0..NOISE_BANDS).step_by(WIDE) {
        let band_gain = pass
            .band
            .gain(load_wide(simd, centres_hertz, at) * to_ratio);
        let level = load_wide(simd, levels, at);
        let sung = level * load_wide(simd, &gains, at);
        recorded.add(level * band_gain);
        shaped.add(sung * band_gain);
        store_wide(levels, at, sung);
    }
    let factor = shaped.factor_to(recorded);
    levels.iter_mut().for_each(|level| *level *= factor);
}
