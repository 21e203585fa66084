//! Tunings by name, from Ableton's files and from a song's SysEx.

use testkit::sysex::{self, in_file};

use crate::{END, Sandbox, assert_holds, assert_pitch};

const MIDDLE_C_HZ: f64 = 261.625_565_3;

#[track_caller]
fn assert_key(sandbox: &Sandbox, key: u8, options: &[&str], hz: f64) {
    let note = ["--note", &key.to_string(), "--seconds", "0.5"];
    assert_pitch(
        &sandbox
            .render(&[&note, options].concat())
            .left
            .between(0.2, 0.5),
        hz,
    );
}

#[test]
fn a_built_in_tuning_is_reached_by_its_name_as_people_write_it() {
    let sandbox = Sandbox::new();
    let equal = |steps: f64, ratio: f64| MIDDLE_C_HZ * ratio.powf(4.0 / steps);
    for (name, hz) in [
        ("just", MIDDLE_C_HZ * 1.25),
        // A is 440 Hz, and E lies a narrowed fourth below it.
        ("Meantone", 220.0 * 5f64.powf(0.25)),
        ("Werckmeister III", 330.0),
        ("werckmeister-3", 330.0),
        ("19 Equal", equal(19.0, 2.0)),
        ("22-EDO", equal(22.0, 2.0)),
        ("31tet", equal(31.0, 2.0)),
        ("bohlen pierce", equal(13.0, 3.0)),
    ] {
        assert_key(&sandbox, 64, &["--scl", name], hz);
    }
    let run = sandbox.run_render(&["--note", "60", "--tuning", "meentone"]);
    run.assert_refused("Meantone");
}

#[test]
fn every_listed_tuning_plays_and_a_file_comes_before_a_name() {
    let sandbox = Sandbox::new();
    let list = sandbox.run(&["tunings"]).stdout;
    let names = Vec::from_iter(list.lines().filter_map(|row| row.trim().split("  ").next()));
    assert!(names.len() >= 12);
    for name in names {
        assert!(
            sandbox
                .render(&["--note=61", "--seconds=0.05", "--scl", name])
                .peak()
                > 0.2
        );
    }
    sandbox.write("just", "Fifths\n1\n3/2\n");
    assert_key(&sandbox, 61, &["--scl", "just"], MIDDLE_C_HZ * 1.5);
}

#[test]
fn an_ableton_scale_has_its_reference_pitch_unless_a_mapping_gives_another() {
    let sandbox = Sandbox::new();
    let pitches = String::from_iter((1..=12).map(|step| format!("{step}00.\n")));
    sandbox.write(
        "a.ascl",
        format!("A\n12\n{pitches}! @ABL REFERENCE_PITCH 3 9 432.0\n"),
    );
    sandbox.write("a.kbm", "0\n0\n127\n60\n69\n415.0\n0\n");
    assert_key(&sandbox, 69, &["--scl=a.ascl"], 432.0);
    assert_key(
        &sandbox,
        69,
        &["--scl=a.ascl", "--set=Frequency=220"],
        216.0,
    );
    assert_key(&sandbox, 69, &["--scl=a.ascl", "--kbm=a.kbm"], 415.0);
}

#[test]
fn a_songs_sysex_retunes_its_keys() {
    let quarter_sharp = [25; 12];
    for message in [
        sysex::bulk_dump(0, |key| key + 0.25),
        sysex::single_notes(&[(69, 69.25)]),
        sysex::octave(sysex::NON_REAL_TIME, 1, quarter_sharp),
        sysex::master(3, 8192 + 2048),
    ] {
        let song = [
            (0, &in_file(&message)[..]),
            (0, &[0x90, 69, 127]),
            (1000, END),
        ];
        assert_holds(&Sandbox::with_song(&song).render(&["song.mid"]), &[69.25]);
    }
}

#[test]
fn a_songs_sysex_outranks_the_scale_and_its_reset_leaves_the_scale() {
    let [reset, change] = [sysex::GM_ON, &sysex::single_notes(&[(60, 55.5)])].map(in_file);
    let (low, high): (&[u8], &[u8]) = (&[0x90, 60, 127], &[0x90, 84, 127]);
    let sandbox =
        Sandbox::with_song(&[(0, &reset), (0, &change), (0, low), (0, high), (1000, END)]);
    assert_holds(
        &sandbox.render(&["song.mid", "--scl=24 Equal"]),
        &[55.5, 72.0],
    );
}

#[test]
fn a_damaged_tuning_is_named_and_changes_nothing() {
    let damaged = in_file(&sysex::tuning(sysex::REAL_TIME, 2, &[0, 2, 69, 70, 0, 0]));
    let sandbox = Sandbox::with_song(&[(0, &damaged), (0, &[0x90, 69, 127]), (1000, END)]);
    let (audio, run) = sandbox.render_and_tell(&["song.mid"]);
    assert_holds(&audio, &[69.0]);
    let warning = "track 1, byte 22: a tuning message is damaged";
    assert!(run.stderr.contains(warning), "{}", run.stderr);
}
