//! The gain that is left to an earlier strike after later, softer strikes of its key.

use crate::dsp::EnvelopeShape;

#[derive(Clone, Copy)]
pub struct Share {
    value: f64,
    target: f64,
    per_sample: f64,
}

impl Share {
    pub const WHOLE: Self = Self {
        value: 1.0,
        target: 1.0,
        per_sample: 0.0,
    };

    pub fn value(self) -> f64 {
        self.value
    }

    pub fn target(self) -> f64 {
        self.target
    }

    /// Falls along a straight line while the new strike's attack rises along one.
    pub fn lower_to(&mut self, target: f64, attack: &EnvelopeShape) {
        if target < self.target {
            (self.target, self.per_sample) =
                (target, (self.value - target) * attack.attack_per_step());
        }
    }

    /// Multiplies the levels of the next samples, and tells whether anything is left.
    #[inline]
    pub fn apply(&mut self, levels: &mut [f32]) -> bool {
        if self.value == self.target {
            if self.value < 1.0 {
                levels
                    .iter_mut()
                    .for_each(|level| *level *= self.value as f32);
            }
        } else {
            for level in levels {
                self.value = (self.value - self.per_sample).max(self.target);
                *level *= self.value as f32;
            }
        }
        self.value > 0.0
    }
}
