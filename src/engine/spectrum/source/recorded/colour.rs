//! `Keep Formants`, `Tilt` and `Odd/Even` on one side. None of them changes its power.

use fearless_simd::prelude::*;

use super::formants::SpectralEnvelope;
use super::reading::{Reading, WantedPower};
use crate::dsp::math::{WIDE, Wide, exp2, flush, load_wide, log2, store_wide};
use crate::dsp::{Chunks, Row, in_steps};
use crate::engine::spectrum::pass::Pass;
use crate::engine::spectrum::power::{Power, normalizing_gain};
use crate::engine::spectrum::tables::Drawn;
use crate::engine::spectrum::tone::LEAST_LEVEL;
use crate::engine::spectrum::units::DECIBELS_PER_DOUBLING;
use crate::model::NOISE_BANDS;
use crate::patch::Param;

/// `Tilt` counts as at its default within this, since a knob's position rounds the value.
const NO_TILT_DB_PER_OCTAVE: f32 = 1e-4;

impl Reading {
    /// A drawn side: harmonics with the power of one sine, as when both sides are drawn.
    #[inline(always)]
    pub fn draw<S: Simd>(&mut self, simd: S, pass: Pass, drawn: &Drawn, numbered: Chunks) {
        let (tone, tables) = (*pass.tone, pass.setup.tables);
        self.silence();
        self.chunks = Chunks::of_first(tone.count) & numbered;
        for at in self.chunks.iter() {
            let level = tone.of_bars(drawn.levels.wide(simd, at), tables, at);
            self.ratios.set_wide(at, tables.numbers.wide(simd, at));
            self.levels.set_wide(at, level);
        }
        self.wanted = WantedPower::OfSine(drawn.tallest_of_first(tone.count));
    }

    /// A recorded side, which sounds as it was with every control at its default.
    #[inline(always)]
    pub fn colour<S: Simd>(
        &mut self,
        simd: S,
        pass: Pass,
        added_tilt_db_per_octave: f32,
        keep_formants: f32,
        numbered: Chunks,
        envelope: &mut SpectralEnvelope,
    ) {
        let (tone, tables) = (*pass.tone, pass.setup.tables);
        let tilt = tone.tilt_db_per_octave - Param::Tilt.declaration().default as f32
            + added_tilt_db_per_octave;
        let is_tilted = tilt.abs() > NO_TILT_DB_PER_OCTAVE;
        if !is_tilted && tone.odd_even == 0.0 && keep_formants == 0.0 {
            return;
        }
        (self.wanted, self.recorded_noise) = (WantedPower::AsRecorded, self.noise);
        for at in self.chunks.iter() {
            self.recorded.set_wide(at, self.levels.wide(simd, at));
        }
        if keep_formants > 0.0 {
            let shift = self.transposition.powf(keep_formants);
            let power = self.power(simd, self.chunks);
            let count = self.series_count;
            self.move_envelope(simd, envelope, shift, count, numbered);
            self.restore_power(simd, self.chunks, power);
            self.transposition /= shift;
        }
        if tone.odd_even != 0.0 {
            let series = self.chunks & numbered;
            let power = self.power(simd, series);
            for at in series.iter() {
                let level = self.levels.wide(simd, at) * tone.parity(simd, tables, at);
                self.levels.set_wide(at, flush(level, LEAST_LEVEL));
            }
            self.restore_power(simd, series, power);
        }
        if is_tilted {
            self.tilt(simd, pass, tilt, &mut envelope.moved);
        }
    }

    #[inline(always)]
    pub fn tilt<S: Simd>(&mut self, simd: S, pass: Pass, db_per_octave: f32, scratch: &mut Row) {
        let slope = Slope {
            exponent: db_per_octave / DECIBELS_PER_DOUBLING,
            start_octaves: self.fundamental.log2(),
        };
        let (ratios, octaves) = (self.ratios.as_slice(), scratch.as_mut_slice());
        in_steps!(simd, self.chunks, ratios => octaves, |ratio, _| log2(ratio));
        in_steps!(simd, self.chunks, octaves => self.levels.as_mut_slice(),
            |octaves, level| flush(level * slope.gain(octaves), LEAST_LEVEL));
        let to_ratio = (self.transposition / pass.fundamental_hertz).log2();
        for at in (0..NOISE_BANDS).step_by(WIDE) {
            let octaves = load_wide(simd, &pass.setup.tables.noise.octaves, at) + to_ratio;
            let level = load_wide(simd, &self.noise, at) * slope.gain(octaves);
            store_wide(&mut self.noise, at, flush(level, LEAST_LEVEL));
        }
    }

    /// The factor that gives this side its wanted power. What lies in the band is known only once
    /// `Morph` and the stages of pitch have given the voice its `ratios`.
    #[inline(always)]
    pub fn gain<S: Simd>(
        &self,
        simd: S,
        pass: Pass,
        ratios: &Row,
        noise_transposition: f32,
    ) -> f32 {
        if self.wanted == WantedPower::AsItIs {
            return 1.0;
        }
        let (mut coloured, mut recorded) = (Power::new(simd), Power::new(simd));
        for at in self.chunks.iter() {
            let band_gain = pass.band.gain(ratios.wide(simd, at));
            coloured.add(self.levels.wide(simd, at) * band_gain);
            recorded.add(self.recorded.wide(simd, at) * band_gain);
        }
        if let WantedPower::OfSine(height) = self.wanted {
            return height * normalizing_gain(coloured.level(), &self.levels, self.chunks);
        }
        let to_ratio = noise_transposition / pass.fundamental_hertz;
        for at in (0..NOISE_BANDS).step_by(WIDE) {
            let top = load_wide(simd, &pass.setup.tables.noise.tops_hertz, at) * to_ratio;
            let band_gain = pass.band.gain(top);
            coloured.add(load_wide(simd, &self.noise, at) * band_gain);
            recorded.add(load_wide(simd, &self.recorded_noise, at) * band_gain);
        }
        coloured.factor_to(recorded)
    }

    #[inline(always)]
    pub fn power<S: Simd>(&self, simd: S, chunks: Chunks) -> Power<S> {
        let mut power = Power::new(simd);
        for at in chunks.iter() {
            power.add(self.levels.wide(simd, at));
        }
        power
    }

    /// Scales the partials alone back to `power`. If `gain` did it, the noise would be scaled too,
    /// and would pulse with every vibrato.
    #[inline(always)]
    fn restore_power<S: Simd>(&mut self, simd: S, chunks: Chunks, power: Power<S>) {
        let factor = self.power(simd, chunks).factor_to(power);
        for at in chunks.iter() {
            let level = self.levels.wide(simd, at) * factor;
            self.levels.set_wide(at, flush(level, LEAST_LEVEL));
        }
    }
}

/// `Tilt` begins at the recording's fundamental, so that it never raises a rumble.
#[derive(Clone, Copy)]
struct Slope {
    exponent: f32,
    start_octaves: f32,
}

impl Slope {
    /// The slope ends after twelve octaves, which span the band, so that no squared level overflows.
    #[inline(always)]
    fn gain<S: Simd>(self, ratio_octaves: Wide<S>) -> Wide<S> {
        exp2((ratio_octaves - self.start_octaves).max(0.0).min(12.0) * self.exponent)
    }
}
