//! Files that other programs open: with tags, padding, odd headers, or joined end to end.

use super::*;

const FLAC: &[u8] = include_bytes!("../../../tests/fixtures/takes/pluck.flac");
const MP3: &[u8] = include_bytes!("../../../tests/fixtures/takes/pluck.mp3");
const OGG: &[u8] = include_bytes!("../../../tests/fixtures/takes/pluck.ogg");

fn read(parts: &[&[u8]]) -> Result<Take, Fault> {
    read_bytes("take", parts.concat())
}

/// An ID3v2 tag whose body is no valid frame.
fn leading_tag() -> Vec<u8> {
    [&b"ID3\x03\0\0\0\0\x01\0"[..], &[0xee; 128]].concat()
}

fn trailing_tag() -> Vec<u8> {
    [&b"TAG"[..], &[b'x'; 125]].concat()
}

fn chunk(name: &[u8], body: &[u8]) -> Vec<u8> {
    [name, &(body.len() as u32).to_le_bytes(), body].concat()
}

/// The start of a mono WAV file of 8 bits at 8 kHz, up to its sound.
fn wave_start(codec: u32) -> Vec<u8> {
    let fields = [codec | 1 << 16, 8000, 8000, 1 | 8 << 16].map(u32::to_le_bytes);
    [
        &b"RIFF\0\0\0\0WAVE"[..],
        &chunk(b"fmt ", fields.as_flattened()),
    ]
    .concat()
}

#[test]
fn tags_and_padding_around_a_stream_change_nothing() {
    let (leading, trailing, zeros) = (&leading_tag()[..], &trailing_tag()[..], &[0; 70_000][..]);
    for (format, file) in [FLAC, MP3, OGG].into_iter().enumerate() {
        let clean = read(&[file]).unwrap();
        let cases: [&[&[u8]]; 5] = [
            &[leading, file],
            &[leading, zeros, leading, file],
            &[zeros, file, zeros],
            &[file, trailing],
            &[file, leading, trailing],
        ];
        for (case, parts) in cases.into_iter().enumerate() {
            let take = read(parts).unwrap();
            assert!(take.channels == clean.channels, "{format}, {case}");
            assert_eq!(take.warnings, [""; 0], "{format}, {case}");
        }
    }
}

#[test]
fn files_joined_end_to_end_give_both_sounds() {
    for file in [FLAC, MP3, OGG] {
        let (once, twice) = (read(&[file]).unwrap(), read(&[file, file]).unwrap());
        assert!(twice.channels[0] == once.channels[0].repeat(2));
    }
}

#[test]
fn a_stream_inside_a_wav_file_is_read() {
    for (codec, file) in [(0x55, MP3), (0x674f, OGG)] {
        let inside = read(&[&wave_start(codec), &chunk(b"data", file)]).unwrap();
        assert!(inside.channels == read(&[file]).unwrap().channels);
    }
}

#[test]
fn a_flac_header_that_misstates_its_blocks_or_its_length_loses_nothing() {
    let clean = read(&[FLAC]).unwrap();
    // The sizes of blocks, the sizes of frames, and the number of samples.
    for (at, wrong) in [(8, [0, 16, 0, 16]), (14, [1, 0, 0, 1]), (22, [0, 0, 0, 9])] {
        let take = read(&[&FLAC[..at], &wrong, &FLAC[at + 4..]]).unwrap();
        assert!(take.channels == clean.channels, "at {at}");
    }
}

#[test]
fn a_changed_bit_in_flac_or_ogg_is_reported() {
    for file in [FLAC, OGG] {
        for at in (file.len() / 2..file.len()).step_by(97) {
            let read = read(&[&file[..at], &[file[at] ^ 4], &file[at + 1..]]);
            assert!(!read.is_ok_and(|it| it.warnings.is_empty()), "at {at}");
        }
    }
}

#[test]
fn chunks_are_found_in_any_order_with_or_without_padding() {
    let fields = [0, 0, 0, 57, 0, 0, 0, 1, 0, 0, 1, 100, 199, 0, 0].map(u32::to_le_bytes);
    let (start, smpl) = (wave_start(1), chunk(b"smpl", fields.as_flattened()));
    let data = chunk(b"data", &Vec::from_iter((0..=254).cycle().take(801)));
    let (odd, (riff, format)) = (chunk(b"note", b"abc"), start.split_at(12));
    let cases: [&[&[u8]]; 6] = [
        &[&start, &data, &[0], &smpl],
        &[&start, &data, &smpl],
        &[&start, &odd, &smpl, &odd, &data],
        &[riff, &smpl, &data, &[0], format],
        &[&start, &data, &[0; 9001], &smpl],
        &[&leading_tag(), &start, &smpl, &data, &trailing_tag()],
    ];
    for (case, parts) in cases.into_iter().enumerate() {
        let take = read(parts).unwrap();
        let found = (take.channels[0].len(), take.looped, take.loop_alternates);
        assert_eq!(found, (801, Some([100, 200]), true), "{case}");
        assert_eq!(take.warnings, [""; 0], "{case}");
    }
}

#[test]
fn a_wav_file_of_another_length_than_it_states_is_read_with_a_warning() {
    let (start, data) = (wave_start(1), chunk(b"data", &[200; 8000]));
    let short = read(&[&start, &data[..7908]]).unwrap();
    assert_eq!((short.channels[0].len(), short.warnings.len()), (7900, 1));
    assert_eq!(
        read(&[&start, &data, &[200; 8000]]).unwrap().warnings.len(),
        1
    );
}

#[test]
fn the_length_is_told_from_the_start_of_a_file() {
    let wave = [wave_start(1), chunk(b"data", &[200; 16_000])].concat();
    for (file, seconds) in [(&wave[..], 2.0), (FLAC, 1.0)] {
        let told = seconds_of_start(file[..100].to_vec(), file.len() as u64);
        assert_eq!(told.unwrap(), seconds);
    }
}

#[test]
fn uncompressed_caf_is_read_in_either_order_and_with_its_length_left_open() {
    // The flags, the bytes of a sample, and two samples that are 0.5 and −0.25.
    let cases: [(u32, u32, &[u8]); 3] = [
        (0, 1, &[0x40, 0xe0]),
        (0, 2, &[0x40, 0, 0xe0, 0]),
        (2, 3, &[0, 0, 0x40, 0, 0, 0xe0]),
    ];
    for (flags, bytes, sound) in cases {
        let fields = [flags, bytes, 1, 1, 8 * bytes].map(u32::to_be_bytes);
        let start = [
            &b"caff\0\x01\0\0desc"[..],
            &32_u64.to_be_bytes(),
            &8000_f64.to_be_bytes(),
            b"lpcm",
            fields.as_flattened(),
        ];
        for length in [4 + sound.len() as i64, -1] {
            let take = read(&[
                &start.concat(),
                b"data",
                &length.to_be_bytes(),
                &[0; 4],
                sound,
            ]);
            assert_eq!(take.unwrap().channels, [[0.5, -0.25]]);
        }
    }
}
