//! Finds a SoundFont's chunks. The tables are read, and the sample data stays on disk.

use std::collections::HashMap;
use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use crate::file::{Fault, MEBIBYTE};
use crate::library::past_limit;

const MAX_CHUNKS: usize = 1000;
/// The format's 16-bit indices keep a real table under 3 MiB.
const MAX_TABLE_BYTES: u64 = 16 * MEBIBYTE;

#[derive(Debug)]
pub struct Riff {
    file: Mutex<File>,
    /// The bytes in the file of each chunk's content.
    chunks: HashMap<[u8; 4], Range<u64>>,
}

impl Riff {
    pub fn open(file: File) -> Result<Self, Fault> {
        let length = file.metadata()?.len();
        let mut riff = Self {
            file: Mutex::new(file),
            chunks: HashMap::new(),
        };
        let start = riff.bytes(0..length.min(12))?;
        if !start.starts_with(b"RIFF") || !start.ends_with(b"sfbk") {
            return Err(Fault::new("not a SoundFont"));
        }
        // No chunk's name occurs in two lists, so the lists are walked as one.
        let mut at = 12;
        for _ in 0..MAX_CHUNKS {
            if at + 8 > length
                || riff.chunks.contains_key(b"shdr") && riff.chunks.contains_key(b"smpl")
            {
                return Ok(riff);
            }
            let head = riff.bytes(at..at + 8)?;
            let name = [head[0], head[1], head[2], head[3]];
            if &name == b"LIST" {
                at += 12;
                continue;
            }
            let content = at + 8..at + 8 + u64::from(u32_at(&head, 4));
            if content.end > length {
                return Err(cut_short());
            }
            // A chunk of odd size should be padded with a zero, but SoundFont 3 often is not.
            let is_odd = (content.end - content.start) % 2 == 1 && content.end < length;
            at =
                content.end + u64::from(is_odd && riff.bytes(content.end..content.end + 1)? == [0]);
            riff.chunks.entry(name).or_insert(content);
        }
        Err(past_limit(MAX_CHUNKS, "chunks"))
    }

    pub fn chunk(&self, name: &[u8; 4]) -> Option<Range<u64>> {
        self.chunks.get(name).cloned()
    }

    /// Parses each record of a table, whose records have `size` bytes.
    pub fn table<T>(
        &self,
        name: &[u8; 4],
        size: usize,
        parse: impl Fn(&[u8]) -> T,
    ) -> Result<Vec<T>, Fault> {
        let fault =
            |cause: String| Fault::new(format!("its {} chunk {cause}", name.escape_ascii()));
        let range = self
            .chunk(name)
            .ok_or_else(|| fault("is missing: the file is damaged or cut short".to_owned()))?;
        if range.end - range.start > MAX_TABLE_BYTES {
            let limit = MAX_TABLE_BYTES / MEBIBYTE;
            return Err(fault(format!("is larger than the limit of {limit} MiB")));
        }
        let bytes = self.bytes(range)?;
        if bytes.len() % size != 0 {
            return Err(fault("is damaged".to_owned()));
        }
        Ok(bytes.chunks_exact(size).map(parse).collect())
    }

    pub fn bytes(&self, range: Range<u64>) -> Result<Vec<u8>, Fault> {
        let mut file = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        file.seek(SeekFrom::Start(range.start))?;
        let mut bytes = vec![0; (range.end - range.start) as usize];
        file.read_exact(&mut bytes).map_err(|_| cut_short())?;
        Ok(bytes)
    }
}

fn cut_short() -> Fault {
    Fault::new("the file is cut short")
}

pub fn u16_at(record: &[u8], at: usize) -> u16 {
    u16::from_le_bytes([record[at], record[at + 1]])
}

pub fn u32_at(record: &[u8], at: usize) -> u32 {
    u32::from(u16_at(record, at)) | u32::from(u16_at(record, at + 2)) << 16
}

/// The name in a record's first 20 bytes, as UTF-8 or else Latin-1.
pub fn name_of(record: &[u8]) -> String {
    let bytes = record[..20].split(|&it| it == 0).next().unwrap_or_default();
    let latin = |_| bytes.iter().copied().map(char::from).collect();
    str::from_utf8(bytes)
        .map_or_else(latin, str::to_owned)
        .trim()
        .to_owned()
}
