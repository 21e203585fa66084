//! How a song is played to its end.

use testkit::{assert_near, key_hz, midi_file};

use crate::{END, Events, Sandbox};

#[test]
fn whatever_is_held_at_the_end_is_released_and_its_tail_is_whole() {
    let (on, off): (&[u8], &[u8]) = (&[0x93, 69, 127], &[0x83, 69, 0]);
    let cases: [(Events, _); 4] = [
        (&[(0, on), (500, END)], "Drone=Off"),
        (
            &[(0, on), (1, &[0xb3, 64, 127]), (1, off), (498, END)],
            "Drone=Off",
        ),
        (
            &[(0, on), (1, &[0xb3, 66, 127]), (1, off), (498, END)],
            "Voice Mode=Legato",
        ),
        (&[(500, END)], "Drone=On"),
    ];
    for (events, setting) in cases {
        let audio = Sandbox::with_song(events).render(&[
            "song.mid",
            "--set",
            setting,
            "--set",
            "Release=1 s",
        ]);
        assert!(
            (audio.left.seconds() - 1.5).abs() < 0.005,
            "{}",
            audio.left.seconds()
        );
        assert!(audio.between(0.49, 0.5).peak() > 0.24);
        assert!(audio.after(audio.left.seconds() - 0.001).peak() < 1e-4);
    }
}

#[test]
fn a_render_plays_a_late_echo_and_a_tail_out_and_ends_on_its_last_sound() {
    let seconds = |settings: &[&str]| {
        let audio = Sandbox::new().render(&[&["--note=A4", "--seconds=0.1"], settings].concat());
        let last = audio.left.last_sound().max(audio.right.last_sound());
        assert_eq!(last, Some(audio.left.len() - 1));
        audio.left.seconds()
    };
    let echo = [
        "--set=Delay=50 %",
        "--set=Delay Time=3 s",
        "--set=Delay Feedback=0 %",
    ];
    assert_near(seconds(&echo), seconds(&[]) + 3.0, 0.002, "delay");
    // From about -25 dB to -120 dB at 60 dB a second, and then the longest way through the room.
    let reverb = ["--set=Reverb=50 %", "--set=Reverb Time=1 s"];
    assert_near(seconds(&reverb), 2.0, 0.4, "reverb");
}

#[test]
fn the_drum_channel_plays_unless_it_is_skipped() {
    let sandbox = Sandbox::with_song(&[(0, &[0x99, 60, 127]), (0, &[0x98, 72, 127]), (1000, END)]);
    for (options, drums) in [
        (&["song.mid"][..], true),
        (&["song.mid", "--skip-drums"], false),
    ] {
        let held = sandbox.render(options).left.between(0.3, 1.0);
        assert_eq!(
            [60, 72].map(|key| held.level_db(key_hz(key)) > -60.0),
            [drums, true]
        );
    }
}

#[test]
fn a_tiny_file_that_lasts_for_years_or_outgrows_wav_is_refused() {
    let sandbox = Sandbox::new();
    for (ticks, cause) in [
        (0x0fff_ffff, "limit of 12 hours"),
        (4 * 3600 * 2, "too long for WAV"),
    ] {
        sandbox.write(
            "song.mid",
            midi_file(0, 1, &[&[(0, &[0x90, 60, 1]), (ticks, END)]]),
        );
        sandbox.run_render(&["song.mid"]).assert_refused(cause);
    }
    assert_eq!(sandbox.file_count(), 1);
}

#[cfg(unix)]
#[test]
fn a_song_may_come_through_a_pipe() {
    use std::io::Write;

    use crate::{TICKS_PER_BEAT, assert_pitch};

    let sandbox = Sandbox::new();
    let (reader, mut writer) = std::io::pipe().unwrap();
    writer
        .write_all(&midi_file(
            0,
            TICKS_PER_BEAT,
            &[&[(0, &[0x90, 69, 99]), (1000, END)]],
        ))
        .unwrap();
    drop(writer);
    sandbox
        .command(&["render", "/dev/stdin", "-o", "out.wav"])
        .stdin(reader)
        .output()
        .unwrap();
    assert_pitch(
        &crate::read_wav(&sandbox.path("out.wav"))
            .left
            .between(0.3, 1.0),
        440.0,
    );
}
