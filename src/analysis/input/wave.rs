//! The sound in a WAV file.

use super::chunks::{Chunks, little_endian};
use super::decode::decode_bytes;
use super::decoded::{Decoded, READ_SECONDS};
use super::pcm::{FLOAT, Format, INTEGER, minimal_wave};
use super::{MOST_COMPRESSED_BYTES, cut_short, mp3, ogg};
use crate::file::Fault;

const ADPCM: [u32; 2] = [2, 0x11];
const MP3: u32 = 0x55;
const VORBIS: [u32; 6] = [0x674f, 0x6750, 0x6751, 0x676f, 0x6770, 0x6771];
const EXTENSIBLE: u32 = 0xfffe;

pub fn decode(chunks: &mut Chunks) -> Result<Decoded, Fault> {
    let header = chunks.header(b"fmt ").ok_or_else(cut_short)?;
    let data = chunks.find(b"data").ok_or_else(cut_short)?;
    let format = wave_format(&header).ok_or_else(cut_short)?;
    let mut stream =
        |most: u64| chunks.bytes(data.start, data.length.min(most).min(MOST_COMPRESSED_BYTES));
    if format.codec == MP3 {
        mp3::decode(&stream(u64::MAX)?)
    } else if VORBIS.contains(&format.codec) {
        // Some variants keep Vorbis's own headers in the format chunk.
        ogg::decode(&[&header[..], &stream(u64::MAX)?].concat())
    } else if ADPCM.contains(&format.codec) {
        let most = u64::from(READ_SECONDS) * u64::from(format.rate) * u64::from(format.channels);
        decode_bytes(minimal_wave(&header, &stream(most)?), None)
    } else {
        let mut sound = format.read(chunks.file, data.start, data.length)?;
        align_high(&header, &format, &mut sound);
        format.decode(&sound)
    }
}

/// The length by the header.
pub fn seconds(chunks: &mut Chunks) -> Option<f64> {
    let header = chunks.header(b"fmt ")?;
    let format = wave_format(&header).filter(|it| !VORBIS.contains(&it.codec))?;
    let bytes_per_second = match format.codec {
        INTEGER | FLOAT => (format.rate).checked_mul(format.channels * format.sample_bytes)?,
        _ => little_endian(&header, 8, 4)?,
    };
    Some(chunks.find(b"data")?.length as f64 / f64::from(bytes_per_second))
}

fn wave_format(header: &[u8]) -> Option<Format> {
    let number = |at, size| little_endian(header, at, size);
    let (codec, channels, bits) = (number(0, 2)?, number(2, 2)?, number(14, 2)?);
    let (least_bytes, padded_bytes) = (bits.div_ceil(8), number(12, 2)? / channels.max(1));
    Some(Format {
        codec: if codec == EXTENSIBLE {
            number(24, 2)?
        } else {
            codec
        },
        channels,
        rate: number(4, 4)?,
        sample_bytes: if (least_bytes..=4).contains(&padded_bytes) {
            padded_bytes
        } else {
            least_bytes
        },
    })
}

/// 24 bits belong at the top of 4 bytes, but some programs put them at the bottom.
fn align_high(header: &[u8], format: &Format, sound: &mut [u8]) {
    let has_24_bits = [14, 18]
        .iter()
        .any(|&at| little_endian(header, at, 2) == Some(24));
    let samples = sound.as_chunks_mut::<4>().0;
    let is_padded = format.codec == INTEGER && format.sample_bytes == 4 && has_24_bits;
    if is_padded
        && samples.iter().all(|it| matches!(it[3], 0 | 0xff))
        && samples.iter().any(|it| it[0] != 0)
    {
        samples
            .iter_mut()
            .for_each(|it| *it = [0, it[0], it[1], it[2]]);
    }
}
