//! What hosts rely on: state, life cycle, parameters, real-time safety, and nothing changing
//! between releases.

mod allocation;
mod arpeggio;
mod clap_calls;
mod clap_starts;
mod declarations;
mod format_2;
mod format_3;
mod frozen;
mod habits;
mod learn;
mod life_cycle;
mod modulation;
mod note_names;
mod presets;
mod profiles;
mod sources;
mod state;
mod steps;
mod vst3;

use testkit::{Audio, Host, Score, cents};

const RATE: f64 = 48_000.0;

/// A patch in which phases, random numbers, envelopes and an LFO all affect the sound.
const RICH: &[(&str, &str)] = &[
    ("Partials", "24"),
    ("Scatter", "60 %"),
    ("Unison", "3"),
    ("Glide", "30 ms"),
    ("Release", "400 ms"),
    ("LFO 1 Shape", "Wander"),
    ("LFO 1 Trigger", "Shared"),
    ("Mod 1 Source", "LFO 1"),
    ("Mod 1 Destination", "Fine Pitch"),
    ("Mod 1 Amount", "30 %"),
];

fn rich_host() -> Host {
    let mut host = Host::new(RATE);
    host.set_all(RICH).reset();
    host
}

/// A short phrase, played from a reset. It is never silent.
fn phrase(host: &mut Host) -> Audio {
    let score = Score::new().on(48).at(0.05).on(61).at(0.15).off(48);
    let audio = host.reset().render(&score, 0.3);
    assert!(audio.peak() > 1e-3 && audio.is_clean());
    audio
}

#[track_caller]
fn assert_pitch(audio: &Audio, hz: f64) {
    let measured = audio.left.pitch_hz();
    assert!(cents(measured, hz).abs() < 0.02, "{measured} Hz, not {hz}");
}
