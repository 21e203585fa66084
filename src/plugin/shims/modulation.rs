//! CLAP hosts can modulate a parameter: they add an offset to it, for all notes or for one, and
//! leave its saved value alone. This file keeps the offsets for all notes.
//!
//! The framework's own offsets are not used, because it reports value plus offset to the host as the
//! value, and while that sum is held at an end of the range it ignores changes of the value.

use crate::engine::{Event, Expression};
use crate::patch::{Param, Patch};
use crate::plugin::HostParams;

/// An offset to each parameter's position.
pub struct Modulation([f32; Param::COUNT]);

impl Modulation {
    pub fn new() -> Self {
        Self([0.0; Param::COUNT])
    }

    pub fn set(&mut self, param: Param, offset: f32) {
        self.0[param as usize] = offset;
    }

    /// The host's values with the offsets added, which is what the engine plays.
    pub fn patch(&self, params: &HostParams) -> Patch {
        let mut patch = params.patch();
        for param in Param::ALL {
            patch.set_position(param, patch.position(param) + self.0[param as usize]);
        }
        patch
    }

    /// By CLAP's rules, the offset that a host sends for one note includes the offset for all
    /// notes. The engine's patch already includes that, so this subtracts it from the event.
    pub fn without_shared_offset(&self, mut event: Event, params: &HostParams) -> Event {
        if let Event::Expression {
            expression: Expression::Modulation(param),
            value,
            ..
        } = &mut event
        {
            let position = params.get(*param).position();
            *value -= (position + self.0[*param as usize]).clamp(0.0, 1.0) - position;
        }
        event
    }
}
