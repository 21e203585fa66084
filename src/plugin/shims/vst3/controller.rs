//! VST3's edit controller: the parameters and the view, called on the host's UI thread.

use std::ptr;

use nice_plug::wrapper::vst3::vst3::ComRef;
use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::*;
use nice_plug::wrapper::vst3::vst3::Steinberg::{
    FIDString, IBStream, IPlugView, kInvalidArgument, kResultOk, tresult,
};

use super::instance::Instance;
use super::{midi_params, view};
use crate::plugin::shims::param_encoding::{is_choice, param_with, vst3_value};

impl IEditControllerTrait for Instance {
    forward! { controller:
        fn setComponentState(stream: *mut IBStream) -> tresult;
        fn setState(stream: *mut IBStream) -> tresult;
        fn getState(stream: *mut IBStream) -> tresult;
        fn getParameterCount() -> i32;
        fn getParamStringByValue(id: ParamID, value: f64, text: *mut String128) -> tresult;
        fn getParamValueByString(id: ParamID, text: *mut TChar, value: *mut f64) -> tresult;
        fn normalizedParamToPlain(id: ParamID, value: f64) -> f64;
        fn plainParamToNormalized(id: ParamID, value: f64) -> f64;
    }

    /// The framework accepts the index just past the last, and does not mark choices.
    unsafe fn getParameterInfo(&self, index: i32, info: *mut ParameterInfo) -> tresult {
        // SAFETY: these are the host's arguments to the same function, which fills `info`.
        let info = unsafe {
            if index >= self.controller.getParameterCount()
                || self.controller.getParameterInfo(index, info) != kResultOk
            {
                return kInvalidArgument;
            }
            &mut *info
        };
        match param_with(info.id) {
            Some(param) => {
                info.defaultNormalizedValue = vst3_value(param, param.default_position());
                if is_choice(param) {
                    info.flags |= ParameterInfo_::ParameterFlags_::kIsList;
                }
            }
            None => midi_params::describe(info),
        }
        kResultOk
    }

    unsafe fn getParamNormalized(&self, id: ParamID) -> f64 {
        self.bypass.apply_if_stopped(&self.parts.params);
        let own = |param| vst3_value(param, self.parts.params.get(param).position());
        (self.midi_params.value(id))
            .or_else(|| param_with(id).map(own))
            .unwrap_or(0.0)
    }

    /// Unlike the framework's, this posts nothing to its worker.
    unsafe fn setParamNormalized(&self, id: ParamID, value: f64) -> tresult {
        match param_with(id) {
            // The host echoes each step of a drag, by when the window may have moved further.
            Some(param) if self.parts.params.changes.is_dragged(param) => {}
            Some(param) if value.is_finite() => {
                self.bypass.set(&self.parts.params, param, value as f32);
            }
            None if self.midi_params.value(id).is_some() => {}
            _ => return kInvalidArgument,
        }
        kResultOk
    }

    unsafe fn setComponentHandler(&self, handler: *mut IComponentHandler) -> tresult {
        // SAFETY: the host passes its handler, or null.
        let handler = unsafe { ComRef::from_raw(handler) };
        self.notifier.connect(handler.map(|it| it.to_com_ptr()));
        kResultOk
    }

    unsafe fn createView(&self, _name: FIDString) -> *mut IPlugView {
        view::create(self).map_or(ptr::null_mut(), |view| view.into_raw())
    }
}

impl IMidiMappingTrait for Instance {
    forward! { mapping:
        fn getMidiControllerAssignment(bus: i32, channel: i16, cc: i16, id: *mut ParamID) -> tresult;
    }
}

impl IUnitInfoTrait for Instance {
    forward! { units:
        fn getUnitCount() -> i32;
        fn getUnitInfo(index: i32, info: *mut UnitInfo) -> tresult;
        fn getProgramListCount() -> i32;
        fn getProgramListInfo(index: i32, info: *mut ProgramListInfo) -> tresult;
        fn getProgramName(list: i32, index: i32, name: *mut String128) -> tresult;
        fn getProgramInfo(list: i32, index: i32, key: CString, value: *mut String128) -> tresult;
        fn hasProgramPitchNames(list: i32, index: i32) -> tresult;
        fn getProgramPitchName(list: i32, index: i32, key: i16, name: *mut String128) -> tresult;
        fn getSelectedUnit() -> UnitID;
        fn selectUnit(unit: UnitID) -> tresult;
        fn getUnitByBus(media: i32, way: i32, bus: i32, channel: i32, unit: *mut UnitID) -> tresult;
        fn setUnitProgramData(list: i32, index: i32, data: *mut IBStream) -> tresult;
    }
}
