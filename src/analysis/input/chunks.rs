//! The chunks of a WAV or AIFF file.

use std::io::{Read, SeekFrom};

use symphonia::core::io::MediaSource;

use super::cut_short;
use crate::file::Fault;

const MOST_CHUNKS: usize = 1000;

/// The most that is read of a chunk other than the sound.
const MOST_HEADER_BYTES: u64 = 1 << 16;

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Wave,
    Aiff,
    Aifc,
}

#[derive(Clone, Copy)]
pub struct Chunk {
    name: [u8; 4],
    pub start: u64,
    pub length: u64,
}

pub struct Chunks<'a> {
    pub form: Form,
    file: &'a mut dyn MediaSource,
    all: Vec<Chunk>,
}

impl<'a> Chunks<'a> {
    /// `None` for a file that is neither. The length of the whole is ignored, as it is often wrong.
    pub fn read(file: &'a mut dyn MediaSource, start: &[u8]) -> Result<Option<Self>, Fault> {
        let form = match (start.get(..4), start.get(8..12)) {
            (Some(b"RIFF" | b"RF64" | b"BW64"), Some(b"WAVE")) => Form::Wave,
            (Some(b"FORM"), Some(b"AIFF")) => Form::Aiff,
            (Some(b"FORM"), Some(b"AIFC")) => Form::Aifc,
            (Some(b"RIFF" | b"FORM"), None) => return Err(cut_short()),
            _ => return Ok(None),
        };
        let (end, all) = (file.seek(SeekFrom::End(0))?, Vec::new());
        let (mut chunks, mut at) = (Self { form, file, all }, 12);
        while at + 8 <= end && chunks.all.len() < MOST_CHUNKS {
            let head = chunks.bytes(at, 8)?;
            let name = [head[0], head[1], head[2], head[3]];
            let (start, mut length) = (at + 8, u64::from(chunks.number(&head, 4, 4).unwrap_or(0)));
            if matches!(&name, b"data" | b"SSND") {
                // A program that writes to a pipe cannot know the length, and gives 0 or a huge one.
                if length == 0 || length >= 0x7e00_0000 && start + length > end {
                    length = end - start;
                } else if start + length > end {
                    return Err(cut_short());
                }
            }
            chunks.all.push(Chunk {
                name,
                start,
                length,
            });
            at = start + length.next_multiple_of(2);
        }
        Ok(Some(chunks))
    }

    pub fn find(&self, name: &[u8; 4]) -> Option<Chunk> {
        self.all.iter().find(|it| &it.name == name).copied()
    }

    pub fn header(&mut self, name: &[u8; 4]) -> Option<Vec<u8>> {
        let chunk = self.find(name)?;
        self.bytes(chunk.start, chunk.length.min(MOST_HEADER_BYTES))
            .ok()
    }

    /// Fewer, if the file ends first.
    pub fn bytes(&mut self, start: u64, length: u64) -> Result<Vec<u8>, Fault> {
        let mut bytes = Vec::new();
        self.file.seek(SeekFrom::Start(start))?;
        self.file.take(length).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    /// A whole number of up to four bytes, in this file's order.
    pub fn number(&self, bytes: &[u8], at: usize, size: usize) -> Option<u32> {
        match self.form {
            Form::Wave => little_endian(bytes, at, size),
            _ => big_endian(bytes, at, size),
        }
    }
}

pub fn little_endian(bytes: &[u8], at: usize, size: usize) -> Option<u32> {
    let bytes = bytes.get(at..at + size)?.iter().rev();
    Some(bytes.fold(0, |number, &byte| number << 8 | u32::from(byte)))
}

pub fn big_endian(bytes: &[u8], at: usize, size: usize) -> Option<u32> {
    let bytes = bytes.get(at..at + size)?.iter();
    Some(bytes.fold(0, |number, &byte| number << 8 | u32::from(byte)))
}
