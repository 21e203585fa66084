//! Sound files to takes.

mod chunks;
mod decode;
mod length;
mod plain;
mod sampler;
#[cfg(test)]
mod tests;

use std::fs::File;
use std::io::{Cursor, Read, Seek};
use std::path::Path;

use symphonia::core::io::MediaSource;

use super::Take;
use crate::file::{self, Fault};
use chunks::Chunks;
use decode::{Decoded, decode};
pub use length::seconds_of_file;

/// Of the files that can be read. A file is known by its content, whatever its name.
pub const EXTENSIONS: [&str; 9] = [
    "wav", "wave", "aif", "aiff", "aifc", "flac", "ogg", "oga", "mp3",
];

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
    let (decoded, header) = read_channels(source)?;
    Ok(Take {
        name: name.into(),
        channels: decoded.channels,
        rate: decoded.rate,
        root: None,
        header_root: header.root,
        looped: header.looped,
        loop_alternates: header.loop_alternates,
        warnings: Vec::new(),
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

/// Enough to tell the format by.
fn first_bytes(source: &mut dyn MediaSource) -> Result<Vec<u8>, Fault> {
    let mut start = Vec::new();
    source.take(64).read_to_end(&mut start)?;
    if start.is_empty() {
        return Err(Fault::new("the file is empty"));
    }
    Ok(start)
}

fn read_channels(mut source: Box<dyn MediaSource>) -> Result<(Decoded, sampler::Header), Fault> {
    let start = first_bytes(&mut *source)?;
    if let Some(mut chunks) = Chunks::read(&mut *source, &start)? {
        let header = sampler::from_chunks(&mut chunks);
        let (bytes, channels) = plain::rebuild(&mut chunks)?;
        return Ok((decode(Box::new(Cursor::new(bytes)), channels)?, header));
    }
    decode::check_kind(&start, &mut *source)?;
    let header = sampler::from_flac(&mut *source).unwrap_or_default();
    source.rewind()?;
    Ok((decode(source, None)?, header))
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

fn not_read(codec: &str) -> Fault {
    Fault::new(format!(
        "{codec} is not read; save the sound as plain WAV, AIFF or FLAC"
    ))
}
