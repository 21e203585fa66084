//! The parts of a sound that are no host parameter.

use std::sync::Arc;

use super::{FilterCurve, LATER_SLOTS, LFOS, MACROS, Param, Route, Spectra, StepPattern};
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
    pub filter_curve: FilterCurve,
    /// The arpeggio's.
    pub pattern: StepPattern,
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
        let has_curve_or_pattern =
            self.filter_curve != FilterCurve::default() || self.pattern != StepPattern::default();
        newest.max(match (has_curve_or_pattern, *self == only_spectra) {
            (true, _) => 3,
            (false, false) => 2,
            (false, true) => 1,
        })
    }
}
