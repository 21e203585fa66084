//! Fades out the partials that `FM` or `Frequency Shift` takes close to 0 Hz.
//!
//! A sweep can take a partial through 0 Hz within one block, and the band's lower edge would cut a
//! notch into it that clicks. So those stages stop short of that edge, and this gain lags.

use super::prelude::*;
use crate::dsp::math::{WIDE, flush, splat};
use crate::dsp::{Chunks, Row};

const LAG_SECONDS: f32 = 0.02;

/// The gain rises from 0 at the least ratio to 1 at this many times that: 8 to 16 Hz.
const FULL_AT: f32 = 4.0;

/// A gain this close to its target has arrived.
const ARRIVED: f32 = 1e-4;

/// The ratio of a frequency from 2 to 4 Hz. It changes only once in an octave, so that a vibrato
/// makes no stage run.
pub fn least_ratio(fundamental_hertz: f64) -> f32 {
    const EXPONENT_BITS: u32 = 0x7f80_0000;
    2.0 / f32::from_bits((fundamental_hertz as f32).to_bits() & EXPONENT_BITS)
}

#[derive(Clone, Copy, PartialEq)]
pub struct Subsonic {
    least_ratio: f32,
}

#[derive(Clone, Default)]
pub struct Gains {
    row: Row,
    /// The gain is 1 outside these.
    lowered: Chunks,
    part: f32,
    is_moving: bool,
}

impl Stage for Subsonic {
    const ACCESS: Access =
        Access::new(&[Buffer::Ratios, Buffer::Unfiltered], &[Buffer::Unfiltered]);
    const ALLOWS_SEGMENTS: bool = false;
    type State = Gains;

    fn new(controls: &StageControls<impl Fn(Param) -> f64>) -> Option<Self> {
        let is_on = controls.value(Param::Fm) > 0.0 || controls.value(Param::FrequencyShift) != 0.0;
        is_on.then(|| Self {
            least_ratio: least_ratio(controls.fundamental_hertz),
        })
    }

    #[inline(always)]
    fn advance(
        gains: &mut Gains,
        Update {
            new,
            old,
            stale,
            block,
        }: Update<Self>,
    ) -> Change {
        if new.is_none() {
            return Change::None;
        }
        if block.is_first || old.is_none() {
            (gains.lowered, gains.is_moving) = (Chunks::NONE, false);
        }
        gains.part = match block.is_first {
            true => 1.0,
            false => 1.0 / (1.0 + LAG_SECONDS * block.blocks_per_second),
        };
        Change::moved_if(gains.is_moving || stale.contains(Buffer::Ratios))
    }

    #[inline(always)]
    fn run<S: Simd>(
        &self,
        simd: S,
        _: Pass,
        gains: &mut Gains,
        buffers: &mut Buffers,
        _: &mut Scratch,
    ) {
        let (ratios, levels) = (&buffers.ratios, &mut buffers.unfiltered.levels);
        let (was_lowered, slope) = (gains.lowered, 1.0 / ((FULL_AT - 1.0) * self.least_ratio));
        (gains.lowered, gains.is_moving) = (Chunks::NONE, false);
        for at in buffers.in_band.iter() {
            let old = match was_lowered.contains(at) {
                true => gains.row.wide(simd, at),
                false if ratios.lowest_in_chunk[at / WIDE] < FULL_AT * self.least_ratio => {
                    splat(simd, 1.0)
                }
                false => continue,
            };
            let target = ((ratios.row.wide(simd, at) - self.least_ratio) * slope).min(1.0);
            let target = flush(target, ARRIVED);
            let to_go = (old - target) * (1.0 - gains.part);
            let is_on_its_way = to_go.abs().simd_gt(ARRIVED);
            let gain = is_on_its_way.select(target + to_go, target);
            gains.is_moving |= is_on_its_way.any_true();
            if gain.simd_lt(1.0).any_true() {
                gains.lowered = gains.lowered | Chunks::of_slots(at..at + WIDE);
            }
            gains.row.set_wide(at, gain);
            levels.set_wide(at, levels.wide(simd, at) * gain);
        }
    }
}
