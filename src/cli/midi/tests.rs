use std::io::Cursor;

use testkit::{midi_file, midi_tempo};

use super::*;

const C: &[u8] = &[0x90, 60, 100];
const E: &[u8] = &[0x90, 64, 100];

#[derive(Debug, Default, PartialEq)]
struct Reading {
    /// Each key that is struck, with its time in microseconds.
    notes: Vec<(u8, u64)>,
    /// Beats per minute, and the song position.
    tempos: Vec<(f64, f64)>,
    warnings: Vec<String>,
}

fn read(bytes: &[u8]) -> Result<Reading, String> {
    let read = || {
        let (mut song, mut reading) = (Song::new(Cursor::new(bytes))?, Reading::default());
        while let Some(TimedAction { seconds, action }) = song.next_action()? {
            match action {
                Action::Play {
                    event: Event::NoteOn { note, .. },
                    ..
                } => reading
                    .notes
                    .push((note.key, (seconds * 1e6).round() as u64)),
                Action::Play { .. } | Action::EndEarlierStrikes(_) | Action::SysEx { .. } => {}
                Action::Tempo {
                    beats_per_minute,
                    song_beats,
                } => reading.tempos.push((beats_per_minute, song_beats)),
            }
        }
        reading.warnings = song.warnings();
        Ok(reading)
    };
    read().map_err(|fault: Fault| fault.to_string())
}

fn two_tracks() -> Vec<u8> {
    midi_file(
        1,
        100,
        &[&[(0, C), (100, E)], &[(50, &[0xc0, 5]), (0, E), (200, C)]],
    )
}

#[test]
fn a_tempo_in_any_track_applies_to_all() {
    let notes = [(100, C), (200, E)];
    let reading = read(&midi_file(1, 100, &[&notes, &[(200, &midi_tempo(60))]])).unwrap();
    assert_eq!(reading.notes, [(60, 500_000), (64, 2_000_000)]);
    assert_eq!(reading.tempos, [(120.0, 0.0), (60.0, 2.0)]);
}

#[test]
fn the_tracks_of_format_2_follow_each_other_and_keep_their_tempos_to_themselves() {
    let first = [(0, &midi_tempo(60)[..]), (100, C)];
    let reading = read(&midi_file(2, 100, &[&first, &[(100, E)]])).unwrap();
    assert_eq!(reading.notes, [(60, 1_000_000), (64, 1_500_000)]);
}

#[test]
fn smpte_time_ignores_the_tempo_and_knows_drop_frame() {
    for (division, microseconds) in [
        (0xe828, 1_250_000),
        (0xe728, 1_200_000),
        (0xe328, 1_001_000),
        (0xe228, 1_000_000),
    ] {
        let file = midi_file(0, division, &[&[(0, &midi_tempo(33)), (1200, C)]]);
        assert_eq!(read(&file).unwrap().notes, [(60, microseconds)]);
    }
}

#[test]
fn a_riff_wrapper_and_a_longer_header_change_nothing() {
    let plain = two_tracks();
    let length = (plain.len() as u32).to_le_bytes();
    let rmi = [
        b"RIFF\0\0\0\0RMIDDISP\x03\0\0\0abc\0data",
        &length[..],
        &plain,
        b"\0LIST\0\0\0\0",
    ]
    .concat();
    let longer = [b"MThd\0\0\0\x08", &plain[8..14], b"\0\0", &plain[14..]].concat();
    assert_eq!(read(&plain).unwrap().notes.len(), 4);
    assert_eq!(read(&rmi), read(&plain));
    assert_eq!(read(&longer), read(&plain));
}

#[test]
fn tracks_longer_than_their_buffers_are_merged_in_order() {
    let (even, odd) = ([(2, C); 1000], [&[(3, E)][..], &[(2, E); 999]].concat());
    let notes = read(&midi_file(1, 500, &[&even, &odd])).unwrap().notes;
    assert!(
        notes
            .into_iter()
            .eq((2..2002).map(|tick| ([60, 64][tick as usize % 2], tick * 1000)))
    );
}

#[test]
fn no_cut_lost_byte_or_wrong_length_loses_a_note_in_silence() {
    let whole = two_tracks();
    let mut damaged = Vec::new();
    for at in 0..whole.len() {
        damaged.push(whole[..at].to_vec());
        damaged.push([&whole[..at], &whole[at + 1..]].concat());
    }
    let second = whole.windows(4).rposition(|id| id == b"MTrk").unwrap();
    for at in (14..22).chain(second..second + 8) {
        damaged.extend((0..=255).map(|byte| [&whole[..at], &[byte], &whole[at + 1..]].concat()));
    }
    for file in damaged {
        if let Ok(reading) = read(&file) {
            assert!(
                reading.notes.len() == 4 || !reading.warnings.is_empty(),
                "{file:02x?}"
            );
        }
    }
}

#[test]
fn a_track_after_stray_bytes_is_still_played() {
    let mut file = two_tracks();
    file.splice(14..14, [0, 0, 0]);
    let reading = read(&file).unwrap();
    assert_eq!(reading.notes, read(&two_tracks()).unwrap().notes);
    assert_eq!(reading.warnings, ["byte 14: skipped 3 stray bytes"]);
}

#[test]
fn a_flood_of_damage_gives_a_few_warnings_and_a_count() {
    let warnings = read(&midi_file(0, 96, &[&[(0, &[0xf8][..]); 500]]))
        .unwrap()
        .warnings;
    assert_eq!(warnings[10..], ["and 490 more damaged places"]);
}

#[test]
fn what_cannot_be_played_is_refused_with_its_place() {
    let one = |event: &[u8]| midi_file(0, 96, &[&[(0, event)]]);
    let cases = [
        (
            one(&[60, 100]),
            "track 1, byte 22: data with no status byte",
        ),
        (
            one(&[0xff, 0x51, 3, 0, 0, 0]),
            "track 1, byte 22: a tempo of 0",
        ),
        (
            one(&[0xf0, 0x80, 0x80, 0x80, 0x80, 0]),
            "track 1, byte 22: a time or a length",
        ),
        (
            midi_file(3, 96, &[&[]]),
            "header: there is no MIDI format 3",
        ),
        (midi_file(0, 0, &[&[]]), "header: the time division is 0"),
        (
            midi_file(0, 0x8001, &[&[]]),
            "header: SMPTE time has no rate of 128",
        ),
        (midi_file(1, 96, &[]), "no track follows"),
        (
            midi_file(1, 96, &[&[][..]; 4097]),
            "more than the limit of 4096 tracks",
        ),
        (
            midi_file(0, 1, &[&[(0x0fff_ffff, C)]]),
            "track 1, byte 22: the song lasts longer than the limit",
        ),
        (vec![0; (32 << 20) + 1], "larger than the limit of 32 MiB"),
    ];
    for (file, start) in cases {
        let message = read(&file).unwrap_err();
        assert!(message.starts_with(start), "{message}");
    }
}

#[test]
fn more_events_than_the_limit_are_refused() {
    let file = midi_file(0, 96, &[&vec![(0, &[0xc0, 0][..]); 2_000_001]]);
    assert!(
        read(&file)
            .unwrap_err()
            .ends_with("limit of 2000000 events")
    );
}
