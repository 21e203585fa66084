//! The phrase that every frozen sound plays: low, middle and high notes, soft and hard, with the
//! wheels, pressure, CC 74 and the pedal.

use std::fs;
use std::path::Path;
use std::process::Command;

use testkit::{Audio, Host, Score, Signal, midi_file};

pub const RATE: f64 = 48_000.0;
pub const SECONDS: f64 = 3.0;

/// Milliseconds, and a MIDI message.
const MESSAGES: [(u32, &[u8]); 21] = [
    (0, &[0x90, 38, 110]),
    (550, &[0x90, 60, 45]),
    (600, &[0x80, 38, 64]),
    (700, &[0x90, 64, 80]),
    (700, &[0x90, 69, 127]),
    (1100, &[0xB0, 1, 50]),
    (1200, &[0xD0, 90]),
    (1300, &[0xB0, 1, 127]),
    (1400, &[0xB0, 74, 100]),
    (1500, &[0xE0, 0, 96]),
    (1600, &[0xB0, 64, 127]),
    (1650, &[0x80, 60, 64]),
    (1650, &[0x80, 64, 64]),
    (1650, &[0x80, 69, 64]),
    (1700, &[0xE0, 0, 64]),
    (1750, &[0xB0, 1, 0]),
    (1900, &[0xB0, 64, 0]),
    (1950, &[0x90, 91, 100]),
    (2200, &[0x90, 50, 70]),
    (2300, &[0x80, 91, 64]),
    (2500, &[0x80, 50, 64]),
];

/// Through the CLAP plugin.
pub fn on_state(state: &Path) -> Audio {
    let mut host = Host::new(RATE);
    assert!(host.load_json(&fs::read_to_string(state).unwrap()));
    let add = |score: Score, (milliseconds, bytes): (u32, &[u8])| {
        let message = [bytes[0], bytes[1], bytes.get(2).copied().unwrap_or(0)];
        score.at(f64::from(milliseconds) / 1000.0).midi(message)
    };
    host.reset()
        .render(&MESSAGES.into_iter().fold(Score::new(), add), SECONDS)
}

/// Through `argand render`.
pub fn on_preset(program: &Path, preset: &Path) -> Audio {
    let mut before = 0;
    let track = MESSAGES.map(|(time, bytes)| (time - std::mem::replace(&mut before, time), bytes));
    // At MIDI's default tempo, 500 ticks to the beat make a tick a millisecond.
    render(
        program,
        preset,
        (&midi_file(0, 500, &[&track]), SECONDS),
        &[],
    )
}

/// The first so many seconds of a MIDI file. Each of `settings` is an argument of `--set`.
pub fn render(
    program: &Path,
    preset: &Path,
    (midi, seconds): (&[u8], f64),
    settings: &[&str],
) -> Audio {
    let folder = tempfile::tempdir().unwrap();
    let [song, wav] = ["phrase.mid", "phrase.wav"].map(|name| folder.path().join(name));
    fs::write(&song, midi).unwrap();
    let mut render = Command::new(program);
    render.arg("render").arg(song).arg("--preset").arg(preset);
    render.args(settings.iter().flat_map(|it| ["--set", it]));
    let run = render.arg("--output").arg(&wav).output().unwrap();
    assert!(run.status.success(), "{run:?}");

    let samples = hound::WavReader::open(wav).unwrap().into_samples::<f32>();
    let mut samples: Vec<_> = samples.map(Result::unwrap).collect();
    samples.resize(2 * (seconds * RATE) as usize, 0.0);
    let channel = |first| Signal::new(samples[first..].iter().step_by(2).copied().collect(), RATE);
    Audio {
        left: channel(0),
        right: channel(1),
    }
}
