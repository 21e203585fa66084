//! A and B, each of which is a drawn spectrum or an instrument of recordings.

use std::sync::Arc;

use crate::dsp::MAX_PARTIALS;
use crate::model::Instrument;
use crate::patch::{Content, Destination, Param, Patch, Route, Spectra};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Side {
    #[default]
    A,
    B,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::A, Self::B];

    pub fn name(self) -> &'static str {
        if self == Self::A { "A" } else { "B" }
    }

    pub fn other(self) -> Self {
        if self == Self::A { Self::B } else { Self::A }
    }

    pub fn levels(self, spectra: &Spectra) -> &[f32; MAX_PARTIALS] {
        [&spectra.a, &spectra.b][self as usize]
    }

    pub fn levels_mut(self, spectra: &mut Spectra) -> &mut [f32; MAX_PARTIALS] {
        match self {
            Self::A => &mut spectra.a,
            Self::B => &mut spectra.b,
        }
    }

    pub fn instrument(self, content: &Content) -> Option<Arc<Instrument>> {
        content.recordings[self as usize].clone()
    }

    /// The position of `Morph` at which only this side is heard.
    fn morph(self) -> f32 {
        if self == Self::A { 0.0 } else { 1.0 }
    }

    pub fn is_heard(self, patch: &Patch, content: &Content) -> bool {
        let moves_morph =
            |it: &Route| it.is_on() && it.destination == Destination::Param(Param::Morph);
        patch.position(Param::Morph) != self.other().morph()
            || Route::all(patch, content).iter().any(moves_morph)
    }

    /// Turns `Morph` to this side, if it would otherwise be silent.
    pub fn make_heard(self, patch: &mut Patch, content: &Content) {
        if !self.is_heard(patch, content) {
            self.solo(patch);
        }
    }

    pub fn solo(self, patch: &mut Patch) {
        patch.set_position(Param::Morph, self.morph());
    }
}
