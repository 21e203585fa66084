//! The note expressions that Argand supports, and which of them an MPE controller moves. The
//! framework offers two more, gives the volume a default of +6 dB, and has no such mapping.

use std::slice;

use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::NoteExpressionTypeIDs_::*;
use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::NoteExpressionTypeInfo_::NoteExpressionTypeFlags_ as Flags;
use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::*;
use nice_plug::wrapper::vst3::vst3::Steinberg::{kInvalidArgument, kResultOk, tresult};

use super::instance::Instance;
use super::{to_tresult, utf16};
use crate::engine::Expression;

/// VST3 predefines none for pressure.
const PRESSURE_ID: u32 = kCustomStart;

/// For a controller's sideways movement, its forward movement and its pressure.
const PHYSICAL: [u32; 3] = [kTuningTypeID, kBrightnessTypeID, PRESSURE_ID];

struct ExpressionType {
    id: u32,
    expression: Expression,
    title: &'static str,
    unit: &'static str,
    /// The engine's value is `span * (value - zero)`. The ranges are those of `ivstnoteexpression.h`.
    span: f64,
    zero: f64,
    default: f64,
}

#[rustfmt::skip]
const TYPES: [ExpressionType; 5] = [
    ExpressionType { id: kVolumeTypeID, expression: Expression::Volume, title: "Volume", unit: "dB", span: 4.0, zero: 0.0, default: 0.25 },
    ExpressionType { id: kPanTypeID, expression: Expression::Pan, title: "Pan", unit: "%", span: 2.0, zero: 0.5, default: 0.5 },
    ExpressionType { id: kTuningTypeID, expression: Expression::Tuning, title: "Tuning", unit: "semitones", span: 240.0, zero: 0.5, default: 0.5 },
    ExpressionType { id: kBrightnessTypeID, expression: Expression::Brightness, title: "Brightness", unit: "%", span: 1.0, zero: 0.0, default: 0.0 },
    ExpressionType { id: PRESSURE_ID, expression: Expression::Pressure, title: "Pressure", unit: "%", span: 1.0, zero: 0.0, default: 0.0 },
];

fn type_with(id: u32) -> Option<&'static ExpressionType> {
    TYPES.iter().find(|kind| kind.id == id)
}

/// Converts a host's type ID and value to the engine's expression and value.
pub fn convert(id: u32, value: f64) -> Option<(Expression, f32)> {
    type_with(id).map(|it| (it.expression, (it.span * (value - it.zero)) as f32))
}

impl ExpressionType {
    fn shown(&self, value: f64) -> f64 {
        let amount = self.span * (value - self.zero);
        match self.expression {
            Expression::Volume => 20.0 * amount.log10(),
            Expression::Tuning => amount,
            _ => 100.0 * amount,
        }
    }

    fn read(&self, text: &str) -> Option<f64> {
        let number = text.trim().trim_end_matches(self.unit).trim_end();
        let shown: f64 = number.replace(',', ".").parse().ok()?;
        let amount = match self.expression {
            Expression::Volume => 10f64.powf(shown / 20.0),
            Expression::Tuning => shown,
            _ => shown / 100.0,
        };
        (!amount.is_nan()).then(|| (amount / self.span + self.zero).clamp(0.0, 1.0))
    }
}

impl INoteExpressionControllerTrait for Instance {
    unsafe fn getNoteExpressionCount(&self, bus: i32, _channel: i16) -> i32 {
        if bus == 0 { TYPES.len() as i32 } else { 0 }
    }

    unsafe fn getNoteExpressionInfo(
        &self,
        bus: i32,
        _channel: i16,
        index: i32,
        info: *mut NoteExpressionTypeInfo,
    ) -> tresult {
        let Some(kind) = (TYPES.get(index as usize)).filter(|_| bus == 0 && !info.is_null()) else {
            return kInvalidArgument;
        };
        let bipolar = if kind.zero > 0.0 {
            Flags::kIsBipolar
        } else {
            0
        };
        let answer = NoteExpressionTypeInfo {
            typeId: kind.id,
            title: utf16(kind.title),
            shortTitle: utf16(kind.title),
            units: utf16(kind.unit),
            unitId: kNoParentUnitId,
            valueDesc: NoteExpressionValueDescription {
                defaultValue: kind.default,
                minimum: 0.0,
                maximum: 1.0,
                stepCount: 0,
            },
            associatedParameterId: kNoParamId,
            flags: (Flags::kIsAbsolute | bipolar) as _,
        };
        // SAFETY: the host provides the room.
        unsafe { info.write(answer) };
        kResultOk
    }

    unsafe fn getNoteExpressionStringByValue(
        &self,
        _bus: i32,
        _channel: i16,
        id: u32,
        value: f64,
        text: *mut String128,
    ) -> tresult {
        let kind = type_with(id).filter(|_| !text.is_null());
        // SAFETY: the host provides the room.
        let write =
            |it: &ExpressionType| unsafe { text.write(utf16(&format!("{:.2}", it.shown(value)))) };
        to_tresult(kind.map(write).is_some())
    }

    unsafe fn getNoteExpressionValueByString(
        &self,
        _bus: i32,
        _channel: i16,
        id: u32,
        text: *const TChar,
        value: *mut f64,
    ) -> tresult {
        if text.is_null() || value.is_null() {
            return kInvalidArgument;
        }
        // SAFETY: the host's text ends in a zero, and it provides the room for the value.
        unsafe {
            let length = (0..128).take_while(|&index| *text.add(index) != 0).count();
            let text = String::from_utf16_lossy(slice::from_raw_parts(text, length));
            let read = type_with(id).and_then(|kind| kind.read(&text));
            to_tresult(read.map(|read| value.write(read)).is_some())
        }
    }
}

impl INoteExpressionPhysicalUIMappingTrait for Instance {
    unsafe fn getPhysicalUIMapping(
        &self,
        bus: i32,
        _channel: i16,
        list: *mut PhysicalUIMapList,
    ) -> tresult {
        // SAFETY: the host's list holds as many entries as it says.
        let entries = unsafe {
            match list.as_ref().filter(|list| bus == 0 && !list.map.is_null()) {
                Some(list) => slice::from_raw_parts_mut(list.map, list.count as usize),
                None => return kInvalidArgument,
            }
        };
        for entry in entries {
            let id = PHYSICAL.get(entry.physicalUITypeID as usize);
            entry.noteExpressionTypeID = id.copied().unwrap_or(kInvalidTypeID);
        }
        kResultOk
    }
}
