//! Argand playing a workload, timed through the CLAP process callback.

use anyhow::{Result, ensure};
use testkit::{Audio, Host, Library, Note, Score, gain};

use super::loading;
use super::workload::*;

const HIGHEST_KEY: u8 = 36;
/// Output below this counts as silence. The slowest preset exceeds it within a second.
const QUIETEST_DB: f64 = -80.0;
/// Gentler than in the moving and the damped workload, whose losses together with the formant's
/// would silence the highest partials.
const COMBINED_STAGES: [(&str, &str); 3] = [
    ("Slope", "6.02"),
    ("Formant", "25 %"),
    ("Damping", "1 dB/s"),
];

pub struct Player {
    pub host: Host,
    workload: Workload,
}

impl Player {
    /// An instance that is set up for the workload, and silent. A setting is any line of a preset.
    pub fn silent(library: &Library, workload: Workload, settings: &[(&str, &str)]) -> Self {
        let key_69_hz = workload.fundamental_hz(0) * (f64::from(69 - HIGHEST_KEY) / 24.0).exp2();
        let mut host = Host::of(library, RATE);
        let is_parameter =
            |(name, _): &(&str, &str)| host.parameters().iter().any(|it| it.name == *name);
        let (parameters, mut lines): (Vec<_>, Vec<_>) =
            settings.iter().copied().partition(is_parameter);
        if workload.motion == Motion::Modulated {
            lines.push(("Mod 9 Source", "LFO 1"));
        }
        if !lines.is_empty() {
            loading::lines(&mut host, &lines).expect("the settings make a preset");
        }
        host.buffer_sizes(&[BUFFER_SAMPLES])
            .set("Voices", "128")
            .set("Key Track", "50 %")
            .set("Frequency", format!("{key_69_hz} Hz"))
            .set("Gain", format!("{GAIN_DB} dB"))
            .set("Tilt", format!("{TILT_DB_PER_OCTAVE}"))
            .set("Partials", workload.partials.to_string())
            .set("Unison", workload.unison.to_string())
            .set("LFO 1 Rate", format!("{VIBRATO_HZ} Hz"));
        match workload.motion {
            Motion::Held | Motion::Modulated => {}
            Motion::Moving | Motion::ZeroDepth => set_in_motion(&mut host, workload.depth()),
            Motion::Damped => damp_and_spread(&mut host),
            Motion::Combined => {
                set_in_motion(&mut host, workload.depth());
                damp_and_spread(&mut host);
                host.set_all(&COMBINED_STAGES);
            }
        }
        host.set_all(&parameters).reset();
        Self { host, workload }
    }

    /// An instance whose notes are down and have settled.
    pub fn playing(library: &Library, workload: Workload, settings: &[(&str, &str)]) -> Self {
        let mut player = Self::silent(library, workload, settings);
        let sound = player.render(SETTLING_SECONDS);
        assert!(sound.peak() > 0.0, "{workload} is silent");
        player
    }

    /// Starts the notes and renders.
    pub fn render(&mut self, seconds: f64) -> Audio {
        self.host.render(&self.chord(), seconds)
    }

    pub fn chord(&self) -> Score {
        Score::new().chord((0..self.workload.voices).map(note))
    }

    /// The seconds that each process call takes, while `buffers` × `BUFFER_SAMPLES` are rendered.
    pub fn time_calls(&mut self, score: &Score, buffers: usize) -> Vec<f64> {
        let mut times = Vec::new();
        let seconds = (buffers * BUFFER_SAMPLES) as f64 / RATE;
        self.host.stream(score, seconds, |buffer| {
            times.push(buffer.elapsed.as_secs_f64())
        });
        times
    }
}

/// Each voice has a key and channel of its own.
pub fn note(voice: usize) -> Note {
    Note::key(HIGHEST_KEY - (voice % PITCHES) as u8).channel((voice / PITCHES) as u8)
}

/// The percentage of one core that it takes to play a score from silence for `seconds`.
pub fn share_of_core(host: &mut Host, score: &Score, seconds: f64) -> Result<f64> {
    let (mut busy_seconds, mut is_heard) = (0.0, false);
    let quietest = gain(QUIETEST_DB) as f32;
    host.reset().stream(score, seconds, |buffer| {
        busy_seconds += buffer.elapsed.as_secs_f64();
        is_heard |= (buffer.left.iter().chain(buffer.right)).any(|it| it.abs() > quietest);
    });
    ensure!(is_heard, "it is silent");
    Ok(100.0 * busy_seconds / seconds)
}

fn damp_and_spread(host: &mut Host) {
    host.set("Damping", format!("{DAMPING_DB_PER_SECOND} dB/s"))
        .set("Spread", format!("{} %", 100.0 * SPREAD));
}

fn set_in_motion(host: &mut Host, depth: f64) {
    // An amount of 100 % is one semitone of Fine Pitch, or the whole range of Cutoff.
    let cutoff_range_octaves = (20_000.0f64 / 20.0).log2();
    let percent = |amount: f64| format!("{} %", 100.0 * depth * amount);
    host.set("Filter", "Low Pass")
        .set("Slope", "12.04")
        .set("Cutoff", format!("{CUTOFF_HZ} Hz"))
        .set("Mod 1 Source", "LFO 1")
        .set("Mod 1 Destination", "Fine Pitch")
        .set("Mod 1 Amount", percent(VIBRATO_SEMITONES))
        .set("LFO 2 Rate", format!("{SWEEP_HZ} Hz"))
        .set("Mod 2 Source", "LFO 2")
        .set("Mod 2 Destination", "Cutoff")
        .set(
            "Mod 2 Amount",
            percent(SWEEP_OCTAVES / cutoff_range_octaves),
        );
}
