//! The plugin as a client of an MTS-ESP master. The library's path is the whole process's, so
//! these tests are a program of their own.

mod master;

use std::process::Command;
use std::{fs, ptr};

use master::{GENERAL, Master, PATH_VARIABLE, library_path};
use testkit::{Counting, Host, Library, Note, Score, key_hz, sysex, take_heap_calls};

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// The plugin is linked in, so that its allocations are counted.
fn host() -> Host {
    // SAFETY: this is the plugin's static entry.
    let library = unsafe { Library::linked(ptr::from_ref(&argand::clap_entry).cast()) };
    Host::of(&library, 48_000.0)
}

/// Fails unless the score leaves just these pitches sounding.
#[track_caller]
fn assert_leaves(host: &mut Host, score: Score, keys: &[f64]) {
    let audio = host.render(&score, 0.7).left.after(0.3);
    audio.assert_keys(keys, format_args!("{keys:?}"));
}

#[test]
fn a_sounding_note_follows_a_master_that_comes_changes_and_goes() {
    let (master, host) = (Master::absent(), &mut host());
    take_heap_calls();
    assert_leaves(host, Score::new().on(60), &[60.0]);
    master.set_present(true);
    master.tune(GENERAL, |key| key + 0.25);
    assert_leaves(host, Score::new().on(72), &[60.25, 72.25]);
    master.tune(GENERAL, |key| 30.0 + key / 2.0);
    assert_leaves(host, Score::new(), &[60.0, 66.0]);
    master.set_present(false);
    assert_leaves(host, Score::new(), &[60.0, 72.0]);
    assert_eq!(take_heap_calls(), 0);
}

#[test]
fn a_filtered_key_does_not_begin_and_one_that_sounds_still_ends() {
    let (master, host) = (Master::sharp(), &mut host());
    assert_leaves(host, Score::new().on(60), &[60.25]);
    for key in [60, 72] {
        master.set_key(GENERAL, key, key_hz(key), true);
    }
    assert_leaves(host, Score::new().chord([72, 84]).off(60), &[84.25]);
    assert_eq!(host.take_ended().len(), 2);
}

#[test]
fn a_channel_may_have_a_table_and_a_filter_of_its_own_but_not_in_mpe() {
    let (master, host) = (Master::sharp(), &mut host());
    master.tune(3, |key| key + 7.0);
    master.set_key(3, 84, 440.0, true);
    let chord = || {
        Score::new()
            .on(48)
            .chord([60, 84].map(|key| Note::key(key).channel(3)))
    };
    assert_leaves(host, chord(), &[48.25, 67.0]);
    assert_leaves(
        host.set("MPE", "On").reset(),
        chord(),
        &[48.25, 60.25, 84.25],
    );
}

#[test]
fn a_master_outranks_sysex_and_frequency_transposes_both() {
    let (master, host) = (Master::sharp(), &mut host());
    let score = Score::new()
        .sysex(sysex::single_notes(&[(60, 64.0)]))
        .sysex(sysex::master(4, 65 << 7));
    assert_leaves(host.set("Frequency", "880 Hz"), score.on(60), &[72.25]);
    master.set_present(false);
    assert_leaves(host, Score::new(), &[77.0]);
}

#[test]
fn a_frequency_that_is_no_pitch_silences_its_key_alone() {
    let (master, host) = (Master::sharp(), &mut host());
    for (key, hertz) in (61..).zip([f64::NAN, 0.0, -1.0, f64::INFINITY, 1e300]) {
        master.set_key(GENERAL, key, hertz, false);
    }
    assert_leaves(host, Score::new().chord(60..66), &[60.25]);
}

#[test]
fn an_instance_is_one_client_through_every_reactivation_and_none_when_it_is_gone() {
    let (master, mut host) = (Master::sharp(), host());
    host.reset().reactivate(48_000.0).reactivate(44_100.0);
    assert_leaves(&mut host, Score::new().on(60), &[60.25]);
    assert_eq!(master.clients(), 1);
    drop(host);
    assert_eq!(master.clients(), 0);
}

#[test]
fn a_library_that_is_missing_or_is_none_changes_no_sample() {
    let master = Master::absent();
    let play = || host().render(&Score::new().on(60), 0.1);
    let expected = play();
    master.set_present(true);
    master.tune(GENERAL, |key| key + 1.0);
    assert!(play().first_difference(&expected).is_some());
    for path in ["absent", "Cargo.toml"] {
        master.install_at(&std::path::absolute(path).unwrap());
        assert_eq!(play().first_difference(&expected), None);
    }
}

#[test]
fn a_render_ignores_a_master() {
    let (_turn, folder) = (Master::absent(), tempfile::tempdir().unwrap());
    let render = |library| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_argand"));
        command.args(["render", "--note=A4", "--seconds=0.1", "-o", "a.wav"]);
        let output = command
            .current_dir(&folder)
            .env(PATH_VARIABLE, library)
            .output();
        assert!(output.unwrap().status.success());
        fs::read(folder.path().join("a.wav")).unwrap()
    };
    assert!(render(library_path()) == render(folder.path().join("absent")));
}
