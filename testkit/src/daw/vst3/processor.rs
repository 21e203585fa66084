//! VST3's process call.

use std::mem;

use vst3::ComPtr;
use vst3::Steinberg::Vst::Event_::EventTypes_::{kNoteOffEvent, kNoteOnEvent};
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::kResultOk;

use super::{Queue, with_process_data};
use crate::daw::Message;
use crate::daw::audio::Processor;
use crate::profile::Habits;

pub struct Vst3Processor {
    pub processor: ComPtr<IAudioProcessor>,
    /// The hidden parameter of each MIDI controller.
    pub controllers: Vec<ParamID>,
    pub habits: Habits,
    pub is_started: bool,
    pub is_bypassed: bool,
}

impl Processor for Vst3Processor {
    fn process(&mut self, messages: &[Message], channels: [&mut [f32]; 2]) {
        self.is_bypassed = false;
        let (mut events, mut queues) = (Vec::new(), Vec::<Queue>::new());
        let mut queue = |id, position| match queues.iter_mut().find(|queue| queue.0 == id) {
            Some(queue) => queue.1.push(position),
            None => queues.push(Queue(id, vec![position])),
        };
        for &message in messages {
            match message {
                Message::On(key) => events.push(note(key, true)),
                Message::Off(key) => events.push(note(key, false)),
                Message::Controller(number, value) => {
                    queue(
                        self.controllers[usize::from(number)],
                        f64::from(value) / 127.0,
                    );
                }
                Message::Set(id, position) => queue(id, position),
            }
        }
        let samples = channels[0].len() as i32;
        let mut channels = channels.map(<[f32]>::as_mut_ptr);
        // SAFETY: the plugin is active, and all that the call points to is alive.
        let status = with_process_data(events, queues, samples, &mut channels, |call| unsafe {
            if !mem::replace(&mut self.is_started, true) {
                self.processor.setProcessing(1);
            }
            self.processor.process(call)
        });
        assert_eq!(status, kResultOk, "the process call failed");
    }

    fn bypass(&mut self, _: &mut Vec<Message>) {
        if mem::replace(&mut self.is_bypassed, true) {
            return;
        }
        self.finish();
        if self.habits.stays_processing_in_bypass {
            // SAFETY: the plugin is active.
            unsafe { self.processor.setProcessing(1) };
            self.is_started = true;
        }
    }

    fn finish(&mut self) {
        if mem::take(&mut self.is_started) {
            // SAFETY: the plugin is still active.
            unsafe { self.processor.setProcessing(0) };
        }
    }
}

fn note(key: u8, is_on: bool) -> Event {
    // SAFETY: an event is plain data.
    let mut event: Event = unsafe { mem::zeroed() };
    if is_on {
        event.r#type = kNoteOnEvent as u16;
        event.__field0.noteOn.velocity = 1.0;
        (event.__field0.noteOn.pitch, event.__field0.noteOn.noteId) = (key.into(), -1);
    } else {
        event.r#type = kNoteOffEvent as u16;
        (event.__field0.noteOff.pitch, event.__field0.noteOff.noteId) = (key.into(), -1);
    }
    event
}
