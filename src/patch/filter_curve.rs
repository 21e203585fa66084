//! The drawn filter curve: a gain over frequency.

use crate::dsp::Curve;

/// A phase from 0 to 1 stands for [`Self::HERTZ`], evenly in pitch, and a value of 1 for
/// [`Self::DECIBELS`].
#[derive(Clone, Debug, PartialEq)]
pub struct FilterCurve(pub Curve);

impl FilterCurve {
    pub const HERTZ: [f32; 2] = [20.0, 20_480.0];
    /// From one end of [`Self::HERTZ`] to the other.
    pub const OCTAVES: f32 = 10.0;
    pub const DECIBELS: f32 = 48.0;
}

impl Default for FilterCurve {
    fn default() -> Self {
        Self(Curve::flat())
    }
}
