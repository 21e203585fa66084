//! Collects the events of one sample. They are played together, after that sample's parameter
//! changes, so that a note sounds the same whether the host lists it before or after a change.

use super::EVENT_CAPACITY;
use super::controller_order::ControllerOrder;
use super::shims::sysex::SysEx;
use crate::engine::Event;

/// SysEx messages on one sample. Any more are played in further batches.
const SYSEX_CAPACITY: usize = 64;

pub enum Input<'a> {
    Event(Event),
    SysEx(&'a [u8]),
}

pub struct PendingEvents {
    events: Vec<Event>,
    /// Each with the number of events that came before it.
    messages: Vec<(usize, SysEx)>,
    /// Only in VST3, which loses the order of controllers.
    order: Option<ControllerOrder>,
}

impl PendingEvents {
    pub fn new(is_vst3: bool) -> Self {
        Self {
            events: Vec::with_capacity(EVENT_CAPACITY),
            messages: Vec::with_capacity(SYSEX_CAPACITY),
            order: is_vst3.then(ControllerOrder::default),
        }
    }

    /// When it is full, call [`Self::play`] before adding more.
    pub fn is_full(&self) -> bool {
        self.events.len() == EVENT_CAPACITY || self.messages.len() == SYSEX_CAPACITY
    }

    pub fn add(&mut self, event: Option<Event>) {
        self.events.extend(event);
    }

    pub fn add_sysex(&mut self, message: Option<SysEx>) {
        (self.messages).extend(message.map(|message| (self.events.len(), message)));
    }

    pub fn reset(&mut self) {
        self.events.clear();
        self.messages.clear();
        if let Some(order) = &mut self.order {
            *order = ControllerOrder::default();
        }
    }

    /// Passes each pending event to `handle`, in order, and clears the list.
    pub fn play(&mut self, mut handle: impl FnMut(Input)) {
        let mut played = 0;
        for (events_before, message) in &self.messages {
            // In VST3 SysEx goes first, or a song's reset would undo the set-up that comes with it.
            if self.order.is_none() {
                (self.events[played..*events_before].iter())
                    .for_each(|&it| handle(Input::Event(it)));
                played = *events_before;
            }
            handle(Input::SysEx(message));
        }
        let handle = |event| handle(Input::Event(event));
        match &mut self.order {
            Some(order) => order.play(&self.events, handle),
            None => self.events[played..].iter().copied().for_each(handle),
        }
        self.events.clear();
        self.messages.clear();
    }
}
