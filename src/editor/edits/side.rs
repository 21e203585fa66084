//! A and B, each of which is a drawn spectrum or an instrument of recordings.

use std::sync::Arc;

use super::routing::is_modulated;
use crate::dsp::MAX_PARTIALS;
use crate::editor::session::Session;
use crate::model::{Instrument, Zone};
use crate::patch::{Content, Param, Patch, Route, Spectra};

#[derive(Clone, Copy, Default, PartialEq)]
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

    /// Changes one of its recordings' settings, within the open gesture.
    pub fn edit_zone(self, session: &mut Session, zone: usize, edit: impl FnOnce(&mut Zone)) {
        session.edit_in_gesture(|_, document| {
            if let Some(instrument) = &mut document.content.recordings[self as usize] {
                *instrument = Arc::new(instrument.corrected(zone, edit));
            }
        });
    }

    /// The position of `Morph` at which only this side is heard.
    fn morph(self) -> f32 {
        if self == Self::A { 0.0 } else { 1.0 }
    }

    pub fn is_heard(self, patch: &Patch, content: &Content) -> bool {
        patch.position(Param::Morph) != self.other().morph()
            || is_modulated(&Route::all(patch, content), Param::Morph)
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
