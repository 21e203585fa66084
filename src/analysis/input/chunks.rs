//! The chunks of a WAV or AIFF file.

use symphonia::core::io::MediaSource;

use super::decoded::check_length;
use super::{MOST_COMPRESSED_BYTES, bytes_at};
use crate::file::Fault;

const MOST_CHUNKS: usize = 1000;

/// The most that is read of a chunk other than the sound.
const MOST_HEADER_BYTES: u64 = 1 << 16;

/// After padding or a wrong length, the next of these chunks is sought.
const NEEDED: [&[u8; 4]; 8] = [
    b"fmt ", b"data", b"smpl", b"inst", b"COMM", b"SSND", b"INST", b"MARK",
];

/// Fewer bytes than this after the last chunk are padding or a tag, and no lost sound.
const MOST_STRAY_BYTES: usize = 4096;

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
    pub file: &'a mut dyn MediaSource,
    all: Vec<Chunk>,
    pub warning: Option<&'static str>,
}

impl<'a> Chunks<'a> {
    /// The file lies from `start` to `end`. The length in its own header is often wrong, and ignored.
    pub fn read(file: &'a mut dyn MediaSource, start: u64, end: u64) -> Result<Self, Fault> {
        let form = match &bytes_at(file, start + 8, 4)?[..] {
            b"AIFF" => Form::Aiff,
            b"AIFC" => Form::Aifc,
            _ => Form::Wave,
        };
        let mut at = start + 12;
        let mut chunks = Self {
            form,
            file,
            all: Vec::new(),
            warning: None,
        };
        let mut has_searched = false;
        while at + 8 <= end && chunks.all.len() < MOST_CHUNKS {
            let is_odd = chunks.all.last().is_some_and(|it| it.length % 2 == 1);
            // Some programs leave out the byte that pads a chunk to an even length.
            let places = [at + u64::from(is_odd), at];
            let found = places
                .map(|it| chunks.chunk_at(it, end))
                .into_iter()
                .flatten();
            let chunk = match found.max_by_key(|it| NEEDED.contains(&&it.name)) {
                Some(chunk) => Some(chunk),
                None if has_searched => None,
                None => {
                    has_searched = true;
                    chunks.search(at, end)?
                }
            };
            let Some(mut chunk) = chunk else {
                break;
            };
            if matches!(&chunk.name, b"data" | b"SSND") && chunks.find(&chunk.name).is_none() {
                chunk.length = chunks.sound_length(chunk, end)?;
            }
            chunks.all.push(chunk);
            at = chunk.start + chunk.length;
        }
        Ok(chunks)
    }

    /// `None` unless the name is text and the chunk ends within the file. One that is needed may
    /// state any length.
    fn chunk_at(&mut self, at: u64, end: u64) -> Option<Chunk> {
        let head = self.bytes(at, 8).ok()?;
        let chunk = Chunk {
            name: *head.first_chunk()?,
            start: at + 8,
            length: self.number(&head, 4, 4)?.into(),
        };
        let is_text = chunk.name.iter().all(|it| (b' '..=b'~').contains(it));
        let is_valid = is_text && chunk.start + chunk.length <= end;
        (is_valid || NEEDED.contains(&&chunk.name)).then_some(chunk)
    }

    /// Finds the next chunk that is needed. It may begin a little before `at`, if the length of the
    /// last was too great.
    fn search(&mut self, at: u64, end: u64) -> Result<Option<Chunk>, Fault> {
        let last = self.all.last().copied();
        let from = last.map_or(at, |it| it.start.max(at.saturating_sub(8)));
        let bytes = self.bytes(from, MOST_COMPRESSED_BYTES)?;
        let is_sought = |name: &[u8]| {
            NEEDED
                .iter()
                .any(|it| name == *it && self.find(it).is_none())
        };
        if let Some(offset) = bytes.windows(4).position(is_sought) {
            return Ok(self.chunk_at(from + offset as u64, end));
        }
        let is_after_sound = last.is_some_and(|it| matches!(&it.name, b"data" | b"SSND"));
        let is_tag = bytes
            .windows(3)
            .take(16)
            .any(|it| matches!(it, b"ID3" | b"APE"));
        if is_after_sound
            && !is_tag
            && bytes.iter().filter(|&&it| it != 0).count() > MOST_STRAY_BYTES
        {
            self.warning =
                Some("its header leaves out the end of the file, which may be more sound");
        }
        Ok(None)
    }

    fn sound_length(&mut self, chunk: Chunk, end: u64) -> Result<u64, Fault> {
        let present = end - chunk.start;
        // RF64 gives the length in 64 bits, in a chunk of its own.
        let wide = self
            .header(b"ds64")
            .filter(|_| chunk.length == u64::from(u32::MAX));
        let wide = wide.and_then(|it| Some(u64::from_le_bytes(*it.get(8..)?.first_chunk()?)));
        let length = wide.unwrap_or(chunk.length);
        // A program that writes to a pipe cannot know the length, and gives 0 or a huge one.
        if length == 0 || length >= 0x7e00_0000 && length > present {
            return Ok(present);
        }
        self.warning = check_length(present, length)?;
        Ok(length.min(present))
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
        bytes_at(self.file, start, length)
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
