//! Writes parameter events for the host. The framework drops the window's when its queue or the
//! host's is full, and gives the process callback no way to send any.

use std::ptr;

use clap_sys::events::*;

use crate::patch::Param;
use crate::plugin::HostParams;
use crate::plugin::shims::changes::Edit;
use crate::plugin::shims::param_encoding::{clap_value, id_of};

/// Sends the window's gestures, on the first sample.
///
/// # Safety
/// `list` is null or the host's.
pub unsafe fn send_edits(params: &HostParams, list: *const clap_output_events) {
    params.changes.take_edits(|param, edit| {
        let gesture = |kind| clap_event_param_gesture {
            header: header::<clap_event_param_gesture>(kind, 0, CLAP_EVENT_IS_LIVE),
            param_id: id_of(param),
        };
        // SAFETY: as the caller promises.
        unsafe {
            match edit {
                Edit::Begin => push(list, &gesture(CLAP_EVENT_PARAM_GESTURE_BEGIN)),
                Edit::Set(position) => push(list, &value(param, position, 0, CLAP_EVENT_IS_LIVE)),
                Edit::End => push(list, &gesture(CLAP_EVENT_PARAM_GESTURE_END)),
            }
        }
    });
}

/// Sends the values that learned controllers have set. The host can record the controller itself,
/// so these events are flagged as not to be recorded.
///
/// # Safety
/// `list` is null or the host's, and holds no event later than `sample`.
pub unsafe fn send_moves(params: &HostParams, list: *const clap_output_events, sample: u32) {
    params.changes.take_moves(|param| {
        let position = params.get(param).position();
        // SAFETY: as the caller promises.
        unsafe {
            push(
                list,
                &value(param, position, sample, CLAP_EVENT_DONT_RECORD),
            )
        }
    });
}

fn header<T>(kind: u16, time: u32, flags: u32) -> clap_event_header {
    clap_event_header {
        size: size_of::<T>() as u32,
        time,
        space_id: CLAP_CORE_EVENT_SPACE_ID,
        type_: kind,
        flags,
    }
}

fn value(param: Param, position: f32, time: u32, flags: u32) -> clap_event_param_value {
    clap_event_param_value {
        header: header::<clap_event_param_value>(CLAP_EVENT_PARAM_VALUE, time, flags),
        param_id: id_of(param),
        cookie: ptr::null_mut(),
        note_id: -1,
        port_index: -1,
        channel: -1,
        key: -1,
        value: clap_value(param, position),
    }
}

/// # Safety
/// `list` is null or the host's, and `event` is a CLAP event.
unsafe fn push<T>(list: *const clap_output_events, event: &T) -> bool {
    // SAFETY: as the caller promises.
    unsafe {
        let push = list.as_ref().and_then(|list| list.try_push);
        push.is_some_and(|push| push(list, ptr::from_ref(event).cast()))
    }
}
