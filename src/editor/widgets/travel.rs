//! A control's travel, from 0 to 1. It equals the parameter's position, except for integers with a
//! wide range, which the control maps logarithmically.

use crate::patch::{Param, Scale};

/// The maximum of an integer parameter that starts at 1 and is too wide for a linear control.
fn wide_count(param: Param) -> Option<f64> {
    match param.declaration().scale {
        Scale::Whole(1, most) if most > 100 => Some(most.into()),
        _ => None,
    }
}

pub fn travel_of(param: Param, position: f32) -> f32 {
    wide_count(param).map_or(position, |most| param.value_at(position).log(most) as f32)
}

pub fn position_at(param: Param, travel: f32) -> f32 {
    wide_count(param).map_or(travel, |most| param.position_of(most.powf(travel.into())))
}

/// Where the lit part of a control starts: the middle if its range is centred on zero.
pub fn origin(param: Param) -> f32 {
    let (min, max) = param.declaration().scale.range();
    if min == -max { 0.5 } else { 0.0 }
}
