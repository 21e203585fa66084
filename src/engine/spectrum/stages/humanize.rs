//! `Humanize`: each strike has a random gain on each partial, and a random tilt.

use super::prelude::*;
use crate::dsp::math::{exp2, load_wide, mix};
use crate::engine::humanize::{PARTIAL_DB, Variation};
use crate::engine::spectrum::units::DECIBELS_PER_DOUBLING;

/// A key that is struck while it rings goes over to its new gains in this time.
const CHANGE_SECONDS: f32 = 0.02;

#[derive(Clone, Copy, PartialEq)]
pub struct Humanize {
    amount: f32,
    variation: Variation,
}

/// The variation of the strike before, and the part of it that is left.
#[derive(Clone, Default)]
pub struct Earlier(Variation, f32);

impl Stage for Humanize {
    const ACCESS: Access =
        Access::new(&[Buffer::Ratios, Buffer::Unfiltered], &[Buffer::Unfiltered]);
    type State = Earlier;

    fn new(controls: &StageControls<impl Fn(Param) -> f64>) -> Option<Self> {
        let (amount, variation) = (controls.value(Param::Humanize) as f32, controls.variation);
        (amount > 0.0).then_some(Self { amount, variation })
    }

    #[inline(always)]
    fn advance(
        earlier: &mut Earlier,
        Update {
            new, old, block, ..
        }: Update<Self>,
    ) -> Change {
        match (new, old) {
            _ if block.is_first => earlier.1 = 0.0,
            (Some(new), Some(old)) if new.variation != old.variation => {
                *earlier = Earlier(old.variation, 1.0);
            }
            _ => {}
        }
        let is_changing = earlier.1 > 0.0;
        if is_changing {
            earlier.1 = (earlier.1 - 1.0 / (CHANGE_SECONDS * block.blocks_per_second)).max(0.0);
        }
        Change::moved_if(is_changing)
    }

    #[inline(always)]
    fn run<S: Simd>(
        &self,
        simd: S,
        _: Pass,
        &mut Earlier(earlier, left): &mut Earlier,
        buffers: &mut Buffers,
        scratch: &mut Scratch,
    ) {
        let scale = self.amount / DECIBELS_PER_DOUBLING;
        let [new, old] = [self.variation, earlier].map(|it| (it.row(), it.tilt_db_per_octave()));
        let tilt = new.1 + (old.1 - new.1) * left;
        let octaves = buffers.ratios.octaves(simd, buffers.in_band);
        let levels = &mut buffers.unfiltered.levels;
        for at in buffers.in_band.iter() {
            let deviate = mix(load_wide(simd, new.0, at), load_wide(simd, old.0, at), left);
            let decibels = deviate.mul_add(PARTIAL_DB, octaves.wide(simd, at).max(0.0) * tilt);
            levels.set_wide(at, levels.wide(simd, at) * exp2(decibels * scale));
        }
        scratch.supplied.is_reshaped = true;
    }
}
