//! Reads the points in the host's parameter queues, to pass them on as events. The framework would
//! wake a thread from the audio thread for each point, and would move a point that is timed before
//! the buffer to the buffer's end.

use std::cell::Cell;

use nice_plug::wrapper::vst3::vst3::ComRef;
use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::{
    IParamValueQueueTrait, IParameterChanges, IParameterChangesTrait,
};
use nice_plug::wrapper::vst3::vst3::Steinberg::kResultOk;

use super::instance::Instance;
use super::midi_params;
use crate::patch::Param;
use crate::plugin::shims::param_encoding::param_with;

pub enum Point {
    Position(Param, f32),
    Midi([u8; 3]),
}

pub struct Points<'a> {
    changes: Option<ComRef<'a, IParameterChanges>>,
    instance: &'a Instance,
    /// Whether the host is sending every parameter's value back, as some do when they restart.
    is_restoring: bool,
    /// The queue, and the point in it, to be read next.
    next: Cell<(i32, i32)>,
    pub count: i32,
}

impl<'a> Points<'a> {
    /// # Safety
    /// `changes` is null, or a list that stays valid while this lives.
    pub unsafe fn new(changes: *mut IParameterChanges, instance: &'a Instance) -> Self {
        // SAFETY: as the caller promises.
        let changes = unsafe { ComRef::from_raw(changes) };
        // SAFETY: likewise.
        let (queues, count) = changes.map_or((0, 0), |changes| unsafe {
            let queues = changes.getParameterCount();
            let points = (0..queues)
                .filter_map(|index| ComRef::from_raw(changes.getParameterData(index)))
                .map(|queue| queue.getPointCount().max(0));
            (queues, points.fold(0, i32::saturating_add))
        });
        Self {
            changes,
            instance,
            is_restoring: queues >= midi_params::COUNT as i32,
            next: Cell::new((0, 0)),
            count,
        }
    }

    /// Call `count` times. Gives a point with its sample, or `None` for one that is to be ignored.
    pub fn take(&self) -> Option<(i32, Point)> {
        let (changes, (first_queue, mut index)) = (self.changes?, self.next.get());
        let (mut sample, mut value) = (0, 0.0);
        // SAFETY: the host's list and its queues are valid.
        let id = unsafe {
            let queue = (first_queue..changes.getParameterCount()).find_map(|queue_index| {
                index = if queue_index == first_queue { index } else { 0 };
                self.next.set((queue_index, index + 1));
                ComRef::from_raw(changes.getParameterData(queue_index))
                    .filter(|queue| index < queue.getPointCount())
            })?;
            let is_read = queue.getPoint(index, &mut sample, &mut value) == kResultOk;
            (is_read && value.is_finite()).then(|| queue.getParameterId())?
        };
        let Instance {
            midi_params, parts, ..
        } = self.instance;
        if self.is_restoring && midi_params.is_echo(id, value) {
            return None;
        }
        let point = match midi_params.receive(id, value) {
            Some(bytes) => Point::Midi(bytes),
            None => {
                // The host echoes each step of a drag, by when the window may have moved further.
                let param = param_with(id).filter(|&it| !parts.params.changes.is_dragged(it))?;
                Point::Position(param, value as f32)
            }
        };
        Some((sample, point))
    }
}
