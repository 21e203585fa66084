//! The public collection of small inputs that once failed. Its README gives the right results.

use testkit::public_data;

use super::*;

fn run(names: &[&str]) -> Run {
    let paths = Vec::from_iter(names.iter().map(|it| public_data("reports").join(it)));
    Sandbox::new().run_analyze(&Vec::from_iter(paths.iter().map(|it| it.to_str().unwrap())))
}

#[test]
#[cfg_attr(not(public_data), ignore = "needs ../shared/data")]
fn each_file_gives_its_pitch_length_and_loop_with_no_complaint() {
    for (name, expected) in [
        ("vorbis-inside.wav", "(220.0 Hz)"),
        ("tag-at-the-end.flac", "(220.0 Hz)"),
        ("after-padding.mp3", "(220.0 Hz)"),
        ("memo.m4a", "(220.0 Hz)"),
        ("note.caf", "(220.0 Hz)"),
        ("varying-rate.mp3", " 3.0 s in"),
        ("joined.ogg", " 2.0 s in"),
        ("unpadded-chunk.wav", "loops from 0.25 to 0.50 s"),
        ("loop-of-no-length.wav", "not looped"),
        ("alternating-loop.wav", "back and forth"),
        ("single-cycle.wav", "one cycle of 600 samples"),
        ("top-note.wav", ": A7 +0 cents"),
        ("faint-octave-below.wav", ": D7 +0 cents"),
    ] {
        let run = run(&[name]);
        assert!(run.stdout.contains(expected), "{}", run.stdout);
        assert_eq!(run.stderr, "", "{name}");
    }
    run(&["damaged-page.ogg"]).assert_refused("damaged");
}

#[test]
#[cfg_attr(not(public_data), ignore = "needs ../shared/data")]
fn a_kit_gets_keys_and_normalised_takes_get_layers() {
    let kit = ["kit-1.wav", "kit-2.wav", "kit-3.wav"];
    let takes = ["normalised-a.wav", "normalised-b.wav", "normalised-c.wav"];
    for (names, expected) in [
        (kit, ["recorded on C4", "recorded on C#4", "recorded on D4"]),
        (
            takes,
            [
                "velocities 42 to 84",
                "velocities 85 to 127",
                "velocities 1 to 41",
            ],
        ),
    ] {
        let printed = run(&names).stdout;
        for (name, expected) in names.into_iter().zip(expected) {
            let line = printed.lines().find(|it| it.contains(name)).unwrap();
            assert!(line.contains(expected), "{printed}");
        }
    }
}
