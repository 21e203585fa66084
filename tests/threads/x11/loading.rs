//! Analysis belongs to the instance: it outlasts the window, and ends with the instance.

use std::f64::consts::TAU;
use std::path::{Path, PathBuf};
use std::{env, fs};

use testkit::Profile;
use testkit::daw::{Call, Format, Message, Track};
use testkit::places::UNDO;

use super::drops::Source;
use crate::{wait_for_call, with_window};

const RATE: u32 = 16_000;

fn write_note(path: &Path, hertz: f64, seconds: f64) {
    let spec = hound::WavSpec {
        channels: 1,
        sample_rate: RATE,
        bits_per_sample: 16,
        sample_format: hound::SampleFormat::Int,
    };
    let mut file = hound::WavWriter::create(path, spec).unwrap();
    for sample in 0..(seconds * f64::from(RATE)) as u32 {
        let time = f64::from(sample) / f64::from(RATE);
        let harmonics = (1..=8)
            .map(f64::from)
            .map(|k| (TAU * k * hertz * time).sin() / k);
        let level = 8000.0 * (-4.0 * time / seconds).exp();
        (file.write_sample((level * harmonics.sum::<f64>()) as i16)).unwrap();
    }
    file.finalize().unwrap();
}

/// A folder that holds one note of 25 seconds under `count` names.
fn long_notes(count: usize) -> PathBuf {
    let folder = env::home_dir().unwrap().join("notes");
    fs::create_dir(&folder).unwrap();
    write_note(&folder.join("0.wav"), 110.0, 25.0);
    for copy in 1..count {
        fs::hard_link(folder.join("0.wav"), folder.join(format!("{copy}.wav"))).unwrap();
    }
    folder
}

fn is_loading() -> bool {
    let name = |task: fs::DirEntry| fs::read_to_string(task.path().join("comm")).ok();
    let tasks = fs::read_dir("/proc/self/task").unwrap().flatten();
    tasks
        .filter_map(name)
        .any(|it| it.trim() == "argand-loader")
}

fn has_recording(track: &mut Track) -> bool {
    String::from_utf8_lossy(&track.save_state()).contains("recording_a")
}

/// Returns with the window closed and the analysis still running.
fn drop_and_close(format: Format, folder: &Path) -> Track {
    let mut track = with_window(format);
    Source::holding(folder).drop_on(&mut track);
    track.wait_for("the analysis to start", |_| is_loading());
    track.close_window();
    assert!(
        is_loading() && !has_recording(&mut track),
        "it ended too soon"
    );
    track
}

in_every_host!(an_analysis_arrives_and_marks_the_project_with_the_window_closed);
fn an_analysis_arrives_and_marks_the_project_with_the_window_closed(format: Format) {
    let track = &mut drop_and_close(format, &long_notes(3));
    let (partials, at_closing) = (track.id("Partials"), track.take_calls());
    track.wait_for("the analysis to end", |_| !is_loading());
    assert!(has_recording(track));
    assert!(track.position("Partials") > 0.0);
    let is_reachable = match format {
        Format::Vst3 => matches!(track.profile(), Profile::Standard),
        other => other == Format::Clap,
    };
    if is_reachable {
        track.wait_for("the gesture", |it| {
            it.calls().contains(&Call::End(partials))
        });
        track.wait_for("the mark", |it| it.calls().contains(&Call::Dirty));
    }

    let calls = track.run(0.3).take_calls();
    let count = |wanted: Call| calls.iter().filter(|&&call| call == wanted).count();
    let counts = [Call::Begin(partials), Call::End(partials), Call::Dirty].map(count);
    if !is_reachable {
        // Nothing reaches this host's UI thread, so the project was marked in advance.
        assert_eq!((at_closing, counts), (vec![Call::Dirty], [0; 3]));
    } else {
        assert_eq!((at_closing, counts), (vec![], [1; 3]));
    }

    track.open_window().wait_for_picture().click(UNDO);
    track.wait_for("the undo", |it| {
        !has_recording(it) && it.position("Partials") == 0.0
    });
}

in_every_host!(a_dropped_library_plays_on_its_own_keys);
fn a_dropped_library_plays_on_its_own_keys(format: Format) {
    let home = env::home_dir().unwrap();
    write_note(&home.join("a3.wav"), 220.0, 3.0);
    let library = home.join("small.sfz");
    fs::write(
        &library,
        "<region> sample=a3.wav lokey=48 hikey=64 pitch_keycenter=57",
    )
    .unwrap();
    let track = &mut with_window(format);
    Source::holding(&library).drop_on(track);
    wait_for_call(track, format, "a dirty mark", |&it| it == Call::Dirty);

    // The default sine would sound on any key.
    let start = track
        .catch_up()
        .send(Message::On(80))
        .catch_up()
        .played_seconds();
    track.wait_for("audio", |it| it.played_seconds() > start + 0.2);
    assert!(track.silent_seconds() > 0.2);
    track.send(Message::On(60));
    track.wait_for("the note", |it| it.silent_seconds() < 0.01);
}

in_every_host!(removing_the_instance_cancels_its_analysis);
fn removing_the_instance_cancels_its_analysis(format: Format) {
    // Many more files than are analysed at once, but less sound than an instrument's limit.
    let count = (8 * std::thread::available_parallelism().unwrap().get()).min(256);
    let folder = long_notes(count);
    let track = drop_and_close(format, &folder);
    let before = bytes_read();
    drop(track);
    // The kernel may list a thread for a moment after it has been joined.
    std::thread::sleep(std::time::Duration::from_millis(50));
    assert!(!is_loading());
    let file_bytes = fs::metadata(folder.join("0.wav")).unwrap().len();
    let files_read = (bytes_read() - before) / file_bytes;
    assert!(
        files_read < count as u64 / 2,
        "{files_read} more files were read"
    );
}

/// By this process so far. It shows how much work was done, whatever the machine's speed.
fn bytes_read() -> u64 {
    let counts = fs::read_to_string("/proc/self/io").unwrap();
    let count = counts.lines().find_map(|it| it.strip_prefix("rchar: "));
    count.unwrap().parse().unwrap()
}
