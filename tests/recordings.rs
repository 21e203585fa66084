//! Analysed sounds in the plugin. The plugin is linked into this program, so that its allocations
//! can be counted. The rules of playing a model are tested in `src/engine/tests/recordings`.

use std::f64::consts::TAU;
use std::path::Path;
use std::process::Command;
use std::{fs, ptr};

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD as BASE64;
use serde_json::Value;
use tempfile::TempDir;
use testkit::{Counting, Host, Library, Score, Signal, db, take_heap_calls};

#[global_allocator]
static ALLOCATOR: Counting = Counting;

const RATE: f64 = 48_000.0;

/// A folder with `sound.argand` in it.
struct Analysed(TempDir);

impl Analysed {
    /// Middle C plays the file as it was.
    fn from_file(path: &Path) -> Self {
        let analysed = Self(tempfile::tempdir().unwrap());
        let path = path.to_str().unwrap();
        analysed.run(&[
            "analyze",
            path,
            "--root=C4",
            "--set=Humanize=0",
            "-o",
            "sound.argand",
        ]);
        analysed
    }

    /// A second and a half of harmonics with a vibrato and some hiss.
    fn blown(hz: f64) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("blown.wav");
        let spec = hound::WavSpec {
            channels: 1,
            sample_rate: RATE as u32,
            bits_per_sample: 32,
            sample_format: hound::SampleFormat::Float,
        };
        let tone = Signal::from_fn(RATE, 1.5, |t| {
            let turns = hz * (t + 0.0002 * (TAU * 5.0 * t).sin());
            let harmonics = (1..9).map(f64::from).map(|k| (TAU * k * turns).sin() / k);
            0.2 * (t.min(1.5 - t) / 0.05).min(1.0) * harmonics.sum::<f64>()
        });
        let mut writer = hound::WavWriter::create(&path, spec).unwrap();
        let mut random = fastrand::Rng::with_seed(1);
        for sample in tone.iter() {
            writer
                .write_sample(sample + 0.004 * (random.f32() - 0.5))
                .unwrap();
        }
        writer.finalize().unwrap();
        Self::from_file(&path)
    }

    fn run(&self, arguments: &[&str]) {
        let mut command = Command::new(env!("CARGO_BIN_EXE_argand"));
        let output = command
            .args(arguments)
            .current_dir(&self.0)
            .output()
            .unwrap();
        assert!(output.status.success(), "{output:?}");
    }

    /// The left channel of middle C at full velocity.
    fn render(&self, seconds: f64, settings: &[&str]) -> Signal {
        let length = format!("--seconds={seconds}");
        let mut arguments = vec!["render", "--preset=sound.argand", "-o", "out.wav", &length];
        arguments.extend(["--note=C4", "--velocity=127", "--rate=48000"]);
        arguments.extend(settings.iter().flat_map(|setting| ["--set", setting]));
        self.run(&arguments);
        let mut reader = hound::WavReader::open(self.0.path().join("out.wav")).unwrap();
        let left = reader.samples().step_by(2).map(Result::unwrap);
        Signal::new(left.collect(), RATE).between(0.0, seconds)
    }

    /// What a host would save with this sound loaded, once `edit` has changed the model's text.
    fn project(&self, edit: impl Fn(&str) -> String) -> Vec<u8> {
        let preset = fs::read_to_string(self.0.path().join("sound.argand")).unwrap();
        let (mut host, mut model) = (linked_host(), None);
        for (name, value) in preset.lines().filter_map(|line| line.split_once(" = ")) {
            if name == "Recording A" {
                model = Some(edit(value));
            } else if host.parameters().iter().any(|it| it.name == name) {
                host.set(name, value);
            }
        }
        let mut state: Value = serde_json::from_str(&host.save_json()).unwrap();
        state["fields"]["format"] = "2".into();
        state["fields"]["recording_a"] = model.unwrap().into();
        assert!(host.load_json(&state.to_string()));
        host.save_state()
    }
}

fn linked_host() -> Host {
    // SAFETY: this is the plugin's static entry.
    let library = unsafe { Library::linked(ptr::from_ref(&argand::clap_entry).cast()) };
    Host::of(&library, RATE)
}

/// In format 2 a zone's loop can be changed in its text. Format 3 has a checksum over it.
const FORMAT_2_MODEL: &str = include_str!("../presets/models/glass.model");

/// A zone's heading opens with four floats, of which the last two are its loop.
fn with_loop(model: &str, seconds: [f32; 2]) -> String {
    let (heading, recording) = model.split_once('.').unwrap();
    let mut bytes = BASE64.decode(heading).unwrap();
    bytes[8..16].copy_from_slice(seconds.map(f32::to_le_bytes).as_flattened());
    format!("{}.{recording}", BASE64.encode(bytes))
}

#[test]
fn from_its_first_buffer_a_project_has_the_samples_of_the_freshly_analysed_sound() {
    let analysed = Analysed::blown(220.0);
    let mut host = linked_host();
    assert!(host.load_state(&analysed.project(str::to_owned)));
    let opened = host.render(&Score::new().on(60), 2.0).left;
    assert!(opened.between(0.0, 0.01).peak() > 0.001);
    assert!(opened[..] == analysed.render(2.0, &[])[..]);
}

#[test]
fn loading_recordings_and_moving_loops_under_notes_allocates_nothing_and_sticks_no_note() {
    let [low, high] = [110.0, 660.0].map(Analysed::blown);
    let moved = [[0.1, 0.2], [1.3, 1.4], [0.5, 0.5], [0.0, 1.5]]
        .map(|seconds| low.project(|_| with_loop(FORMAT_2_MODEL, seconds)));
    let others = [&high, &low].map(|it| it.project(str::to_owned));

    let (mut host, keys) = (linked_host(), [48, 55, 64]);
    let drawn = host.save_state();
    host.render(&Score::new().chord(keys), 0.1);
    take_heap_calls();
    for project in moved.iter().chain([&drawn]).chain(&others) {
        assert!(host.load_state(project));
        let audio = host.render(&Score::new(), 0.15);
        let is_dropped = |buffer: &[f32]| buffer.iter().all(|&sample| sample == 0.0);
        assert!(audio.is_clean() && !audio.left.chunks(32).any(is_dropped));
    }
    let lifted = keys.into_iter().fold(Score::new(), Score::off);
    assert!(host.render(&lifted, 1.0).after(0.9).is_silent());
    assert_eq!((host.take_ended().len(), take_heap_calls()), (3, 0));
}

#[test]
#[cfg_attr(not(public_data), ignore = "needs ../shared/data")]
fn real_notes_hold_their_level_within_a_decibel_when_looped_or_frozen() {
    for name in ["cello-C3", "flute-E5", "bassvoice-A2", "piano-A3"] {
        let path = testkit::public_data(&format!("notes/{name}.flac"));
        let analysed = Analysed::from_file(&path);
        for settings in [&["Loop=Forward"][..], &["Speed=0 %", "Position=30 %"]] {
            let heard = analysed.render(9.0, settings);
            let mut levels: Vec<_> = (8..18)
                .map(|half| db(heard.after(f64::from(half) / 2.0).between(0.0, 0.5).rms()))
                .collect();
            levels.sort_by(f64::total_cmp);
            let range_db = levels[levels.len() - 1] - levels[0];
            assert!(range_db < 1.0, "{name}, {settings:?}: {levels:.2?}");
        }
    }
}
