//! Each port has sixteen channels of its own, and songs' SysEx is obeyed.

use testkit::sysex::{self, in_file};
use testkit::{Audio, db, key_hz};

use crate::{END, Events, FULL_DB, Sandbox, assert_holds};

const A4: &[u8] = &[0x90, 69, 127];
const BEND_DOWN: &[u8] = &[0xe0, 0, 0];
const QUIET: &[u8] = &[0xb0, 7, 20];

const fn port(number: u8) -> [u8; 4] {
    [0xff, 0x21, 1, number]
}

/// The first track makes the song last a second.
fn render(tracks: &[Events]) -> Audio {
    let length: Events = &[(1000, END)];
    let (audio, run) =
        Sandbox::with_tracks(&[&[length], tracks].concat()).render_and_tell(&["song.mid"]);
    assert_eq!(run.stderr, "");
    audio
}

#[test]
fn a_part_on_another_port_neither_bends_nor_quietens_nor_ends_a_note() {
    let names: [[&[u8]; 2]; 5] = [
        [&port(0), &port(1)],
        [END, &port(1)],
        [&port(127), END],
        [&port(16), &port(32)],
        [b"\xff\x09\x05Out A", b"\xff\x09\x05Out B"],
    ];
    for [first, second] in names {
        let spoiler: Events = &[
            (0, second),
            (100, BEND_DOWN),
            (0, QUIET),
            (0, &[0x80, 69, 0]),
            (0, &[0xb0, 120, 0]),
        ];
        assert_holds(&render(&[&[(0, first), (0, A4)], spoiler]), &[69.0]);
    }
}

#[test]
fn tracks_on_one_port_share_its_channels() {
    let device: &[u8] = b"\xff\x09\x01X";
    for [first, second] in [[&port(3)[..], &port(3)], [END, &port(0)], [device, device]] {
        let tracks: [Events; 2] = [&[(0, first), (0, A4)], &[(0, second), (100, BEND_DOWN)]];
        assert_holds(&render(&tracks), &[67.0]);
    }
}

#[test]
fn a_parts_set_up_goes_to_the_port_that_is_named_after_it_and_a_track_may_change_port() {
    let part: Events = &[(0, BEND_DOWN), (0, &port(1)), (0, &[0x90, 81, 127])];
    assert_holds(&render(&[&[(0, A4)], part]), &[69.0, 79.0]);
    let wanderer: Events = &[
        (0, A4),
        (100, &port(1)),
        (0, BEND_DOWN),
        (0, &[0x90, 81, 127]),
    ];
    assert_holds(&render(&[wanderer]), &[69.0, 79.0]);
}

#[test]
fn sixteen_ports_are_kept_apart_and_one_more_is_warned_of() {
    let names = Vec::from_iter((1..=17).map(port));
    let parts = Vec::from_iter(
        names
            .iter()
            .map(|name| [(0, &name[..]), (0, QUIET), (0, QUIET)]),
    );
    let mut tracks: Vec<Events> = parts[..15].iter().map(|part| &part[..]).collect();
    let last = [(0, &names[15][..]), (0, A4)];
    tracks.push(&last);
    assert_holds(&render(&tracks), &[69.0]);

    tracks.push(&parts[16]);
    let (_, run) = Sandbox::with_tracks(&tracks).render_and_tell(&["song.mid"]);
    assert_eq!(run.stderr.matches("limit of 16 ports").count(), 1);
    assert!(run.stderr.contains("track 17"), "{}", run.stderr);
}

#[test]
fn each_reset_undoes_bend_and_volume() {
    for reset in sysex::RESETS.map(in_file) {
        let track: Events = &[(0, BEND_DOWN), (0, QUIET), (100, &reset), (100, A4)];
        assert_holds(&render(&[track]), &[69.0]);
    }
}

#[test]
fn a_reset_is_for_its_tracks_port_and_a_conductors_is_for_all() {
    let reset = in_file(sysex::GM_ON);
    let first: Events = &[(0, BEND_DOWN), (0, A4)];
    let second: Events = &[(0, &port(1)), (0, BEND_DOWN), (0, &[0x90, 81, 127])];
    let cases: [(Events, _); 3] = [
        (&[(0, &port(0)), (100, &reset)], [69.0, 79.0]),
        (&[(0, &port(1)), (100, &reset)], [67.0, 81.0]),
        (&[(100, &reset)], [69.0, 81.0]),
    ];
    for (resetter, keys) in cases {
        assert_holds(&render(&[first, second, resetter]), &keys);
    }
}

#[test]
fn a_later_tracks_reset_on_the_same_tick_does_not_undo_a_parts_set_up() {
    let (tempo, reset) = (testkit::midi_tempo(120), in_file(sysex::GM_ON));
    let tracks: [Events; 2] = [&[(0, BEND_DOWN), (0, A4)], &[(0, &tempo), (0, &reset)]];
    assert_holds(&render(&tracks), &[67.0]);
}

#[test]
fn master_volume_is_obeyed_even_when_it_comes_in_packets() {
    let whole = in_file(&sysex::master(1, 8192));
    let cases: [Events; 3] = [
        &[(0, &whole), (0, A4)],
        &[
            (0, &[0xf0, 3, 0x7f, 0x7f, 4]),
            (5, &[0xf7, 4, 1, 0, 64, 0xf7]),
            (0, A4),
        ],
        &[
            (0, &[0xf7, 8, 0xf0, 0x7f, 0x7f, 4, 1, 0, 64, 0xf7]),
            (0, A4),
        ],
    ];
    for track in cases {
        let sine = (key_hz(69), FULL_DB + 2.0 * db(8192.0 / 16_383.0));
        let held = render(&[track]).left.between(0.5, 1.0);
        held.assert_partials(&[sine], format_args!("{track:02x?}"));
    }
}
