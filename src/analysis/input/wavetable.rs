//! What files say of their cycles: a WAV's `clm ` or `srge` chunk, and Surge's `.wt`.

use std::io::{Seek, SeekFrom};
use std::path::Path;

use super::chunks::{Chunks, little_endian};
use super::kind::{self, Kind};
use super::{bytes_at, cut_short, damaged, open};
use crate::file::{Fault, MEBIBYTE, check_size};

pub const WAVETABLE_EXTENSION: &str = "wt";

const MOST_BYTES: u64 = 32 * MEBIBYTE;
const HEADER_BYTES: u64 = 12;
const IS_SAMPLE: u32 = 1;
const IS_16_BITS: u32 = 4;

/// The samples in a cycle, if the file is a WAV that states them.
pub fn stated_cycle_size(path: &Path) -> Option<usize> {
    let mut file = open(path).ok()?;
    let (Kind::Chunked, start) = kind::find(&mut file).ok()? else {
        return None;
    };
    let end = file.seek(SeekFrom::End(0)).ok()?;
    let mut chunks = Chunks::read(&mut file, start, end).ok()?;
    // The text begins "<!>2048 ".
    if let Some(text) = chunks.header(b"clm ") {
        let text = String::from_utf8_lossy(text.strip_prefix(b"<!>")?);
        return text
            .split(|it: char| !it.is_ascii_digit())
            .next()?
            .parse()
            .ok();
    }
    // A version, and then the size.
    Some(little_endian(&chunks.header(b"srge")?, 4, 4)? as usize)
}

/// The samples of a `.wt` file at any scale, and the size of its cycles, unless it is a plain sample.
pub fn read_wavetable(path: &Path) -> Result<(Vec<f32>, Option<usize>), Fault> {
    let mut file = open(path)?;
    let header = bytes_at(&mut file, 0, HEADER_BYTES)?;
    if !header.starts_with(b"vawt") {
        return Err(Fault::new("this is no wavetable of Surge's"));
    }
    let number = |at, size| little_endian(&header, at, size).ok_or_else(cut_short);
    let (size, count, flags) = (number(4, 4)?, number(8, 2)?, number(10, 2)?);
    let sample_bytes = if flags & IS_16_BITS == 0 { 4 } else { 2 };
    let length = u64::from(size) * u64::from(count) * sample_bytes;
    check_size(length, MOST_BYTES)?;
    let bytes = bytes_at(&mut file, HEADER_BYTES, length)?;
    if (bytes.len() as u64) < length {
        return Err(cut_short());
    }
    let samples: Vec<f32> = if sample_bytes == 2 {
        let words = bytes.as_chunks().0.iter();
        words.map(|&it| i16::from_le_bytes(it).into()).collect()
    } else {
        let words = bytes.as_chunks().0.iter();
        words.map(|&it| f32::from_le_bytes(it)).collect()
    };
    if !samples.iter().all(|it| it.is_finite()) {
        return Err(damaged("some samples are not numbers"));
    }
    Ok((samples, (flags & IS_SAMPLE == 0).then_some(size as usize)))
}
