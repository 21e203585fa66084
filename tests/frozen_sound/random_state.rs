//! States with every control at random, which reach what no preset does.

use std::fs;
use std::ops::RangeInclusive;

use fastrand::Rng;
use serde_json::{Value, json};
use testkit::clack_extensions::params::ParamInfoFlags;
use testkit::{Host, Parameter};

use crate::{in_project, phrase};

/// Over their whole ranges, these would leave most states silent or slow to render.
const NARROWED_POSITIONS: [(&str, f64, f64); 10] = [
    ("Frequency", 0.4, 0.6),
    ("Transpose", 0.35, 0.65),
    ("Gain", 0.4, 0.8),
    ("Attack", 0.0, 0.35),
    ("Partials", 0.0, 0.2),
    ("Tilt", 0.4, 1.0),
    ("Damping", 0.0, 0.5),
    ("Cutoff", 0.35, 0.85),
    ("Slope", 0.0, 0.7),
    ("Position", 0.0, 0.2),
];

/// Each of these masks many other controls, so only one state in three moves it from its default.
const RARELY_MOVED: [&str; 10] = [
    "Word Length",
    "Drone",
    "Voices",
    "Voice Mode",
    "Key Track",
    "Breath",
    "Strike",
    "Chorus",
    "Delay",
    "Reverb",
];

const SCALE: &str = "Seven just steps\n7\n9/8\n5/4\n4/3\n3/2\n5/3\n15/8\n2/1\n";

const LATER_SLOTS: RangeInclusive<u32> = 9..=32;
const LATER_SOURCES: [&str; 16] = [
    "Velocity",
    "Key",
    "Mod Wheel",
    "Pressure",
    "CC 74",
    "Random",
    "Mod Envelope",
    "LFO 1",
    "LFO 2",
    "LFO 3",
    "LFO 4",
    "Envelope 3",
    "Release Velocity",
    "Pitch Bend",
    "Macro 1",
    "CC 64",
];

/// Every parameter of the plugin under test is moved, so that plugin must be the release's build.
pub fn random_state(seed: u64, format: u32) -> String {
    let (mut random, mut host) = (Rng::with_seed(seed), Host::new(phrase::RATE));
    for parameter in host.parameters().to_vec() {
        let name = parameter.name.as_str();
        let narrowed = NARROWED_POSITIONS.iter().find(|it| it.0 == name);
        let &(_, low, high) = narrowed.unwrap_or(&("", 0.0, 1.0));
        if random.u8(..3) == 0 || !RARELY_MOVED.contains(&name) {
            host.set(name, low + (high - low) * random.f64());
        }
    }
    let mut state: Value = serde_json::from_str(&host.save_json()).unwrap();
    for spectrum in ["spectrum_a", "spectrum_b"] {
        let levels = (0..1024).map(|_| f64::from(random.u8(..=4)) / 4.0);
        state["fields"][spectrum] = json!(Vec::from_iter(levels)).to_string().into();
    }
    if seed.is_multiple_of(4) {
        state["fields"]["scale"] = SCALE.into();
    }
    if format >= 2 {
        let fields = &mut state["fields"];
        add_later_routes(fields, &host, &mut random);
        add_curves(fields, &mut random);
        add_recordings(fields, seed);
    }
    state.to_string()
}

/// Fills about a third of the slots: all of them would hold most controls at an end of their range.
fn add_later_routes(fields: &mut Value, host: &Host, random: &mut Rng) {
    let is_continuous = |it: &&Parameter| !it.flags.contains(ParamInfoFlags::IS_STEPPED);
    let destinations = Vec::from_iter(host.parameters().iter().filter(is_continuous));
    for slot in LATER_SLOTS {
        let [source, via] = [(); 2].map(|()| random.choice(LATER_SOURCES).unwrap());
        let destination = &random.choice(&destinations).unwrap().name;
        if random.u8(..3) == 0 {
            fields[format!("mod_{slot}_source")] = source.into();
            fields[format!("mod_{slot}_via")] = if random.bool() { via } else { "Off" }.into();
            fields[format!("mod_{slot}_destination")] = destination.as_str().into();
        }
    }
}

fn add_curves(fields: &mut Value, random: &mut Rng) {
    for lfo in 1..=4 {
        let point = |phase| format!("{phase} {}", f64::from(random.i8(-4..=4)) / 4.0);
        fields[format!("lfo_{lfo}_curve")] = [0.0, 0.2, 0.5, 0.6, 1.0].map(point).join("; ").into();
    }
}

/// A state holds its recordings in full, so these are small ones.
fn add_recordings(fields: &mut Value, seed: u64) {
    let read = |path: &str| fs::read_to_string(in_project(path)).unwrap();
    let [glass, tabla] = ["glass", "tabla"].map(|it| read(&format!("presets/models/{it}.model")));
    let state: Value = serde_json::from_str(&read("tests/fixtures/state-2.json")).unwrap();
    let [glass, tabla] = [&glass, &tabla].map(|it| Some(it.trim_end()));
    let tone = state["fields"]["recording_a"].as_str();
    let pairs = [
        [tone, None],
        [None, tabla],
        [glass, tone],
        [None, None],
        [tone, tabla],
        [None, tone],
    ];
    let pair = pairs[seed as usize % pairs.len()];
    for (key, recording) in ["recording_a", "recording_b"].into_iter().zip(pair) {
        if let Some(recording) = recording {
            fields[key] = recording.into();
        }
    }
}
