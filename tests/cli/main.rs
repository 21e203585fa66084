//! The `argand` program, run as a user runs it.

mod analyze;
mod lists;
mod options;
mod output;
mod overlaps;
mod parts;
mod ports;
mod public_midi;
mod same_as_plugin;
mod songs;
mod tunings;
mod warnings;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use hound::{SampleFormat, WavReader};
use tempfile::TempDir;
use testkit::{Audio, FULL_DB, Signal, cents, midi_file};

/// With the default tempo, a tick is then a millisecond.
const TICKS_PER_BEAT: u16 = 500;

/// A marker, which makes a song last until then.
const END: &[u8] = &[0xff, 0x06, 0];

/// The ticks since the last event, and the bytes of the next.
type Events<'a> = &'a [(u32, &'a [u8])];

/// An empty folder to run in, with a preset library of its own.
struct Sandbox(TempDir);

struct Run {
    succeeded: bool,
    stdout: String,
    stderr: String,
}

impl Sandbox {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// With `song.mid` in it: one track, timed in milliseconds.
    fn with_song(events: Events) -> Self {
        Self::with_tracks(&[events])
    }

    /// The same with tracks that play together.
    fn with_tracks(tracks: &[Events]) -> Self {
        let (sandbox, format) = (Self::new(), u16::from(tracks.len() > 1));
        sandbox.write("song.mid", midi_file(format, TICKS_PER_BEAT, tracks));
        sandbox
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    fn file_count(&self) -> usize {
        fs::read_dir(&self.0).unwrap().count()
    }

    fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_argand"));
        command
            .args(arguments)
            .current_dir(&self.0)
            .env("ARGAND_PRESETS", "library");
        command
    }

    fn run(&self, arguments: &[&str]) -> Run {
        let output = self.command(arguments).output().unwrap();
        let run = Run {
            succeeded: output.status.success(),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        };
        assert!(!run.stderr.contains("panicked"), "{}", run.stderr);
        run
    }

    fn run_render(&self, arguments: &[&str]) -> Run {
        self.run(&[&["render", "-o", "out.wav"], arguments].concat())
    }

    /// Renders A4 under a `ulimit`.
    #[cfg(unix)]
    fn run_limited(&self, limit: &str, options: &str) -> std::process::Output {
        let script = format!("ulimit {limit}; exec \"$0\" render --note A4 -o out.wav {options}");
        let arguments = ["-c", &script, env!("CARGO_BIN_EXE_argand")];
        Command::new("sh")
            .args(arguments)
            .current_dir(&self.0)
            .output()
            .unwrap()
    }

    fn render_and_tell(&self, arguments: &[&str]) -> (Audio, Run) {
        let run = self.run_render(arguments);
        assert!(run.succeeded, "{}", run.stderr);
        (read_wav(&self.path("out.wav")), run)
    }

    fn render(&self, arguments: &[&str]) -> Audio {
        self.render_and_tell(arguments).0
    }
}

impl Run {
    #[track_caller]
    fn assert_refused(&self, cause: &str) {
        assert!(
            !self.succeeded && self.stdout.is_empty(),
            "not refused: {cause}"
        );
        assert!(self.stderr.contains(cause), "{}", self.stderr);
    }
}

fn read_wav(path: &Path) -> Audio {
    let mut reader = WavReader::open(path).unwrap();
    let spec = reader.spec();
    assert_eq!(spec.channels, 2);
    let full_scale = 2f32.powi(i32::from(spec.bits_per_sample) - 1);
    let samples: Vec<f32> = match spec.sample_format {
        SampleFormat::Float => reader.samples().map(Result::unwrap).collect(),
        SampleFormat::Int => (reader.samples::<i32>())
            .map(|it| it.unwrap() as f32 / full_scale)
            .collect(),
    };
    let [left, right] = [0, 1].map(|channel| {
        let samples = samples.iter().skip(channel).step_by(2).copied();
        Signal::new(samples.collect(), spec.sample_rate.into())
    });
    Audio { left, right }
}

#[track_caller]
fn assert_pitch(signal: &Signal, expected_hz: f64) {
    let hz = signal.pitch_hz();
    assert!(
        cents(hz, expected_hz).abs() < 0.01,
        "{hz} Hz, not {expected_hz}"
    );
}

/// Fails unless just these pitches sound from 0.5 to 1 s, at full level in both channels.
#[track_caller]
fn assert_holds(audio: &Audio, keys: &[f64]) {
    let held = audio.between(0.5, 1.0);
    for channel in [held.left, held.right] {
        channel.assert_keys(keys, format_args!("{keys:?}"));
    }
}
