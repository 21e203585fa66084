//! The WAV file, and the files around it.

use std::fs;

use crate::Sandbox;

#[test]
fn integer_formats_are_the_float_samples_rounded_and_clipped_with_a_warning() {
    let sandbox = Sandbox::new();
    for (gain, clips) in [("Gain=-1", false), ("Gain=3", true)] {
        let note = ["--note", "A4", "--seconds", "0.2", "--set", gain];
        let (float, run) = sandbox.render_and_tell(&note);
        assert_eq!((float.peak() > 1.0, run.stderr.is_empty()), (clips, !clips));
        assert_eq!(run.stderr.contains("--normalize"), clips);
        for (bits, step) in [("16", 2f32.powi(-15)), ("24", 2f32.powi(-23))] {
            let (integer, run) = sandbox.render_and_tell(&[&note[..], &["--bits", bits]].concat());
            assert_eq!(
                run.stderr.contains("clipped: lower Gain by 3."),
                clips,
                "{}",
                run.stderr
            );
            assert_eq!(integer.left.len(), float.left.len());
            for (integer, float) in integer.left.iter().zip(float.left.iter()) {
                assert!((integer - float.clamp(-1.0, 1.0 - step)).abs() <= step / 2.0);
            }
        }
    }
}

#[test]
fn the_output_is_never_an_input_under_any_name() {
    let sandbox = Sandbox::with_song(&[]);
    sandbox.write("p", "Argand Preset = 1");
    sandbox.write("s", "Octave\n1\n2/1");
    sandbox.write("k", "0\n0\n127\n60\n69\n440\n0");
    let render = [
        "render", "song.mid", "--preset", "p", "--scl", "s", "--kbm", "k", "-o",
    ];
    for input in ["song.mid", "p", "s", "k"] {
        let before = fs::read(sandbox.path(input)).unwrap();
        let names = [
            format!("./{input}"),
            format!("{input}-hard.wav"),
            #[cfg(unix)]
            format!("{input}-soft.wav"),
        ];
        fs::hard_link(sandbox.path(input), sandbox.path(&names[1])).unwrap();
        #[cfg(unix)]
        std::os::unix::fs::symlink(input, sandbox.path(&names[2])).unwrap();
        for name in names {
            sandbox
                .run(&[&render[..], &[&name]].concat())
                .assert_refused("also an input");
        }
        assert_eq!(fs::read(sandbox.path(input)).unwrap(), before);
    }
}

#[test]
fn an_output_that_cannot_be_a_wav_file_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("kept.wav", "old");
    let mut permissions = sandbox.path("kept.wav").metadata().unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(sandbox.path("kept.wav"), permissions).unwrap();
    let cases = [
        ("other.MID", "should end in .wav"),
        ("nowhere/a.wav", "nowhere/a.wav: no such file or folder"),
        ("kept.wav", "read-only"),
        (".", "folder"),
        ("new/", "folder"),
        ("-", "must be a file"),
    ];
    for (output, cause) in cases {
        sandbox
            .run(&["render", "--note", "A4", "-o", output])
            .assert_refused(cause);
    }
    assert_eq!(sandbox.file_count(), 1);
}

#[cfg(unix)]
#[test]
fn a_link_does_not_lead_the_output_onto_a_preset_chosen_by_name() {
    let sandbox = Sandbox::new();
    sandbox.write("library/mine.argand", "Argand Preset = 1");
    std::os::unix::fs::symlink("library/mine.argand", sandbox.path("out.wav")).unwrap();
    sandbox
        .run_render(&["--note", "A4", "--preset", "mine"])
        .assert_refused("another kind of file");
}

#[cfg(unix)]
#[test]
fn an_interrupted_render_leaves_the_old_output_and_nothing_else() {
    use std::os::unix::process::ExitStatusExt;

    for signal in [2, 15] {
        let sandbox = Sandbox::new();
        sandbox.write("out.wav", "old");
        let long = [
            "render",
            "--note",
            "0",
            "--seconds",
            "9000",
            "--set",
            "Partials=1024",
            "-o",
            "out.wav",
        ];
        let mut child = sandbox.command(&long).spawn().unwrap();
        while sandbox.file_count() == 1 && child.try_wait().unwrap().is_none() {
            std::thread::sleep(std::time::Duration::from_millis(1));
        }
        let kill = format!("kill -{signal} {}", child.id());
        std::process::Command::new("sh")
            .args(["-c", &kill])
            .status()
            .unwrap();
        assert_eq!(child.wait().unwrap().signal(), Some(signal));
        assert_eq!(fs::read(sandbox.path("out.wav")).unwrap(), b"old");
        assert_eq!(sandbox.file_count(), 1);
    }
}

#[cfg(unix)]
#[test]
fn a_write_that_fails_midway_leaves_the_old_output_and_nothing_else() {
    let sandbox = Sandbox::new();
    sandbox.write("out.wav", "old");
    let output = sandbox.run_limited("-f 100", "--seconds 2");
    assert_eq!(output.status.code(), Some(1));
    assert!(output.stderr.starts_with(b"error: out.wav: "), "{output:?}");
    assert_eq!(fs::read(sandbox.path("out.wav")).unwrap(), b"old");
    assert_eq!(sandbox.file_count(), 1);
}
