//! One voice's values of the parameters: smoothed, then modulated.
//!
//! Each voice has its own smoothers, so a new note starts at the present values even while older
//! notes are still moving to them.

use std::{array, mem};

use super::played::Played;
use crate::dsp::Smoother;
use crate::engine::matrix::{DestinationSet, Sums};
use crate::engine::setup::Speeds;
use crate::patch::{Destination, Param, Patch, Reach};

#[derive(Clone, Copy)]
struct Knob {
    reach: Reach,
    smoothed: Smoother,
    position: f32,
    value: f64,
}

#[derive(Clone)]
pub struct Knobs {
    knobs: [Knob; Param::COUNT],
    /// The positions before modulation.
    targets: [f32; Param::COUNT],
    modulation: [Smoother; Destination::INDICES],
    /// The knobs of `Reach::Voice` that may have a new value to work out.
    moving: DestinationSet,
    /// The destinations whose modulation may not be at rest on zero.
    modulated: DestinationSet,
    /// The knobs of other reaches that the matrix has moved.
    displaced: DestinationSet,
    /// Whether the matrix moves a knob of `Reach::Timing`.
    pub has_own_timing: bool,
    has_new_timing: bool,
}

impl Knob {
    /// Tells whether it moved.
    #[inline]
    fn set_position(&mut self, index: usize, position: f64) -> bool {
        let position = position.clamp(0.0, 1.0) as f32;
        let has_moved = position != self.position;
        if has_moved {
            (self.position, self.value) = (position, Param::ALL[index].value_at(position));
        }
        has_moved
    }
}

impl Knobs {
    pub fn new() -> Self {
        let targets = Param::ALL.map(Param::default_position);
        let knob = |param: Param| Knob {
            reach: param.reach(),
            smoothed: Smoother::at(param.default_position().into()),
            position: param.default_position(),
            value: param.declaration().default,
        };
        Self {
            knobs: Param::ALL.map(knob),
            targets,
            modulation: [Smoother::default(); _],
            moving: DestinationSet::default(),
            modulated: DestinationSet::default(),
            displaced: DestinationSet::default(),
            has_own_timing: false,
            has_new_timing: true,
        }
    }

    pub fn value(&self, param: Param) -> f64 {
        self.knobs[param as usize].value
    }

    /// The matrix's sum for a destination that is no parameter.
    pub fn modulation(&self, destination: Destination) -> f64 {
        self.modulation[destination.index()].value()
    }

    /// Takes new targets from the patch and the note.
    pub fn set_targets(&mut self, patch: &Patch, played: &Played) {
        let (positions, offsets) = (patch.positions(), played.offsets());
        let targets: [f32; _] = array::from_fn(|it| (positions[it] + offsets[it]).clamp(0.0, 1.0));
        // With no early exit, the comparison is done in vectors.
        if (targets.iter().zip(&self.targets)).fold(true, |same, (new, old)| same & (new == old)) {
            return;
        }
        for (index, knob) in self.knobs.iter_mut().enumerate() {
            if targets[index] == self.targets[index] {
            } else if knob.reach == Reach::Voice {
                self.moving.insert(index);
            } else {
                self.has_new_timing |= knob.set_position(index, targets[index].into());
            }
        }
        self.targets = targets;
    }

    /// Sets the knobs that are not smoothed, and tells whether one may have moved.
    #[inline]
    pub fn set_unsmoothed(&mut self, sums: &Sums) -> bool {
        self.has_own_timing = false;
        for index in sums.driven.union(mem::take(&mut self.displaced)).iter() {
            if let Some(knob) = (self.knobs.get_mut(index)).filter(|it| it.reach != Reach::Voice) {
                self.has_new_timing |=
                    knob.set_position(index, f64::from(self.targets[index]) + sums.of(index));
                if sums.of(index) != 0.0 {
                    self.displaced.insert(index);
                    self.has_own_timing |= knob.reach == Reach::Timing;
                }
            }
        }
        mem::take(&mut self.has_new_timing)
    }

    /// Advances the smoothed knobs by a block, and tells whether any was still moving.
    #[inline]
    pub fn step(&mut self, sums: &Sums, speeds: Speeds) -> bool {
        let mut is_moving = !self.moving.is_empty();
        for index in sums.driven.union(mem::take(&mut self.modulated)).iter() {
            let reach = self.knobs.get(index).map(|knob| knob.reach);
            if reach.is_some_and(|reach| reach != Reach::Voice) {
                continue;
            }
            if self.modulation[index].approach(sums.of(index), speeds.fast) {
                is_moving = true;
                if reach.is_some() {
                    self.moving.insert(index);
                }
            }
            if !self.modulation[index].rests_at(0.0) {
                self.modulated.insert(index);
            }
        }
        for index in mem::take(&mut self.moving).iter() {
            let (knob, target) = (&mut self.knobs[index], self.targets[index].into());
            knob.smoothed.approach(target, speeds.slow);
            if !knob.smoothed.rests_at(target) {
                self.moving.insert(index);
            }
            knob.set_position(
                index,
                knob.smoothed.value() + self.modulation[index].value(),
            );
        }
        is_moving
    }

    /// Puts this voice's positions into a patch.
    pub fn write_to(&self, patch: &mut Patch) {
        for (param, knob) in Param::ALL.into_iter().zip(&self.knobs) {
            let is_modulated = knob.position != self.targets[param as usize];
            if knob.reach == Reach::Voice || is_modulated {
                patch.set_position(param, knob.position);
            }
        }
    }
}
