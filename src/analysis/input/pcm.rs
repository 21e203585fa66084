//! Uncompressed samples, from any container.
//!
//! `symphonia` refuses a file for a fault in its tags, and knows only some depths, paddings and
//! numbers of channels. So it is given a minimal WAV file: the samples alone, as one channel.

use symphonia::core::io::MediaSource;

use super::decode::decode_bytes;
use super::decoded::{Decoded, READ_SECONDS};
use super::{bytes_at, check_rate, not_read};
use crate::file::Fault;

pub const INTEGER: u32 = 1;
pub const FLOAT: u32 = 3;
pub const A_LAW: u32 = 6;
pub const MU_LAW: u32 = 7;

/// A minute of 8 channels of 32 bits at 384 kHz is within this.
const MOST_SOUND_BYTES: u64 = 1 << 30;

pub struct Format {
    /// WAV's format tag.
    pub codec: u32,
    pub channels: u32,
    pub rate: u32,
    pub sample_bytes: u32,
}

impl Format {
    /// Checks the format, and reads as much of the sound as can be used.
    pub fn read(
        &self,
        source: &mut dyn MediaSource,
        start: u64,
        length: u64,
    ) -> Result<Vec<u8>, Fault> {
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
        bytes_at(source, start, frames * frame_bytes)
    }

    /// WAV's samples are little-endian, and those of one byte are unsigned.
    pub fn to_wave_order(&self, sound: &mut [u8], is_big_endian: bool, is_signed: bool) {
        if is_big_endian {
            (sound.chunks_mut(self.sample_bytes as usize)).for_each(<[u8]>::reverse);
        }
        if is_signed && (self.codec, self.sample_bytes) == (INTEGER, 1) {
            sound.iter_mut().for_each(|it| *it ^= 0x80);
        }
    }

    /// `sound` is what `read` gave, in WAV's order.
    pub fn decode(&self, sound: &[u8]) -> Result<Decoded, Fault> {
        let (rate, bytes) = (self.rate, self.sample_bytes);
        let fields = [
            self.codec | 1 << 16,
            rate,
            rate * bytes,
            bytes | (8 * bytes) << 16,
        ];
        let header = [fields.map(u32::to_le_bytes).as_flattened(), &[0, 0]].concat();
        decode_bytes(minimal_wave(&header, sound), Some(self.channels as usize))
    }
}

pub fn minimal_wave(header: &[u8], sound: &[u8]) -> Vec<u8> {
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
