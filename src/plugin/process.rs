//! The process callback: feeds the engine each event on its sample.

use std::mem;
use std::ops::RangeInclusive;
use std::sync::Arc;

use nice_plug::prelude::{NoteEvent, ProcessContext};

use super::ended::EndedNotes;
use super::learn::MidiLearn;
use super::pending::{Input, PendingEvents};
use super::shims::message::ShimMessage;
use super::shims::modulation::Modulation;
use super::store::Updates;
use super::{Argand, HostParams, events};
use crate::engine::Engine;
use crate::monitor::Probe;
use crate::tuning::MtsEsp;

const SAMPLE_RATES: RangeInclusive<f64> = 1_000.0..=1_536_000.0;

pub struct Processor {
    params: Arc<HostParams>,
    modulation: Modulation,
    /// Whether `modulation` has changed since the engine was last given a patch.
    has_new_modulation: bool,
    updates: Updates,
    /// Made on activation, when the sample rate is known.
    engine: Option<Engine>,
    sample_rate: f64,
    pending: PendingEvents,
    ended: EndedNotes,
    learn: MidiLearn,
    probe: Probe,
}

impl Processor {
    pub fn new(params: Arc<HostParams>, updates: Updates, probe: Probe) -> Self {
        Self {
            params,
            modulation: Modulation::new(),
            has_new_modulation: false,
            updates,
            engine: None,
            sample_rate: 0.0,
            pending: PendingEvents::new(false),
            ended: EndedNotes::new(),
            learn: MidiLearn::new(),
            probe,
        }
    }

    /// Returns the number of voices, or `None` for an unsupported sample rate.
    pub fn activate(&mut self, sample_rate: f64, is_vst3: bool) -> Option<u32> {
        if !SAMPLE_RATES.contains(&sample_rate) {
            return None;
        }
        self.pending = PendingEvents::new(is_vst3);
        if sample_rate != self.sample_rate {
            // Collects the old engine's notes, whose ends must still be reported to the host.
            self.reset();
            self.sample_rate = sample_rate;
            let old = self.engine.take();
            let engine = self.engine.insert(Engine::new(sample_rate));
            engine.set_patch(&self.modulation.patch(&self.params));
            engine.set_content(self.updates.content.read());
            engine.set_tuning(self.updates.tuning.read());
            match old {
                Some(old) => engine.take_over(old),
                None => engine.follow_master(MtsEsp::connect()),
            }
        }
        self.reset();
        Some(self.engine.as_ref()?.voice_limit() as u32)
    }

    pub fn reset(&mut self) {
        // Changes come first, so that the engine starts from them and does not glide to them.
        self.take_changes();
        self.pending.reset();
        if let Some(engine) = &mut self.engine {
            engine.reset();
            self.ended.collect(engine);
        }
    }

    pub fn process(
        &mut self,
        left: &mut [f32],
        right: &mut [f32],
        context: &mut impl ProcessContext<Argand>,
    ) {
        self.take_changes();
        if let Some(engine) = &mut self.engine {
            // CLAP's transport comes as a shim message instead.
            let transport = context.transport();
            if let Some(tempo) = transport.tempo {
                engine.set_transport(tempo, transport.pos_beats.filter(|_| transport.playing));
            }
        }

        let (mut done, mut end) = (0, left.len());
        while let Some(event) = context.next_event() {
            let time = (event.timing() as usize).clamp(done, end);
            if time > done || self.pending.is_full() {
                self.play(&mut left[done..time], &mut right[done..time]);
                done = time;
            }
            match (shim_message(&event), &mut self.engine) {
                (Some(ShimMessage::NoAudio), _) => end = done,
                (Some(ShimMessage::Transport(tempo, beats)), Some(engine)) => {
                    engine.set_transport(tempo, beats);
                }
                (Some(ShimMessage::Position(param, position)), _) => {
                    self.params.get(param).set_position(position);
                }
                (Some(ShimMessage::SystemExclusive(location)), _) => {
                    let api = context.plugin_api();
                    // SAFETY: only the shims make this message in a host, during this call.
                    self.pending.add_sysex(unsafe { location.read(api) });
                }
                (Some(ShimMessage::Modulation(param, offset)), _) => {
                    self.modulation.set(param, offset);
                    self.has_new_modulation = true;
                }
                _ => self.pending.add(events::translate(event)),
            }
        }
        if done < left.len() {
            self.play(&mut left[done..end], &mut right[done..end]);
        }
        if let Some(engine) = &self.engine {
            context.set_current_voice_capacity(engine.voice_limit() as u32);
        }
        self.ended.report(context);
    }

    fn take_changes(&mut self) {
        let Some(engine) = &mut self.engine else {
            return;
        };
        if self.params.take_changed() {
            engine.set_patch(&self.modulation.patch(&self.params));
        }
        if self.updates.content.updated() {
            engine.set_content(self.updates.content.read());
        }
        if self.updates.tuning.updated() {
            engine.set_tuning(self.updates.tuning.read());
        }
        self.ended.collect(engine);
    }

    /// Plays the pending events, then renders the samples up to the next event.
    fn play(&mut self, left: &mut [f32], right: &mut [f32]) {
        if let Some(engine) = &mut self.engine {
            if mem::take(&mut self.has_new_modulation) | self.params.take_changed() {
                engine.set_patch(&self.modulation.patch(&self.params));
            }
            let learned = self.updates.learned.read();
            self.pending.play(|input| match input {
                Input::SysEx(bytes) => engine.handle_sysex(0, bytes),
                Input::Event(event) => {
                    if !self
                        .learn
                        .handle(event, learned, engine, &self.params, &self.probe)
                    {
                        return;
                    }
                    self.ended.count_strike(event);
                    engine.handle(self.modulation.without_shared_offset(event, &self.params));
                    self.ended.collect(engine);
                }
            });
            // A parameter that a learned controller has moved takes effect on this sample.
            if self.params.take_changed() {
                engine.set_patch(&self.modulation.patch(&self.params));
            }
            engine.render(left, right);
            let seconds = left.len() as f64 / self.sample_rate;
            self.probe.exchange(engine, [left, right], seconds);
            self.ended.collect(engine);
        } else {
            self.pending.reset();
        }
    }
}

fn shim_message(event: &NoteEvent<ShimMessage>) -> Option<ShimMessage> {
    match *event {
        NoteEvent::MidiSysEx { message, .. } => Some(message),
        _ => None,
    }
}
