//! Each public MIDI file sounds as its text events say.

use testkit::{Audio, cents, files_in, key_hz, public_data};

use crate::{Run, Sandbox, assert_pitch};

const C_MAJOR: [u8; 8] = [60, 62, 64, 65, 67, 69, 71, 72];

fn render(name: &str) -> (Audio, Run) {
    let path = public_data(&format!("midi/test-{name}.mid"));
    Sandbox::new().render_and_tell(&[path.to_str().unwrap()])
}

/// The middle of a beat at 120 beats per minute, after the release of the note before.
fn beat(audio: &Audio, beat: usize) -> testkit::Signal {
    audio
        .left
        .between(beat as f64 * 0.5 + 0.15, beat as f64 * 0.5 + 0.5)
}

#[track_caller]
fn assert_keys(audio: &Audio, at_beat: usize, keys: &[u8]) {
    let peaks = beat(audio, at_beat).spectrum().peaks_above(-60.0);
    let nearest_key = |hz| (69.0 + cents(hz, 440.0) / 100.0).round() as u8;
    assert_eq!(
        Vec::from_iter(peaks.iter().map(|peak| nearest_key(peak.hz))),
        keys,
        "beat {at_beat}"
    );
}

#[test]
#[cfg_attr(not(public_data), ignore = "needs ../shared/data")]
fn only_the_two_files_that_are_not_midi_are_refused() {
    let folder = public_data("midi");
    for file in files_in(&folder, "mid") {
        let run = Sandbox::new().run_render(&[file.to_str().unwrap(), "--rate", "8000"]);
        match file.file_name().unwrap().to_str().unwrap() {
            "test-empty-file.mid" => run.assert_refused("test-empty-file.mid: the file is empty"),
            "test-not-a-midi-file.mid" => run.assert_refused("not a MIDI file"),
            _ => assert!(run.succeeded, "{}", run.stderr),
        }
    }
}

#[test]
#[cfg_attr(not(public_data), ignore = "needs ../shared/data")]
fn the_scale_is_heard_through_every_oddity_and_damage_is_named() {
    let cases = [
        ("c-major-scale", None),
        ("non-midi-track", None),
        ("running-status-metaevent", None),
        ("running-status-sysex", None),
        ("smpte-offset", None),
        ("vlq-2-byte", None),
        ("vlq-3-byte", None),
        (
            "corrupt-file-extra-byte",
            Some("byte 275: skipped 1 stray byte"),
        ),
        (
            "corrupt-file-missing-byte",
            Some("track 1, byte 264: the track is cut short"),
        ),
        (
            "illegal-message-f1-xx",
            Some("track 1, byte 215: message F1"),
        ),
        ("illegal-message-f4", Some("track 1, byte 204: message F4")),
        ("illegal-message-f8", Some("track 1, byte 207: message F8")),
    ];
    for (name, warning) in cases {
        let (audio, run) = render(name);
        for (at, key) in C_MAJOR.into_iter().enumerate() {
            assert_pitch(&beat(&audio, at), key_hz(key));
        }
        assert!(
            warning.map_or(run.stderr.is_empty(), |it| run.stderr.contains(it)),
            "{name}: {}",
            run.stderr
        );
    }
}

#[test]
#[cfg_attr(not(public_data), ignore = "needs ../shared/data")]
fn two_tracks_play_together_except_in_format_2() {
    for format in 0..3 {
        let (audio, _) = render(&format!("2-tracks-type-{format}"));
        for (at, key) in (1..).zip(C_MAJOR) {
            if format == 2 {
                assert_keys(&audio, at, &[key]);
                assert_keys(&audio, at + 9, &[key + 1]);
            } else {
                // A semitone is too narrow to resolve in one beat, but two notes have twice the power.
                let power = (beat(&audio, at).rms() / testkit::gain(-12.0)).powi(2);
                assert!(
                    (power - 1.0).abs() < 0.1,
                    "format {format}, beat {at}: {power}"
                );
            }
        }
    }
}

#[test]
#[cfg_attr(not(public_data), ignore = "needs ../shared/data")]
fn chords_are_the_same_from_one_track_or_three() {
    let (one, _) = render("multichannel-chords-0");
    assert_keys(&one, 0, &[60, 64, 67]);
    assert_keys(&one, 7, &[72, 76, 79]);
    assert_eq!(
        one.first_difference(&render("multichannel-chords-1").0),
        None
    );
}

#[test]
#[cfg_attr(not(public_data), ignore = "needs ../shared/data")]
fn a_song_lasts_until_its_track_ends() {
    let cases = [
        ("empty", 0.0),
        ("silence-all-notes-off", 5.0),
        ("silence-end-of-track", 5.0),
        ("track-length", 1.5),
    ];
    for (name, seconds) in cases {
        let (audio, _) = render(name);
        assert_eq!(audio.left.seconds(), seconds, "{name}");
        assert_eq!(audio.left.first_sound().is_some(), name == "track-length");
    }
}

#[test]
#[cfg_attr(not(public_data), ignore = "needs ../shared/data")]
fn each_harder_strike_is_louder() {
    let (audio, _) = render("note-on-velocity");
    let levels = Vec::from_iter((0..9).map(|at| beat(&audio, at).level_db(key_hz(60))));
    assert!(
        levels.is_sorted_by(|softer, harder| softer + 0.5 < *harder),
        "{levels:?}"
    );
}

#[test]
#[cfg_attr(not(public_data), ignore = "needs ../shared/data")]
fn the_damper_holds_the_second_arpeggio_and_not_the_first() {
    let (audio, _) = render("control-40-damper");
    assert_keys(&audio, 3, &[72]);
    assert_keys(&audio, 14, &[60, 64, 67, 72]);
}

#[test]
#[cfg_attr(not(public_data), ignore = "needs ../shared/data")]
fn fine_tuning_gives_a_scale_of_quarter_tones() {
    let (audio, _) = render("rpn-00-01-fine-tuning");
    for step in 0..25 {
        assert_pitch(&beat(&audio, step), key_hz(64.0 + step as f64 / 2.0));
    }
}

#[test]
#[cfg_attr(not(public_data), ignore = "needs ../shared/data")]
fn a_full_bend_down_reaches_each_range_that_is_set() {
    let (audio, _) = render("rpn-00-00-pitch-bend-range");
    for (start, semitones) in [
        (0.0, 2.0),
        (6.0, 0.64),
        (12.0, 12.0),
        (18.0, 24.0),
        (24.0, 36.0),
    ] {
        // The wheel rests there for a quarter of a second: at 33 Hz, too short for a finer measure.
        let hz = audio.left.between(start + 1.6, start + 1.75).pitch_hz();
        assert!(
            cents(hz, key_hz(60.0 - semitones)).abs() < 1.0,
            "{semitones}: {hz} Hz"
        );
    }
}
