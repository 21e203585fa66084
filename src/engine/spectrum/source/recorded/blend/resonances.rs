//! The levels that a recording's series would have if the instrument had played another pitch.
//!
//! The series is split into a smooth envelope and each partial's level against it. The envelope is
//! the body's, and stays at its frequencies. The rest stays with the partial's number, as a
//! clarinet's weak even harmonics and the notches of a hammer's place do.

use fearless_simd::prelude::*;

use crate::dsp::math::{WIDE, Wide, interpolate, mix, splat};
use crate::dsp::{GROUP, Row};

/// Keeps a divisor above zero, far below any level.
const TINY: f32 = 1e-12;

/// The rest of a level is read at the partial's frequency, for resonances sharper than the envelope.
/// A cello's withheld notes come closest at 0.5, and a guitar's and a clarinet's at 1.
const BY_NUMBER: f32 = 0.75;

/// In the order of the partials, with partial k at index k.
pub struct Resonances {
    levels: Row,
    envelope: Row,
}

impl Resonances {
    pub const EMPTY: Self = Self {
        levels: Row::ZERO,
        envelope: Row::ZERO,
    };

    /// Reads the first `counts[0]` slots of `from`, and writes `counts[1]` for `shift` times the
    /// pitch. Both counts are whole groups.
    #[inline(always)]
    pub fn shift<S: Simd>(
        &mut self,
        simd: S,
        from: &Row,
        shift: f32,
        counts: [usize; 2],
        to: &mut Row,
    ) {
        let end = counts[0].max(counts[1]);
        for at in (0..end + GROUP).step_by(GROUP) {
            let (low, high) = match at < counts[0] {
                true => from.wide(simd, at).interleave(from.wide(simd, at + WIDE)),
                false => (splat(simd, 0.0), splat(simd, 0.0)),
            };
            self.levels.set_wide(1 + at, low);
            self.levels.set_wide(1 + at + WIDE, high);
        }
        self.levels[0] = self.levels[2];
        for at in (1..=end + WIDE).step_by(WIDE) {
            let sides = self.levels.wide(simd, at - 1) + self.levels.wide(simd, at + 1);
            let mean = sides.mul_add(0.25, self.levels.wide(simd, at) * 0.5);
            self.envelope.set_wide(at, mean);
        }
        let lanes = Wide::from_fn(simd, |lane| lane as f32);
        for group in (0..counts[1]).step_by(GROUP) {
            let mut halves = [splat(simd, 0.0); 2];
            for (half, at) in halves.iter_mut().zip([1 + group, 1 + group + WIDE]) {
                let place = ((lanes + at as f32) * shift).max(1.0).min(end as f32 + 2.0);
                let own =
                    (self.levels.wide(simd, at) + TINY) / (self.envelope.wide(simd, at) + TINY);
                let by_number = own * interpolate(self.envelope.as_slice(), place);
                *half = mix(
                    interpolate(self.levels.as_slice(), place),
                    by_number,
                    BY_NUMBER,
                );
            }
            let (odd, even) = halves[0].deinterleave(halves[1]);
            to.set_wide(group, odd);
            to.set_wide(group + WIDE, even);
        }
    }
}
