//! What a sounding region asks for, at the defaults, that is not carried over.

use super::controllers::SUSTAIN_PEDAL;
use super::envelope::{low_pass, low_pass_poles};
use super::opcodes::Part;
use super::playback::obeys_pedal;
use super::settings::Settings;
use crate::library::left_out::{self, LeftOut};

/// A high-pass filter below this is not heard.
const LOWEST_HEARD_HERTZ: f32 = 30.0;

pub fn list(settings: &Settings, found: &mut LeftOut) {
    let opcodes = settings.opcodes;
    let has_filter = opcodes.text("cutoff").is_some();
    for name in opcodes.names() {
        if let Some((feature, neutral)) = feature(name)
            && (has_filter || feature != left_out::FILTER_SWEEPS)
            && !found.contains(feature)
            && (settings.constant(name, neutral) - neutral).abs() > 0.01
        {
            found.insert(feature);
        }
    }
    let is_other_filter = |suffix: &str| {
        let is_high_pass = opcodes
            .word(&format!("fil{suffix}_type"))
            .starts_with("hpf");
        low_pass_poles(settings, suffix).is_none()
            && (opcodes.number(&format!("cutoff{suffix}")))
                .is_some_and(|hertz| !is_high_pass || hertz > LOWEST_HEARD_HERTZ)
    };
    let has_two_low_passes = low_pass(settings, "2").is_some() && low_pass(settings, "").is_some();
    if is_other_filter("") || is_other_filter("2") || has_two_low_passes {
        found.insert(left_out::OTHER_FILTERS);
    }
    // Argand's pedal holds the note, which is near to what the full pedal does in such a file.
    if !obeys_pedal(settings)
        && opcodes
            .part("ampeg_release", Part::Depth(SUSTAIN_PEDAL))
            .is_some()
    {
        found.insert(left_out::HALF_PEDALLING);
    }
    if opcodes.number("count").is_some_and(|it| it > 1.0) {
        found.insert(left_out::REPEATS);
    }
}

/// The feature that an opcode belongs to, and the value at which it has no effect.
fn feature(name: &str) -> Option<(&'static str, f32)> {
    let (family, rest) = name.split_once('_').unwrap_or((name, ""));
    let family = family.trim_end_matches(|c: char| c.is_ascii_digit());
    let feature = match (family, rest) {
        ("width", "") => return Some((left_out::STEREO_WIDTH, 100.0)),
        ("bend", "up") | ("bendup", "") => return Some((left_out::BEND_RANGE, 200.0)),
        ("pitchlfo", "depth") | ("lfo", "pitch") => left_out::VIBRATO,
        ("amplfo", "depth") | ("lfo", "volume" | "amplitude" | "pan") => left_out::TREMOLO,
        ("fillfo" | "fileg", "depth") | ("fileg", "vel2depth") | ("lfo" | "eg", "cutoff") => {
            left_out::FILTER_SWEEPS
        }
        ("pitcheg", "depth" | "vel2depth") | ("eg", "pitch") => left_out::PITCH_ENVELOPES,
        ("eg", "ampeg" | "amplitude" | "volume")
        | ("ampeg", "attack_shape" | "decay_shape" | "release_shape") => left_out::ENVELOPE_SHAPES,
        ("eq", "gain" | "vel2gain") => left_out::EQUALISERS,
        ("amp" | "pitch" | "delay" | "offset" | "fil" | "pan", "random") => {
            left_out::RANDOM_VARIATION
        }
        ("var", "cutoff") | ("pan", "keytrack" | "veltrack") => left_out::MODULATION,
        ("loop", "count") => left_out::REPEATS,
        _ => return None,
    };
    Some((feature, 0.0))
}
