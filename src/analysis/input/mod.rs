//! Sound files to takes.

mod aiff;
mod caf;
mod chunks;
mod decode;
mod decoded;
mod flac;
mod kind;
mod length;
mod mp3;
mod ogg;
mod pcm;
mod sampler;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod untidy_tests;
mod wave;
mod wavetable;

use std::fs::File;
use std::io::{Cursor, Read, Seek, SeekFrom};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

use symphonia::core::io::MediaSource;

use super::Take;
use crate::file::{self, Fault};
use chunks::{Chunks, Form};
use decoded::Decoded;
use kind::Kind;
pub use length::{seconds_of_file, seconds_of_start};
use sampler::Header;
pub use wavetable::{WAVETABLE_EXTENSION, read_wavetable, stated_cycle_size};

/// Of the files that can be read. A file is known by its content, whatever its name.
pub const EXTENSIONS: [&str; 12] = [
    "wav", "wave", "aif", "aiff", "aifc", "flac", "ogg", "oga", "mp3", "m4a", "aac", "caf",
];

/// No more is read of a compressed file: a minute of 8 channels of 24 bits at 192 kHz fits.
const MOST_COMPRESSED_BYTES: u64 = 300_000_000;

const RATES_HERTZ: std::ops::RangeInclusive<u32> = 1000..=1_536_000;

/// Reads a little more than the longest recording, so that a longer file shows as such.
pub fn read_file(path: &Path) -> Result<Take, Fault> {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    read_take(&name, Box::new(open(path)?))
}

/// As [`read_file`], for a file in memory, such as one from an archive or a SoundFont.
pub fn read_bytes(name: &str, bytes: Vec<u8>) -> Result<Take, Fault> {
    read_take(name, Box::new(Cursor::new(bytes)))
}

fn read_take(name: &str, source: Box<dyn MediaSource>) -> Result<Take, Fault> {
    let (decoded, header) = catching_panics(|| read_channels(source))?;
    if decoded.frames() == 0 {
        return Err(Fault::new("the recording is silent: it has no samples"));
    }
    Ok(Take {
        name: name.into(),
        channels: decoded.channels,
        rate: decoded.rate,
        root: None,
        header_root: header.root,
        looped: header.looped,
        loop_alternates: header.loop_alternates,
        warnings: decoded.warnings,
    })
}

fn open(path: &Path) -> Result<File, Fault> {
    // Opening a named pipe would wait for a writer.
    if path
        .metadata()
        .is_ok_and(|it| !it.is_file() && !it.is_dir())
    {
        return Err(Fault::new("this is a device or a pipe, not a file"));
    }
    file::open(path)
}

/// A damaged file must not end the host, whatever a decoder makes of it.
fn catching_panics<T>(work: impl FnOnce() -> Result<T, Fault>) -> Result<T, Fault> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| Err(damaged("the decoder failed")))
}

fn read_channels(mut source: Box<dyn MediaSource>) -> Result<(Decoded, Header), Fault> {
    let (kind, start) = kind::find(&mut *source)?;
    let end = source.seek(SeekFrom::End(0))?;
    if let Some(sound) = caf::Sound::find(&mut *source, start) {
        return Ok((sound.decode(&mut *source, end)?, Header::default()));
    }
    let mut bytes = || bytes_at(&mut *source, start, MOST_COMPRESSED_BYTES);
    let decoded = match kind {
        Kind::Chunked => {
            let mut chunks = Chunks::read(&mut *source, start, end)?;
            let header = sampler::from_chunks(&mut chunks);
            let mut decoded = match chunks.form {
                Form::Wave => wave::decode(&mut chunks)?,
                Form::Aiff | Form::Aifc => aiff::decode(&mut chunks)?,
            };
            chunks.warning.inspect(|it| decoded.warn(it));
            return Ok((decoded, header));
        }
        Kind::Flac => return flac::decode(&bytes()?),
        Kind::Ogg => ogg::decode(&bytes()?)?,
        Kind::Mp3 => mp3::decode(&bytes()?)?,
        Kind::Other if start > 0 => decode::decode_bytes(bytes()?, None)?,
        Kind::Other => {
            source.rewind()?;
            decode::decode(source, None)?
        }
    };
    Ok((decoded, Header::default()))
}

/// Fewer, if the file ends first.
fn bytes_at(source: &mut dyn MediaSource, start: u64, length: u64) -> Result<Vec<u8>, Fault> {
    let mut bytes = Vec::new();
    source.seek(SeekFrom::Start(start))?;
    source.take(length).read_to_end(&mut bytes)?;
    Ok(bytes)
}

pub fn check_rate(rate: u32) -> Result<(), Fault> {
    if RATES_HERTZ.contains(&rate) {
        return Ok(());
    }
    let (least, most) = RATES_HERTZ.into_inner();
    Err(Fault::new(format!(
        "its sample rate, {rate} Hz, is not from {least} to {most} Hz"
    )))
}

fn cut_short() -> Fault {
    Fault::new("the file is cut short")
}

fn damaged(why: &str) -> Fault {
    Fault::new(format!("the file is damaged ({why})"))
}

fn not_read(codec: &str) -> Fault {
    Fault::new(format!(
        "{codec} is not read; save the sound as plain WAV, AIFF or FLAC"
    ))
}
