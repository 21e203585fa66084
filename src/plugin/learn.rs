//! MIDI learn, on the audio thread.

use super::HostParams;
use crate::engine::{Engine, Event};
use crate::monitor::Probe;
use crate::patch::{Learned, Param, Source};

/// Volume, pan and expression. Once learned, they no longer reach the engine: a knob that sets the
/// cutoff must not turn the sound down too.
const MIXER_CONTROLLERS: [u8; 3] = [7, 10, 11];

/// For pick-up, a controller has reached a position if it is within half of one of its 127 steps.
const PICK_UP_TOLERANCE: f32 = 0.5 / 127.0;

/// Applies learned controllers to their parameters.
pub struct MidiLearn {
    /// By channel and controller. A hardware knob stays where it is, so a reset keeps these.
    last_values: [[Option<u8>; 128]; 16],
}

impl MidiLearn {
    pub fn new() -> Self {
        Self {
            last_values: [[None; _]; _],
        }
    }

    /// Moves the parameter that an event's controller is bound to, and shows the controller to the
    /// window, which may be waiting to learn one. Returns whether the engine gets the event too.
    pub fn handle(
        &mut self,
        event: Event,
        learned: &Learned,
        engine: &Engine,
        params: &HostParams,
        probe: &Probe,
    ) -> bool {
        let Event::Controller {
            channel,
            number,
            value,
        } = event
        else {
            return true;
        };
        let belongs_to_a_note =
            Source::controller(number) == Source::Brightness && engine.is_mpe_member(channel);
        if belongs_to_a_note {
            return true;
        }
        probe.hear_controller(number);
        let previous = (self.last_values.get_mut(usize::from(channel)))
            .and_then(|values| values.get_mut(usize::from(number))?.replace(value));
        let Some(param) = learned.param_of(number) else {
            return true;
        };
        let travel = [previous.unwrap_or(value), value].map(|it| position_at(param, it));
        if !learned.picks_up || reaches(travel, params.get(param).position()) {
            params.move_and_report(param, travel[1]);
            params.changes.note_learned_move();
        }
        !MIXER_CONTROLLERS.contains(&number)
    }
}

fn position_at(param: Param, controller_value: u8) -> f32 {
    (param.declaration().scale).snap(f32::from(controller_value) / 127.0)
}

/// Whether a controller's move touches or crosses a position. A parameter that has been picked up
/// stands at the start of the next move, so it follows until something else moves it.
fn reaches([from, to]: [f32; 2], position: f32) -> bool {
    (from.min(to) - PICK_UP_TOLERANCE..=from.max(to) + PICK_UP_TOLERANCE).contains(&position)
}
