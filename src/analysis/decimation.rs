//! Chooses fewer frames, so that a recording of a large instrument fits its share of memory.
//!
//! A straight line over a hop h errs in power by h⁴ times the curvature squared, and a frame's bytes
//! are spread over h. The sum of the errors is least where h⁵ goes as bytes over curvature squared.
//! So an attack or a vibrato keeps its frames, and a piano's tail has few.

use std::f32::consts::TAU;

use realfft::num_complex::Complex32;

use super::grid::Grid;
use super::noise::Powers;
use super::partials::{Partial, carrier_turns};
use super::phasors::Phasors;
use super::signal::RATE_HERTZ;
use crate::dsp::GROUP;
use crate::model::bytes_per_frame;

/// 35 ms.
const LONGEST_HOP_SAMPLES: f32 = 1536.0;

/// The frames at each end, in which the sound rises from silence and falls to it, are all kept.
const END_FRAMES: usize = 3;

/// A partial's curvature is relative to its level, or to this if that is more (−80 dB).
const FAINT_LEVEL: f32 = 1e-4;

/// A bend in a carrier's frequency counts as the bend in phase that it gathers in this time.
const BEND_SECONDS: f32 = 0.004;

/// The level of all the noise counts as much as this many partials.
const NOISE_WEIGHT: f32 = 16.0;

const BLUR_SECONDS: f32 = 0.01;

pub struct Decimation<'a> {
    grid: &'a Grid,
    /// At each frame: an estimate of its memory, and the best hop but for a common factor.
    bytes: Vec<f32>,
    hops: Vec<f32>,
}

impl<'a> Decimation<'a> {
    pub fn new<const N: usize>(grid: &'a Grid, partials: &[Partial<N>], noise: &[Powers]) -> Self {
        let (mut curvatures, mut sounding) = (vec![1.0; grid.frames()], vec![0; grid.frames()]);
        // The weights of three neighbours in the second derivative at the middle one.
        let bends = Vec::from_iter((1..grid.frames() - 1).map(|frame| {
            let [before, after] = [frame - 1, frame].map(|it| 1.0 / grid.gap(it) as f32);
            [before, -before - after, after].map(|it| it / grid.widths[frame])
        }));
        for partial in partials {
            let triples = partial.envelope.windows(3).zip(partial.hertz.windows(3));
            for ((points, hertz), frame) in triples.zip(partial.first + 1..) {
                if points[1] == Phasors::ZERO {
                    continue;
                }
                let ([a, b, c], power) = (bends[frame - 1], points[1].power());
                let bend = points[0] * a + points[1] * b + points[2] * c;
                let glide = (hertz[0] - hertz[1]) * a + (hertz[2] - hertz[1]) * c;
                let error = bend.power() + power * (TAU * BEND_SECONDS * glide).powi(2);
                let most = power.max(points[0].power()).max(points[2].power());
                curvatures[frame] += error / (most + FAINT_LEVEL.powi(2));
                sounding[frame] += 1;
            }
        }
        let totals = Vec::from_iter(noise.iter().map(|it| it.iter().sum::<f32>().sqrt()));
        for ((levels, [a, b, c]), frame) in totals.windows(3).zip(bends).zip(1..) {
            let most = levels[0].max(levels[1]).max(levels[2]) + FAINT_LEVEL;
            let bend = (levels[0] * a + levels[1] * b + levels[2] * c) / most;
            curvatures[frame] += NOISE_WEIGHT * bend * bend;
        }
        grid.blur(0, &mut curvatures, BLUR_SECONDS);

        // The chunks that sound also hold silent oscillators: about two groups of them in a piano.
        let bytes = |&count: &usize| bytes_per_frame(count + 2 * GROUP, N == 2) as f32;
        let bytes = Vec::from_iter(sounding.iter().map(bytes));
        let hop = |(bytes, curvature): (&f32, f32)| RATE_HERTZ * (bytes / curvature).powf(0.2);
        Self {
            grid,
            hops: bytes.iter().zip(curvatures).map(hop).collect(),
            bytes,
        }
    }

    /// As many frames as `bytes` hold by the estimate, or else as few as may be.
    pub fn frames_within(&self, bytes: f32) -> Vec<usize> {
        let (mut too_fine, mut fitting) = (-20.0_f32, 10.0_f32);
        for _ in 0..14 {
            let octaves = too_fine.midpoint(fitting);
            match self.estimate(&self.frames(octaves.exp2())) <= bytes {
                true => fitting = octaves,
                false => too_fine = octaves,
            }
        }
        self.frames(fitting.exp2())
    }

    pub fn estimate(&self, frames: &[usize]) -> f32 {
        frames.iter().map(|&frame| self.bytes[frame]).sum()
    }

    fn frames(&self, scale: f32) -> Vec<usize> {
        let (ticks, count) = (&self.grid.ticks, self.grid.frames());
        let (mut kept, mut hop) = (vec![0], LONGEST_HOP_SAMPLES);
        for frame in 1..count {
            hop = hop.min(scale * self.hops[frame]);
            let is_at_end = frame < END_FRAMES || frame + END_FRAMES >= count;
            if is_at_end || (ticks[frame + 1] - ticks[kept[kept.len() - 1]]) as f32 > hop {
                kept.push(frame);
                hop = LONGEST_HOP_SAMPLES;
            }
        }
        kept
    }
}

/// The mean power around each kept frame, under a triangle that ends at its kept neighbours.
pub fn noise_at(grid: &Grid, powers: &[Powers], kept: &[usize]) -> Vec<Powers> {
    let mean = |at: usize| {
        let [before, here, after] =
            [at.saturating_sub(1), at, (at + 1).min(kept.len() - 1)].map(|it| kept[it]);
        let (mut sums, mut all) = (
            powers[here].map(|it| it * grid.widths[here]),
            grid.widths[here],
        );
        for frame in (before + 1..after).filter(|&it| it != here) {
            let end = grid.ticks[if frame < here { before } else { after }];
            let part =
                grid.ticks[frame].abs_diff(end) as f32 / grid.ticks[here].abs_diff(end) as f32;
            let weight = part * grid.widths[frame];
            (sums.iter_mut().zip(&powers[frame])).for_each(|(sum, it)| *sum += weight * it);
            all += weight;
        }
        sums.map(|it| it / all)
    };
    (0..kept.len()).map(mean).collect()
}

/// The partial on the grid of the kept frames, unless it falls between them.
///
/// The carrier takes up the envelope's own rotation, which fewer frames could not follow.
pub fn partial_at<const N: usize>(
    partial: &Partial<N>,
    grid: &Grid,
    kept: &[usize],
) -> Option<Partial<N>> {
    let (frames, envelope) = (partial.frames(), &partial.envelope);
    let first = kept.partition_point(|&it| it <= frames.start) - 1;
    let kept = &kept[first..=kept.partition_point(|&it| it < frames.end - 1)];
    if kept.len() < 3 {
        return None;
    }
    let inside = |frame: usize| frame.clamp(frames.start, frames.end - 1) - frames.start;
    let hertz = |at: usize| {
        let [before, here, after] =
            [at.saturating_sub(1), at, (at + 1).min(kept.len() - 1)].map(|it| inside(kept[it]));
        if after - before <= 2 {
            return partial.hertz[here];
        }
        let steps = envelope[before..=after].windows(2);
        let turn: Complex32 = steps.map(|it| it[1].dot(&it[0])).sum();
        let seconds = grid.seconds(frames.start + after) - grid.seconds(frames.start + before);
        let offset = turn.arg() * (after - before) as f32 / (TAU * seconds);
        partial.hertz[here] + offset.clamp(-partial.bandwidth_hertz, partial.bandwidth_hertz)
    };
    let mut fewer = Partial::new(
        first,
        (0..kept.len()).map(hertz).collect(),
        partial.bandwidth_hertz,
    );
    let old_turns = carrier_turns(&grid.ticks[frames.clone()], &partial.hertz);
    let ticks = Vec::from_iter(kept.iter().map(|&it| grid.ticks[it]));
    for (at, turns) in carrier_turns(&ticks, &fewer.hertz).into_iter().enumerate() {
        let lag = (old_turns[inside(kept[at])] - turns).fract() as f32;
        fewer.envelope[at] = envelope[inside(kept[at])] * Complex32::cis(TAU * lag);
    }
    fewer.harmonic = partial.harmonic;
    Some(fewer)
}
