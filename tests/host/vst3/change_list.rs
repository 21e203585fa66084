//! A list of parameter changes with room for one parameter, to be read or written by the plugin.

use std::cell::{Cell, RefCell};
use std::ptr;

use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::*;
use nice_plug::wrapper::vst3::vst3::Steinberg::{kResultOk, tresult};
use nice_plug::wrapper::vst3::vst3::{Class, ComWrapper};

pub struct ChangeList(ComWrapper<List>);

struct List(ComWrapper<Points>);

struct Points {
    id: Cell<ParamID>,
    points: RefCell<Vec<(i32, f64)>>,
}

impl ChangeList {
    /// Each point is a sample and a value.
    pub fn of(id: ParamID, points: &[(i32, f64)]) -> Self {
        let mut room = Vec::with_capacity(64);
        room.extend(points);
        let points = ComWrapper::new(Points {
            id: id.into(),
            points: room.into(),
        });
        Self(ComWrapper::new(List(points)))
    }

    pub fn as_ptr(&self) -> *mut IParameterChanges {
        self.0.as_com_ref().unwrap().as_ptr()
    }

    pub fn take(&self) -> Vec<(ParamID, f64)> {
        let Points { id, points } = &*self.0.0;
        (points.borrow_mut().drain(..).map(|it| (id.get(), it.1))).collect()
    }
}

impl Class for List {
    type Interfaces = (IParameterChanges,);
}

impl IParameterChangesTrait for List {
    unsafe fn getParameterCount(&self) -> i32 {
        1
    }

    unsafe fn getParameterData(&self, _: i32) -> *mut IParamValueQueue {
        self.0.as_com_ref().unwrap().as_ptr()
    }

    unsafe fn addParameterData(&self, id: *const ParamID, _: *mut i32) -> *mut IParamValueQueue {
        // SAFETY: the plugin passes an ID.
        let id = unsafe { *id };
        if self.0.id.get() != id && !self.0.points.borrow().is_empty() {
            return ptr::null_mut();
        }
        self.0.id.set(id);
        self.0.as_com_ref().unwrap().as_ptr()
    }
}

impl Class for Points {
    type Interfaces = (IParamValueQueue,);
}

impl IParamValueQueueTrait for Points {
    unsafe fn getParameterId(&self) -> ParamID {
        self.id.get()
    }

    unsafe fn getPointCount(&self) -> i32 {
        self.points.borrow().len() as i32
    }

    unsafe fn getPoint(&self, index: i32, sample: *mut i32, value: *mut f64) -> tresult {
        // SAFETY: the plugin provides the room.
        unsafe { (*sample, *value) = self.points.borrow()[index as usize] };
        kResultOk
    }

    unsafe fn addPoint(&self, sample: i32, value: f64, _: *mut i32) -> tresult {
        self.points.borrow_mut().push((sample, value));
        kResultOk
    }
}
