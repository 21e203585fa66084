//! `Extend`: a recording that is played low gets partials and noise up to where it ended before.
//! They are copies of its top octave, which fall by as much with each octave as the sound did there.

use fearless_simd::{i32x16, prelude::*};

use super::image::Weights;
use super::reading::{LEAST_LEVEL, Reading};
use crate::dsp::math::{WIDE, Wide, exp2, flush, load_wide, log2, store_wide};
use crate::dsp::{Chunks, slot_of};
use crate::engine::spectrum::noise::Bands;
use crate::engine::spectrum::pass::Pass;
use crate::engine::spectrum::tables::NoiseBands;
use crate::model::NOISE_BANDS;
use crate::model::noise::{HIGHEST_HERTZ, places_of};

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
    #[inline(never)]
    pub fn extend_noise<S: Simd>(&mut self, simd: S, pass: Pass, amount: f32) {
        let gain = self.extension(amount);
        if gain > 0.0 {
            simd.vectorize(
                #[inline(always)]
                || self.lay_out_noise(simd, &pass.setup.tables.noise, gain),
            );
        }
    }

    #[inline(always)]
    fn lay_out_noise<S: Simd>(&mut self, simd: S, bands: &NoiseBands, gain: f32) {
        let (powers, image) = (PowersAbove::new(&self.noise), self.images.noise);
        let top = TOP * HIGHEST_HERTZ;
        let edges = Wide::from_fn(simd, |lane| top / (1 << lane) as f32);
        let octaves = powers.between(edges * 0.5, edges);
        let fall = octave_gain(2.0 * octaves[1], octaves[0]).log2();
        let stretch = self.transposition.powf(-(gain / BANDS_MOVED).min(1.0));
        for at in (0..NOISE_BANDS).step_by(WIDE) {
            let mut centre = load_wide(simd, &bands.centres_hertz, at) * stretch;
            let half = load_wide(simd, &bands.widths_hertz, at) * (0.5 * stretch);
            let mut level = powers.between(centre - half, centre + half).sqrt();
            let is_copied = centre.simd_gt(top);
            if is_copied.any_true() {
                let octaves = log2(centre * top.recip()).max(0.0).ceil();
                let scale = exp2(-octaves);
                let power = powers.between((centre - half) * scale, (centre + half) * scale);
                let copy = (power / scale).sqrt() * exp2(octaves * fall) * gain;
                level = is_copied.select(level.max(copy), level);
                centre *= scale;
            }
            store_wide(&mut self.noise, at, flush(level, LEAST_LEVEL));
            if self.images.is_stereo {
                let places = places_of(centre);
                for (to, from) in self.images.noise.iter_mut().zip(&image) {
                    for lane in 0..WIDE {
                        to[at + lane] = from[(places[lane] as usize).min(NOISE_BANDS - 1)];
                    }
                }
            }
        }
        self.transposition *= stretch;
    }
}

/// A noise's power above each band's lower edge. It is summed from the top, where it is least, and
/// in double precision, so that a faint band below loud ones is not lost.
struct PowersAbove([f64; NOISE_BANDS + 1]);

impl PowersAbove {
    #[inline(always)]
    fn new(levels: &Bands) -> Self {
        let (mut above, mut sum) = ([0.0; _], 0.0);
        for (above, &level) in above.iter_mut().zip(levels).rev() {
            sum += f64::from(level).powi(2);
            *above = sum;
        }
        Self(above)
    }

    /// The power between two frequencies, in each lane.
    #[inline(always)]
    fn between<S: Simd>(&self, low_hertz: Wide<S>, high_hertz: Wide<S>) -> Wide<S> {
        let mut ends = [[0.0; WIDE]; 2];
        for (end, hertz) in ends.iter_mut().zip([low_hertz, high_hertz]) {
            let places = places_of(hertz).max(0.0).min(NOISE_BANDS as f32 - 1e-3);
            let (bands, parts) = (places.to_int::<i32x16<S>>(), places.fract());
            for (lane, end) in end.iter_mut().enumerate() {
                let band = bands[lane] as usize % NOISE_BANDS;
                *end = self.0[band] + (self.0[band + 1] - self.0[band]) * f64::from(parts[lane]);
            }
        }
        let mut powers = [0.0; WIDE];
        for (lane, power) in powers.iter_mut().enumerate() {
            *power = (ends[0][lane] - ends[1][lane]) as f32;
        }
        load_wide(low_hertz.token(), &powers, 0).max(0.0)
    }
}

/// From the densities of power in two octaves.
fn octave_gain(lower: f32, upper: f32) -> f32 {
    (upper / (lower + 1e-30))
        .sqrt()
        .clamp(OCTAVE_GAINS[0], OCTAVE_GAINS[1])
}
