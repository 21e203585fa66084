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
pub(super) enum Cue<'score> {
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
    pub(super) fn schedule<'score>(&mut self, score: &'score Score) -> Vec<(usize, Cue<'score>)> {
        let mut cues = Vec::with_capacity(score.actions.len());
        for (time, action) in &score.actions {
            let sample = match *time {
                Time::Seconds(seconds) => self.samples_in(seconds),
                Time::Sample(sample) => sample,
            };
            let cue = match *action {
                Action::On(note) => Cue::On(note),
                Action::Off(note) if self.habits.note_offs_lack_ids && note.key.is_some() => {
                    Cue::Off(Note { id: None, ..note })
                }
                Action::Off(note) => Cue::Off(note),
                Action::Choke(note) => Cue::Choke(note),
                Action::Midi(bytes) => Cue::Midi(bytes),
                Action::SysEx(ref bytes) => Cue::SysEx(bytes),
                Action::Express(note, kind, value) => Cue::Express(note, kind, value),
                Action::Transport(change) => Cue::Transport(change),
                Action::Set(ref name, ref value) => {
                    Cue::Set(self.parameter(name).id, self.clap_value(name, value))
                }
                Action::Modulate(note, ref name, offset) => {
                    let parameter = self.parameter(name);
                    let address = note.map_or(Pckn::match_all(), Note::address);
                    Cue::Modulate(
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
                        cues.push((sample + done, Cue::Set(id, value)));
                    }
                    cues.push((sample + length, Cue::Set(id, to)));
                    continue;
                }
            };
            cues.push((sample, cue));
        }
        cues.sort_by_key(|&(sample, _)| sample);
        cues
    }

    /// Queues a cue `time` samples into the coming buffer.
    pub(super) fn queue(&mut self, cue: Cue, time: u32, events: &mut EventBuffer) {
        match cue {
            Cue::On(note) => events.push(&NoteOnEvent::new(time, note.address(), note.velocity)),
            Cue::Off(note) => events.push(&NoteOffEvent::new(time, note.address(), note.velocity)),
            Cue::Choke(note) => events.push(&NoteChokeEvent::new(time, note.address())),
            Cue::Midi(bytes) => events.push(&MidiEvent::new(time, 0, bytes)),
            // SAFETY: the bytes are the score's, which outlives the render.
            Cue::SysEx(bytes) => events.push(&unsafe { MidiSysExEvent::new(time, 0, bytes) }),
            Cue::Express(note, kind, value) => {
                events.push(&NoteExpressionEvent::new(time, note.address(), kind, value));
            }
            Cue::Set(id, value) => {
                events.push(&ParamValueEvent::new(time, id, Pckn::match_all(), value))
            }
            Cue::Modulate(id, address, offset) => {
                events.push(&ParamModEvent::new(time, id, address, offset))
            }
            Cue::Transport(change) => {
                let transport = self.transport.get_or_insert_with(Transport::new);
                transport.change(change, time, self.sample_rate);
                events.push(&transport.event(time, self.sample_rate));
            }
        }
    }
}
