//! What projects and presets rely on, checked against files of format 1. A failure here
//! means that someone's song has changed: revert the code, and never edit a fixture.

use std::path::Path;
use std::process::Command;

use testkit::clack_extensions::params::ParamInfoFlags;
use testkit::{Host, Library, Parameter, Score};

use crate::RATE;
use crate::state::Saved;

/// Lists with more steps than this are sampled like curves.
const MAX_CHOICES: f64 = 32.0;
pub const IDENTITY: &str = include_str!("../fixtures/identity.txt");

fn state_1() -> Saved {
    Saved(serde_json::from_str(include_str!("../fixtures/state-1.json")).unwrap())
}

/// The ID that states use is the one entry that changes when the parameter does.
fn state_id(host: &mut Host, parameter: &Parameter) -> String {
    let [low, high] = [0.0, 1.0].map(|end| Saved::of(host.set(&parameter.name, end)));
    let mut entries = low.0["params"].as_object().unwrap().iter();
    let changed = entries.find(|&(id, value)| high.0["params"][id] != *value);
    changed.unwrap().0.clone()
}

/// A line of `parameters.txt`.
fn describe(host: &mut Host, parameter: &Parameter) -> String {
    let Parameter { name, min, max, .. } = parameter;
    let is_stepped = parameter.flags.contains(ParamInfoFlags::IS_STEPPED);
    let steps = if is_stepped && *max <= MAX_CHOICES {
        *max as u32
    } else {
        4
    };
    let values = (0..=steps).map(|step| min + (max - min) * f64::from(step) / f64::from(steps));
    let texts: Vec<_> = values
        .map(|value| host.value_to_text(name, value))
        .collect();
    format!(
        "{} | {} | {name} | {min}{}{max} | {} | {}",
        state_id(host, parameter),
        parameter.id.get(),
        if is_stepped { " by 1 to " } else { " to " },
        host.value_to_text(name, parameter.default),
        texts.join("; "),
    )
}

#[test]
fn the_clap_plugin_keeps_its_id_and_name() {
    let factory = Library::under_test().entry.get_plugin_factory().unwrap();
    let plugin = factory.plugin_descriptors().next().unwrap();
    for (key, text) in [("CLAP ID", plugin.id()), ("Name", plugin.name())] {
        let line = format!("{key} = {}", text.unwrap().to_string_lossy());
        assert!(IDENTITY.lines().any(|frozen| frozen == line), "{line}");
    }
}

#[test]
fn every_parameter_keeps_its_ids_name_range_default_curve_and_choices() {
    let mut host = Host::new(RATE);
    let parameters = host.parameters().to_vec();
    let lines: Vec<_> = parameters
        .iter()
        .map(|it| describe(&mut host, it))
        .collect();
    println!("The parameters now:\n{}", lines.join("\n"));

    let frozen = include_str!("../fixtures/parameters.txt").lines();
    let frozen: Vec<_> = frozen.filter(|line| !line.starts_with('#')).collect();
    assert!(!frozen.is_empty());
    for line in frozen {
        assert!(lines.iter().any(|now| now == line), "changed: {line}");
    }
}

/// The lines of the preset that name a parameter. The state has the same values.
fn preset_1_settings() -> impl Iterator<Item = (&'static str, &'static str)> {
    let lines = include_str!("../fixtures/preset-1.argand").lines();
    let settings = lines.skip_while(|line| *line != "# Parameters");
    settings.filter_map(|line| line.split_once(" = "))
}

#[test]
fn a_state_of_format_1_loads_whole() {
    let (mut host, state) = (Host::new(RATE), state_1());
    assert!(state.load_into(&mut host));
    let settings: Vec<_> = preset_1_settings().chain([("MPE", "On")]).collect();
    assert_eq!(settings.len(), state.0["params"].as_object().unwrap().len());
    for (name, text) in settings {
        assert_eq!(host.text(name), text, "{name}");
        assert_ne!(host.value(name), host.parameter(name).default, "{name}");
    }
    let saved = Saved::of(&mut host);
    for (key, text) in state.0["fields"].as_object().unwrap() {
        assert_eq!(&saved.0["fields"][key], text, "{key}");
    }
}

/// The left channel of half a second of key 57, from the program and a preset among the fixtures.
pub fn rendered(preset: &str) -> Vec<f32> {
    let folder = tempfile::tempdir().unwrap();
    let wav = folder.path().join("note.wav");
    let preset = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/fixtures")
        .join(preset);
    let run = Command::new(env!("CARGO_BIN_EXE_argand"))
        .args(["render", "--note", "57", "--seconds", "0.5", "--preset"])
        .args([&preset, Path::new("--output"), &wav])
        .output()
        .unwrap();
    assert!(run.status.success(), "{run:?}");
    let samples = hound::WavReader::open(wav).unwrap().into_samples::<f32>();
    samples.step_by(2).map(Result::unwrap).collect()
}

#[test]
fn a_preset_of_format_1_sounds_like_the_state_with_its_values() {
    let left = rendered("preset-1.argand");

    // A preset holds neither the tuning nor MPE.
    let mut state = state_1().with("params", "mpe", ());
    state = state
        .with("fields", "scale", ())
        .with("fields", "mapping", ());
    let mut host = Host::new(RATE);
    assert!(state.load_into(&mut host));
    let expected = host.reset().render(&Score::new().on(57), 0.5).left;
    assert!(expected.peak() > 1e-3);
    assert!(left[..expected.len()] == expected[..]);
}
