//! How long a sound file is, without decoding it.

use std::io::{Cursor, Seek};
use std::path::Path;

use symphonia::core::io::MediaSource;

use super::chunks::{Chunks, Form};
use super::kind::{self, Kind};
use super::{aiff, bytes_at, caf, catching_panics, decode, flac, open, wave};
use crate::file::Fault;

/// For a file whose header gives no length: 128 kbit/s.
const USUAL_BYTES_PER_SECOND: f64 = 16_000.0;

/// From the header, or estimated from the file's size. It may exceed the longest recording.
pub fn seconds_of_file(path: &Path) -> Result<f32, Fault> {
    let file = open(path)?;
    let file_bytes = file.metadata()?.len();
    seconds(Box::new(file), file_bytes)
}

/// As [`seconds_of_file`], from only the first bytes of a file, such as one in an archive.
pub fn seconds_of_start(start: Vec<u8>, file_bytes: u64) -> Result<f32, Fault> {
    let is_whole = start.len() as u64 >= file_bytes;
    match seconds(Box::new(Cursor::new(start)), file_bytes) {
        // A long tag may hide the header.
        Err(_) if !is_whole => Ok(estimate(file_bytes)),
        told => told,
    }
}

fn estimate(file_bytes: u64) -> f32 {
    (file_bytes as f64 / USUAL_BYTES_PER_SECOND) as f32
}

fn seconds(mut source: Box<dyn MediaSource>, file_bytes: u64) -> Result<f32, Fault> {
    let is_whole = source.byte_len() == Some(file_bytes);
    let stated = match kind::find(&mut *source)? {
        (Kind::Chunked, start) => {
            let mut chunks = Chunks::read(&mut *source, start, file_bytes)?;
            match chunks.form {
                Form::Wave => wave::seconds(&mut chunks),
                Form::Aiff | Form::Aifc => aiff::seconds(&mut chunks),
            }
        }
        (Kind::Flac, start) => flac::seconds(&bytes_at(&mut *source, start, 64)?),
        (_, start) => match caf::Sound::find(&mut *source, start) {
            Some(sound) => Some(sound.seconds(file_bytes)),
            None if !is_whole => None,
            None => {
                source.rewind()?;
                catching_panics(|| Ok(decode::seconds(source)))?
            }
        },
    };
    Ok((stated.filter(|it| it.is_finite())).map_or(estimate(file_bytes), |it| it as f32))
}
