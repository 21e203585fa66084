//! The blended series: its ratios in a straight line, its levels in decibels, and the leader's vibrato.

use fearless_simd::prelude::*;

use super::super::image::Weights;
use super::super::reader::Reader;
use super::super::reading::{LEAST_LEVEL, LEAST_RATIO, Reading};
use super::MOST_MEMBERS;
use super::levels::{Floor, MOST_GAIN, Measures, mean_in_decibels};
use super::resonances::Resonances;
use crate::dsp::math::{WIDE, flush, splat};
use crate::dsp::{Chunks, MAX_PARTIALS, Row, slots_for};
use crate::engine::spectrum::power::{Power, gain_between};
use crate::engine::spectrum::tables::Tables;

/// Halfway between two levels 20 dB apart, this floor raises the mean by 1 dB. Where one recording
/// lacks a partial, it has sunk by 15 dB there.
const FLOOR_SHARE: f32 = 0.12;

/// Partials this far below the whole series (−60 dB) are near its noise, and are mixed plainly.
const FLOOR_LEVEL: f32 = 0.001;

/// A leader's partial this far below the blend's has no stereo image worth taking.
const FAINT: f32 = 0.1;

pub struct Series {
    chunks: Chunks,
    count: usize,
    spacing: f32,
    ratios: Row,
    /// The factor by which the vibrato moves each level.
    tremolo: Row,
    /// Each member's, at the blend's pitch.
    levels: [Row; MOST_MEMBERS],
    resonances: Resonances,
}

impl Series {
    pub const EMPTY: Self = Self {
        chunks: Chunks::NONE,
        count: 0,
        spacing: 0.0,
        ratios: Row::ZERO,
        tremolo: Row::ZERO,
        levels: [Row::ZERO; _],
        resonances: Resonances::EMPTY,
    };

    /// Begins a series of `count` partials, or as many as fit in `numbered`.
    #[inline(always)]
    pub fn begin(&mut self, count: usize, numbered: Chunks) {
        self.count = count
            .min(WIDE * numbered.0.count_ones() as usize)
            .min(MAX_PARTIALS);
        (self.chunks, self.spacing) = (Chunks::of_first(self.count), 0.0);
        self.ratios.clear(self.chunks);
        self.chunks.iter().for_each(|at| self.tremolo.fill(at, 1.0));
    }

    /// Adds a member that is played at `shift` times its pitch, and returns the slots that it fills.
    #[inline(always)]
    pub fn add<S: Simd>(
        &mut self,
        simd: S,
        reader: &Reader,
        index: usize,
        member: &Reading,
        [weight, shift]: [f32; 2],
    ) -> usize {
        for at in self.chunks.iter() {
            let ratio = member.chunk(simd, reader.pass.setup.tables, at).0;
            self.ratios
                .set_wide(at, ratio.mul_add(weight, self.ratios.wide(simd, at)));
        }
        self.spacing += weight * member.spacing;
        let sounding = member.sounding_slots(simd, reader.numbered);
        let slots = slots_for(((sounding as f32 / shift).round() as usize).min(self.count));
        (self.resonances).shift(
            simd,
            &member.levels,
            shift,
            [sounding, slots],
            &mut self.levels[index],
        );
        slots
    }

    /// Adds `share` of the difference between a leader's sound and the same without vibrato.
    #[inline(always)]
    pub fn add_vibrato<S: Simd>(
        &mut self,
        simd: S,
        tables: &Tables,
        [live, steady]: [&Reading; 2],
        share: f32,
    ) {
        for at in self.chunks.iter() {
            let (live, steady) = (live.chunk(simd, tables, at), steady.chunk(simd, tables, at));
            let factor = ((live.1 + LEAST_LEVEL) / (steady.1 + LEAST_LEVEL)).min(MOST_GAIN);
            self.ratios.set_wide(
                at,
                (live.0 - steady.0).mul_add(share, self.ratios.wide(simd, at)),
            );
            self.tremolo.set_wide(
                at,
                (factor - 1.0).mul_add(share, self.tremolo.wide(simd, at)),
            );
        }
    }

    /// Replaces the leader's series in `out` by this one, with the power of a sine at `level`.
    #[inline(always)]
    pub fn write<S: Simd>(
        &mut self,
        simd: S,
        reader: &Reader,
        measures: &[Measures],
        level: f32,
        out: &mut Reading,
    ) {
        let (tables, mut power) = (reader.pass.setup.tables, Power::new(simd));
        let sounding = Chunks::of_slots(0..measures.iter().fold(0, |most, it| it.slots.max(most)));
        let floor = Floor {
            share: FLOOR_SHARE,
            level: FLOOR_LEVEL * level,
        };
        for at in sounding.iter() {
            let mut levels = [splat(simd, 0.0); MOST_MEMBERS];
            for ((level, row), it) in levels.iter_mut().zip(&self.levels).zip(measures) {
                if at < it.slots {
                    *level = row.wide(simd, at);
                }
            }
            let is_heard = (tables.numbers.wide(simd, at)).simd_le(reader.pass.tone.count as f32);
            let mean = flush(
                mean_in_decibels(&levels, measures, floor),
                1e-3 * floor.level,
            );
            let mean = is_heard.select(mean, splat(simd, 0.0));
            power.add(mean);
            self.levels[0].set_wide(at, mean);
        }
        let gain = gain_between(power.level(), level).min(MOST_GAIN);
        for at in self.chunks.iter() {
            let mut level = splat(simd, 0.0);
            if sounding.contains(at) {
                level = self.levels[0].wide(simd, at) * self.tremolo.wide(simd, at) * gain;
            }
            if out.images.is_stereo {
                let share = out.chunk(simd, tables, at).1 / level.mul_add(FAINT, LEAST_LEVEL);
                let image = Weights::centre(simd).towards(out.image(simd, at), share.min(1.0));
                image.store(&mut out.images.partials, at);
            }
            out.ratios
                .set_wide(at, self.ratios.wide(simd, at).max(LEAST_RATIO));
            out.levels.set_wide(at, flush(level, LEAST_LEVEL));
        }
        out.chunks = out.chunks.without(reader.numbered) | self.chunks;
        (out.series_count, out.spacing) = (self.count, self.spacing);
    }
}
