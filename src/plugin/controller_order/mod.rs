//! VST3 gives each controller a queue of its own, apart from the notes, so the order of the
//! messages on one sample is lost. This restores the order that a player or a song most likely sent.

mod rpn;

use crate::engine::Event;
use crate::patch::Source;
use rpn::RpnState;

/// Sustain and sostenuto.
const PEDALS: [u8; 2] = [64, 66];
const PEDAL_DOWN: u8 = 64;

/// MPE's manager channels come first, because configuring a zone resets its members.
const CHANNELS: [u8; 16] = [0, 15, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14];

#[derive(Default)]
pub struct ControllerOrder {
    rpn: [RpnState; 16],
}

impl ControllerOrder {
    /// Plays the events of one sample: a system reset, mode messages, RPNs, other controllers and
    /// pedal lifts, notes, and last pedal presses. So a reset never undoes the set-up that comes with
    /// it, and a pedal that is changed with the chord holds the new one and not the old.
    pub fn play(&mut self, events: &[Event], mut handle: impl FnMut(Event)) {
        if events.contains(&Event::SystemReset) {
            *self = Self::default();
            handle(Event::SystemReset);
        }
        let mut has_rpn = [false; 16];
        for &event in events {
            if let Event::Controller {
                channel, number, ..
            } = event
            {
                has_rpn[usize::from(channel)] |= rpn::is_rpn_controller(number);
                if is_mode_message(number) {
                    handle(event);
                }
            }
        }
        for channel in CHANNELS {
            if has_rpn[usize::from(channel)] {
                self.rpn[usize::from(channel)].play(channel, events, &mut handle);
            }
        }
        let mut presses = [[None; PEDALS.len()]; 16];
        for &event in events.iter().filter(|&&it| it != Event::SystemReset) {
            if let Event::Controller {
                channel,
                number,
                value,
            } = event
            {
                if is_mode_message(number) || rpn::is_rpn_controller(number) {
                    continue;
                }
                if let Some(pedal) = PEDALS.iter().position(|&pedal| pedal == number) {
                    let press = &mut presses[usize::from(channel)][pedal];
                    *press = (value >= PEDAL_DOWN).then_some(event);
                    if press.is_some() {
                        continue;
                    }
                }
            }
            handle(event);
        }
        presses.into_iter().flatten().flatten().for_each(handle);
    }
}

/// All Sound Off, Reset All Controllers, All Notes Off and their like.
fn is_mode_message(number: u8) -> bool {
    number >= Source::CONTROLLERS
}
