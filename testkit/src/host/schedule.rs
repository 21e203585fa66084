//! Turns a score into CLAP events, each on its sample.

use clack_host::events::event_types::*;
use clack_host::prelude::*;

use super::Host;
use super::transport::Transport;
use crate::score::{Action, Time, TransportChange};
use crate::{Expression, Note, Score};

const SWEEP_STEP_SAMPLES: usize = 32;

/// An event whose parameter and value the plugin has resolved.
#[derive(Clone, Copy)]
pub(super) enum ScheduledEvent<'score> {
    On(Note),
    Off(Note),
    Choke(Note),
    Midi([u8; 3]),
    SysEx(&'score [u8]),
    Express(Note, Expression, f64),
    Set(ClapId, f64),
    Modulate(ClapId, Pckn, f64),
    Transport(TransportChange),
}

impl Host {
    pub(super) fn samples_in(&self, seconds: f64) -> usize {
        (seconds * self.sample_rate).round() as usize
    }

    /// The score's events with their samples, in order.
    pub(super) fn schedule<'score>(
        &mut self,
        score: &'score Score,
    ) -> Vec<(usize, ScheduledEvent<'score>)> {
        let mut scheduled = Vec::with_capacity(score.actions.len());
        for (time, action) in &score.actions {
            let sample = match *time {
                Time::Seconds(seconds) => self.samples_in(seconds),
                Time::Sample(sample) => sample,
            };
            let event = match *action {
                Action::On(note) => ScheduledEvent::On(note),
                Action::Off(note) if self.habits.note_offs_lack_ids && note.key.is_some() => {
                    ScheduledEvent::Off(Note { id: None, ..note })
                }
                Action::Off(note) => ScheduledEvent::Off(note),
                Action::Choke(note) => ScheduledEvent::Choke(note),
                Action::Midi(bytes) => ScheduledEvent::Midi(bytes),
                Action::SysEx(ref bytes) => ScheduledEvent::SysEx(bytes),
                Action::Express(note, kind, value) => ScheduledEvent::Express(note, kind, value),
                Action::Transport(change) => ScheduledEvent::Transport(change),
                Action::Set(ref name, ref value) => {
                    ScheduledEvent::Set(self.parameter(name).id, self.clap_value(name, value))
                }
                Action::Modulate(note, ref name, offset) => {
                    let parameter = self.parameter(name);
                    let address = note.map_or(Pckn::match_all(), Note::address);
                    ScheduledEvent::Modulate(
                        parameter.id,
                        address,
                        offset * (parameter.max - parameter.min),
                    )
                }
                Action::Sweep {
                    ref name,
                    ref from,
                    ref to,
                    seconds,
                } => {
                    let (id, length) = (self.parameter(name).id, self.samples_in(seconds));
                    let (from, to) = (self.clap_value(name, from), self.clap_value(name, to));
                    for done in (0..length).step_by(SWEEP_STEP_SAMPLES) {
                        let value = from + (to - from) * done as f64 / length as f64;
                        scheduled.push((sample + done, ScheduledEvent::Set(id, value)));
                    }
                    scheduled.push((sample + length, ScheduledEvent::Set(id, to)));
                    continue;
                }
            };
            scheduled.push((sample, event));
        }
        scheduled.sort_by_key(|&(sample, _)| sample);
        scheduled
    }

    /// Queues an event `time` samples into the coming buffer.
    pub(super) fn queue(&mut self, event: ScheduledEvent, time: u32, events: &mut EventBuffer) {
        match event {
            ScheduledEvent::On(note) => {
                events.push(&NoteOnEvent::new(time, note.address(), note.velocity))
            }
            ScheduledEvent::Off(note) => {
                events.push(&NoteOffEvent::new(time, note.address(), note.velocity))
            }
            ScheduledEvent::Choke(note) => events.push(&NoteChokeEvent::new(time, note.address())),
            ScheduledEvent::Midi(bytes) => events.push(&MidiEvent::new(time, 0, bytes)),
            ScheduledEvent::SysEx(bytes) => {
                // SAFETY: the bytes are the score's, which outlives the render.
                events.push(&unsafe { MidiSysExEvent::new(time, 0, bytes) })
            }
            ScheduledEvent::Express(note, kind, value) => {
                events.push(&NoteExpressionEvent::new(time, note.address(), kind, value));
            }
            ScheduledEvent::Set(id, value) => {
                events.push(&ParamValueEvent::new(time, id, Pckn::match_all(), value))
            }
            ScheduledEvent::Modulate(id, address, offset) => {
                events.push(&ParamModEvent::new(time, id, address, offset))
            }
            ScheduledEvent::Transport(change) => {
                let transport = self.transport.get_or_insert_with(Transport::new);
                transport.change(change, time, self.sample_rate);
                events.push(&transport.event(time, self.sample_rate));
            }
        }
    }
}
