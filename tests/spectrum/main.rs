//! Each stage of the spectrum and each part of the modulation against its formula, measured on
//! samples from the CLAP plugin.

mod band;
mod filter;
mod levels;
mod lfo;
mod loudness;
mod matrix;
mod noise;
mod phases;
mod ratios;
mod smoothness;
mod stereo;

use serde_json::{Value, json};
use testkit::{Audio, FULL_DB, Host, Score, Settings, db};

const RATE: f64 = 48_000.0;

const A2: u8 = 45;
const A2_HZ: f64 = 110.0;

const FLAT: (&str, &str) = ("Tilt", "0");
const QUADRATURE: (&str, &str) = ("Output", "Quadrature");

fn host(settings: Settings) -> Host {
    let mut host = Host::new(RATE);
    host.set_all(settings);
    host
}

/// Half a second of a held key, after its attack.
fn held(host: &mut Host, key: u8) -> Audio {
    host.reset().render(&Score::new().on(key), 0.55).after(0.05)
}

/// Harmonics of `hz`, as (hertz, amplitude).
fn harmonics(hz: f64, count: u32, amplitude: impl Fn(f64) -> f64) -> Vec<(f64, f64)> {
    (1..=count)
        .map(f64::from)
        .map(|k| (k * hz, amplitude(k)))
        .collect()
}

/// The loudness rule: (hertz, amplitude) to (hertz, dB), with the power of one sine among them.
fn sharing_power(partials: &[(f64, f64)]) -> Vec<(f64, f64)> {
    let power: f64 = partials
        .iter()
        .map(|(_, amplitude)| amplitude * amplitude)
        .sum();
    let level_db = |amplitude: f64| FULL_DB + db(amplitude / power.sqrt());
    partials
        .iter()
        .map(|&(hz, amplitude)| (hz, level_db(amplitude)))
        .collect()
}

/// Partials, as (hertz, dB), after a stage whose gain depends on frequency.
fn scaled(partials: &[(f64, f64)], gain: impl Fn(f64) -> f64) -> Vec<(f64, f64)> {
    partials
        .iter()
        .map(|&(hz, level_db)| (hz, level_db + db(gain(hz))))
        .collect()
}

/// Loads the instance's own state with one field changed: a spectrum or a tuning file.
fn set_field(host: &mut Host, field: &str, text: &str) {
    let mut state: Value = serde_json::from_str(&host.save_json()).unwrap();
    state["fields"][field] = text.into();
    assert!(host.load_json(&state.to_string()));
}

/// Draws the first bars of spectrum `a` or `b`, and clears the rest.
fn draw(host: &mut Host, spectrum: &str, bars: &[f64]) {
    let all: Vec<f64> = (0..1024)
        .map(|index| bars.get(index).copied().unwrap_or(0.0))
        .collect();
    set_field(
        host,
        &format!("spectrum_{spectrum}"),
        &json!(all).to_string(),
    );
}

/// A patch in which every control of the spectrum makes a difference. On A2 it stays below 1.5 kHz.
fn busy_host() -> Host {
    let mut host = host(&[
        ("Partials", "6"),
        ("Damping", "3 dB/s"),
        ("Structure", "Membrane"),
        ("Structure Amount", "50 %"),
        ("Filter", "Low Pass"),
        ("Cutoff", "300 Hz"),
        ("Slope", "12"),
        ("Formant", "50 %"),
        ("Unison", "2"),
    ]);
    draw(&mut host, "b", &[0.2, 1.0, 0.0, 0.5]);
    host
}
