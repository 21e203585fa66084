//! `--track`, `--channel` and `--part`.

use testkit::midi_tempo;

use crate::{Sandbox, assert_holds};

/// After the conductor's track: keys 60 and 64 on channels 1 and 2, and then 67 on channel 1.
fn trio() -> Sandbox {
    Sandbox::with_tracks(&[
        &[(0, &midi_tempo(60))],
        &[
            (0, &[0x90, 60, 127]),
            (0, &[0x91, 64, 127]),
            (600, &[0x80, 60, 0]),
            (0, &[0x81, 64, 0]),
        ],
        &[(0, &[0x90, 67, 127]), (600, &[0x80, 67, 0])],
    ])
}

#[test]
fn tracks_and_channels_are_chosen_and_keep_the_conductors_tempo() {
    for (options, keys) in [
        (&["--track=2"][..], &[60.0, 64.0][..]),
        (&["--track=2-3"], &[60.0, 64.0, 67.0]),
        (&["--channel=1"], &[60.0, 67.0]),
        (&["--track=2", "--channel=1"], &[60.0]),
    ] {
        assert_holds(&trio().render(&[&["song.mid"], options].concat()), keys);
    }
}

#[test]
fn each_part_has_its_preset_and_its_settings() {
    let sandbox = trio();
    sandbox.write("high.argand", "Argand Preset = 2\nTranspose = 12\n");
    let parts = [
        "song.mid",
        "--part=Track 3 = high.argand",
        "--part=channel 2=Init",
        "--set=channel 2: Transpose=-12",
    ];
    let (audio, run) = sandbox.render_and_tell(&parts);
    assert_holds(&audio, &[52.0, 60.0, 79.0]);
    assert!(
        run.stderr.contains("notes in track 2 belong to no --part"),
        "{}",
        run.stderr
    );
    let (audio, run) = sandbox.render_and_tell(&[&parts[..], &["--preset=high.argand"]].concat());
    assert_holds(&audio, &[52.0, 72.0, 79.0]);
    assert_eq!(run.stderr, "");
    assert_holds(
        &sandbox.render(&[&parts[..], &["--set=Transpose=1"]].concat()),
        &[61.0, 65.0, 68.0],
    );
}

#[test]
fn parts_in_unison_on_one_channel_end_their_own_notes() {
    let sandbox = Sandbox::with_tracks(&[
        &[(0, &[0x90, 60, 127]), (100, &[0x80, 60, 0])],
        &[(0, &[0x90, 60, 127]), (1000, &[0x80, 60, 0])],
    ]);
    let parts = [
        "--part=track 1=Init",
        "--part=track 2=Init",
        "--set=track 2:Transpose=7",
    ];
    assert_holds(
        &sandbox.render(&[&["song.mid"], &parts[..]].concat()),
        &[67.0],
    );
}

#[test]
fn a_pedal_and_a_note_off_reach_a_part_from_another_track() {
    let sandbox = Sandbox::with_tracks(&[
        &[
            (0, &[0x90, 60, 127]),
            (0, &[0x91, 64, 127]),
            (100, &[0x80, 60, 0]),
        ],
        &[
            (0, &[0xb0, 64, 127]),
            (100, &[0x81, 64, 0]),
            (900, &[0xb0, 64, 0]),
        ],
    ]);
    assert_holds(&sandbox.render(&["song.mid", "--track=1"]), &[60.0]);
}

#[test]
fn a_choice_that_makes_no_sense_is_refused() {
    for (option, cause) in [
        (
            "--track=1",
            "there are no notes in track 1, only in tracks 2-3",
        ),
        (
            "--part=channels 1,5=Init",
            "there are no notes in channel 5, only in channels 1-2",
        ),
        ("--track=0", "counted from 1"),
        ("--track=3-2", "counted from 1"),
        ("--channel=17", "from 1 to 16"),
        ("--part=2=Init", "track 2=Solo Violin"),
        ("--part=track 2=Nothing", "lists no"),
        ("--set=track 2: Gain=0", "there is no --part for track 2"),
    ] {
        let sandbox = trio();
        sandbox
            .run_render(&["song.mid", option])
            .assert_refused(cause);
        assert_eq!(sandbox.file_count(), 1);
    }
}
