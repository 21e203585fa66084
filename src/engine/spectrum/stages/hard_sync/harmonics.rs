//! Gives the synced wave its harmonics, which the source may lack.

use super::super::prelude::*;
use crate::dsp::math::{WIDE, splat};
use crate::dsp::{Chunks, slots_for};
use crate::engine::spectrum::shield::Shield;

/// The restart is an edge, so even a synced sine has this many.
const LEAST_HARMONICS: usize = 256;

#[derive(Clone, Copy, PartialEq)]
pub struct SyncHarmonics {
    /// A synced wave is periodic. Over the first semitone, a recording's partials move to exact harmonics.
    periodicity: f32,
    shield: Option<Shield>,
}

impl Stage for SyncHarmonics {
    const ACCESS: Access = Access::new(&[Buffer::TargetRatios], &[Buffer::TargetRatios]);
    const ALLOWS_SEGMENTS: bool = false;
    type State = ();

    fn new(controls: &StageControls<impl Fn(Param) -> f64>) -> Option<Self> {
        let semitones = controls.value(Param::HardSync) as f32;
        (semitones > 0.0).then(|| Self {
            periodicity: semitones.min(1.0),
            shield: Shield::new(&controls.values),
        })
    }

    #[inline(always)]
    fn run<S: Simd>(
        &self,
        simd: S,
        pass: Pass,
        _: &mut (),
        buffers: &mut Buffers,
        scratch: &mut Scratch,
    ) {
        buffers.synced_harmonics = slots_for(pass.tone.count).max(LEAST_HARMONICS);
        let pitch = if pass.is_recorded {
            recorded_pitch(simd, pass, scratch)
        } else {
            1.0
        };
        let (supplied, ratios) = (&mut scratch.supplied, &mut scratch.target_ratios);
        for at in (Chunks::of_first(buffers.synced_harmonics) & buffers.numbered).iter() {
            let numbers = pass.setup.tables.numbers.wide(simd, at);
            let mut ratio = numbers * pitch;
            if pass.is_recorded && supplied.chunks.contains(at) {
                let mut own = splat(simd, 1.0 - self.periodicity);
                if let Some(shield) = self.shield {
                    own = own.max(shield.wide(numbers));
                }
                let between = (ratios.wide(simd, at) - ratio).mul_add(own, ratio);
                ratio = supplied.is_present(simd, pass, at).select(between, ratio);
            }
            ratios.set_wide(at, ratio);
            supplied.add(simd, pass, at, numbers.simd_gt(0.0));
        }
    }
}

/// The recording's fundamental over the note's, vibrato included: a mean, by power, over its first partials.
#[inline(always)]
fn recorded_pitch<S: Simd>(simd: S, pass: Pass, scratch: &Scratch) -> f32 {
    /// Draws the mean to 1 as the partials fall silent.
    const LEAST_POWER: f32 = 1e-12;
    let (mut sum, mut power) = (splat(simd, LEAST_POWER), splat(simd, LEAST_POWER));
    for at in (scratch.supplied.chunks & Chunks::of_slots(0..2 * WIDE)).iter() {
        let level = scratch.supplied.recorded_levels.wide(simd, at);
        let pitch = scratch.target_ratios.wide(simd, at) / pass.setup.tables.numbers.wide(simd, at);
        sum = (level * level).mul_add(pitch, sum);
        power = level.mul_add(level, power);
    }
    sum.reduce_sum() / power.reduce_sum()
}
