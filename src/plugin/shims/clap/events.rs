//! The host's CLAP events as the framework needs them: in order, inside the buffer, with valid
//! addresses, and with automation, modulation, the transport and SysEx as [`ShimMessage`]s.

use std::cell::Cell;
use std::mem::MaybeUninit;
use std::ptr;

use clap_sys::events::*;
use clap_sys::fixedpoint::CLAP_BEATTIME_FACTOR;

use crate::engine::{Expression, Pattern};
use crate::plugin::HostParams;
use crate::plugin::shims::address::address;
use crate::plugin::shims::message::{Bytes, ShimMessage};
use crate::plugin::shims::param_encoding::param_with;

/// Replaces an event that is dropped. The framework ignores events outside the core space.
const IGNORED: clap_event_header = clap_event_header {
    size: size_of::<clap_event_header>() as u32,
    time: 0,
    space_id: u16::MAX,
    type_: 0,
    flags: 0,
};

/// Storage for any event that is passed on.
type Storage = Cell<MaybeUninit<[u64; 8]>>;

/// A view of the host's list that copies one event at a time. The framework reads it from first
/// to last.
pub struct AdaptedEvents<'a> {
    host: Option<&'a clap_input_events>,
    /// Has index 0, ahead of the host's events.
    first_message: Option<ShimMessage>,
    last_sample: u32,
    /// The time of the latest event. A later one in the list is never given an earlier time.
    time: Cell<u32>,
    storage: Storage,
    message: Cell<Bytes>,
}

impl AdaptedEvents<'_> {
    /// # Safety
    /// `host` is null, or a list that stays valid while the view lives.
    pub unsafe fn new(
        host: *const clap_input_events,
        last_sample: u32,
        first_message: Option<ShimMessage>,
    ) -> Self {
        Self {
            // SAFETY: as the caller promises.
            host: unsafe { host.as_ref() },
            first_message,
            last_sample,
            time: Cell::new(0),
            storage: Cell::new(MaybeUninit::uninit()),
            message: Cell::new([0; _]),
        }
    }

    /// The list must not outlive the view.
    pub fn as_list(&self) -> clap_input_events {
        clap_input_events {
            ctx: ptr::from_ref(self).cast_mut().cast(),
            size: Some(size),
            get: Some(get),
        }
    }

    fn event(&self, index: u32) -> Option<*const clap_event_header> {
        let Some(index) = index.checked_sub(1) else {
            return Some(self.store_message(self.first_message?));
        };
        let host = self.host?;
        // SAFETY: the host's list is valid, and a core event has the type that its header names.
        unsafe {
            let event = host.get?(host, index);
            let header = event.as_ref()?;
            if header.space_id != CLAP_CORE_EVENT_SPACE_ID {
                return None;
            }
            let time = header.time.clamp(self.time.get(), self.last_sample);
            self.time.set(time);
            match header.type_ {
                CLAP_EVENT_NOTE_ON | CLAP_EVENT_NOTE_OFF | CLAP_EVENT_NOTE_CHOKE => {
                    let note: clap_event_note = *event.cast();
                    address(note.channel, note.key, note.note_id).map(|_| self.store(note))
                }
                CLAP_EVENT_NOTE_EXPRESSION => {
                    let note: clap_event_note_expression = *event.cast();
                    address(note.channel, note.key, note.note_id).map(|_| self.store(note))
                }
                CLAP_EVENT_MIDI => midi(*event.cast()).map(|midi| self.store(midi)),
                CLAP_EVENT_MIDI_SYSEX => {
                    let data: clap_event_midi_sysex = *event.cast();
                    Some(self.store_message(ShimMessage::system(data.buffer, data.size)?))
                }
                CLAP_EVENT_PARAM_VALUE => Some(self.store_message(position(&*event.cast())?)),
                CLAP_EVENT_PARAM_MOD => Some(self.store_message(modulation(&*event.cast())?)),
                CLAP_EVENT_TRANSPORT => Some(self.store_message(transport(&*event.cast())?)),
                _ => None,
            }
        }
    }

    fn store_message(&self, message: ShimMessage) -> *const clap_event_header {
        self.message.set(message.to_bytes());
        let event = clap_event_midi_sysex {
            header: clap_event_header {
                size: size_of::<clap_event_midi_sysex>() as u32,
                space_id: CLAP_CORE_EVENT_SPACE_ID,
                type_: CLAP_EVENT_MIDI_SYSEX,
                ..IGNORED
            },
            port_index: 0,
            buffer: self.message.as_ptr().cast(),
            size: size_of::<Bytes>() as u32,
        };
        self.store(event)
    }

    /// Stores a copy of a CLAP event, with `self.time` as its time, until the next is read.
    fn store<T: Copy>(&self, event: T) -> *const clap_event_header {
        const { assert!(size_of::<T>() <= size_of::<Storage>() && align_of::<T>() <= 8) };
        let header = self.storage.as_ptr().cast::<clap_event_header>();
        // SAFETY: the storage has room for the event, and every CLAP event begins with its header.
        unsafe {
            header.cast::<T>().write(event);
            (*header).time = self.time.get();
        }
        header
    }
}

/// The framework would give a note-on of velocity 0 a release velocity of 0, where MIDI has 64.
fn midi(mut event: clap_event_midi) -> Option<clap_event_midi> {
    match event.data {
        [status @ 0x90..=0x9F, key, 0] => event.data = [status - 0x10, key, 64],
        // System exclusive has an event of its own.
        [0xF0, ..] => return None,
        _ => {}
    }
    Some(event)
}

/// The framework would call the host's `request_callback` for each automation point.
fn position(event: &clap_event_param_value) -> Option<ShimMessage> {
    let param = param_with(event.param_id)?;
    let steps = param.declaration().scale.steps().unwrap_or(1);
    (event.value.is_finite())
        .then(|| ShimMessage::Position(param, event.value as f32 / steps as f32))
}

/// Applies the automation in a list at once, for a flush before the first activation.
///
/// # Safety
/// `list` is null or the host's.
pub unsafe fn set_positions(params: &HostParams, list: *const clap_input_events) {
    // SAFETY: as the caller promises; and a core event has the type that its header names.
    unsafe {
        let Some((size, get)) = list.as_ref().and_then(|it| it.size.zip(it.get)) else {
            return;
        };
        for event in (0..size(list)).map(|index| get(list, index)) {
            let kind = event.as_ref().map(|header| (header.space_id, header.type_));
            if kind == Some((CLAP_CORE_EVENT_SPACE_ID, CLAP_EVENT_PARAM_VALUE))
                && let Some(ShimMessage::Position(param, position)) = position(&*event.cast())
            {
                params.get(param).set_position(position);
            }
        }
    }
}

/// The framework would apply modulation to all notes unless it names one by ID.
fn modulation(event: &clap_event_param_mod) -> Option<ShimMessage> {
    let notes = address(event.channel, event.key, event.note_id)?;
    let param = param_with(event.param_id)?;
    // CLAP counts a stepped parameter in steps.
    let steps = param.declaration().scale.steps().unwrap_or(1);
    let offset = event.amount as f32 / steps as f32;
    if notes == Pattern::default() {
        Some(ShimMessage::Modulation(param, offset))
    } else {
        param.is_per_voice().then_some(ShimMessage::Expression(
            notes,
            Expression::Modulation(param),
            offset,
        ))
    }
}

/// The framework would add the offset of a change in mid-buffer to its song position.
pub fn transport(transport: &clap_event_transport) -> Option<ShimMessage> {
    let has = |flags| transport.flags & flags == flags;
    let beats = transport.song_pos_beats as f64 / CLAP_BEATTIME_FACTOR as f64;
    let is_running = has(CLAP_TRANSPORT_IS_PLAYING | CLAP_TRANSPORT_HAS_BEATS_TIMELINE);
    has(CLAP_TRANSPORT_HAS_TEMPO)
        .then(|| ShimMessage::Transport(transport.tempo, is_running.then_some(beats)))
}

unsafe extern "C" fn size(list: *const clap_input_events) -> u32 {
    // SAFETY: `as_list` made the list from a view that is still alive, as is the host's list.
    unsafe {
        let view = &*(*list).ctx.cast::<AdaptedEvents>();
        let count = view.host.and_then(|host| Some(host.size?(host)));
        count.unwrap_or(0).saturating_add(1)
    }
}

unsafe extern "C" fn get(list: *const clap_input_events, index: u32) -> *const clap_event_header {
    // SAFETY: `as_list` made the list from a view that is still alive.
    let view = unsafe { &*(*list).ctx.cast::<AdaptedEvents>() };
    view.event(index).unwrap_or_else(|| view.store(IGNORED))
}
