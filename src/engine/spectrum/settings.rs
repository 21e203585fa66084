//! The settings of every stage, and the first step of the chain that a change of each spoils.
//!
//! A stage reads nothing of the patch but its own field of [`Settings`]. Each field is compared
//! whole, so whatever a stage adds to its settings takes effect on a held note.

use super::damping::Damping;
use super::filter::Filter;
use super::formant::Formant;
use super::noise::NoiseSettings;
use super::scale_pull::ScalePull;
use super::source::{Tone, Transport};
use super::structure::Body;
use crate::engine::setup::Setup;
use crate::patch::{FilterType, Param, Structure};

/// The steps of the chain, in order. When one is redone, so are all that follow.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Step {
    Ratios,
    Weights,
    Filter,
    Output,
    Noise,
}

/// Declares [`Settings`]. A field cannot be written without the step that reads it.
macro_rules! settings {
    ($($(#[$doc:meta])* $field:ident: $kind:ty => $step:ident,)*) => {
        #[derive(Clone, Copy)]
        pub struct Settings {
            /// For the band. Any other stage that depends on pitch holds it in its own field.
            pub(super) fundamental_hertz: f32,
            $($(#[$doc])* pub(super) $field: $kind,)*
        }

        impl Settings {
            /// The first step whose result for `old` does not hold for these settings.
            pub(super) fn first_spoiled_since(&self, old: &Self) -> Option<Step> {
                let mut first = None;
                $(if first.is_none_or(|step| Step::$step < step) && self.$field != old.$field {
                    first = Some(Step::$step);
                })*
                first
            }
        }
    };
}

settings! {
    switches: Switches => Ratios,
    ratios: Ratios => Ratios,
    /// `None` unless A or B is a recording.
    transport: Option<Transport> => Ratios,
    tone: Tone => Weights,
    formant: Option<Formant> => Weights,
    /// `None` unless `Breath` is on: it alone follows the pitch of a note that is at rest.
    breath_hertz: Option<f32> => Weights,
    filter: Option<Filter> => Filter,
    damping: Option<Damping> => Output,
    spread: f32 => Output,
    noise: NoiseSettings => Noise,
}

/// What can only jump, and is therefore faded to.
#[derive(Clone, Copy, PartialEq)]
pub struct Switches {
    count: usize,
    structure: Structure,
    filter: FilterType,
    tables_revision: u64,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Ratios {
    pub body: Body,
    pub stretch: f32,
    pub pull: ScalePull,
}

impl Settings {
    /// `value` gives the parameters as one voice hears them. A stage that is off takes fixed
    /// settings, so that moving its other controls costs nothing.
    pub fn new(
        setup: &Setup,
        value: impl Fn(Param) -> f64,
        hertz: f64,
        key_octaves: f64,
        lost_db: f64,
    ) -> Self {
        let switches = Switches {
            count: setup.resolved.partials,
            structure: setup.resolved.structure,
            filter: setup.resolved.filter,
            tables_revision: setup.tables_revision,
        };
        Self {
            fundamental_hertz: hertz as f32,
            switches,
            ratios: Ratios {
                body: Body::new(switches.structure, &value),
                stretch: value(Param::Stretch) as f32,
                pull: ScalePull::new(&value, key_octaves),
            },
            tone: Tone::new(switches.count, &value),
            transport: Transport::new(setup, &value, key_octaves),
            formant: Formant::new(setup, &value, hertz, key_octaves),
            breath_hertz: (value(Param::Breath) as f32 > 0.0).then_some(hertz as f32),
            noise: NoiseSettings::new(&value),
            filter: Filter::new(switches.filter, &value, hertz),
            damping: Damping::new(lost_db, value(Param::DampingCurve), hertz),
            spread: value(Param::Spread) as f32,
        }
    }

    /// Whether going from `old` to these settings in one block would be a step. Under `Scale Pull`
    /// a partial that slides jumps from one degree to the next.
    pub(super) fn jumps_from(&self, old: &Self) -> bool {
        let unpulled = |ratios: Ratios| (ratios.body, ratios.stretch, ratios.pull.key_octaves);
        let is_pulled = self.ratios.pull.amount > 0.0 && old.ratios.pull.amount > 0.0;
        self.switches != old.switches || is_pulled && unpulled(self.ratios) != unpulled(old.ratios)
    }
}
