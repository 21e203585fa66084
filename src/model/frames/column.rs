//! Traces one oscillator's tracks into the rows of its chunk.

use super::{LEAST_LEVEL, LEAST_RATIO, Line, MOST_LEVEL, MOST_RATIO, PHASE_MASK};
use crate::dsp::math::WIDE;
use crate::model::{Curve, RecordingCurves, Track};

/// One oscillator's words in the rows of its chunk.
pub(super) struct Column<'a> {
    pub lines: &'a mut [Line],
    /// Lines from one row to the next.
    pub stride: usize,
    pub lane: usize,
}

impl Column<'_> {
    #[inline(always)]
    fn word(&mut self, row: usize, line: usize) -> &mut u32 {
        &mut self.lines[row * self.stride + line].0[self.lane % WIDE]
    }

    pub fn ratio(&mut self, row: usize) -> f32 {
        f32::from_bits(*self.word(row, 0))
    }

    pub fn fill_rest(&mut self, first_row: usize, pitches: &[f32], resting: f32) {
        for (row, pitch) in (first_row..).zip(pitches) {
            *self.word(row, 0) = ratio(resting * pitch).to_bits();
        }
    }

    /// Takes the time and the pitch of every frame of the recording.
    pub fn fill_track(
        &mut self,
        curves: &RecordingCurves,
        track: &Track,
        first_row: usize,
        (seconds, pitches): (&[f64], &[f32]),
        powers: &mut [f32],
    ) {
        let first = track.levels.span().map_or(0, |it| it.0);
        let row = |frame: usize| frame - first + first_row;
        track.trace_pitch(
            &curves.ticks,
            curves.hertz,
            (seconds, pitches),
            |at, ratio, turns| {
                *self.word(row(at), 0) = ratio.to_bits();
                *self.word(row(at), 1) = (turns * 256.0 + 0.5) as i64 as u32 & PHASE_MASK;
            },
        );
        track.levels.trace(&curves.ticks, |at, value| {
            let level = level(value);
            *self.word(row(at), 1) |= (level.to_bits() + 0x80) & !PHASE_MASK;
            powers[at] += level * level;
        });
        track.image.trace(&curves.ticks, |at, weights| {
            let [mid_sin, mid_cos, side_sin, side_cos] = weights.map(|it| u32::from(it as u16));
            *self.word(row(at), 2) = mid_sin << 16 | mid_cos;
            *self.word(row(at), 3) = side_sin << 16 | side_cos;
        });
    }
}

impl Track {
    /// Calls `visit` with each frame of the track, the ratio that is played there, and the phase in
    /// turns. Takes the recording's ticks and `hertz`, and the time and pitch of each of its frames.
    #[inline]
    pub fn trace_pitch(
        &self,
        ticks: &[u32],
        hertz: f32,
        (seconds, pitches): (&[f64], &[f32]),
        mut visit: impl FnMut(usize, f32, f64),
    ) {
        let (mut turns, mut earlier) = (f64::from(self.phase) / 256.0, None);
        self.ratios.trace(ticks, |at, it| {
            let ratio = ratio(if self.follows_pitch {
                it * pitches[at]
            } else {
                it
            });
            if let Some(earlier) = earlier.replace(ratio) {
                let mean = f64::from(earlier + ratio) / 2.0;
                turns += mean * f64::from(hertz) * (seconds[at] - seconds[at - 1]);
            }
            visit(at, ratio, turns);
        });
    }
}

#[inline(always)]
pub fn ratio(value: f32) -> f32 {
    value.clamp(LEAST_RATIO, MOST_RATIO)
}

#[inline(always)]
pub fn level(value: f32) -> f32 {
    match Curve::level_of_value(value.max(0.0)) {
        ..LEAST_LEVEL => 0.0,
        level => level.min(MOST_LEVEL),
    }
}
