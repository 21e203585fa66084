//! Gives the sidebands their slots and frequencies.

use super::super::prelude::*;
use super::super::subsonic::least_ratio;
use super::last_order;
use crate::dsp::math::{WIDE, load_wide, splat};
use crate::dsp::{Memo, slot_of};
use crate::engine::spectrum::buffers::{Grid, MOST_DENOMINATOR, ORDERS_PER_CHUNK, SidebandSlots};

/// How long coinciding lines take to merge, or to part.
const MERGE_SECONDS: f32 = 0.02;

/// A ratio this close to a fraction counts as that fraction. At 440 Hz, the lines beat once in minutes.
const FRACTION_TOLERANCE: f32 = 1e-5;

/// A carrier this close to its harmonic counts as that harmonic.
const HARMONIC_TOLERANCE: f32 = 1e-4;

const SIDES: [f32; WIDE] = [
    1., -1., 1., -1., 1., -1., 1., -1., 1., -1., 1., -1., 1., -1., 1., -1.,
];
const ORDERS: [f32; WIDE] = [
    1., -1., 2., -2., 3., -3., 4., -4., 5., -5., 6., -6., 7., -7., 8., -8.,
];

/// The index is not among the settings, so that a moving index retunes nothing.
#[derive(Clone, Copy, PartialEq)]
pub struct FmRatios {
    ratio: f32,
    last_order: usize,
    least_ratio: f32,
}

#[derive(Clone, Default)]
pub struct Merging {
    fraction: Memo<f32, Option<[usize; 2]>>,
    /// A sweep passes many fractions, and lines merge only where it stops.
    is_ratio_at_rest: bool,
    step: f32,
    has_arrived: bool,
}

impl Stage for FmRatios {
    const ACCESS: Access = Access::new(&[Buffer::TargetRatios], &[Buffer::TargetRatios]);
    const ALLOWS_SEGMENTS: bool = false;
    type State = Merging;

    fn new(controls: &StageControls<impl Fn(Param) -> f64>) -> Option<Self> {
        let index = controls.value(Param::Fm) as f32;
        (index > 0.0).then(|| Self {
            ratio: controls.value(Param::FmRatio) as f32,
            last_order: last_order(index),
            least_ratio: least_ratio(controls.fundamental_hertz),
        })
    }

    #[inline(always)]
    fn advance(
        merging: &mut Merging,
        Update {
            new,
            old,
            stale,
            block,
        }: Update<Self>,
    ) -> Change {
        let Some(new) = new else {
            return Change::jumped_if(old.is_some());
        };
        // The block after a move is the first in which lines can merge.
        merging.has_arrived = block.is_first || merging.has_arrived && merging.is_ratio_at_rest;
        merging.is_ratio_at_rest = old.is_none_or(|old| old.ratio == new.ratio);
        merging.step = match block.is_first || old.is_none() {
            true => 1.0,
            false => 1.0 / (MERGE_SECONDS * block.blocks_per_second),
        };
        // The sidebands take their slots from the highest partials, which must fade.
        if old.is_none() {
            return Change::Jumped;
        }
        let may_part = !merging.is_ratio_at_rest || stale.contains(Buffer::TargetRatios);
        Change::moved_if(may_part || !merging.has_arrived)
    }

    #[inline(always)]
    fn run<S: Simd>(
        &self,
        simd: S,
        pass: Pass,
        merging: &mut Merging,
        buffers: &mut Buffers,
        scratch: &mut Scratch,
    ) {
        let partials = pass.tone.count.max(buffers.synced_harmonics);
        let slots = SidebandSlots::new(partials, buffers.numbered);
        let (everywhere, nowhere) = (splat(simd, 1.0).simd_gt(0.0), splat(simd, 0.0).simd_gt(0.0));
        let (supplied, ratios) = (&mut scratch.supplied, &mut scratch.target_ratios);
        // A fade and a recording both read the ratios of all the chunks that they supplied.
        if pass.is_fading() || pass.is_recorded {
            for at in (supplied.chunks & slots.chunks()).iter() {
                supplied.add(simd, pass, at, nowhere);
            }
        } else {
            supplied.chunks = supplied.chunks.without(slots.chunks());
        }

        let mut is_harmonic = true;
        for carrier in 0..slots.carriers {
            let (slot, number) = (slot_of(carrier), (carrier + 1) as f32);
            let ratio = if supplied.has_partial(pass, slot) {
                ratios[slot]
            } else {
                number
            };
            is_harmonic &= (ratio - number).abs() < HARMONIC_TOLERANCE * number;
            for below in (0..self.last_order).step_by(ORDERS_PER_CHUNK) {
                let at = slots.first_of(carrier) + 2 * below;
                let orders =
                    load_wide(simd, &SIDES, 0).mul_add(below as f32, load_wide(simd, &ORDERS, 0));
                ratios.set_wide(
                    at,
                    orders
                        .mul_add(self.ratio, ratio)
                        .abs()
                        .max(self.least_ratio),
                );
                supplied.add(simd, pass, at, everywhere);
            }
        }

        let may_merge = is_harmonic && merging.is_ratio_at_rest;
        let fraction = may_merge
            .then(|| merging.fraction.get(self.ratio, fraction))
            .flatten();
        let grid = fraction.map(|fraction| Grid {
            fraction,
            slots,
            harmonics: match pass.is_recorded {
                true => slots.carriers,
                false => partials.min(slots.chunks().0.trailing_zeros() as usize * WIDE),
            },
        });
        if grid.is_some() && pass.is_recorded {
            complete_carriers(simd, pass, slots.carriers, scratch);
        }
        merging.has_arrived = buffers.coincidences.approach(grid, slots, merging.step);
        buffers.sidebands = slots;
    }
}

/// Gives an oscillator to each carrier that a recording lacks, since sidebands merge into it.
#[inline(always)]
fn complete_carriers<S: Simd>(simd: S, pass: Pass, carriers: usize, scratch: &mut Scratch) {
    let (supplied, ratios) = (&mut scratch.supplied, &mut scratch.target_ratios);
    for at in [0, WIDE] {
        let numbers = pass.setup.tables.numbers.wide(simd, at);
        let is_present = supplied.has_partials(simd, pass, at);
        let is_carrier = numbers.simd_le(carriers as f32);
        let keeps_ratio = match supplied.chunks.contains(at) {
            true => is_present | !is_carrier,
            false => is_present,
        };
        ratios.set_wide(at, keeps_ratio.select(ratios.wide(simd, at), numbers));
        supplied.add(simd, pass, at, is_present | is_carrier);
    }
}

/// The ratio as [p, q] in lowest terms, if lines coincide at it.
fn fraction(ratio: f32) -> Option<[usize; 2]> {
    (1..=MOST_DENOMINATOR).find_map(|q| {
        let product = ratio * q as f32;
        let p = (product + 0.5) as usize;
        ((product - p as f32).abs() < FRACTION_TOLERANCE * product).then_some([p, q])
    })
}
