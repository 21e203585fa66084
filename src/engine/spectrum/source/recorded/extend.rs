//! `Extend`: a recording that is played low gets partials and noise up to where it ended before.
//! They are copies of its top octave, which fall by as much with each octave as the sound did there.

use fearless_simd::prelude::*;

use super::image::Weights;
use super::reading::{LEAST_LEVEL, Reading};
use crate::dsp::{Chunks, slot_of};
use crate::engine::spectrum::noise::NO_NOISE;
use crate::engine::spectrum::pass::Pass;
use crate::model::NOISE_BANDS;
use crate::model::noise::{HIGHEST_HERTZ, place_of};

/// The octave that is copied ends at this part of the top, below a recorder's own filter.
const TOP: f32 = 0.75;

/// The limits of the gain from one octave to the next: −18 dB and −3 dB.
const OCTAVE_GAINS: [f32; 2] = [0.125, 0.7];

/// The extension fades in over this part of an octave of transposition.
const ONSET_OCTAVES: f32 = 0.25;

/// The noise's bands have moved back to the recorded frequencies at this value of `Extend`.
const BANDS_MOVED: f32 = 0.1;

impl Reading {
    /// The level of the extension, from 0 to 1.
    fn extension(&self, amount: f32) -> f32 {
        amount * (-self.transposition.log2() / ONSET_OCTAVES).clamp(0.0, 1.0)
    }

    #[inline(always)]
    pub fn extend_series<S: Simd>(&mut self, simd: S, pass: Pass, amount: f32, numbered: Chunks) {
        let (count, tables) = (self.series_count, pass.setup.tables);
        let (amount, top) = (self.extension(amount), (TOP * count as f32) as usize);
        if amount == 0.0 || top < 4 {
            return;
        }
        let reach = count as f32 / self.transposition;
        let chunks = Chunks::of_first((reach as usize).min(crate::dsp::MAX_PARTIALS)) & numbered;
        for at in chunks.without(self.chunks).iter() {
            self.ratios
                .set_wide(at, tables.numbers.wide(simd, at) * self.spacing);
            self.levels.fill(at, 0.0);
            Weights::centre(simd).store(&mut self.images.partials, at);
        }
        self.chunks = self.chunks | chunks;
        self.series_count = (reach as usize)
            .min(16 * chunks.0.count_ones() as usize)
            .max(count);
        let density = |from: usize, to: usize| {
            let power: f32 = (from..to).map(|it| self.levels[slot_of(it)].powi(2)).sum();
            power / (to - from) as f32
        };
        let fall = octave_gain(density(top / 4, top / 2), density(top / 2, top));
        let (mut octave, mut gain) = (0, amount);
        for index in top..self.series_count {
            if index >> octave >= top {
                (octave, gain) = (octave + 1, gain * fall);
            }
            let (from, to) = (slot_of(index >> octave), slot_of(index));
            // The last partials fade in as a glide makes room for them.
            let level = self.levels[from] * gain * ((reach - index as f32 - 1.0) / 4.0).min(1.0);
            if level > self.levels[to].max(LEAST_LEVEL) {
                self.levels[to] = level;
                if self.images.is_stereo {
                    self.images
                        .partials
                        .iter_mut()
                        .for_each(|row| row[to] = row[from]);
                }
            }
        }
    }

    /// The bands move down with the note, so they are laid out again over the whole of the band.
    pub fn extend_noise(&mut self, pass: Pass, amount: f32) {
        let (gain, bands) = (self.extension(amount), &pass.setup.tables.noise);
        if gain == 0.0 {
            return;
        }
        // The power above each band's lower edge. It is summed from the top, where it is least.
        let mut above = [0.0; NOISE_BANDS + 1];
        for band in (0..NOISE_BANDS).rev() {
            above[band] = above[band + 1] + f64::from(self.noise[band]).powi(2);
        }
        let power_above = |hertz: f32| {
            let place = place_of(hertz).clamp(0.0, NOISE_BANDS as f32 - 1e-3);
            let [from, to] = [place as usize, place as usize + 1].map(|it| above[it]);
            from + (to - from) * f64::from(place.fract())
        };
        let power = |from: f32, to: f32| (power_above(from) - power_above(to)).max(0.0) as f32;
        let top = TOP * HIGHEST_HERTZ;
        let fall = octave_gain(2.0 * power(top / 4.0, top / 2.0), power(top / 2.0, top));
        let stretch = self.transposition.powf(-(gain / BANDS_MOVED).min(1.0));
        let (mut levels, image) = (NO_NOISE, self.images.noise);
        for (band, level) in levels.iter_mut().enumerate() {
            let (centre, width) = (
                bands.centres_hertz[band] * stretch,
                bands.widths_hertz[band] * stretch,
            );
            let around = |scale: f32| {
                power(
                    (centre - width / 2.0) * scale,
                    (centre + width / 2.0) * scale,
                )
            };
            *level = around(1.0).sqrt();
            let mut scale = 1.0;
            if centre > top {
                let octaves = (centre / top).log2().ceil();
                scale = (-octaves).exp2();
                *level = level.max((around(scale) / scale).sqrt() * fall.powf(octaves) * gain);
            }
            *level = if *level < LEAST_LEVEL { 0.0 } else { *level };
            if self.images.is_stereo {
                let from = (place_of(centre * scale) as usize).min(NOISE_BANDS - 1);
                (self.images.noise[0][band], self.images.noise[1][band]) =
                    (image[0][from], image[1][from]);
            }
        }
        (self.noise, self.transposition) = (levels, self.transposition * stretch);
    }
}

/// From the densities of power in two octaves.
fn octave_gain(lower: f32, upper: f32) -> f32 {
    (upper / (lower + 1e-30))
        .sqrt()
        .clamp(OCTAVE_GAINS[0], OCTAVE_GAINS[1])
}
