//! Ratios: towards the nearest pitches of the scale.

use fearless_simd::prelude::*;

use crate::dsp::math::{WIDE, Wide, exp2, log2};
use crate::dsp::{Chunks, KeptRow, Row, in_steps, ones};
use crate::engine::setup::Setup;
use crate::patch::Param;
use crate::tuning::Tuning;

#[derive(Clone, Copy, Default, PartialEq)]
pub struct ScalePull {
    pub amount: f32,
    /// The key's own pitch in the tuning. Bend, glide and `Frequency` then move all partials alike.
    pub key_octaves: f64,
}

impl ScalePull {
    pub fn new(value: impl Fn(Param) -> f64, key_octaves: f64) -> Self {
        match value(Param::ScalePull) as f32 {
            0.0 => Self::default(),
            amount => Self {
                amount,
                key_octaves,
            },
        }
    }

    /// Moves each partial by `amount` of its distance, in pitch, from the nearest degree.
    #[inline(always)]
    pub fn apply<S: Simd>(
        self,
        simd: S,
        setup: &Setup,
        degrees: &mut Degrees,
        ratios: &mut Row,
        chunks: Chunks,
    ) {
        if self.amount == 0.0 {
            return;
        }
        if !setup.resolved.method.has_full_word() {
            return self.apply_exactly(&setup.tuning, ratios, chunks);
        }
        let missing = (degrees.nearest).missing((self.key_octaves, setup.tables_revision), chunks);
        for at in chunks.iter() {
            let ratio = ratios.wide(simd, at);
            let unknown = match missing.contains(at) {
                true => u16::MAX.into(),
                false => degrees.strayed_lanes(at, ratio),
            };
            for slot in ones(unknown).map(|lane| at + lane) {
                degrees.look_up(&setup.tuning, self.key_octaves, slot, ratios[slot]);
            }
        }
        let (nearest, ratios) = (degrees.nearest.row.as_slice(), ratios.as_mut_slice());
        if self.amount == 1.0 {
            return in_steps!(simd, chunks, nearest => ratios, |nearest, _| nearest);
        }
        in_steps!(simd, chunks, nearest => ratios,
            |nearest, ratio| log2(ratio / nearest),
            |nearest, octaves| nearest * exp2(octaves * (1.0 - self.amount)),
        );
    }

    /// A short word turns the last bit of a ratio into a step of pitch, so that bit must be right.
    fn apply_exactly(self, tuning: &Tuning, ratios: &mut Row, chunks: Chunks) {
        for slot in chunks.iter().flat_map(|at| at..at + WIDE) {
            let ratio = f64::from(ratios[slot]);
            let pitch = self.key_octaves + ratio.log2();
            let distance = tuning.octaves_around(pitch)[0] - pitch;
            ratios[slot] = (ratio * (distance * f64::from(self.amount)).exp2()) as f32;
        }
    }
}

/// Each partial's nearest degree, as a ratio. A search is slow, so the answer is kept while the
/// partial stays between that degree and the point halfway to the next.
#[derive(Clone)]
pub struct Degrees {
    /// For the key's pitch and a revision of the tuning.
    nearest: KeptRow<(f64, u64)>,
    halfway: Row,
}

impl Degrees {
    pub const UNKNOWN: Self = Self {
        nearest: KeptRow::UNKNOWN,
        halfway: Row::ZERO,
    };

    pub fn forget(&mut self) {
        self.nearest.forget();
    }

    #[inline(always)]
    fn strayed_lanes<S: Simd>(&self, at: usize, ratio: Wide<S>) -> u64 {
        let simd = ratio.token();
        let (nearest, halfway) = (self.nearest.row.wide(simd, at), self.halfway.wide(simd, at));
        (ratio.simd_lt(nearest.min(halfway)) | ratio.simd_gt(nearest.max(halfway))).to_bitmask()
    }

    fn look_up(&mut self, tuning: &Tuning, key_octaves: f64, slot: usize, ratio: f32) {
        let [nearest, next] = tuning.octaves_around(key_octaves + f64::from(ratio).log2());
        self.nearest.row[slot] = (nearest - key_octaves).exp2() as f32;
        self.halfway[slot] = (nearest.midpoint(next) - key_octaves).exp2() as f32;
    }
}

#[cfg(test)]
mod tests {
    use fearless_simd::dispatch;

    use super::*;
    use crate::dsp::GROUP;

    #[test]
    fn partials_that_wander_are_pulled_to_the_nearest_semitone() {
        let (setup, mut degrees) = (Setup::new(48_000.0), Degrees::UNKNOWN);
        let (mut random, chunks) = (fastrand::Rng::with_seed(1), Chunks::of_first(GROUP));
        let mut free = Row::from_fn(|index| 1.0 + index as f32);
        for block in 0..2000 {
            let pull = ScalePull {
                amount: [1.0, 0.4][block % 2],
                key_octaves: 0.03 * (block / 500) as f64,
            };
            (0..GROUP).for_each(|slot| free[slot] *= 0.99 + 0.02 * random.f32());
            let mut pulled = free.clone();
            dispatch!(setup.instruction_set, simd => pull.apply(simd, &setup, &mut degrees, &mut pulled, chunks));
            for slot in 0..GROUP {
                let semitones = |row: &Row| 12.0 * (pull.key_octaves + f64::from(row[slot]).log2());
                let (from, to) = (semitones(&free), semitones(&pulled));
                let distance = from.round() - from;
                let is_a_tie = distance.abs() > 0.499_99;
                let error = to - from - f64::from(pull.amount) * distance;
                assert!(
                    is_a_tie || error.abs() < 1e-5,
                    "block {block}: off by {error}"
                );
            }
        }
    }
}
