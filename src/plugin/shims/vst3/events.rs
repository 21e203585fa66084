//! The host's VST3 events as the framework needs them: inside the buffer, with valid addresses,
//! and with note expressions and system exclusive as [`ShimMessage`]s. The framework would swap
//! brightness with expression, forget all but the last 32 note IDs, and drop a note-on's tuning.

use std::cell::Cell;
use std::ffi::c_void;
use std::{mem, ptr};

use nice_plug::wrapper::vst3::vst3::ComRef;
use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::{
    DataEvent, Event, Event_::EventTypes_, IEventList, IEventListTrait, IEventListVtbl,
    NoteExpressionValueEvent,
};
use nice_plug::wrapper::vst3::vst3::Steinberg::{
    FUnknown, FUnknownVtbl, TUID, kNoInterface, kNotImplemented, kResultOk, tresult,
};

use super::expressions;
use super::points::{Point, Points};
use crate::engine::Expression;
use crate::plugin::shims::address::address;
use crate::plugin::shims::message::{Bytes, ShimMessage};

const NOTE_ON: u16 = EventTypes_::kNoteOnEvent as u16;
const NOTE_OFF: u16 = EventTypes_::kNoteOffEvent as u16;
const PRESSURE: u16 = EventTypes_::kPolyPressureEvent as u16;
const EXPRESSION: u16 = EventTypes_::kNoteExpressionValueEvent as u16;
const DATA: u16 = EventTypes_::kDataEvent as u16;
/// The only kind of data that VST3 has.
const SYSTEM_EXCLUSIVE: u32 = 0;
/// The type of an event that is dropped. The framework ignores it.
const IGNORED: u16 = EventTypes_::kChordEvent as u16;

/// A view of the host's list, which the framework reads from first to last. Index 0 marks a
/// call without audio, and the automation points follow. Then each of the host's events has two
/// indices: one for the event itself, and one for a [`ShimMessage`] derived from it.
#[repr(C)]
pub struct AdaptedEvents<'a> {
    interface: IEventList,
    host: Option<ComRef<'a, IEventList>>,
    points: Points<'a>,
    has_audio: bool,
    last_sample: i32,
    message: Cell<Bytes>,
}

/// The view lives on the stack for one call, so it counts no references.
static TABLE: IEventListVtbl = IEventListVtbl {
    base: FUnknownVtbl {
        queryInterface: query_interface,
        addRef: count_references,
        release: count_references,
    },
    getEventCount: count,
    getEvent: get,
    addEvent: add,
};

impl<'a> AdaptedEvents<'a> {
    /// # Safety
    /// `host` is null, or a list that stays valid while the view lives.
    pub unsafe fn new(
        host: *mut IEventList,
        points: Points<'a>,
        last_sample: i32,
        has_audio: bool,
    ) -> Self {
        Self {
            interface: IEventList { vtbl: &TABLE },
            // SAFETY: as the caller promises.
            host: unsafe { ComRef::from_raw(host) },
            points,
            has_audio,
            last_sample,
            message: Cell::new([0; _]),
        }
    }

    /// The list must not outlive the view.
    pub fn as_list(&self) -> *mut IEventList {
        ptr::from_ref(self).cast_mut().cast()
    }

    /// Fills `event` and returns its type.
    fn fill(&self, index: i32, event: &mut Event) -> Option<u16> {
        if index == 0 {
            return (!self.has_audio).then(|| self.store(ShimMessage::NoAudio, event));
        }
        let index = index - self.points.count;
        if index <= 0 {
            return self.fill_with_point(event);
        }
        // SAFETY: the host's list is valid.
        if unsafe { self.host?.getEvent((index - 1) / 2, event) } != kResultOk {
            return None;
        }
        event.sampleOffset = event.sampleOffset.clamp(0, self.last_sample);
        let (kind, body) = (event.r#type, event.__field0);
        // SAFETY: the type says which member of the union the host filled.
        let message = unsafe {
            let notes = match kind {
                NOTE_ON => address(body.noteOn.channel, body.noteOn.pitch, body.noteOn.noteId),
                NOTE_OFF => address(body.noteOff.channel, body.noteOff.pitch, -1),
                PRESSURE => address(body.polyPressure.channel, body.polyPressure.pitch, -1),
                _ => None,
            };
            match kind {
                _ if index % 2 == 1 => return notes.map(|_| kind),
                NOTE_ON if body.noteOn.tuning != 0.0 => {
                    ShimMessage::Expression(notes?, Expression::Tuning, body.noteOn.tuning / 100.0)
                }
                EXPRESSION => expression(body.noteExpressionValue)?,
                DATA if body.data.r#type == SYSTEM_EXCLUSIVE => {
                    ShimMessage::system(body.data.bytes, body.data.size)?
                }
                _ => return None,
            }
        };
        Some(self.store(message, event))
    }

    fn fill_with_point(&self, event: &mut Event) -> Option<u16> {
        let (sample, point) = self.points.take()?;
        event.sampleOffset = sample.clamp(0, self.last_sample);
        Some(match point {
            Point::Position(param, value) => self.store(ShimMessage::Position(param, value), event),
            Point::Midi(bytes) => self.store_bytes(&bytes, event),
        })
    }

    fn store(&self, message: ShimMessage, event: &mut Event) -> u16 {
        self.store_bytes(&message.to_bytes(), event)
    }

    /// Makes `event` carry bytes that the framework reads as MIDI. They last until the next event.
    fn store_bytes(&self, bytes: &[u8], event: &mut Event) -> u16 {
        let mut stored = [0; size_of::<Bytes>()];
        stored[..bytes.len()].copy_from_slice(bytes);
        self.message.set(stored);
        event.__field0.data = DataEvent {
            size: bytes.len() as u32,
            r#type: SYSTEM_EXCLUSIVE,
            bytes: self.message.as_ptr().cast(),
        };
        DATA
    }
}

fn expression(event: NoteExpressionValueEvent) -> Option<ShimMessage> {
    let notes = address(-1, -1, event.noteId).filter(|notes| notes.id.is_some())?;
    let (expression, value) = expressions::convert(event.typeId, event.value)?;
    Some(ShimMessage::Expression(notes, expression, value))
}

unsafe extern "system" fn count(list: *mut IEventList) -> i32 {
    // SAFETY: `as_list` made the list from a view that is still alive, as is the host's list.
    let (events, points) = unsafe {
        let view = &*list.cast::<AdaptedEvents>();
        (
            view.host.map_or(0, |it| it.getEventCount()),
            view.points.count,
        )
    };
    (events.max(0).saturating_mul(2)).saturating_add(points.saturating_add(1))
}

unsafe extern "system" fn get(list: *mut IEventList, index: i32, out: *mut Event) -> tresult {
    // SAFETY: `as_list` made the list from a view that is still alive. An event is plain data, and
    // the framework provides the room for it.
    unsafe {
        let mut event: Event = mem::zeroed();
        let kind = (*list.cast::<AdaptedEvents>()).fill(index, &mut event);
        event.r#type = kind.unwrap_or(IGNORED);
        out.write(event);
    }
    kResultOk
}

extern "system" fn add(_: *mut IEventList, _: *mut Event) -> tresult {
    kNotImplemented
}

extern "system" fn query_interface(
    _: *mut FUnknown,
    _: *const TUID,
    _: *mut *mut c_void,
) -> tresult {
    kNoInterface
}

extern "system" fn count_references(_: *mut FUnknown) -> u32 {
    1
}
