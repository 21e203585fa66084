//! ZIP archives. Entries are unpacked in memory, one at a time, and nothing is written.

use std::collections::HashMap;
use std::fs::File;
use std::io::Read;

use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_with_limit};
use rawzip::{CompressionMethod, FileReader, ZipArchive, ZipArchiveEntryWayfinder};

use super::{past_limit, paths};
use crate::file::{self, Fault, MEBIBYTE};

const MAX_ENTRIES: usize = 100_000;
const MAX_ENTRY_BYTES: u64 = 512 * MEBIBYTE;
/// An archive may unpack to this many times its size, plus [`SPARE_BYTES`]. Sound packs to a half.
const MAX_RATIO: u64 = 100;
const SPARE_BYTES: u64 = 64 * MEBIBYTE;

#[derive(Debug)]
pub struct Archive {
    zip: ZipArchive<FileReader>,
    entries: Vec<Entry>,
    /// By path, in lower case.
    indices: HashMap<String, usize>,
}

#[derive(Debug)]
struct Entry {
    path: String,
    place: ZipArchiveEntryWayfinder,
    method: CompressionMethod,
    is_encrypted: bool,
    checksum: u32,
}

impl Archive {
    pub fn open(file: File) -> Result<Self, Fault> {
        let most_bytes = file.metadata()?.len().saturating_mul(MAX_RATIO) + SPARE_BYTES;
        let mut buffer = vec![0; rawzip::RECOMMENDED_BUFFER_SIZE];
        let zip = ZipArchive::from_file(file, &mut buffer)
            .map_err(|_| Fault::new("not a ZIP archive, or one that is cut short"))?;
        let (mut entries, mut bytes) = (Vec::new(), 0u64);
        let mut records = zip.entries(&mut buffer);
        while let Some(record) = records.next_entry().map_err(|_| damaged())? {
            if entries.len() == MAX_ENTRIES {
                return Err(past_limit(MAX_ENTRIES, "files in the archive"));
            }
            bytes = bytes.saturating_add(record.uncompressed_size_hint());
            if bytes > most_bytes {
                return Err(Fault::new(format!(
                    "the archive unpacks to more than the limit of {MAX_RATIO} times its size"
                )));
            }
            entries.push(Entry {
                path: paths::tidy(&decode_name(record.file_path().as_ref())),
                place: record.wayfinder(),
                method: record.compression_method(),
                is_encrypted: record.flags().is_encrypted(),
                checksum: record.crc32(),
            });
        }
        entries.sort_by_cached_key(|entry| entry.path.to_lowercase());
        let paths = entries.iter().map(|entry| entry.path.to_lowercase());
        let indices = paths.zip(0..).collect();
        Ok(Self {
            zip,
            entries,
            indices,
        })
    }

    /// Of the entries, in the order of their indices, which is alphabetical.
    pub fn paths(&self) -> impl Iterator<Item = &str> {
        self.entries.iter().map(|entry| entry.path.as_str())
    }

    /// The entry that `written` names, starting at `folder`. No path leads out of the archive.
    pub fn find(&self, folder: &str, written: &str) -> Option<usize> {
        let mut names = Vec::new();
        for name in paths::components(folder).chain(paths::components(written)) {
            if name == ".." {
                names.pop()?;
            } else {
                names.push(name);
            }
        }
        self.indices.get(&names.join("/").to_lowercase()).copied()
    }

    pub fn unpacked_bytes(&self, index: usize) -> u64 {
        self.entries[index].place.uncompressed_size_hint()
    }

    pub fn unpack(&self, index: usize) -> Result<Vec<u8>, Fault> {
        let size = self.unpacked_bytes(index);
        file::check_size(size, MAX_ENTRY_BYTES)?;
        // One byte more shows an entry that is longer than it claims.
        let bytes = self.unpack_start(index, size + 1)?;
        let is_whole =
            bytes.len() as u64 == size && rawzip::crc32(&bytes) == self.entries[index].checksum;
        is_whole.then_some(bytes).ok_or_else(damaged)
    }

    /// At most the first `count` bytes, unchecked.
    pub fn unpack_start(&self, index: usize, count: u64) -> Result<Vec<u8>, Fault> {
        let entry = &self.entries[index];
        if entry.is_encrypted {
            return Err(Fault::new("the archive is protected by a password"));
        }
        let packed = |count: u64| -> Result<Vec<u8>, Fault> {
            let data = self.zip.get_entry(entry.place).map_err(|_| damaged())?;
            let mut bytes = Vec::new();
            data.reader().take(count).read_to_end(&mut bytes)?;
            Ok(bytes)
        };
        match entry.method {
            CompressionMethod::STORE => packed(count),
            CompressionMethod::DEFLATE => {
                // At its worst, deflate spends 9 bits on a byte.
                let packed = packed(count + count / 4 + 1024)?;
                match decompress_to_vec_with_limit(&packed, count as usize) {
                    Ok(bytes) => Ok(bytes),
                    Err(error) if error.status == TINFLStatus::HasMoreOutput => Ok(error.output),
                    Err(_) => Err(damaged()),
                }
            }
            _ => Err(Fault::new(
                "the archive is not packed with deflate: unpack it, and open the preset inside",
            )),
        }
    }
}

fn damaged() -> Fault {
    Fault::new("the archive is damaged")
}

/// A name is in UTF-8 or else in code page 437, of which only the letters are known here.
fn decode_name(bytes: &[u8]) -> String {
    let upper_half = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑ";
    let letter = |&byte: &u8| match byte.checked_sub(0x80) {
        Some(index) => upper_half.chars().nth(index.into()).unwrap_or('\u{fffd}'),
        None => byte.into(),
    };
    str::from_utf8(bytes).map_or_else(|_| bytes.iter().map(letter).collect(), str::to_owned)
}
