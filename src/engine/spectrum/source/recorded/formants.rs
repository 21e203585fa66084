//! `Keep Formants`: the spectral envelope stays at its recorded frequencies as the note is transposed.

use std::hint::select_unpredictable;

use fearless_simd::prelude::*;

use super::reading::Reading;
use crate::dsp::math::{WIDE, Wide, splat};
use crate::dsp::{Chunks, GROUP, Row, ones};
use crate::engine::spectrum::tables::Tables;
use crate::engine::spectrum::tone::LEAST_LEVEL;

/// No partial loses more than 60 dB, so a note above the whole envelope keeps its recorded colour.
const LEAST_GAIN: f32 = 1e-3;

const LEAST_GAP: f32 = 1e-6;

/// Straight lines from each partial of the series to the next. The rows are in the order of the
/// partials, and not of their slots.
pub struct SpectralEnvelope {
    count: usize,
    lines_per_ratio: f32,
    ratios: Row,
    has_crossing: bool,
    /// The running maximum of the ratios from the second partial on. It differs from `ratios`
    /// only where partials have crossed.
    highest: Row,
    levels: Row,
    slopes: Row,
    /// The new level of each partial. Free for other use once `move_envelope` has returned.
    pub moved: Row,
}

impl SpectralEnvelope {
    pub const EMPTY: Self = Self {
        count: 0,
        lines_per_ratio: 1.0,
        ratios: Row::ZERO,
        has_crossing: false,
        highest: Row::ZERO,
        levels: Row::ZERO,
        slopes: Row::ZERO,
        moved: Row::ZERO,
    };

    /// Joins the first `count` partials, of which there is at least one.
    #[inline(always)]
    fn join_partials<S: Simd>(&mut self, simd: S, reading: &Reading, count: usize) {
        self.count = count;
        for (row, slots) in [
            (&mut self.ratios, &reading.ratios),
            (&mut self.levels, &reading.levels),
        ] {
            for at in (0..count).step_by(GROUP) {
                let (low, high) = slots.wide(simd, at).interleave(slots.wide(simd, at + WIDE));
                row.set_wide(at, low);
                row.set_wide(at + WIDE, high);
            }
        }
        // Past the last partial, the line falls to zero where the next would be.
        (self.ratios[count], self.levels[count]) = (self.ratios[count - 1] + self.ratios[0], 0.0);
        self.lines_per_ratio = count as f32 / self.ratios[count - 1];
        let (numbers, mut so_far) = (Wide::from_fn(simd, |lane| lane as f32 + 1.0), 0.0);
        self.has_crossing = false;
        for at in (0..count).step_by(WIDE) {
            let (number, ratio) = (numbers + at as f32, self.ratios.wide(simd, at));
            let later = number.simd_gt(1.0).select(ratio, splat(simd, 0.0));
            let highest = running_max(later).max(so_far);
            self.highest.set_wide(at, highest);
            so_far = highest[WIDE - 1];
            let gap = self.ratios.wide(simd, at + 1) - ratio;
            self.has_crossing |= (gap.simd_lt(0.0) & number.simd_lt(count as f32)).any_true();
            let rise = self.levels.wide(simd, at + 1) - self.levels.wide(simd, at);
            self.slopes.set_wide(at, rise / gap.max(LEAST_GAP));
        }
    }

    /// The levels at `shift` times the ratios of sixteen partials. Call it for rising `at`:
    /// `line` carries the highest line reached so far. Every lane is evaluated on every line that the
    /// chunk spans, which is cheaper than a search for each lane.
    #[inline(always)]
    fn levels_at<S: Simd>(&self, simd: S, at: usize, shift: f32, line: &mut usize) -> Wide<S> {
        let wanted = self.ratios.wide(simd, at) * shift;
        let reached = self.highest.wide(simd, at).max(self.ratios[0]) * shift;
        let farthest = self.highest[(at + WIDE).min(self.count) - 1].max(self.ratios[0]) * shift;
        let mut levels = self.on_line(*line, wanted);
        while *line + 1 < self.count && self.highest[*line + 1] <= farthest {
            *line += 1;
            let is_short = reached.simd_lt(self.highest[*line]);
            levels = is_short.select(levels, self.on_line(*line, wanted));
        }
        levels
    }

    #[inline(always)]
    fn on_line<S: Simd>(&self, line: usize, ratios: Wide<S>) -> Wide<S> {
        let beyond = (ratios - self.ratios[line]).max(0.0);
        beyond.mul_add(self.slopes[line], self.levels[line])
    }

    /// The line that spans `ratio`. The partials are nearly harmonic, so a guess mostly saves the search.
    #[inline(always)]
    fn line_under(&self, ratio: f32) -> usize {
        let (mut below, mut above) = (0, self.count - 1);
        let last = above.saturating_sub(1);
        let guess = ((ratio * self.lines_per_ratio - 1.0) as u32 as usize).min(last);
        if !self.has_crossing
            && (self.ratios[guess] <= ratio || guess == 0)
            && (ratio < self.ratios[guess + 1] || guess == last)
        {
            return guess;
        }
        while above - below > 1 {
            let middle = below.midpoint(above);
            (below, above) = select_unpredictable(
                self.ratios[middle] <= ratio,
                (middle, above),
                (below, middle),
            );
        }
        below
    }

    /// The moved series' level at a ratio, over the recorded one's.
    #[inline(always)]
    fn gain_at(&self, ratio: f32) -> f32 {
        let below = self.line_under(ratio);
        let above = (below + 1).min(self.count - 1);
        let gap = (self.ratios[above] - self.ratios[below]).max(LEAST_GAP);
        let part = ((ratio - self.ratios[below]) / gap).clamp(0.0, 1.0);
        let level = |row: &Row| row[below] + (row[above] - row[below]) * part + LEAST_LEVEL;
        level(&self.moved) / level(&self.levels)
    }
}

/// Each lane's maximum with all lanes before it, for numbers that are not negative.
#[inline(always)]
fn running_max<S: Simd>(x: Wide<S>) -> Wide<S> {
    let x = x.max(x.shift_elements_right::<1>(0.0));
    let x = x.max(x.shift_elements_right::<2>(0.0));
    let x = x.max(x.shift_elements_right::<4>(0.0));
    x.max(x.shift_elements_right::<8>(0.0))
}

impl Reading {
    /// Gives each of the first `count` partials the level that the recording has at `shift` times
    /// its frequency.
    #[inline(always)]
    pub(super) fn move_envelope<S: Simd>(
        &mut self,
        simd: S,
        envelope: &mut SpectralEnvelope,
        shift: f32,
        count: usize,
        numbered: Chunks,
    ) {
        if count == 0 {
            return;
        }
        envelope.join_partials(simd, self, count);
        let (numbers, mut line) = (&Tables::get().numbers, 0);
        for group in (0..count).step_by(GROUP) {
            let mut halves = [splat(simd, 0.0); 2];
            for (half, at) in halves.iter_mut().zip([group, group + WIDE]) {
                let level = envelope.levels_at(simd, at, shift, &mut line);
                *half = level.max(envelope.levels.wide(simd, at) * LEAST_GAIN);
                envelope.moved.set_wide(at, *half);
            }
            let (odd, even) = halves[0].deinterleave(halves[1]);
            for (level, at) in [(odd, group), (even, group + WIDE)] {
                let is_counted = numbers.wide(simd, at).simd_le(count as f32);
                let level = is_counted.select(level, self.levels.wide(simd, at));
                self.levels.set_wide(at, level);
            }
        }
        self.lower_strays(simd, envelope, self.chunks.without(numbered));
    }

    /// A stray partial falls with the series around it, or it would stand out between them. It
    /// never rises: next to a missing harmonic, that would have no bound.
    #[inline(always)]
    fn lower_strays<S: Simd>(&mut self, simd: S, envelope: &SpectralEnvelope, strays: Chunks) {
        for at in strays.iter() {
            for lane in ones(self.levels.wide(simd, at).simd_gt(0.0).to_bitmask()) {
                let gain = envelope.gain_at(self.ratios[at + lane]);
                self.levels[at + lane] *= gain.clamp(LEAST_GAIN, 1.0);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use fearless_simd::dispatch;

    use super::*;
    use crate::dsp::{MAX_PARTIALS, instruction_sets, slot_of};

    /// The scalar reference: one search up the envelope, which never turns back.
    fn walked(ratios: &[f32], levels: &[f32], shift: f32) -> Vec<f32> {
        let mut below = 0;
        let level = |(&ratio, &own): (&f32, &f32)| {
            while ratios
                .get(below + 1)
                .is_some_and(|&next| next <= ratio * shift)
            {
                below += 1;
            }
            let gap = ratios
                .get(below + 1)
                .map_or(ratios[0], |next| next - ratios[below]);
            let part = ((ratio * shift - ratios[below]) / gap.max(LEAST_GAP)).clamp(0.0, 1.0);
            let next = levels.get(below + 1).unwrap_or(&0.0);
            (levels[below] + (next - levels[below]) * part).max(own * LEAST_GAIN)
        };
        ratios.iter().zip(levels).map(level).collect()
    }

    #[test]
    fn partials_take_the_envelope_s_levels_even_where_they_have_crossed() {
        let (mut random, mut envelope) = (
            fastrand::Rng::with_seed(1),
            Box::new(SpectralEnvelope::EMPTY),
        );
        for round in 0..600 {
            let count = [1, 2, 16, 33, 100, MAX_PARTIALS][round % 6];
            let (scatter, shift) = (4.0 * random.f32(), (6.0 * random.f32() - 3.0).exp2());
            let ratios = Vec::from_iter((1..=count).map(|k| k as f32 + scatter * random.f32()));
            let levels = Vec::from_iter((0..count).map(|_| random.f32()));
            for (name, level) in instruction_sets() {
                let mut reading = Reading::SILENT;
                for index in 0..count {
                    reading.ratios[slot_of(index)] = ratios[index];
                    reading.levels[slot_of(index)] = levels[index];
                }
                dispatch!(level, simd => reading.move_envelope(simd, &mut envelope, shift, count, Chunks::NONE));
                for (index, wanted) in walked(&ratios, &levels, shift).into_iter().enumerate() {
                    let error = reading.levels[slot_of(index)] - wanted;
                    assert!(
                        error.abs() < 1e-4,
                        "{name}, round {round}, partial {index}: {error}"
                    );
                }
            }
        }
    }
}
