//! Wraps the framework's VST3 process call: adapts the events, and reports the parameters that
//! learned controllers have moved.

use std::sync::atomic::Ordering::Relaxed;
use std::{ptr, slice};

use nice_plug::wrapper::vst3::vst3::ComRef;
use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::*;
use nice_plug::wrapper::vst3::vst3::Steinberg::{kResultOk, tresult};

use super::events::AdaptedEvents;
use super::instance::Instance;
use super::points::{Point, Points};
use crate::plugin::HostParams;
use crate::plugin::shims::param_encoding::{id_of, vst3_value};

/// The framework drops the notes and controllers of a call without audio, so this supplies a
/// one-sample buffer.
///
/// # Safety
/// `call` comes from the host.
pub unsafe fn process(instance: &Instance, mut call: ProcessData) -> tresult {
    // SAFETY: as the caller promises.
    let points = unsafe { Points::new(call.inputParameterChanges, instance) };
    if !instance.can_process.load(Relaxed) {
        take_positions(&instance.parts.params, &points);
        return kResultOk;
    }
    let mut samples = [0.0; 2];
    let mut channels = samples.each_mut().map(ptr::from_mut);
    let mut output = AudioBusBuffers {
        numChannels: 2,
        silenceFlags: 0,
        __field0: AudioBusBuffers__type0 {
            channelBuffers32: channels.as_mut_ptr(),
        },
    };
    // SAFETY: as the caller promises; and our substitute buffer and list outlive the call.
    unsafe {
        let has_audio = has_audio(&call);
        if !has_audio {
            call.numSamples = 1;
            call.numOutputs = 1;
            call.outputs = &mut output;
            call.processContext = ptr::null_mut();
        }
        // The framework leaves these flags as it finds them, and a host may skip a buffer that is
        // still marked silent.
        (*call.outputs).silenceFlags = 0;
        let last_sample = call.numSamples - 1;
        let events = AdaptedEvents::new(call.inputEvents, points, last_sample, has_audio);
        call.inputEvents = events.as_list();
        call.inputParameterChanges = ptr::null_mut();
        let result = instance.processor.process(&mut call);
        if let Some(changes) = ComRef::from_raw(call.outputParameterChanges) {
            send_moves(&instance.parts.params, changes, last_sample);
        }
        result
    }
}

/// A host may flush parameters before the first activation, at which the framework would panic.
fn take_positions(params: &HostParams, points: &Points) {
    for (_, point) in (0..points.count).filter_map(|_| points.take()) {
        if let Point::Position(param, position) = point {
            params.get(param).set_position(position);
        }
    }
}

/// The framework gives the process callback no way to move a parameter.
///
/// # Safety
/// `changes` is the host's list for the call that is under way.
unsafe fn send_moves(params: &HostParams, changes: ComRef<IParameterChanges>, sample: i32) {
    params.changes.take_moves(|param| {
        let (value, mut index) = (vst3_value(param, params.get(param).position()), 0);
        // SAFETY: as the caller promises.
        unsafe {
            let queue = ComRef::from_raw(changes.addParameterData(&id_of(param), &mut index));
            queue.is_some_and(|queue| queue.addPoint(sample, value, &mut index) == kResultOk)
        }
    });
}

/// # Safety
/// `call` comes from the host.
unsafe fn has_audio(call: &ProcessData) -> bool {
    // SAFETY: each pointer is read only where the count beside it says that it can be.
    unsafe {
        call.numSamples > 0
            && call.numOutputs > 0
            && call.outputs.as_ref().is_some_and(|output| {
                let channels = output.__field0.channelBuffers32;
                output.numChannels == 2
                    && !channels.is_null()
                    && !slice::from_raw_parts(channels, 2).contains(&ptr::null_mut())
            })
    }
}
