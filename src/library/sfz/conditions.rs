//! Whether a region sounds with the controllers at their defaults, and on which notes.

use std::ops::RangeInclusive;

use super::controllers::{KEY, KEY_INTERVALS, RANDOM, SUSTAIN_PEDAL, VELOCITY};
use super::opcodes::{Opcodes, Part};
use super::settings::Settings;
use crate::library::fit::Area;
use crate::library::left_out;
use crate::library::number::midi_range;
use crate::library::program::MAX_NAME_CHARS;

/// Conditions on other things than controllers, with their values at rest.
const AT_REST: [(&str, &str, f32); 5] = [
    ("lobend", "hibend", 0.0),
    ("lochanaft", "hichanaft", 0.0),
    ("lopolyaft", "hipolyaft", 0.0),
    ("loprog", "hiprog", 0.0),
    ("lobpm", "hibpm", 120.0),
];

pub fn is_triggered_by_controller(opcodes: &Opcodes) -> bool {
    let names = ["on_locc", "on_hicc", "on_lohdcc", "on_hihdcc"];
    // −1 switches the trigger off.
    (names
        .iter()
        .flat_map(|name| opcodes.indexed(name, Part::Member)))
    .any(|it| it.1 >= 0.0)
}

/// Returns `None` if no note plays the region.
pub fn area(opcodes: &Opcodes, key_offset: i32) -> Option<Area> {
    let key = |name, default| match opcodes.key(name) {
        Some(-1) => -1,
        Some(key) => key + key_offset,
        None => default,
    };
    let velocity = |name, default| opcodes.key(name).unwrap_or(default);
    let range = |low: i32, high: i32, controller: u16, least| {
        let bound = |name| opcodes.member(name, controller).map(|it| it as i32);
        let low = low.max(bound("locc").unwrap_or(0));
        midi_range(low, high.min(bound("hicc").unwrap_or(127)), least)
    };
    Some(Area {
        keys: range(key("lokey", 0), key("hikey", 127), KEY, 0)?,
        velocities: range(velocity("lovel", 1), velocity("hivel", 127), VELOCITY, 1)?,
    })
}

/// What is left out, if the region has a condition that does not hold at the defaults.
pub fn unmet(settings: &Settings) -> Option<&'static str> {
    let Settings {
        opcodes,
        controllers,
        area,
        ..
    } = settings;
    if opcodes.key("sw_previous").is_some_and(|key| key >= 0) {
        return Some(left_out::LEGATO_TRANSITIONS);
    }
    let bounds = [
        ("locc", 127.0),
        ("hicc", 127.0),
        ("lohdcc", 1.0),
        ("hihdcc", 1.0),
    ];
    for (name, full_scale) in bounds {
        for (controller, bound) in opcodes.indexed(name, Part::Member) {
            let position = controllers.position(controller, area.typical()) * full_scale;
            // `hicc1=63` reaches up to where `locc1=64` starts.
            let position = if full_scale > 1.0 {
                (position + 1e-3).floor()
            } else {
                position
            };
            let holds = if name.starts_with("lo") {
                position >= bound
            } else {
                position <= bound
            };
            match controller {
                _ if holds => {}
                VELOCITY | KEY | RANDOM => {}
                SUSTAIN_PEDAL => return Some(left_out::PEDAL_LAYERS),
                _ if KEY_INTERVALS.contains(&controller) => {
                    return Some(left_out::LEGATO_TRANSITIONS);
                }
                _ => return Some(left_out::CONTROLLER_LAYERS),
            }
        }
    }
    let fails = |&(low, high, rest): &(&str, &str, f32)| {
        opcodes.number(low).is_some_and(|it| it > rest)
            || opcodes.number(high).is_some_and(|it| it < rest)
    };
    AT_REST
        .iter()
        .any(fails)
        .then_some(left_out::CONTROLLER_LAYERS)
}

/// The range of a strike's random number in which the region sounds.
pub fn random_range(opcodes: &Opcodes) -> [f32; 2] {
    let low = (opcodes.number("lorand")).or(opcodes.member("locc", RANDOM).map(|it| it / 128.0));
    let high =
        (opcodes.number("hirand")).or(opcodes.member("hicc", RANDOM).map(|it| (it + 1.0) / 128.0));
    let low = low.unwrap_or(0.0).clamp(0.0, 1.0);
    [low, high.unwrap_or(1.0).clamp(low, 1.0)]
}

/// The key switches that a region needs.
#[derive(Clone, Default)]
pub struct Switches {
    /// One of these is the last that was pressed.
    pub last: Option<RangeInclusive<u8>>,
    /// This one is held.
    pub down: Option<u8>,
    /// This one is not held.
    pub up: Option<u8>,
    pub label: Option<String>,
}

impl Switches {
    pub fn of(settings: &Settings) -> Self {
        let key = |name| switch_key(settings, name);
        let range = key("sw_lolast").zip(key("sw_hilast"));
        let last = range.or(key("sw_last").map(|key| (key, key)));
        Self {
            last: last.map(|(low, high)| low..=high),
            down: key("sw_down"),
            up: key("sw_up"),
            label: (settings.opcodes.text("sw_label"))
                .map(|it| it.chars().take(MAX_NAME_CHARS).collect()),
        }
    }
}

pub fn switch_key(settings: &Settings, name: &str) -> Option<u8> {
    u8::try_from(settings.key(name)?)
        .ok()
        .filter(|&key| key <= 127)
}
