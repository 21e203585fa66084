//! Means of levels in decibels, and the measures of a reading that a blend interpolates.

use fearless_simd::prelude::*;

use super::super::reading::{LEAST_LEVEL, Reading};
use super::MOST_MEMBERS;
use crate::dsp::Chunks;
use crate::dsp::math::{Wide, exp2, flush, log2, splat};
use crate::engine::spectrum::power::gain_between;

/// The leader's vibrato, strays and modes are scaled by at most this to suit the blend.
pub const MOST_GAIN: f32 = 4.0;

/// What is added to each level before its logarithm is taken, and taken off the mean again. Without
/// it, a partial that one recording lacks would be silent in every blend.
#[derive(Clone, Copy)]
pub struct Floor {
    /// A part of the members' plain mean.
    pub share: f32,
    pub level: f32,
}

/// What is measured of each member. Levels are those of one sine with the same power.
#[derive(Clone, Copy, Default)]
pub struct Measures {
    pub weight: f32,
    pub series_level: f32,
    pub stray_level: f32,
    /// The mean of the partials' octaves, by level. It is measured only for modes.
    pub brightness: f32,
    /// How many slots its shifted series has.
    pub slots: usize,
}

#[inline(always)]
pub fn mean_in_decibels<S: Simd>(
    levels: &[Wide<S>; MOST_MEMBERS],
    measures: &[Measures],
    floor: Floor,
) -> Wide<S> {
    let mut added = splat(levels[0].token(), floor.level + 0.01 * LEAST_LEVEL);
    for (level, it) in levels.iter().zip(measures) {
        added = level.mul_add(it.weight * floor.share, added);
    }
    let mut octaves = splat(added.token(), 0.0);
    for (&level, it) in levels.iter().zip(measures) {
        octaves = log2(level + added).mul_add(it.weight, octaves);
    }
    (exp2(octaves) - added).max(0.0)
}

/// The same for one level of each member.
#[inline(always)]
pub fn mean_level<S: Simd>(simd: S, measures: &[Measures], of: fn(&Measures) -> f32) -> f32 {
    let mut levels = [splat(simd, 0.0); MOST_MEMBERS];
    for (level, it) in levels.iter_mut().zip(measures) {
        *level = splat(simd, of(it));
    }
    mean_in_decibels(
        &levels,
        measures,
        Floor {
            share: 0.03,
            level: 0.0,
        },
    )[0]
}

/// Gives some partials the power of a sine at `level`.
#[inline(always)]
pub fn scale_to<S: Simd>(simd: S, reading: &mut Reading, chunks: Chunks, level: f32) {
    let gain = gain_between(reading.power(simd, chunks).level(), level).min(MOST_GAIN);
    for at in chunks.iter() {
        let level = reading.levels.wide(simd, at) * gain;
        reading.levels.set_wide(at, flush(level, LEAST_LEVEL));
    }
}

/// The mean and the variance of the partials' octaves, each counted by its level.
#[inline(always)]
pub fn brightness<S: Simd>(simd: S, reading: &Reading) -> [f32; 2] {
    let (mut total, mut first, mut second) =
        (splat(simd, LEAST_LEVEL), splat(simd, 0.0), splat(simd, 0.0));
    for at in reading.chunks.iter() {
        let (level, octaves) = (
            reading.levels.wide(simd, at),
            log2(reading.ratios.wide(simd, at)),
        );
        total += level;
        first = level.mul_add(octaves, first);
        second = (level * octaves).mul_add(octaves, second);
    }
    let mean = first.reduce_sum() / total.reduce_sum();
    [
        mean,
        (second.reduce_sum() / total.reduce_sum() - mean * mean).max(0.0),
    ]
}
