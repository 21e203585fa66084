//! Uncompressed sound in a CAF file. `symphonia` refuses 8 bits, µ-law and a length left open.

use symphonia::core::io::MediaSource;

use super::bytes_at;
use super::chunks::big_endian;
use super::decoded::{Decoded, check_length};
use super::pcm::{A_LAW, FLOAT, Format, INTEGER, MU_LAW};
use crate::file::Fault;

const MOST_CHUNKS: usize = 1000;

/// The description follows the file's header and its own, and the other chunks follow it.
const DESCRIPTION: std::ops::Range<u64> = 20..52;
const IS_FLOAT: u32 = 1;
const IS_LITTLE_ENDIAN: u32 = 2;

pub struct Sound {
    format: Format,
    is_big_endian: bool,
    start: u64,
    /// `None` if the sound runs to the end of the file.
    length: Option<u64>,
}

impl Sound {
    /// `None` for any other kind of file, or a compressed one.
    pub fn find(source: &mut dyn MediaSource, start: u64) -> Option<Self> {
        let head = bytes_at(source, start, DESCRIPTION.end).ok()?;
        let description = head
            .get(DESCRIPTION.start as usize..)
            .filter(|_| head.starts_with(b"caff"))?;
        let number = |at| big_endian(description, at, 4);
        let (flags, channels) = (number(12)?, number(24).filter(|&it| it < 1 << 16)?);
        let format = Format {
            codec: match description.get(8..12)? {
                b"lpcm" if flags & IS_FLOAT != 0 => FLOAT,
                b"lpcm" => INTEGER,
                b"alaw" => A_LAW,
                b"ulaw" => MU_LAW,
                _ => return None,
            },
            channels,
            rate: f64::from_be_bytes(*description.first_chunk()?).round() as u32,
            sample_bytes: number(16)?.checked_div(channels).filter(|&it| it <= 8)?,
        };
        let mut at = start + DESCRIPTION.end;
        for _ in 0..MOST_CHUNKS {
            let head = bytes_at(source, at, 12).ok()?;
            let length = u64::try_from(i64::from_be_bytes(*head.get(4..)?.first_chunk()?)).ok();
            if head.starts_with(b"data") {
                // Four bytes that count the file's edits come first.
                return Some(Self {
                    format,
                    is_big_endian: flags & IS_LITTLE_ENDIAN == 0,
                    start: at + 16,
                    length: length.map(|it| it.saturating_sub(4)),
                });
            }
            at = at.checked_add(12 + length?)?;
        }
        None
    }

    pub fn seconds(&self, file_bytes: u64) -> f64 {
        let format = &self.format;
        let frame_bytes = f64::from(format.channels * format.sample_bytes);
        self.length.unwrap_or(file_bytes) as f64 / frame_bytes / f64::from(format.rate)
    }

    pub fn decode(&self, source: &mut dyn MediaSource, file_bytes: u64) -> Result<Decoded, Fault> {
        let present = file_bytes.saturating_sub(self.start);
        let length = self.length.unwrap_or(present);
        let warning = check_length(present, length)?;
        let mut sound = self.format.read(source, self.start, length.min(present))?;
        self.format
            .to_wave_order(&mut sound, self.is_big_endian, true);
        let mut decoded = self.format.decode(&sound)?;
        warning.inspect(|it| decoded.warn(it));
        Ok(decoded)
    }
}
