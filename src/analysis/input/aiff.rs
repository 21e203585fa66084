//! The sound in an AIFF file.

use super::chunks::{Chunks, Form, big_endian};
use super::decoded::Decoded;
use super::pcm::{A_LAW, FLOAT, Format, INTEGER, MU_LAW};
use super::{cut_short, not_read};
use crate::file::{Fault, quoted};

pub fn decode(chunks: &mut Chunks) -> Result<Decoded, Fault> {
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
    let format = Format {
        codec,
        channels: number(0, 2),
        rate: rate(&header).unwrap_or(0.0).round() as u32,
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
    let mut sound = format.read(chunks.file, data.start + skipped, length)?;
    let is_little_endian = matches!(&name.to_ascii_lowercase()[..], b"sowt" | b"42ni" | b"23ni");
    format.to_wave_order(
        &mut sound,
        !is_little_endian,
        !name.eq_ignore_ascii_case(b"raw "),
    );
    format.decode(&sound)
}

/// The length by the header.
pub fn seconds(chunks: &mut Chunks) -> Option<f64> {
    let header = chunks.header(b"COMM")?;
    Some(f64::from(big_endian(&header, 2, 4)?) / rate(&header)?)
}

/// It is an 80-bit float: an exponent, and a mantissa with its leading 1.
fn rate(header: &[u8]) -> Option<f64> {
    let number = |at, size| big_endian(header, at, size).map(f64::from);
    Some(number(10, 4)? * (number(8, 2)? - 16_383.0 - 31.0).exp2())
}
