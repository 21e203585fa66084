//! The sound in a WAV or AIFF file.
//!
//! `symphonia` refuses a file for a fault in its tags, and knows only some depths, paddings and
//! numbers of channels. So it is given a minimal WAV file: the samples alone, as one interleaved
//! channel.

use super::chunks::{Chunks, Form, big_endian, little_endian};
use super::decode::decode_bytes;
use super::decoded::{Decoded, READ_SECONDS};
use super::{MOST_COMPRESSED_BYTES, check_rate, cut_short, mp3, not_read, ogg};
use crate::file::{Fault, quoted};

const INTEGER: u32 = 1;
const FLOAT: u32 = 3;
const A_LAW: u32 = 6;
const MU_LAW: u32 = 7;
const ADPCM: [u32; 2] = [2, 0x11];
const MP3: u32 = 0x55;
const VORBIS: [u32; 6] = [0x674f, 0x6750, 0x6751, 0x676f, 0x6770, 0x6771];
const EXTENSIBLE: u32 = 0xfffe;

/// A minute of 8 channels of 32 bits at 384 kHz is within this.
const MOST_SOUND_BYTES: u64 = 1 << 30;

struct Format {
    /// WAV's format tag.
    codec: u32,
    channels: u32,
    rate: u32,
    sample_bytes: u32,
}

pub fn decode(chunks: &mut Chunks) -> Result<Decoded, Fault> {
    let (format, sound) = match chunks.form {
        Form::Wave => {
            let header = chunks.header(b"fmt ").ok_or_else(cut_short)?;
            let data = chunks.find(b"data").ok_or_else(cut_short)?;
            let format = wave_format(&header).ok_or_else(cut_short)?;
            let mut stream = || chunks.bytes(data.start, data.length.min(MOST_COMPRESSED_BYTES));
            if format.codec == MP3 {
                return mp3::decode(&stream()?);
            } else if VORBIS.contains(&format.codec) {
                // Some variants keep Vorbis's own headers in the format chunk.
                return ogg::decode(&[&header[..], &stream()?].concat());
            } else if ADPCM.contains(&format.codec) {
                let most =
                    u64::from(READ_SECONDS) * u64::from(format.rate) * u64::from(format.channels);
                let sound =
                    chunks.bytes(data.start, data.length.min(most).min(MOST_SOUND_BYTES))?;
                return decode_bytes(wave(&header, &sound), None);
            }
            let mut sound = format.read(chunks, data.start, data.length)?;
            align_high(&header, &format, &mut sound);
            (format, sound)
        }
        _ => aiff(chunks)?,
    };
    let Format {
        codec,
        rate,
        sample_bytes,
        ..
    } = format;
    let fields = [
        codec | 1 << 16,
        rate,
        rate * sample_bytes,
        sample_bytes | (8 * sample_bytes) << 16,
    ];
    let header = [fields.map(u32::to_le_bytes).as_flattened(), &[0, 0]].concat();
    decode_bytes(wave(&header, &sound), Some(format.channels as usize))
}

/// The length by the header.
pub fn seconds(chunks: &mut Chunks) -> Option<f64> {
    if chunks.form == Form::Wave {
        let header = chunks.header(b"fmt ")?;
        let format = wave_format(&header).filter(|it| !VORBIS.contains(&it.codec))?;
        let bytes_per_second = match format.codec {
            INTEGER | FLOAT => format
                .rate
                .checked_mul(format.channels * format.sample_bytes)?,
            _ => little_endian(&header, 8, 4)?,
        };
        return Some(chunks.find(b"data")?.length as f64 / f64::from(bytes_per_second));
    }
    let header = chunks.header(b"COMM")?;
    let number = |at, size| big_endian(&header, at, size).map(f64::from);
    Some(number(2, 4)? / (number(10, 4)? * (number(8, 2)? - 16_383.0 - 31.0).exp2()))
}

fn wave(header: &[u8], sound: &[u8]) -> Vec<u8> {
    let size = |bytes: usize| (bytes as u32).to_le_bytes();
    let whole = size(20 + header.len() + sound.len());
    let (header_size, sound_size) = (size(header.len()), size(sound.len()));
    [
        b"RIFF",
        &whole[..],
        b"WAVEfmt ",
        &header_size,
        header,
        b"data",
        &sound_size,
        sound,
    ]
    .concat()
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

fn aiff(chunks: &mut Chunks) -> Result<(Format, Vec<u8>), Fault> {
    let header = (chunks.header(b"COMM").filter(|it| it.len() >= 18)).ok_or_else(cut_short)?;
    let number = |at, size| big_endian(&header, at, size).unwrap_or(0);
    let name = header
        .get(18..22)
        .filter(|_| chunks.form == Form::Aifc)
        .unwrap_or(b"NONE");
    let own_bytes = number(6, 2).div_ceil(8);
    let (codec, sample_bytes) = match &name.to_ascii_lowercase()[..] {
        b"none" | b"twos" | b"sowt" | b"raw " => (INTEGER, own_bytes),
        b"in24" | b"42ni" => (INTEGER, 3),
        b"in32" | b"23ni" => (INTEGER, 4),
        b"fl32" => (FLOAT, 4),
        b"fl64" => (FLOAT, 8),
        b"alaw" => (A_LAW, 1),
        b"ulaw" => (MU_LAW, 1),
        b"ima4" => return Err(not_read("AIFF's codec \"ima4\" (IMA ADPCM)")),
        _ => {
            return Err(not_read(&format!(
                "AIFF's codec {}",
                quoted(&String::from_utf8_lossy(name))
            )));
        }
    };
    // The rate is an 80-bit float: an exponent, and a mantissa with its leading 1.
    let rate = f64::from(number(10, 4)) * (f64::from(number(8, 2)) - 16_383.0 - 31.0).exp2();
    let format = Format {
        codec,
        channels: number(0, 2),
        rate: rate.round() as u32,
        sample_bytes,
    };

    let data = chunks.find(b"SSND").ok_or_else(cut_short)?;
    let offset = big_endian(&chunks.bytes(data.start, 4)?, 0, 4).ok_or_else(cut_short)?;
    let skipped = 8 + u64::from(offset);
    let promised = u64::from(number(2, 4)) * u64::from(format.channels * sample_bytes);
    let length = data.length.saturating_sub(skipped);
    let length = if promised > 0 {
        length.min(promised)
    } else {
        length
    };
    let mut sound = format.read(chunks, data.start + skipped, length)?;
    if !matches!(&name.to_ascii_lowercase()[..], b"sowt" | b"42ni" | b"23ni") {
        sound
            .chunks_mut(sample_bytes as usize)
            .for_each(<[u8]>::reverse);
    }
    if (codec, sample_bytes) == (INTEGER, 1) && !name.eq_ignore_ascii_case(b"raw ") {
        sound.iter_mut().for_each(|it| *it ^= 0x80);
    }
    Ok((format, sound))
}

impl Format {
    /// Checks the format, and reads as much of the sound as can be used.
    fn read(&self, chunks: &mut Chunks, start: u64, length: u64) -> Result<Vec<u8>, Fault> {
        match (self.codec, self.sample_bytes) {
            (INTEGER, 1..=4) | (FLOAT, 4 | 8) | (A_LAW | MU_LAW, 1) => {}
            (INTEGER | FLOAT | A_LAW | MU_LAW, bytes) => {
                return Err(not_read(&format!("a depth of {} bits", 8 * bytes)));
            }
            (0x31, _) => return Err(not_read("WAV's codec GSM 6.10")),
            (0x50, _) => return Err(not_read("MP2")),
            (codec, _) => return Err(not_read(&format!("WAV's codec 0x{codec:04x}"))),
        }
        check_rate(self.rate)?;
        if self.channels == 0 {
            return Err(Fault::new("the file is damaged: it has no channels"));
        }
        let frame_bytes = u64::from(self.channels * self.sample_bytes);
        let frames = (length / frame_bytes).min(u64::from(READ_SECONDS * self.rate));
        crate::file::check_size(frames * frame_bytes, MOST_SOUND_BYTES)?;
        chunks.bytes(start, frames * frame_bytes)
    }
}
