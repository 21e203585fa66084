//! Tells a file's format by its content. Left to itself, `symphonia` would search any file for
//! bytes that look like MP3, and find some.

use symphonia::core::io::MediaSource;

use super::{bytes_at, cut_short, mp3, not_read};
use crate::file::Fault;

/// The sound is sought this far past the last tag or padding.
const WINDOW_BYTES: u64 = 1 << 16;

/// Tags, and windows of padding, before the sound.
const MOST_SKIPS: usize = 256;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// WAV or AIFF.
    Chunked,
    Flac,
    Ogg,
    Mp3,
    /// MP4, CAF or bare AAC, which `symphonia` reads as they are.
    Other,
}

/// The format, and the byte at which it begins: after any ID3 tags and padding.
pub fn find(source: &mut dyn MediaSource) -> Result<(Kind, u64), Fault> {
    let mut start = 0;
    for _ in 0..MOST_SKIPS {
        let window = bytes_at(source, start, WINDOW_BYTES)?;
        if let Some(kind) = by_signature(&window)? {
            return Ok((kind, start));
        }
        let zeros = window.iter().take_while(|&&it| it == 0).count();
        match tag_bytes(&window).unwrap_or(zeros) {
            0 if window.is_empty() && start == 0 => return Err(Fault::new("the file is empty")),
            0 => return search(&window).map(|(kind, at)| (kind, start + at as u64)),
            skipped => start += skipped as u64,
        }
    }
    Err(not_audio())
}

/// The length of the ID3v2 tag with which the bytes begin.
pub fn tag_bytes(bytes: &[u8]) -> Option<usize> {
    let &[b'I', b'D', b'3', 2..=4, _, flags, ref size @ ..] = bytes.get(..10)? else {
        return None;
    };
    let size = (size.iter()).fold(0, |size, &it| size << 7 | usize::from(it & 0x7f));
    Some(size + if flags & 0x10 == 0 { 10 } else { 20 })
}

fn by_signature(start: &[u8]) -> Result<Option<Kind>, Fault> {
    Ok(Some(match start {
        [b'R', b'I', b'F', b'F', rest @ ..] | [b'F', b'O', b'R', b'M', rest @ ..]
            if rest.len() < 8 =>
        {
            return Err(cut_short());
        }
        _ => match (
            start.get(..4).unwrap_or_default(),
            start.get(4..8),
            start.get(8..12),
        ) {
            (b"RIFF" | b"RF64" | b"BW64", _, Some(b"WAVE")) => Kind::Chunked,
            (b"FORM", _, Some(b"AIFF" | b"AIFC")) => Kind::Chunked,
            (b"fLaC", ..) => Kind::Flac,
            (b"OggS", ..) => Kind::Ogg,
            (b"caff" | [0xff, 0xf0 | 0xf1 | 0xf8 | 0xf9, ..], ..) | (_, Some(b"ftyp"), _) => {
                Kind::Other
            }
            (b"wvpk", ..) => return Err(not_read("WavPack")),
            (b"RIFX", ..) => return Err(not_read("big-endian WAV (RIFX)")),
            (b"riff", ..) => return Err(not_read("Wave64")),
            // Layer 2. Text in UTF-16 begins as layer 1 would, so that is not named.
            ([0xff, second @ 0xe0..=0xff, ..], ..) if second & 0x06 == 0x04 => {
                return Err(not_read("MP2"));
            }
            // Archives and SoundFonts hold sound files, but are none.
            (b"RIFF", ..) => return Err(not_audio()),
            (b"PK\x03\x04", ..) => {
                return Err(Fault::new("not audio but a zip archive: unpack it first"));
            }
            _ if mp3::begins(start) => Kind::Mp3,
            _ => return Ok(None),
        },
    }))
}

/// Finds a stream after a tag whose size is wrong, or in a file that was cut in mid-frame.
fn search(window: &[u8]) -> Result<(Kind, usize), Fault> {
    let kind_at = |at: usize| match &window[at..] {
        [b'f', b'L', b'a', b'C', 0 | 0x80, 0, 0, 34, ..] => Some((Kind::Flac, at)),
        rest => mp3::has_run(rest).then_some((Kind::Mp3, at)),
    };
    (0..window.len()).find_map(kind_at).ok_or_else(not_audio)
}

fn not_audio() -> Fault {
    Fault::new("not audio: expected WAV, AIFF, FLAC, Ogg Vorbis, MP3, M4A or CAF")
}
