//! MIDI learn: which controller moves which parameter.

use super::{Param, Source};

/// A controller moves one parameter, on any channel, and a parameter has one controller.
#[derive(Clone, Debug, PartialEq)]
pub struct Learned {
    params: [Option<Param>; Source::CONTROLLERS as usize],
    /// Pick-up: a controller moves its parameter only once it has reached the parameter's value.
    pub picks_up: bool,
}

impl Default for Learned {
    fn default() -> Self {
        Self {
            params: [None; Source::CONTROLLERS as usize],
            picks_up: false,
        }
    }
}

impl Learned {
    /// Bank select, the messages of RPNs and NRPNs, and mode messages cannot be learned.
    pub fn can_learn(controller: u8) -> bool {
        controller < Source::CONTROLLERS && !matches!(controller, 0 | 32 | 6 | 38 | 96..=101)
    }

    /// Does nothing unless [`Self::can_learn`].
    pub fn bind(&mut self, controller: u8, param: Param) {
        if Self::can_learn(controller) {
            self.forget(param);
            self.params[usize::from(controller)] = Some(param);
        }
    }

    pub fn forget(&mut self, param: Param) {
        if let Some(controller) = self.controller_of(param) {
            self.params[usize::from(controller)] = None;
        }
    }

    pub fn param_of(&self, controller: u8) -> Option<Param> {
        *self.params.get(usize::from(controller))?
    }

    pub fn controller_of(&self, param: Param) -> Option<u8> {
        let found = self.bindings().find(|binding| binding.1 == param);
        found.map(|(controller, _)| controller)
    }

    pub fn bindings(&self) -> impl Iterator<Item = (u8, Param)> {
        (0..)
            .zip(&self.params)
            .filter_map(|(controller, param)| Some((controller, (*param)?)))
    }
}
