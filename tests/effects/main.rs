//! Chorus, delay and reverb, measured on samples from the CLAP plugin.

mod chorus;
mod delay;
mod mixing;
mod reverb;
mod steadiness;
mod tails;

use testkit::{Audio, Host, Score, Settings, db};

const RATE: f64 = 48_000.0;

const EFFECTS: [&str; 3] = ["Chorus", "Delay", "Reverb"];

/// Settings that turn on every stage of every effect.
const ALL_THREE: Settings = &[
    ("Chorus", "40 %"),
    ("Delay", "40 %"),
    ("Delay Time", "130 ms"),
    ("Delay Tone", "-30 %"),
    ("Delay Ping-Pong", "On"),
    ("Reverb", "40 %"),
    ("Reverb Time", "1 s"),
    ("Reverb Pre-Delay", "15 ms"),
];

/// Key 69 plays `Frequency`.
const A4: u8 = 69;

/// An instance that starts from these settings, and does not glide to them.
fn host_at(sample_rate: f64, settings: &[Settings]) -> Host {
    let mut host = Host::new(sample_rate);
    host.set_all(&settings.concat()).reset();
    host
}

fn host(settings: &[Settings]) -> Host {
    host_at(RATE, settings)
}

/// Lets `Macro 1` turn a control through its whole travel. Only a state can hold that route.
fn route_macro(host: &mut Host, control: &str) {
    let saved = host.set("Mod 9 Amount", "100 %").save_json();
    let mut state: serde_json::Value = serde_json::from_str(&saved).unwrap();
    state["fields"]["mod_9_source"] = "Macro 1".into();
    state["fields"]["mod_9_destination"] = control.into();
    assert!(host.load_json(&state.to_string()));
}

/// With [`blip`], a few milliseconds of 1 kHz.
const BLIP: Settings = &[
    ("Frequency", "1000 Hz"),
    ("Attack", "1 ms"),
    ("Release", "4 ms"),
];

fn blip() -> Score {
    Score::new().on(A4).at(0.001).off(A4)
}

/// The mean power of the two channels.
fn level_db(audio: &Audio) -> f64 {
    db(audio.left.rms().hypot(audio.right.rms()) / 2f64.sqrt())
}

/// The normalised correlation, from −1 to 1.
fn correlation(audio: &Audio) -> f64 {
    let products = (audio.left.iter().zip(audio.right.iter())).map(|(a, b)| f64::from(a * b));
    products.sum::<f64>() / audio.left.len() as f64 / (audio.left.rms() * audio.right.rms())
}
