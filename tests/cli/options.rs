//! One note, and the options that shape it.

use testkit::{db, key_hz, public_data};

use crate::{Sandbox, assert_pitch};

#[test]
fn one_note_is_a_float_sine_at_48_khz_with_its_release_and_its_peak_reported() {
    let sandbox = Sandbox::new();
    let (audio, run) = sandbox.render_and_tell(&["--note", "A4", "--seconds", "2"]);
    let spec = hound::WavReader::open(sandbox.path("out.wav"))
        .unwrap()
        .spec();
    assert_eq!(
        (spec.sample_rate, spec.sample_format),
        (48_000, hound::SampleFormat::Float)
    );
    assert_pitch(&audio.left.between(0.5, 2.0), 440.0);
    assert!((db(audio.peak()) + 12.0).abs() < 0.01);
    assert!(
        (audio.left.seconds() - 2.1).abs() < 0.005,
        "{}",
        audio.left.seconds()
    );
    assert!(run.stdout.ends_with("peak -12.00 dBFS\n"), "{}", run.stdout);
    assert_eq!(run.stderr, "");
}

#[test]
fn notes_times_and_rates_are_read_as_people_type_them() {
    let sandbox = Sandbox::new();
    let plain = sandbox.render(&["--note", "61", "--seconds", "0.5", "--rate", "44100"]);
    assert_pitch(&plain.left.between(0.1, 0.5), key_hz(61));
    for [note, seconds, rate] in [["c#4", "0,5", "44.1k"], ["Db4", "500 ms", "44,1 kHz"]] {
        assert_eq!(
            sandbox.render(&["--note", note, "--seconds", seconds, "--rate", rate]),
            plain
        );
    }
}

#[test]
fn a_preset_is_found_by_name_or_file_and_set_comes_after_it() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "library/x.argand",
        "Argand Preset = 1\nName = Low/Slow\nFrequency = 100",
    );
    sandbox.write("high.txt", "Argand Preset = 1\nFrequency = 1 kHz");
    let cases: [(&[_], _); 4] = [
        (&["--preset", "iNIT"], 440.0),
        (&["--preset", "low/slow"], 100.0),
        (&["--preset", "high.txt"], 1000.0),
        (
            &["--set", "FREQUENCY = 1,2k", "--preset", "high.txt"],
            1200.0,
        ),
    ];
    for (options, hz) in cases {
        let audio = sandbox.render(&[&["--note", "A4"], options].concat());
        assert_pitch(&audio.left.between(0.5, 2.0), hz);
    }
}

#[test]
#[cfg_attr(not(public_data), ignore = "needs ../shared/data")]
fn a_scale_and_mapping_tune_the_keys_and_frequency_transposes_them() {
    let folder = public_data("scala");
    let [scl, kbm] = ["31edo2.scl", "31edo2-subset.kbm"].map(|name| folder.join(name));
    let tuning = [
        "--scl",
        scl.to_str().unwrap(),
        "--kbm",
        kbm.to_str().unwrap(),
    ];
    for (key, frequency, hz) in [
        ("60", "440", 400.0),
        ("61", "440", 418.29366),
        ("60", "660", 600.0),
    ] {
        let note = ["--note", key, "--set", &format!("Frequency={frequency}")];
        assert_pitch(
            &Sandbox::new()
                .render(&[tuning, note].concat())
                .left
                .between(0.5, 2.0),
            hz,
        );
    }
}

#[test]
fn a_note_on_an_unmapped_key_is_silent_and_said_to_be() {
    let sandbox = Sandbox::new();
    sandbox.write("even.kbm", "2\n0\n127\n60\n60\n440\n1\n0\nx\n");
    let (audio, run) = sandbox.render_and_tell(&["--note", "61", "--kbm", "even.kbm"]);
    assert!(
        audio.is_silent() && run.stderr.contains("silent: 1 of 1"),
        "{}",
        run.stderr
    );
}

#[test]
fn a_bad_option_is_refused_with_its_cause_and_the_output_stays() {
    let sandbox = Sandbox::new();
    sandbox.write("out.wav", "old");
    sandbox.write("bad.scl", "Two notes\n2\nfifth\n2/1");
    let cases = [
        (["--set", "Partails=8"], "did you mean \"Partials\"?"),
        (["--set", "Partials=2000"], "Partials takes 1 to 1024"),
        (["--set", "Gain=NaN"], "Gain takes"),
        (["--set", "Gain"], "NAME=VALUE"),
        (["--preset", "Inti"], "did you mean \"Init\"?"),
        (["--preset", "gone.argand"], "gone.argand: no such file"),
        (["--scl", "bad.scl"], "bad.scl: line 3"),
        (["--kbm", "."], "folder"),
        (["--rate", "7999"], "from 8000 to 384000"),
        (["--bits", "8"], "16, 24, 32"),
        (["--velocity", "0"], "1..=127"),
        (["--seconds", "NaN"], "above 0"),
        (["--seconds", "1e9"], "limit of 12 hours"),
        (
            ["--seconds", "12000"],
            "too long for WAV, whose limit of 4 GiB is 186 minutes",
        ),
    ];
    for (option, cause) in cases {
        sandbox
            .run_render(&[["--note", "A4"], option].concat())
            .assert_refused(cause);
    }
    sandbox
        .run_render(&["--note", "G#9"])
        .assert_refused("C-1 to G9");
    sandbox.run_render(&[]).assert_refused("SONG");
    sandbox
        .run_render(&["song.mid", "--note", "A4"])
        .assert_refused("cannot be used with");
    assert_eq!(std::fs::read(sandbox.path("out.wav")).unwrap(), b"old");
    assert_eq!(sandbox.file_count(), 2);
}

/// That is the stack of a worker thread on macOS, and half that of a main thread on Windows.
#[cfg(unix)]
#[test]
fn half_a_mebibyte_of_stack_is_enough() {
    let sandbox = Sandbox::new();
    let status = sandbox
        .run_limited("-s 512", "--set Partials=1024 --set Unison=8 --seconds 0.1")
        .status;
    assert!(status.success(), "{status}");
}
