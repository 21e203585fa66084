//! CLAP's remote controls: pages of eight parameters for a hardware controller's knobs.

use nice_plug::prelude::{RemoteControlsContext, RemoteControlsPage, RemoteControlsSection};

use super::params::{HostParam, HostParams};
use crate::patch::Param::{self, *};

/// A host opens the first page, so it holds what a player reaches for most.
const MAIN: [Param; 8] = [
    Frequency, Algorithm, Partials, Tilt, Cutoff, Attack, Release, Gain,
];

/// After the main page, each section has its own. The framework cuts a long one into eights.
pub fn define(params: &HostParams, context: &mut impl RemoteControlsContext) {
    let sections =
        Param::by_section().map(|members| (members[0].declaration().section.name(), members));
    for (name, members) in [("Main", &MAIN[..])].into_iter().chain(sections) {
        context.add_section(name, |section| {
            section.add_page(name, |page| {
                for &member in members {
                    match params.get(member) {
                        HostParam::Continuous(param) => page.add_param(param),
                        HostParam::Stepped(param) => page.add_param(param),
                    }
                }
            });
        });
    }
}
