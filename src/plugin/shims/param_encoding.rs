//! Parameters' numeric IDs and values, as each format encodes them. The framework works in single
//! precision, so its step 5 can read 4.99999988, which a host truncates to 4.

use std::sync::LazyLock;

use crate::patch::{Param, Scale};

/// The framework's hash of each parameter's ID.
static IDS: LazyLock<[u32; Param::COUNT]> = LazyLock::new(|| {
    let mix = |hash: u32, byte: u8| hash.wrapping_mul(31).wrapping_add(byte.into());
    Param::ALL.map(|param| param.declaration().id.bytes().fold(0, mix) & (u32::MAX >> 1))
});

/// Computes the IDs, so that the audio thread does not have to.
pub fn prepare() {
    LazyLock::force(&IDS);
}

pub fn id_of(param: Param) -> u32 {
    IDS[param as usize]
}

pub fn param_with(id: u32) -> Option<Param> {
    Some(Param::ALL[IDS.iter().position(|&known| known == id)?])
}

pub fn is_choice(param: Param) -> bool {
    matches!(param.declaration().scale, Scale::Choice(_))
}

/// CLAP counts a stepped parameter in whole steps from 0, and takes any other's position.
pub fn clap_value(param: Param, position: f32) -> f64 {
    let steps = param.declaration().scale.steps();
    steps.map_or(position.into(), |steps| {
        (f64::from(position) * f64::from(steps)).round()
    })
}

pub fn vst3_value(param: Param, position: f32) -> f64 {
    clap_value(param, position) / f64::from(param.declaration().scale.steps().unwrap_or(1))
}
