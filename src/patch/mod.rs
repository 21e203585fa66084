//! What describes a sound: the parameters, each declared once, and its other [`Content`].
//!
//! A parameter has a *position*, 0 to 1, which is what hosts automate and store, and a *value* in
//! its unit. A [`Patch`] holds positions, so the plugin and the command line compute alike.

mod choices;
mod content;
mod declaration;
mod destination;
mod filter_curve;
mod groups;
mod learned;
mod reach;
mod routes;
mod scale;
mod source;
mod spectra;
mod step_pattern;
mod table;
mod text;

pub use choices::{
    Arpeggio, ArpeggioRate, Choice, DelaySync, FilterType, LfoDrawn, LfoTrigger, Loop, Output,
    Pedal, Structure, Switch, Sync, VoiceMode,
};
pub use content::Content;
pub use declaration::{Declaration, Section, Unit};
pub use destination::Destination;
pub use filter_curve::FilterCurve;
pub use groups::{
    AMOUNTS, ENVELOPE, ENVELOPE_3, ENVELOPES, EnvelopeParams, LFOS, LfoParams, MACROS,
    MOD_ENVELOPE, SLOTS,
};
pub use learned::Learned;
pub use reach::Reach;
pub use routes::{LATER_SLOTS, Route};
pub use scale::Scale;
pub use source::Source;
pub use spectra::Spectra;
pub use step_pattern::{Step, StepKind, StepPattern};
pub use table::Param;
pub use text::{Field, key_of_note_name};

/// The position of every parameter. Each is finite and within 0 to 1.
#[derive(Clone, Debug, PartialEq)]
pub struct Patch {
    positions: [f32; Param::COUNT],
}

impl Default for Patch {
    fn default() -> Self {
        Self {
            positions: Param::ALL.map(Param::default_position),
        }
    }
}

impl Patch {
    pub fn position(&self, param: Param) -> f32 {
        self.positions[param as usize]
    }

    pub fn positions(&self) -> &[f32; Param::COUNT] {
        &self.positions
    }

    /// Clamps to the range, moves to the nearest step if there are steps, and ignores NaN.
    pub fn set_position(&mut self, param: Param, position: f32) {
        if !position.is_nan() {
            self.positions[param as usize] = param.declaration().scale.snap(position);
        }
    }

    pub fn value(&self, param: Param) -> f64 {
        param.value_at(self.position(param))
    }

    /// A value out of range gives the nearer end.
    pub fn set_value(&mut self, param: Param, value: f64) {
        self.set_position(param, param.position_of(value));
    }

    /// Ignores a choice that the list lacks.
    pub fn set_choice<C: Choice + PartialEq>(&mut self, param: Param, choice: C) {
        if let Some(index) = choice.index_in_list() {
            self.set_value(param, index as f64);
        }
    }

    pub fn choice<C: Choice>(&self, param: Param) -> C {
        C::ALL[self.value(param) as usize]
    }
}
