//! Saved state holds everything, and a bad one changes nothing.

use serde_json::{Value, json};
use testkit::{Host, Score, clap_state, db, key_hz};

use crate::{RATE, assert_pitch, phrase, rich_host};

/// A state as JSON.
#[derive(Clone, Debug, PartialEq)]
pub struct Saved(pub Value);

impl Saved {
    pub fn of(host: &mut Host) -> Self {
        Self(serde_json::from_str(&host.save_json()).unwrap())
    }

    /// Sets `params` or `fields` entries; null removes one.
    pub fn with(mut self, table: &str, key: &str, value: impl Into<Value>) -> Self {
        let table = self.0[table].as_object_mut().unwrap();
        match value.into() {
            Value::Null => table.remove(key),
            value => table.insert(key.into(), value),
        };
        self
    }

    pub fn load_into(&self, host: &mut Host) -> bool {
        host.load_json(&self.0.to_string())
    }
}

/// 1024 levels, of which the first are given and the rest are zero.
fn spectrum(first: &[f64]) -> String {
    let mut levels = first.to_vec();
    levels.resize(1024, 0.0);
    json!(levels).to_string()
}

/// Three partials at 1, 0 and ¼, in five equal steps to the octave with key 69 at 400 Hz.
pub fn drawn_and_tuned() -> Saved {
    let scale = "! five.scl\nFünf \"Stufen\"\n5\n240.\n480.\n720.\n960.\n2/1\n";
    Saved::of(Host::new(RATE).set("Partials", "3").set("Tilt", "0"))
        .with("fields", "spectrum_a", spectrum(&[1.0, 0.0, 0.25]))
        .with("fields", "spectrum_b", spectrum(&[0.0, 0.5]))
        .with("fields", "scale", scale)
        .with("fields", "mapping", "0\n0\n127\n69\n69\n400.0\n0\n")
        .with("fields", "preset_name", "../Glöckchen <b>")
        .with("fields", "window_size", "1234x777")
}

#[test]
fn a_state_brings_its_spectra_and_tuning_with_no_file_at_hand() {
    let mut host = Host::new(RATE);
    assert!(drawn_and_tuned().load_into(&mut host));
    let audio = host.render(&Score::new().on(70), 1.0).after(0.3);

    let hz = 400.0 * 2f64.powf(0.2);
    assert_pitch(&audio, hz);
    assert!(audio.left.level_db(2.0 * hz) < -110.0);
    let third = audio.left.level_db(3.0 * hz) - audio.left.level_db(hz);
    assert!((third - db(0.25)).abs() < 0.01, "{third} dB");
}

#[test]
fn a_scales_reference_pitch_is_obeyed_but_not_in_a_project_saved_before_it_was_read() {
    let scale = "Octaves\n1\n2/1\n! @ABL REFERENCE_PITCH 3 0 250.0\n";
    let first = serde_json::from_str(include_str!("../fixtures/state-1.json")).unwrap();
    let mut older = Saved::of(&mut Host::new(RATE)).with("fields", "scale", scale);
    let newer = older.clone();
    let is_old = |id: &String| Value::get(&first, "params").unwrap().get(id).is_some();
    (older.0["params"].as_object_mut().unwrap()).retain(|id, _| is_old(id));

    for (state, hz, format) in [(newer, 250.0, "2"), (older, key_hz(60), "1")] {
        let mut host = Host::new(RATE);
        assert!(state.load_into(&mut host));
        let again = Saved::of(&mut host);
        assert_eq!(again.0["fields"]["format"], format);
        assert!(again.load_into(&mut host));
        assert_pitch(&host.render(&Score::new().on(60), 1.0).after(0.3), hz);
    }
}

#[test]
fn a_loaded_state_is_saved_again_whole() {
    let mut host = Host::new(RATE);
    assert!(drawn_and_tuned().load_into(&mut host));
    assert_eq!(Saved::of(&mut host), drawn_and_tuned());
}

#[test]
fn another_instance_plays_the_same_samples_and_saves_the_same_bytes() {
    let (mut first, mut second) = (rich_host(), Host::new(RATE));
    let mut random = fastrand::Rng::with_seed(3);
    for parameter in first.parameters().to_vec() {
        first.set(&parameter.name, 0.2 + 0.3 * random.f64());
    }
    let state = first.save_state();
    assert!(second.load_state(&state));
    assert_eq!(second.save_state(), state);

    let [a, b] = [first, second].map(|mut host| host.reset().render(&Score::new().on(60), 0.3));
    assert!(a.peak() > 0.0);
    assert_eq!(a.first_difference(&b), None);
}

#[test]
fn playing_and_modulation_leave_no_mark_on_the_state() {
    let mut host = rich_host();
    let before = host.save_state();
    host.render(&Score::new().on(60).cc(0, 7, 3).modulate("Tilt", 0.2), 0.1);
    assert_eq!(host.save_state(), before);
}

#[test]
fn what_a_state_lacks_goes_to_its_default_and_what_is_unknown_is_ignored() {
    let mut host = Host::new(RATE);
    assert!(drawn_and_tuned().load_into(&mut host));
    let sparse = json!({
        "params": { "transpose": { "i32": 12 }, "yet_to_come": { "f32": 7.0 } },
        "fields": { "format": "1", "yet_to_come": "?" },
    });
    assert!(Saved(sparse).load_into(&mut host));

    let expected = Saved::of(Host::new(RATE).set("Transpose", "12"));
    assert_eq!(Saved::of(&mut host), expected);
    assert_pitch(
        &host.render(&Score::new().on(60), 1.0).after(0.3),
        key_hz(72),
    );
}

/// Each state is refused, and afterwards the instrument saves and sounds as it did before.
fn assert_refused(states: impl IntoIterator<Item = Vec<u8>>) {
    let mut host = rich_host();
    let (saved, sound) = (host.save_state(), phrase(&mut host));
    for (index, state) in states.into_iter().enumerate() {
        assert!(!host.load_state(&state), "state {index} was accepted");
        assert!(host.save_state() == saved, "state {index} left a mark");
    }
    assert_eq!(phrase(&mut host).first_difference(&sound), None);
}

#[test]
fn a_state_cut_short_is_refused() {
    let whole = clap_state(&drawn_and_tuned().0.to_string());
    let lengths = (0..whole.len()).step_by(499).chain([7, 8, whole.len() - 1]);
    assert_refused(lengths.map(|length| whole[..length].to_vec()));
}

#[test]
fn garbage_is_refused() {
    let mut random = fastrand::Rng::with_seed(4);
    let noise = (0..8).map(|_| (0..4096).map(|_| random.u8(..)).collect());
    let nested = "[".repeat(100_000);
    let texts = ["", "null", "{}", r#"{"params":{},"fields":{}}"#, &nested];
    assert_refused(noise.chain(texts.map(clap_state)));
}

#[test]
fn a_value_that_a_parameter_cannot_have_is_refused() {
    let template = drawn_and_tuned().with("params", "gain", "GAIN");
    let template = template
        .with("params", "algorithm", "ALGORITHM")
        .0
        .to_string();
    let state = |gain: &str, algorithm: &str| {
        let json = template.replace(r#""GAIN""#, &format!("{{{gain}}}"));
        clap_state(&json.replace(r#""ALGORITHM""#, &format!("{{{algorithm}}}")))
    };
    let (gain, algorithm) = (r#""f32":0.5"#, r#""i32":4"#);
    assert!(Host::new(RATE).load_state(&state(gain, algorithm)));

    let numbers = ["NaN", "null", "1e39", "1.001", "-0.001"].map(|it| format!(r#""f32":{it}"#));
    let types = [r#""i32":1"#, r#""bool":true"#, r#""string":"0.5""#];
    let gains = numbers.iter().map(String::as_str).chain(types);
    let algorithms = [r#""i32":5"#, r#""i32":-1"#, r#""f32":0.5"#];
    assert_refused(
        (gains.map(|gain| state(gain, algorithm))).chain(algorithms.map(|it| state(gain, it))),
    );
}

#[test]
fn a_newer_format_or_a_broken_field_is_refused() {
    let faults: [(&str, Value); _] = [
        ("format", "4".into()),
        ("format", "one".into()),
        ("format", Value::Null),
        ("spectrum_a", "[1,0.5]".into()),
        ("spectrum_a", spectrum(&[1.5]).into()),
        ("spectrum_a", spectrum(&[1e39]).into()),
        ("spectrum_b", spectrum(&[0.5]).replace("0.5", "NaN").into()),
        ("spectrum_b", (spectrum(&[]) + &" ".repeat(1 << 16)).into()),
        ("scale", "short\n3\n2/1\n".into()),
        (
            "scale",
            ("long\n1\n2/1\n".to_owned() + &"!\n".repeat(2 << 20)).into(),
        ),
        ("mapping", "twelve".into()),
        ("pick_up", "maybe".into()),
        ("preset_name", "n".repeat(5000).into()),
        ("preset_name", 7.into()),
        ("window_size", "0x600".into()),
        ("window_size", "900x4000000000".into()),
    ];
    let good = drawn_and_tuned();
    assert_refused(
        faults.map(|(key, text)| clap_state(&good.clone().with("fields", key, text).0.to_string())),
    );
}
