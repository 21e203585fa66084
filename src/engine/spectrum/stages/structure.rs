//! `Structure`: moves the partials from the harmonic series to the modes of a body, evenly in pitch.

use super::prelude::*;
use crate::dsp::math::ratio_of_octaves;
use crate::dsp::{MAX_PARTIALS, Row, slot_of};
use crate::patch::Structure;

/// Multiplies the ratio of partial k by (mode k / k)^amount.
#[derive(Clone, Copy, PartialEq)]
pub struct Body {
    structure: Structure,
    amount: f32,
}

impl Stage for Body {
    const ACCESS: Access = Access::new(&[Buffer::TargetRatios], &[Buffer::TargetRatios]);
    type State = ();

    fn new(controls: &StageControls<impl Fn(Param) -> f64>) -> Option<Self> {
        let structure = controls.setup.resolved.structure;
        (structure != Structure::Harmonic).then(|| Self {
            structure,
            amount: controls.value(Param::StructureAmount) as f32,
        })
    }

    #[inline(always)]
    fn advance(_: &mut (), Update { new, old, .. }: Update<Self>) -> Change {
        Change::jumped_if(new.map(|it| it.structure) != old.map(|it| it.structure))
    }

    #[inline(always)]
    fn run<S: Simd>(
        &self,
        simd: S,
        pass: Pass,
        _: &mut (),
        _: &mut Buffers,
        scratch: &mut Scratch,
    ) {
        let offsets = &pass.setup.tables.octaves_from_harmonic[self.structure as usize];
        let (supplied, ratios) = (&scratch.supplied, &mut scratch.target_ratios);
        for at in supplied.chunks.iter() {
            let mut octaves = offsets.wide(simd, at);
            if supplied.unnumbered.contains(at) {
                for (lane, octaves) in octaves.as_mut_slice().iter_mut().enumerate() {
                    *octaves = between_numbers(offsets, supplied.recorded_numbers[at + lane]);
                }
            }
            let factor = ratio_of_octaves(octaves * self.amount);
            ratios.set_wide(at, ratios.wide(simd, at) * factor);
        }
    }
}

/// Interpolates a row at a partial number that need not be whole.
fn between_numbers(row: &Row, number: f32) -> f32 {
    let index = number.clamp(1.0, MAX_PARTIALS as f32 - 1.0) - 1.0;
    let [below, above] = [0, 1].map(|step| row[slot_of(index as usize + step)]);
    below + (above - below) * index.fract()
}
