use std::f32::consts::TAU;
use std::fs;
use std::sync::Mutex;

use tempfile::TempDir;

use super::*;
use crate::model::{LoopMode, key_of_hertz};

const RATE: u32 = 16_000;

/// Half a second of three harmonics.
fn record(folder: &Path, name: &str, hertz: f32, level: f32) -> PathBuf {
    let path = folder.join(name);
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    let spec = hound::WavSpec {
        channels: 1,
        sample_rate: RATE,
        bits_per_sample: 32,
        sample_format: hound::SampleFormat::Float,
    };
    let mut file = hound::WavWriter::create(&path, spec).unwrap();
    for n in 0..RATE / 2 {
        let harmonic = |k: f32| (TAU * k * hertz * n as f32 / RATE as f32).sin() / k;
        file.write_sample(level * 0.5 * [1.0, 2.0, 3.0].map(harmonic).iter().sum::<f32>())
            .unwrap();
    }
    file.finalize().unwrap();
    path
}

fn request(paths: &[&Path]) -> Request {
    Request {
        paths: paths.iter().map(PathBuf::from).collect(),
        ..Request::default()
    }
}

fn import(paths: &[&Path]) -> Imported {
    run(&request(paths), &|_| true).unwrap()
}

fn refusal(request: &Request) -> String {
    run(request, &|_| true).err().unwrap().to_string()
}

fn roots(instrument: &Instrument) -> Vec<f32> {
    instrument
        .zones()
        .iter()
        .map(|it| it.root.round())
        .collect()
}

/// An SFZ beside `low.wav`, at 220 Hz, and `high.wav`, an octave up at a quarter of its level.
fn sfz(text: &str) -> (TempDir, PathBuf) {
    let folder = TempDir::new().unwrap();
    record(folder.path(), "low.wav", 220.0, 1.0);
    record(folder.path(), "high.wav", 440.0, 0.25);
    let path = folder.path().join("Test.sfz");
    fs::write(&path, text).unwrap();
    (folder, path)
}

#[test]
fn progress_rises_to_one_and_the_same_files_give_the_same_text() {
    let folder = TempDir::new().unwrap();
    for (name, hertz) in [("a.wav", 220.0), ("b.wav", 330.0), ("c.wav", 440.0)] {
        record(folder.path(), name, hertz, 1.0);
    }
    let told = Mutex::new(vec![0.0]);
    let first = run(&request(&[folder.path()]), &|fraction| {
        told.lock().unwrap().push(fraction);
        true
    });
    let told = told.into_inner().unwrap();
    let is_small_rise = |pair: &[f32]| (0.0..0.15).contains(&(pair[1] - pair[0]));
    assert!(
        told.windows(2).all(is_small_rise) && told.ends_with(&[1.0]),
        "{told:?}"
    );
    assert_eq!(
        first.unwrap().instrument.text(),
        import(&[folder.path()]).instrument.text()
    );
    for limit in [0.0, 0.4, 1.0] {
        let outcome = run(&request(&[folder.path()]), &|fraction| fraction < limit);
        assert!(matches!(outcome, Err(Error::Cancelled)), "at {limit}");
    }
}

#[test]
fn a_folder_is_searched_in_depth_and_a_bad_file_in_it_is_named_and_left_out() {
    let folder = TempDir::new().unwrap();
    record(folder.path(), "one/two/a.wav", 220.0, 1.0);
    record(folder.path(), "z.WAV", 440.0, 1.0);
    let bad = folder.path().join("one/bad.wav");
    fs::write(&bad, "no sound").unwrap();
    fs::write(folder.path().join("._z.wav"), "a companion from macOS").unwrap();
    let imported = import(&[folder.path()]);
    assert_eq!(roots(&imported.instrument), [57.0, 69.0]);
    assert_eq!(imported.instrument.zones()[0].name, "one/two/a.wav");
    assert!(matches!(&imported.warnings[..], [it] if it.contains("bad.wav")));
    assert!(refusal(&request(&[&folder.path().join("z.WAV"), &bad])).contains("bad.wav"));
}

#[test]
fn too_much_sound_is_refused_before_any_is_analysed() {
    struct Minute;
    impl batch::Job for Minute {
        type Header = ();
        fn seconds(&self) -> Result<f32, Fault> {
            Ok(60.0)
        }
        fn load(&self) -> Result<(crate::analysis::Take, ()), Fault> {
            panic!("a take was read")
        }
        fn about(&self, fault: Fault) -> FileError {
            fault.in_file(Path::new(""))
        }
        fn is_optional(&self) -> bool {
            false
        }
    }
    for (count, cause) in [(241, "4 hours"), (4097, "4096 recordings")] {
        let jobs = Vec::from_iter((0..count).map(|_| Minute));
        let outcome = batch::analyze(&jobs, &Request::default(), &|_| true, &mut Vec::new());
        assert!(outcome.err().unwrap().to_string().contains(cause));
    }
}

#[test]
fn a_librarys_mapping_and_balance_are_kept_and_its_folder_stands_for_it() {
    let (folder, path) = sfz("<region> sample=low.wav key=30 hivel=60
         <region> sample=low.wav key=30 lovel=61 volume=-6.0206 offset=1600
         <region> sample=high.wav lokey=31 hikey=40 pitch_keycenter=35 loop_mode=loop_continuous
             loop_start=1600 loop_end=4799
         <region> sample=absent.wav key=50");
    let imported = import(&[&path]);
    let zones = imported.instrument.zones();
    assert_eq!(roots(&imported.instrument), [30.0, 30.0, 35.0]);
    assert_eq!(imported.instrument.recordings().len(), 2);
    for (zone, gain) in zones.iter().zip([1.0, 0.5, 0.25]) {
        assert!(
            (zone.gain / zones[0].gain / gain - 1.0).abs() < 0.02,
            "{zone:?}"
        );
    }
    let articulation = |index: usize| zones[index].articulation.as_ref().unwrap();
    assert!((articulation(1).span_seconds[0] - 0.1).abs() < 0.002);
    assert_eq!(
        [0, 2].map(|it| articulation(it).loop_mode),
        [LoopMode::Off, LoopMode::Forward].map(Some)
    );
    let [start, end] = zones[2].loop_seconds;
    assert!(
        (start - 0.1).abs() < 0.002 && (end - 0.3).abs() < 0.002,
        "{start} to {end}"
    );
    assert!(matches!(&imported.warnings[..], [it] if it.contains("absent.wav")));
    assert!(import(&[folder.path()]).instrument == imported.instrument);
}

#[test]
fn a_program_is_chosen_by_its_name_a_part_of_it_or_its_number() {
    let (_folder, path) = sfz("<global> sw_lokey=10 sw_hikey=11 sw_default=10
         <region> sample=low.wav sw_last=10 sw_label=Long Notes
         <region> sample=high.wav sw_last=11 sw_label=Short Notes");
    let choosing = |program: &str| Request {
        program: Some(program.into()),
        ..request(&[&path])
    };
    let listed = programs(std::slice::from_ref(&path)).unwrap();
    for program in [
        "short",
        "2",
        &listed[1].name.to_uppercase(),
        &listed[1].choice(),
    ] {
        let imported = run(&choosing(program), &|_| true).unwrap();
        assert_eq!(imported.instrument.zones()[0].name, "high.wav", "{program}");
    }
    assert!(refusal(&choosing("notes")).contains("several programs"));
    assert!(refusal(&choosing("3")).contains("no program \"3\""));
}

#[test]
fn a_recording_is_added_replaced_and_removed_and_the_others_stay() {
    let folder = TempDir::new().unwrap();
    let [a, b, c] =
        [220.0, 440.0, 330.0].map(|it| record(folder.path(), &format!("{it}.wav"), it, 1.0));
    let one = import(&[&a])
        .instrument
        .corrected(0, |zone| zone.root = 58.0);
    let two = add(&one, &request(&[&b]), &|_| true).unwrap().instrument;
    assert_eq!(roots(&two), [58.0, 69.0]);
    assert_eq!(
        [50.0, 80.0].map(|key| two.zone_for(key, 1.0).unwrap()),
        [0, 1]
    );
    let replaced = replace(&two, 1, &request(&[&c]), &|_| true)
        .unwrap()
        .instrument;
    assert_eq!(roots(&replaced), [58.0, key_of_hertz(330.0).round()]);
    assert_eq!(replaced.zones()[1].keys, two.zones()[1].keys);
    let left = remove(&replaced, &[1]).unwrap();
    assert_eq!((roots(&left), remove(&left, &[0])), (vec![58.0], None));
}

/// The text of a corrected instrument that is stored in `library`. Nothing of it stays in memory.
fn stored_text(sounds: &Path, hertz: f32, library: &Library) -> String {
    record(sounds, "a.wav", hertz, 1.0);
    let origin = request(&[sounds]).origin("Grand/../Piano");
    let instrument = import(&[sounds]).instrument.with_origin(origin);
    let stored = library.store(&instrument).unwrap();
    assert_eq!(
        library.path_of(&stored).unwrap().parent().unwrap(),
        library.instruments_folder()
    );
    stored.corrected(0, |zone| zone.root = 12.0).text()
}

#[test]
fn a_missing_instrument_says_where_it_came_from_and_is_found_in_a_folder() {
    let [sounds, here, elsewhere] = [0; 3].map(|_| TempDir::new().unwrap());
    let text = stored_text(sounds.path(), 201.0, &Library::at(elsewhere.path()));
    let library = Library::at(here.path());
    let missing = library.instrument(&text).unwrap();
    let words = preset::describe_missing(&missing).unwrap();
    assert!(
        words.contains("Piano") && words.contains(sounds.path().to_str().unwrap()),
        "{words}"
    );
    assert_eq!(missing.text(), text);

    let other = Library::at(elsewhere.path().join("other"));
    let other_file = other.path_of(
        &other
            .instrument(&stored_text(sounds.path(), 202.0, &other))
            .unwrap(),
    );
    assert!(
        library
            .find(&missing, &other_file.unwrap())
            .unwrap_err()
            .to_string()
            .contains("another")
    );
    assert_eq!(
        roots(&library.find(&missing, elsewhere.path()).unwrap()),
        [12.0]
    );
    drop(elsewhere);
    assert_eq!(roots(&library.instrument(&text).unwrap()), [12.0]);
}

#[test]
fn a_rebuilt_instrument_keeps_its_corrections_though_its_sounds_have_changed() {
    let [sounds, elsewhere] = [0; 2].map(|_| TempDir::new().unwrap());
    let text = stored_text(sounds.path(), 203.0, &Library::at(elsewhere.path()));
    record(sounds.path(), "a.wav", 300.0, 1.0);
    let missing = Instrument::from_text(&text).unwrap();
    let rebuilt = rebuild(&missing, &Request::default(), &|_| true)
        .unwrap()
        .instrument;
    assert_eq!((rebuilt.missing(), roots(&rebuilt)), (None, vec![12.0]));
    assert!((rebuilt.recordings()[0].hertz - 300.0).abs() < 1.0);
}
