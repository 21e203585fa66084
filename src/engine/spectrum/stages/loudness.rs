//! Normalises the unfiltered levels, so that a change of timbre leaves the power alone.

use super::prelude::*;
use crate::engine::spectrum::buffers::Supplied;
use crate::engine::spectrum::power::{Power, TargetPower, gain_between, normalizing_gain};

#[derive(Clone, Copy, PartialEq)]
pub struct Loudness;

impl Stage for Loudness {
    const ACCESS: Access = Access::new(
        &[Buffer::SourceLevels, Buffer::Unfiltered],
        &[Buffer::Unfiltered],
    );
    type State = ();

    fn new(_: &StageControls<impl Fn(Param) -> f64>) -> Option<Self> {
        Some(Self)
    }

    #[inline(always)]
    fn run<S: Simd>(
        &self,
        simd: S,
        _: Pass,
        _: &mut (),
        buffers: &mut Buffers,
        scratch: &mut Scratch,
    ) {
        buffers.unfiltered.loudness = gain(simd, buffers, &scratch.supplied);
    }
}

/// The factor that gives the unfiltered levels, as they stand, the power that the source asks for.
#[inline(always)]
pub fn gain<S: Simd>(simd: S, buffers: &Buffers, supplied: &Supplied) -> f32 {
    let unfiltered = &buffers.unfiltered;
    let mut level = supplied.level;
    if supplied.is_reshaped {
        let mut power = Power::new(simd);
        for at in buffers.in_band.iter() {
            power.add(unfiltered.levels.wide(simd, at) * unfiltered.band_gains.wide(simd, at));
        }
        level = power.level();
    }
    match supplied.power {
        TargetPower::OfSine(height) => {
            height * normalizing_gain(level, &unfiltered.levels, buffers.in_band)
        }
        TargetPower::AsSupplied if supplied.is_reshaped => gain_between(level, supplied.level),
        TargetPower::AsSupplied => 1.0,
    }
}
