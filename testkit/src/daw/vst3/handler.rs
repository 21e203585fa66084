//! The objects through which a VST3 plugin reports its edits and saves its state.

use std::ffi::c_void;
use std::io::{Cursor, Read, Seek, SeekFrom, Write};
use std::slice;
use std::sync::{Arc, Mutex};

use vst3::Class;
use vst3::Steinberg::IBStream_::IStreamSeekMode_::{kIBSeekCur, kIBSeekSet};
use vst3::Steinberg::Vst::RestartFlags_::{kIoChanged, kLatencyChanged, kReloadComponent};
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;

use crate::daw::audio::AudioState;
use crate::daw::journal::{Journal, lock};
use crate::daw::{Call, Message};

pub struct Handler {
    pub journal: Arc<Journal>,
    pub audio_state: Arc<Mutex<AudioState>>,
}

impl Class for Handler {
    type Interfaces = (IComponentHandler, IComponentHandler2);
}

impl Handler {
    fn take(&self, callback: &str, call: Call) -> tresult {
        self.journal.record_on_ui_thread(callback, call);
        kResultOk
    }
}

impl IComponentHandlerTrait for Handler {
    unsafe fn beginEdit(&self, id: ParamID) -> tresult {
        self.take("beginEdit", Call::Begin(id))
    }

    /// It is the host that carries an edit from the controller to the processor.
    unsafe fn performEdit(&self, id: ParamID, position: f64) -> tresult {
        let is_in_gesture = self.journal.entries().open_gestures.contains(&id);
        (self.journal).require(is_in_gesture, "performEdit came outside a gesture");
        (lock(&self.audio_state).messages).push(Message::Set(id, position));
        self.take("performEdit", Call::Edit(id, position))
    }

    unsafe fn endEdit(&self, id: ParamID) -> tresult {
        self.take("endEdit", Call::End(id))
    }

    unsafe fn restartComponent(&self, flags: i32) -> tresult {
        let restarts = flags & (kReloadComponent | kIoChanged | kLatencyChanged) != 0;
        self.take(
            "restartComponent",
            if restarts {
                Call::Restart
            } else {
                Call::Rescan
            },
        )
    }
}

impl IComponentHandler2Trait for Handler {
    unsafe fn setDirty(&self, is_dirty: TBool) -> tresult {
        (self.journal).require(is_dirty != 0, "setDirty called the project clean");
        self.take("setDirty", Call::Dirty)
    }

    unsafe fn requestOpenEditor(&self, _: FIDString) -> tresult {
        self.journal.require_ui_thread("requestOpenEditor");
        kResultFalse
    }

    unsafe fn startGroupEdit(&self) -> tresult {
        self.journal.require_ui_thread("startGroupEdit");
        kResultOk
    }

    unsafe fn finishGroupEdit(&self) -> tresult {
        self.journal.require_ui_thread("finishGroupEdit");
        kResultOk
    }
}

/// A project's bytes.
pub struct Stream(pub Mutex<Cursor<Vec<u8>>>);

impl Class for Stream {
    type Interfaces = (IBStream,);
}

/// # Safety
/// `answer` is null, or has room.
unsafe fn report<T>(outcome: std::io::Result<T>, answer: *mut T) -> tresult {
    // SAFETY: the caller vouches for the pointer.
    match (outcome, unsafe { answer.as_mut() }) {
        (Err(_), _) => return kResultFalse,
        (Ok(value), Some(answer)) => *answer = value,
        (Ok(_), None) => {}
    }
    kResultOk
}

impl IBStreamTrait for Stream {
    unsafe fn read(&self, buffer: *mut c_void, wanted: i32, done: *mut i32) -> tresult {
        // SAFETY: the plugin provides the room.
        unsafe {
            let room = slice::from_raw_parts_mut(buffer.cast(), wanted as usize);
            report(lock(&self.0).read(room).map(|count| count as i32), done)
        }
    }

    unsafe fn write(&self, buffer: *mut c_void, wanted: i32, done: *mut i32) -> tresult {
        // SAFETY: the plugin provides the bytes and the room.
        unsafe {
            let bytes = slice::from_raw_parts(buffer.cast(), wanted as usize);
            report(lock(&self.0).write(bytes).map(|count| count as i32), done)
        }
    }

    unsafe fn seek(&self, offset: i64, mode: i32, place: *mut i64) -> tresult {
        // The constants' type differs from one system to another.
        let target = match i64::from(mode) {
            mode if mode == i64::from(kIBSeekSet) => SeekFrom::Start(offset as u64),
            mode if mode == i64::from(kIBSeekCur) => SeekFrom::Current(offset),
            _ => SeekFrom::End(offset),
        };
        // SAFETY: the plugin provides the room.
        unsafe { report(lock(&self.0).seek(target).map(|it| it as i64), place) }
    }

    unsafe fn tell(&self, place: *mut i64) -> tresult {
        // SAFETY: the plugin provides the room.
        unsafe { report(Ok(lock(&self.0).position() as i64), place) }
    }
}
