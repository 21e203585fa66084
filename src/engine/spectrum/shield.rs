//! Which partials `Keep Bass` shields.

use crate::patch::Param;

/// The partials up to this number are shielded wholly, and the next by the fraction.
#[derive(Clone, Copy, PartialEq)]
pub struct Shield(f32);

impl Shield {
    /// `None` while `Keep Bass` is off.
    #[inline(always)]
    pub fn new(value: impl Fn(Param) -> f64) -> Option<Self> {
        let count = value(Param::KeepBass) as f32;
        (count > 0.0).then_some(Self(count))
    }

    /// From 0 to 1, for a partial's number.
    pub fn at(self, number: f32) -> f32 {
        (self.0 + 1.0 - number.max(1.0)).clamp(0.0, 1.0)
    }
}
