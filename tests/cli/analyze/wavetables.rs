//! `--wavetable`, which says how a sound file is to be read.

use super::*;

#[test]
fn a_file_is_read_as_frames_of_a_size_as_one_cycle_or_as_a_recording() {
    let sandbox = Sandbox::new();
    // Four cycles of 100 samples, and 41 samples more.
    let sine = Vec::from_iter((0..441).map(|n| 0.5 * (TAU * f64::from(n) / 100.0).sin() as f32));
    sandbox.write("take.wav", wav(&[&sine[..]], RATE as u32));
    for (size, expected) in [
        ("100", "4 frames of 100 samples, up to harmonic 1."),
        ("whole", "one cycle of 441 samples"),
        ("off", "as recorded on C4"),
    ] {
        let printed = sandbox.analyze(&["take.wav", "--wavetable", size]);
        assert!(printed.contains(expected), "{printed}");
    }
    let run = |size: &str| sandbox.run_analyze(&["take.wav", "--wavetable", size]);
    assert!(run("100").stderr.contains("its last 41 samples"));
    run("3").assert_refused("from 4 to 65536 samples, not 3");
}
