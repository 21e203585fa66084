//! The chunks of a MIDI file: its header, and where its tracks lie.

use std::io::{self, Read, Seek};
use std::ops::Range;

use super::bytes::{Cursor, MidiFile};
use super::clock::Division;
use crate::file::Fault;

const MAX_TRACKS: usize = 4096;
const CHUNK_HEAD_BYTES: u64 = 8;
const HEADER_BYTES: u64 = 6;

pub struct Layout {
    pub sequential: bool,
    pub division: Division,
    pub tracks: Vec<Range<u64>>,
}

impl Layout {
    pub fn read(file: &mut MidiFile<impl Read + Seek>) -> Result<Self, Fault> {
        if file.len == 0 {
            return Err(Fault::new("the file is empty"));
        }
        let mut cursor = Cursor::new(0..file.len);
        let not_midi = || Fault::new("not a MIDI file: it does not begin with a whole MThd header");
        let [format, declared_tracks, division] = match read_header(&mut cursor, file) {
            Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => return Err(not_midi()),
            header => header?.ok_or_else(not_midi)?,
        };
        if format > 2 {
            return Err(Fault::new(format!(
                "header: there is no MIDI format {format}"
            )));
        }
        let division =
            Division::new(division).map_err(|why| Fault::new(format!("header: {why}")))?;
        let tracks = find_tracks(&mut cursor, file)?;
        let found = tracks.len();
        if found == 0 {
            return Err(Fault::new("no track follows the header"));
        } else if found != usize::from(declared_tracks) {
            file.warn(|| {
                format!("header: it counts {declared_tracks} tracks, but the file has {found}")
            });
        } else if format == 0 && found > 1 {
            file.warn(|| {
                format!("header: format 0 has one track, not {found}; they play together")
            });
        }
        Ok(Self {
            sequential: format == 2,
            division,
            tracks,
        })
    }
}

/// The format, the number of tracks and the division.
fn read_header(
    cursor: &mut Cursor,
    file: &mut MidiFile<impl Read + Seek>,
) -> io::Result<Option<[u16; 3]>> {
    let mut id = cursor.array(file)?;
    if id == *b"RIFF" {
        enter_riff_data(cursor, file)?;
        id = cursor.array(file)?;
    }
    let length = u64::from(u32::from_be_bytes(cursor.array(file)?));
    if id != *b"MThd" || length < HEADER_BYTES {
        return Ok(None);
    }
    let mut word = || cursor.array(file).map(u16::from_be_bytes);
    let header = [word()?, word()?, word()?];
    cursor.skip(length - HEADER_BYTES)?;
    Ok(Some(header))
}

/// Narrows the cursor to the `data` chunk, which in an `.rmi` file is a whole MIDI file.
fn enter_riff_data(cursor: &mut Cursor, file: &mut MidiFile<impl Read + Seek>) -> io::Result<()> {
    cursor.skip(CHUNK_HEAD_BYTES)?;
    loop {
        let id = cursor.array(file)?;
        let length = u64::from(u32::from_le_bytes(cursor.array(file)?));
        if id == *b"data" {
            cursor.end = cursor.end.min(cursor.position + length);
            return Ok(());
        }
        cursor.skip(length.next_multiple_of(2))?;
    }
}

fn find_tracks(
    cursor: &mut Cursor,
    file: &mut MidiFile<impl Read + Seek>,
) -> Result<Vec<Range<u64>>, Fault> {
    let mut tracks = Vec::new();
    while cursor.remaining() > 0 {
        let start = cursor.position;
        if cursor.remaining() >= CHUNK_HEAD_BYTES {
            let id: [u8; 4] = cursor.array(file)?;
            let length = u64::from(u32::from_be_bytes(cursor.array(file)?));
            if id == *b"MTrk" {
                if tracks.len() == MAX_TRACKS {
                    return Err(Fault::new(format!(
                        "more than the limit of {MAX_TRACKS} tracks"
                    )));
                }
                let end = cursor.position + length;
                tracks.push(cursor.position..end);
                cursor.position = end;
                continue;
            }
            // The standard tells readers to pass over chunks that they do not know.
            if id.iter().all(|byte| (b' '..=b'~').contains(byte)) && cursor.skip(length).is_ok() {
                continue;
            }
        }
        cursor.position = start;
        skip_to_track(cursor, file)?;
        let stray = cursor.position - start;
        let unit = if stray == 1 { "byte" } else { "bytes" };
        file.warn(|| format!("byte {start}: skipped {stray} stray {unit}"));
    }
    Ok(tracks)
}

/// Moves on by at least one byte, to the next `MTrk` or to the end.
fn skip_to_track(cursor: &mut Cursor, file: &mut MidiFile<impl Read + Seek>) -> io::Result<()> {
    cursor.skip(1)?;
    let mut latest = 0;
    while cursor.remaining() > 0 {
        latest = latest << 8 | u32::from(cursor.byte(file)?);
        if latest.to_be_bytes() == *b"MTrk" {
            cursor.position -= 4;
            break;
        }
    }
    Ok(())
}
