//! What a group's effects leave for its regions: a gain and a low-pass filter.

use super::preset::Element;
use crate::library::fit::Area;
use crate::library::left_out::{self, LeftOut};
use crate::library::number::gain_of_decibels;
use crate::model::LowPass;

pub struct Effects {
    pub gain: f32,
    pub low_pass: Option<LowPass>,
    pub left_out: LeftOut,
}

pub fn combine<'a>(chain: impl Iterator<Item = &'a Element>) -> Effects {
    let mut effects = Effects {
        gain: 1.0,
        low_pass: None,
        left_out: LeftOut::new(),
    };
    let everywhere = Area {
        keys: 0..=127,
        velocities: 1..=127,
    };
    for effect in chain.filter(|it| !it.is_off("enabled")) {
        let hertz = effect.number("frequency").unwrap_or(22_000.0);
        match effect.text("type").unwrap_or_default() {
            "gain" if effect.text("levelUnit") == Some("linear") => {
                effects.gain *= effect.number("level").unwrap_or(1.0).clamp(0.0, 8.0);
            }
            "gain" => {
                effects.gain *= gain_of_decibels(effect.number("level").unwrap_or(0.0).min(24.0))
            }
            // Despite its name, `lowpass_4pl` is the same two-pole filter as `lowpass`.
            kind @ ("lowpass" | "lowpass_4pl" | "lowpass_1pl") => {
                let poles = if kind == "lowpass_1pl" { 1 } else { 2 };
                let q = effect.number("resonance").unwrap_or(0.7);
                let Some(filter) = everywhere.low_pass(poles, q, |_| hertz) else {
                    continue;
                };
                effects
                    .left_out
                    .extend(effects.low_pass.map(|_| left_out::OTHER_FILTERS));
                let lower = effects.low_pass.filter(|it| it.hertz < filter.hertz);
                effects.low_pass = lower.or(Some(filter));
            }
            "highpass" if hertz <= 30.0 => {}
            "highpass" | "bandpass" | "notch" | "peak" => {
                effects.left_out.extend([left_out::OTHER_FILTERS])
            }
            "reverb" if effect.number("wetLevel").is_none() => {}
            _ if effect.number("wetLevel").or(effect.number("mix")) == Some(0.0) => {}
            _ => effects.left_out.extend([left_out::EFFECTS]),
        }
    }
    effects
}
