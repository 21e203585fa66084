//! CLAP's process call, and the edits that come back with it.

use std::collections::HashMap;
use std::sync::Arc;

use clack_extensions::params::PluginParams;
use clack_host::events::event_types::*;
use clack_host::events::spaces::CoreEventSpace;
use clack_host::prelude::*;

use super::Handlers;
use crate::daw::audio::Processor;
use crate::daw::journal::Journal;
use crate::daw::{Call, Message};
use crate::profile::Habits;
use crate::{Note, Parameter};

const OUTPUT_EVENTS: usize = 4096;

/// Converts between positions and CLAP's own values.
#[derive(Clone)]
pub(super) struct Ranges(HashMap<u32, (f64, f64)>);

impl Ranges {
    pub fn new(parameters: &[Parameter]) -> Self {
        Self(
            parameters
                .iter()
                .map(|it| (it.id.get(), (it.min, it.max)))
                .collect(),
        )
    }

    pub fn position(&self, id: u32, value: f64) -> f64 {
        (self.0.get(&id)).map_or(f64::NAN, |(min, max)| (value - min) / (max - min))
    }

    fn value(&self, id: u32, position: f64) -> f64 {
        let (min, max) = self.0[&id];
        min + position * (max - min)
    }

    /// Records the gestures and edits among the plugin's events in the journal.
    pub fn record(&self, events: &EventBuffer, journal: &Journal) {
        let number = |id: Option<ClapId>| id.map_or(u32::MAX, |id| id.get());
        for event in events.iter().filter_map(UnknownEvent::as_core_event) {
            journal.record(match event {
                CoreEventSpace::ParamGestureBegin(it) => Call::Begin(number(it.param_id())),
                CoreEventSpace::ParamGestureEnd(it) => Call::End(number(it.param_id())),
                CoreEventSpace::ParamValue(it) => {
                    let id = number(it.param_id());
                    Call::Edit(id, self.position(id, it.value()))
                }
                _ => continue,
            });
        }
    }
}

pub(super) struct ClapProcessor {
    pub processor: PluginAudioProcessor<Handlers>,
    pub params: PluginParams,
    pub habits: Habits,
    pub ranges: Ranges,
    pub journal: Arc<Journal>,
}

impl ClapProcessor {
    fn flush(&mut self, sent: &EventBuffer) {
        let mut received = EventBuffer::with_capacity(OUTPUT_EVENTS);
        let plugin = &mut self.processor.plugin_handle();
        (self.params).flush_active(plugin, &sent.as_input(), &mut received.as_output());
        self.ranges.record(&received, &self.journal);
    }

    fn events(&self, messages: &[Message]) -> EventBuffer {
        let mut sent = EventBuffer::new();
        for &message in messages {
            match message {
                Message::On(key) => sent.push(&NoteOnEvent::new(0, Note::key(key).address(), 1.0)),
                Message::Off(key) => {
                    sent.push(&NoteOffEvent::new(0, Note::key(key).address(), 0.0))
                }
                Message::Controller(number, value) => {
                    sent.push(&MidiEvent::new(0, 0, [0xb0, number, value]));
                }
                Message::Set(id, position) => {
                    let value = self.ranges.value(id, position);
                    sent.push(&ParamValueEvent::new(
                        0,
                        ClapId::new(id),
                        Pckn::match_all(),
                        value,
                    ));
                }
            }
        }
        sent
    }
}

impl Processor for ClapProcessor {
    fn process(&mut self, messages: &[Message], channels: [&mut [f32]; 2]) {
        if self.habits.flushes_while_processing {
            self.flush(&EventBuffer::new());
        }
        let (sent, mut received) = (
            self.events(messages),
            EventBuffer::with_capacity(OUTPUT_EVENTS),
        );
        let mut ports = AudioPorts::with_capacity(2, 1);
        let mut outputs = ports.with_output_buffers([AudioPortBuffer {
            latency: 0,
            channels: AudioPortBufferType::f32_output_only(channels.into_iter()),
        }]);
        let started = self.processor.ensure_processing_started();
        let status = started.expect("processing starts").process(
            &InputAudioBuffers::empty(),
            &mut outputs,
            &sent.as_input(),
            &mut received.as_output(),
            None,
            None,
        );
        status.expect("the process call succeeds");
        self.ranges.record(&received, &self.journal);
    }

    /// Parameters arrive by `flush`, and notes wait.
    fn bypass(&mut self, messages: &mut Vec<Message>) {
        let values = Vec::from_iter(messages.extract_if(.., |it| matches!(it, Message::Set(..))));
        self.flush(&self.events(&values));
    }

    fn finish(&mut self) {
        if !self.habits.starts_on_main_thread {
            self.processor.ensure_processing_stopped();
        }
    }
}

impl Drop for ClapProcessor {
    fn drop(&mut self) {
        self.processor.ensure_processing_stopped();
    }
}
