//! `Scale Pull`: moves each partial towards the nearest pitch of the scale.

use super::prelude::*;
use crate::dsp::math::{WIDE, Wide, exp2, log2};
use crate::dsp::{Chunks, KeptRow, Row, in_steps, ones};
use crate::engine::setup::Setup;
use crate::tuning::Tuning;

#[derive(Clone, Copy, PartialEq)]
pub struct ScalePull {
    amount: f32,
    /// The key's own pitch in the tuning. Bend, glide and `Frequency` then move all partials alike.
    key_octaves: f64,
}

impl Stage for ScalePull {
    const ACCESS: Access = Access::new(&[Buffer::TargetRatios], &[Buffer::TargetRatios]);
    const ALLOWS_SEGMENTS: bool = false;
    type State = Degrees;

    fn new(controls: &StageControls<impl Fn(Param) -> f64>) -> Option<Self> {
        let amount = controls.value(Param::ScalePull) as f32;
        (amount != 0.0).then_some(Self {
            amount,
            key_octaves: controls.key_octaves,
        })
    }

    /// When the ratios before this stage slide, those after it jump from one degree to the next.
    #[inline(always)]
    fn advance(degrees: &mut Degrees, update: Update<Self>) -> Change {
        if update.block.is_first {
            degrees.nearest.forget();
        }
        let (Some(new), Some(old)) = (update.new, update.old) else {
            return Change::None;
        };
        Change::jumped_if(
            update.stale.contains(Buffer::TargetRatios) || new.key_octaves != old.key_octaves,
        )
    }

    #[inline(always)]
    fn run<S: Simd>(
        &self,
        simd: S,
        pass: Pass,
        degrees: &mut Degrees,
        _: &mut Buffers,
        scratch: &mut Scratch,
    ) {
        let chunks = scratch.supplied.chunks;
        self.apply(
            simd,
            pass.setup,
            degrees,
            &mut scratch.target_ratios,
            chunks,
        );
    }
}

impl ScalePull {
    /// Moves each partial by `amount` of its distance, in pitch, from the nearest degree.
    #[inline(always)]
    fn apply<S: Simd>(
        self,
        simd: S,
        setup: &Setup,
        degrees: &mut Degrees,
        ratios: &mut Row,
        chunks: Chunks,
    ) {
        if !setup.resolved.method.has_full_word() {
            return self.apply_exactly(&setup.tuning, ratios, chunks);
        }
        let missing = (degrees.nearest).missing((self.key_octaves, setup.tables_revision), chunks);
        for at in chunks.iter() {
            let ratio = ratios.wide(simd, at);
            let unknown = match missing.contains(at) {
                true => u16::MAX.into(),
                false => degrees.outdated_lanes(at, ratio),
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

    /// For a short `Word Length`, at which the last bit of a ratio can decide a step of pitch.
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
#[derive(Clone, Default)]
pub struct Degrees {
    /// For the key's pitch and a revision of the tuning.
    nearest: KeptRow<(f64, u64)>,
    halfway: Row,
}

impl Degrees {
    /// A bit for each lane whose ratio has left the range in which its cached degree holds.
    #[inline(always)]
    fn outdated_lanes<S: Simd>(&self, at: usize, ratio: Wide<S>) -> u64 {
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
        let (setup, mut degrees) = (Setup::new(48_000.0), Degrees::default());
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
