//! The program says what will not sound as it was meant, and how to fix it.

use testkit::{assert_near, db};

use crate::{END, Events, Sandbox, assert_holds};

const LOUD: [&str; 4] = [
    "--note=A4",
    "--seconds=0.2",
    "--set=Gain=0 dB",
    "--set=Partials=16",
];

#[test]
fn a_float_peak_over_full_scale_is_kept_and_warned_of() {
    let (audio, run) = Sandbox::new().render_and_tell(&LOUD);
    assert!(audio.peak() > 1.0);
    let advice = format!("by {:.1} dB", (10.0 * db(audio.peak())).ceil() / 10.0);
    for word in ["over full scale", "--normalize", &advice] {
        assert!(run.stderr.contains(word), "{}", run.stderr);
    }
    assert_eq!(Sandbox::new().render_and_tell(&LOUD[..2]).1.stderr, "");
}

#[test]
fn normalize_brings_any_peak_to_minus_one_in_any_format_and_changes_nothing_else() {
    let sandbox = Sandbox::new();
    let faint = [
        "--note=A4",
        "--seconds=0.2",
        "--velocity=2",
        "--set=Pan=80 %",
    ];
    for options in [LOUD, faint] {
        let plain = sandbox.render(&options);
        for bits in ["--bits=16", "--bits=24", "--bits=32"] {
            let (audio, run) =
                sandbox.render_and_tell(&[&options[..], &[bits, "--normalize"]].concat());
            assert_near(db(audio.peak()), -1.0, 0.001, bits);
            assert!(run.stderr.is_empty() && run.stdout.contains("peak -1.00 dBFS"));
            let gain = (audio.peak() / plain.peak()) as f32;
            for (channel, plain) in [(&audio.left, &plain.left), (&audio.right, &plain.right)] {
                assert_eq!(channel.len(), plain.len());
                let mut pairs = channel.iter().zip(plain.iter());
                assert!(pairs.all(|(sample, plain)| (sample - gain * plain).abs() < 1e-4));
            }
        }
    }
    assert_eq!(sandbox.file_count(), 1);
}

#[test]
fn normalize_leaves_silence_silent() {
    let audio = Sandbox::with_song(&[(100, END)]).render(&["song.mid", "--normalize"]);
    assert!(audio.is_silent() && audio.left.seconds() == 0.1);
}

#[test]
fn drums_on_any_port_are_counted_unless_they_are_skipped() {
    let tracks: [Events; 2] = [
        &[(0, &[0x99, 48, 127]), (0, &[0x90, 69, 127]), (1000, END)],
        &[(0, &[0xff, 0x21, 1, 1]), (0, &[0x99, 84, 127])],
    ];
    let sandbox = Sandbox::with_tracks(&tracks);
    let (audio, run) = sandbox.render_and_tell(&["song.mid"]);
    assert_holds(&audio, &[48.0, 69.0, 84.0]);
    for word in ["drums: 2 of 3", "--skip-drums"] {
        assert!(run.stderr.contains(word), "{}", run.stderr);
    }
    let (audio, run) = sandbox.render_and_tell(&["song.mid", "--skip-drums"]);
    assert_holds(&audio, &[69.0]);
    assert_eq!(run.stderr, "");
}

#[test]
fn in_mpe_channel_10_is_a_finger_and_no_drum() {
    let sandbox = Sandbox::with_song(&[(0, &[0x99, 69, 127]), (0, &[0xe9, 0, 96]), (1000, END)]);
    let options = ["song.mid", "--set=MPE=On", "--set=MPE Bend Range=24"];
    let (audio, run) = sandbox.render_and_tell(&options);
    assert_holds(&audio, &[81.0]);
    assert_eq!(run.stderr, "");
}

#[test]
fn notes_that_lose_their_voice_or_have_no_length_are_counted() {
    let sandbox = Sandbox::with_song(&[
        (0, &[0x90, 40, 127]),
        (0, &[0x80, 40, 0]),
        (0, &[0x90, 48, 127]),
        (10, &[0x90, 69, 127]),
        (0, &[0x80, 69, 0]),
        (0, &[0x90, 69, 127]),
        (10, &[0x90, 84, 127]),
        (1000, END),
    ]);
    let (audio, run) = sandbox.render_and_tell(&["song.mid", "--set=Voices=2"]);
    assert_holds(&audio, &[69.0, 84.0]);
    for count in [
        "down at once: 1 of 5; raise Voices",
        "only under a pedal: 1 of 5",
    ] {
        assert!(run.stderr.contains(count), "{}", run.stderr);
    }
}

#[test]
fn a_preset_may_not_set_what_belongs_to_the_controller() {
    let sandbox = Sandbox::new();
    for line in ["MPE = On", "MPE Bend Range = 24"] {
        sandbox.write("a.argand", format!("Argand Preset = 2\n{line}"));
        let run = sandbox.run_render(&["--note=A4", "--preset=a.argand"]);
        run.assert_refused("line 2");
    }
}
