//! The parts of a sound that are no host parameter.

use std::sync::Arc;

use super::{LATER_SLOTS, LFOS, MACROS, Param, Route, Spectra};
use crate::dsp::Curve;
use crate::model::{self, Instrument};

/// With a [`super::Patch`], this is a whole sound.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Content {
    pub spectra: Spectra,
    /// What A and B play in place of their drawn spectra.
    pub recordings: [Option<Arc<Instrument>>; 2],
    /// Those of `Mod 9` to `Mod 32`.
    pub routes: [Route; LATER_SLOTS],
    /// What each LFO follows while it is drawn.
    pub curves: [Curve; LFOS.len()],
    /// Each is one line of at most [`Self::MAX_LABEL_CHARS`], or empty.
    pub macro_labels: [String; MACROS.len()],
}

impl Content {
    pub const MAX_LABEL_CHARS: usize = 64;

    /// The oldest format of states and presets that can hold it.
    pub fn first_format(&self) -> u32 {
        let only_spectra = Self {
            spectra: self.spectra.clone(),
            ..Self::default()
        };
        let of_recordings = model::first_format(self.recordings.iter().flatten().map(|it| &**it));
        let destinations = self.routes.iter().filter_map(|it| it.destination.param());
        let newest = destinations
            .map(Param::first_format)
            .fold(of_recordings, u32::max);
        newest.max(if *self == only_spectra { 1 } else { 2 })
    }
}
